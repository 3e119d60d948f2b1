/* The initial curve, the major loop and some minor loops of a material file.
 *
 * Usage: loop MATERIAL.toml [PLOT.svg] > table.csv */

#include "../support/check.h"
#include "../support/plot.h"

enum { STEPS = 100 };

static swh_material *read_material(const char *path) {
    static char text[1 << 16];
    FILE *file = fopen(path, "r");
    size_t size = file ? fread(text, 1, sizeof text - 1, file) : 0;
    if (!file || !feof(file)) {
        fprintf(stderr, "error: cannot read %s as a material file\n", path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    text[size] = '\0';
    swh_material *material;
    check(swh_material_parse(text, &material));
    return material;
}

/* Moves from the present field to another, as one waveform, and draws the way there if asked. */
static void sweep(swh_hysteresis *sample, double to, plot_series *curve) {
    double from, h[STEPS + 1], m[STEPS + 1];
    check(swh_field(sample, 1, &from));
    for (int i = 0; i <= STEPS; i++) h[i] = from + (to - from) * i / STEPS;
    check(swh_run(sample, STEPS + 1, h, m, NULL));
    for (int i = 0; i <= STEPS; i++) {
        printf("%.12g,%.12g\n", h[i], m[i]);
        if (curve) plot_add(curve, h[i] / 1e3, m[i] / 1e3);
    }
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: loop MATERIAL.toml [PLOT.svg]\n", stderr);
        return EXIT_FAILURE;
    }
    swh_material *material = read_material(argv[1]);
    swh_params params = {.size = sizeof params};
    swh_hysteresis *sample;
    double hc, mr;
    check(swh_material_params(material, &params));
    check(swh_material_coercivity(material, &hc));
    check(swh_material_remanence(material, &mr));
    check(swh_create(material, 1, &sample));
    swh_material_free(material);
    fprintf(stderr, "%s: Hc = %.4g kA/m, Mr = %.4g kA/m\n", argv[1], hc / 1e3, mr / 1e3);

    plot_figure *figure = plot_new();
    plot_panel *panel =
        plot_add_panel(figure, "Stoner–Wohlfarth hysteresis", "H (kA/m)", "M (kA/m)");
    plot_series *initial = plot_add_series(panel, PLOT_LINE, PLOT_GREEN, "initial curve");
    plot_series *minor = plot_add_series(panel, PLOT_LINE, PLOT_RED, "minor loops");
    plot_series *major = plot_add_series(panel, PLOT_LINE, PLOT_BLUE, "major loop");

    puts("H (A/m),M (A/m)");
    double limit = 1.2 * params.hk * exp(params.hk_spread);
    sweep(sample, limit, initial);
    sweep(sample, -limit, major);
    sweep(sample, limit, major);
    for (int i = 0; i < 2; i++) {
        double amplitude = hc * (1.25 - 0.25 * i);
        if (i > 0) minor = plot_add_series(panel, PLOT_LINE, PLOT_RED, NULL);
        check(swh_reset(sample, SWH_DEMAGNETIZED));
        sweep(sample, amplitude, NULL);
        sweep(sample, -amplitude, minor);
        sweep(sample, amplitude, minor);
    }
    swh_free(sample);
    plot_save(figure, argc > 2 ? argv[2] : "loop.svg");
    return 0;
}
