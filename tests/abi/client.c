/* A program built long ago: it is compiled with each frozen header, and runs on today's library.
 * Its swh_params has the old size, on the heap, so valgrind sees any access beyond it. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <swhyst.h>

int main(void) {
    swh_params *params = calloc(1, sizeof *params);
    *params = (swh_params){
        .size = sizeof *params, .ms = 2, .hk = 3, .axes = SWH_AXES_ALIGNED, .angle_deg = 60};
    swh_material *material;
    assert(swh_version_number() >= SWH_VERSION_NUMBER);
    assert(swh_material_new(params, &material) == SWH_OK);
    *params = (swh_params){.size = sizeof *params};
    assert(swh_material_params(material, params) == SWH_OK);
    assert(params->size == sizeof *params && params->hk == 3 && params->angle_deg == 60);

    swh_hysteresis *core;
    double h = 0, m, dm_dh;
    assert(swh_create(material, 1, &core) == SWH_OK);
    assert(swh_reset(core, SWH_NEGATIVE) == SWH_OK);
    assert(swh_step(core, 1, &h, &m, &dm_dh) == SWH_OK);
    /* -Ms cos 60 and (Ms / Hk) sin^2 60 */
    assert(fabs(m + 1) < 1e-12 && fabs(dm_dh - 0.5) < 1e-12);
    assert(swh_step(core, 0, &h, &m, NULL) == SWH_ERROR_LENGTH);

    swh_free(core);
    swh_material_free(material);
    free(params);
    return 0;
}
