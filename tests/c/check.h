/* Assertions that say what the library reported. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "swhyst.h"

#define CHECK(condition)                                                                         \
    do {                                                                                         \
        if (!(condition)) {                                                                      \
            fprintf(stderr, "%s:%d: %s; last error: %s\n", __FILE__, __LINE__, #condition,       \
                    swh_last_error());                                                           \
            exit(1);                                                                             \
        }                                                                                        \
    } while (0)
#define OK(call) CHECK((call) == SWH_OK)
#define REFUSED(call, status, cause) CHECK((call) == (status) && strstr(swh_last_error(), cause))
#define NEAR(got, expected, tolerance) CHECK(fabs((got) - (expected)) <= (tolerance))
#define COUNT(array) (sizeof(array) / sizeof *(array))
