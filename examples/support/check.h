/* The examples stop at the first failed call. A simulator would report it and carry on. */
#ifndef EXAMPLES_CHECK_H
#define EXAMPLES_CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <swhyst.h>

static inline void check(swh_status status) {
    if (status != SWH_OK) {
        fprintf(stderr, "error: %s\n", swh_last_error());
        exit(EXIT_FAILURE);
    }
}

#endif
