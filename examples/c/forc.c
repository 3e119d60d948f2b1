/* First-order reversal curves, and their distribution rho = -1/2 d2M / (dHr dH).
 *
 * Each curve comes down from saturation to a reversal field Hr and goes back up. Going up is one
 * straight line from the committed state, so trials alone trace it, and the descent carries on from
 * where it was. The tangent supplies one of the two derivatives.
 *
 * Usage: forc [PLOT.svg] > table.csv */

#include "../support/check.h"
#include "../support/plot.h"

enum { STEPS = 64 };
static const double LIMIT = 48e3; /* A/m */

static double field(int index) { return LIMIT * (2.0 * index / STEPS - 1); }

int main(int argc, char **argv) {
    swh_params params = {.size = sizeof params, .ms = 480e3, .hk = 40e3, .hk_spread = 0.25};
    swh_material *material;
    swh_hysteresis *sample;
    check(swh_material_new(&params, &material));
    check(swh_create(material, 1, &sample));
    swh_material_free(material);
    check(swh_reset(sample, SWH_POSITIVE));

    plot_figure *figure = plot_new();
    plot_panel *curves =
        plot_add_panel(figure, "First-order reversal curves", "H (kA/m)", "M (kA/m)");
    plot_panel *diagram =
        plot_add_panel(figure, "Their distribution", "H (kA/m)", "reversal field Hr (kA/m)");
    plot_series *descent = plot_add_series(curves, PLOT_LINE, PLOT_GREY, "descent from saturation");

    static double slope[STEPS + 1][STEPS + 1];
    puts("Hr (A/m),H (A/m),M (A/m),dM/dH");
    for (int row = STEPS; row >= 0; row--) {
        double reversal = field(row), m;
        check(swh_step(sample, 1, &reversal, &m, NULL));
        plot_add(descent, reversal / 1e3, m / 1e3);
        plot_series *curve =
            row <= STEPS / 2 ? plot_add_series(curves, PLOT_LINE, PLOT_BLUE, NULL) : NULL;
        for (int column = row; column <= STEPS; column++) {
            double h = field(column);
            check(swh_trial(sample, 1, &h, &m, &slope[row][column]));
            printf("%.12g,%.12g,%.12g,%.12g\n", reversal, h, m, slope[row][column]);
            if (curve) plot_add(curve, h / 1e3, m / 1e3);
        }
    }
    swh_free(sample);

    /* Nothing switches until the field is negative, so rho is zero for positive Hr. */
    static double rho[STEPS / 2][STEPS + 1];
    double spacing = field(1) - field(0), peak = 0;
    for (int row = 0; row < STEPS / 2; row++) {
        for (int column = row + 2; column <= STEPS; column++) {
            rho[row][column] = -0.5 * (slope[row + 1][column] - slope[row][column]) / spacing;
            peak = fmax(peak, rho[row][column]);
        }
    }
    plot_series *map = plot_add_map(diagram, spacing / 1e3, "ρ / peak, on a square-root scale");
    for (int row = 0; row < STEPS / 2; row++) {
        for (int column = row + 2; column <= STEPS; column++) {
            double shade = copysign(sqrt(fabs(rho[row][column]) / peak), rho[row][column]);
            plot_add_tile(map, field(column) / 1e3, (field(row) + spacing / 2) / 1e3, shade);
        }
    }
    plot_save(figure, argc > 1 ? argv[1] : "forc.svg");
    return 0;
}
