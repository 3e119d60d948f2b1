/* The Wohlfarth relation between the two remanence curves, md = 1 - 2 mr.
 *
 * mr is what a field H leaves in a demagnetized sample, and md what -H leaves in a saturated one,
 * both over the saturation remanence. Independent particles obey the relation. The departure
 * delta m = md - (1 - 2 mr) takes the sign of the mean field alpha.
 *
 * Usage: wohlfarth [PLOT.svg] > table.csv */

#include "../support/check.h"
#include "../support/plot.h"

enum { POINTS = 121 };
static const double LIMIT = 60e3; /* A/m */

/* Every point of the object gets a pulse of its own height, all in one call. */
static void remanence_curve(swh_hysteresis *samples, int32_t start, double last_pulse, double *m) {
    double pulse[POINTS], zero[POINTS] = {0};
    for (int i = 0; i < POINTS; i++) pulse[i] = last_pulse * i / (POINTS - 1);
    check(swh_reset(samples, start));
    check(swh_step(samples, POINTS, pulse, m, NULL));
    check(swh_step(samples, POINTS, zero, m, NULL));
}

int main(int argc, char **argv) {
    static const struct {
        double alpha;
        const char *name, *color;
    } cases[] = {
        {-0.02, "α = −0.02", PLOT_BLUE}, {0, "α = 0", PLOT_GREY}, {0.02, "α = 0.02", PLOT_RED}};

    plot_figure *figure = plot_new();
    plot_panel *henkel = plot_add_panel(figure, "Henkel plot", "acquired remanence mr",
                                        "remanence after reversal md");
    plot_panel *departure = plot_add_panel(figure, "Departure from Wohlfarth's relation",
                                           "H (kA/m)", "md − (1 − 2 mr)");

    puts("alpha,H (A/m),mr,md");
    for (int i = 0; i < 3; i++) {
        swh_params params = {.size = sizeof params,
                             .ms = 480e3,
                             .hk = 40e3,
                             .hk_spread = 0.3,
                             .alpha = cases[i].alpha};
        swh_material *material;
        swh_hysteresis *samples;
        double full, acquired[POINTS], reversed[POINTS], largest = 0;
        check(swh_material_new(&params, &material));
        check(swh_material_remanence(material, &full));
        check(swh_create(material, POINTS, &samples));
        remanence_curve(samples, SWH_DEMAGNETIZED, LIMIT, acquired);
        remanence_curve(samples, SWH_POSITIVE, -LIMIT, reversed);
        swh_free(samples);
        swh_material_free(material);

        plot_series *relation = plot_add_series(henkel, PLOT_LINE, cases[i].color, cases[i].name);
        plot_series *delta = plot_add_series(departure, PLOT_LINE, cases[i].color, NULL);
        for (int j = 0; j < POINTS; j++) {
            double h = LIMIT * j / (POINTS - 1), mr = acquired[j] / full, md = reversed[j] / full;
            double delta_m = md - (1 - 2 * mr);
            if (fabs(delta_m) > fabs(largest)) largest = delta_m;
            printf("%g,%.12g,%.15g,%.15g\n", cases[i].alpha, h, mr, md);
            plot_add(relation, mr, md);
            plot_add(delta, h / 1e3, delta_m);
        }
        fprintf(stderr, "With alpha = %g the largest departure is %.2g\n", cases[i].alpha, largest);
    }
    plot_save(figure, argc > 1 ? argv[1] : "wohlfarth.svg");
    return 0;
}
