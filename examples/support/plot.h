/* SVG plots for the C and C++ examples, so that they need nothing but a compiler.
 *
 * A figure is a row of panels, and a panel holds series. Add points in any order of series; the
 * axes are fitted when the figure is saved. Text is not copied, and must last until then. */
#ifndef EXAMPLES_PLOT_H
#define EXAMPLES_PLOT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define PLOT_BLUE "#0072b2"
#define PLOT_RED "#d55e00"
#define PLOT_GREEN "#009e73"
#define PLOT_GREY "#777777"

enum { PLOT_MAX_PANELS = 4, PLOT_MAX_SERIES = 64 };
/* In pixels: a panel's frame, and the margins around it. */
enum {
    PLOT_WIDTH = 340,
    PLOT_HEIGHT = 280,
    PLOT_LEFT = 66,
    PLOT_RIGHT = 22,
    PLOT_TOP = 34,
    PLOT_BOTTOM = 70
};

typedef enum { PLOT_LINE, PLOT_DOTS, PLOT_TILES } plot_style;

typedef struct {
    double x, y, value;
} plot_point;

typedef struct {
    plot_style style;
    const char *color, *label;
    double tile_side;
    plot_point *points;
    size_t count;
} plot_series;

typedef struct {
    const char *title, *x_label, *y_label;
    plot_series series[PLOT_MAX_SERIES];
    int count;
} plot_panel;

typedef struct {
    plot_panel panels[PLOT_MAX_PANELS];
    int count;
} plot_figure;

typedef struct {
    double low, high, tick;
} plot_axis;

static inline void plot_require(int condition, const char *problem, const char *subject) {
    if (!condition) {
        fprintf(stderr, "error: %s %s\n", problem, subject);
        exit(EXIT_FAILURE);
    }
}

static inline plot_figure *plot_new(void) {
    plot_figure *figure = (plot_figure *)calloc(1, sizeof *figure);
    plot_require(figure != NULL, "no memory for", "a figure");
    return figure;
}

static inline plot_panel *plot_add_panel(plot_figure *figure, const char *title,
                                         const char *x_label, const char *y_label) {
    plot_require(figure->count < PLOT_MAX_PANELS, "no room for the panel", title);
    plot_panel *panel = &figure->panels[figure->count++];
    panel->title = title;
    panel->x_label = x_label;
    panel->y_label = y_label;
    return panel;
}

/* A NULL label keeps the series out of the legend. */
static inline plot_series *plot_add_series(plot_panel *panel, plot_style style, const char *color,
                                           const char *label) {
    plot_require(panel->count < PLOT_MAX_SERIES, "too many series in", panel->title);
    plot_series *series = &panel->series[panel->count++];
    series->style = style;
    series->color = color;
    series->label = label;
    return series;
}

/* A map of square tiles, coloured from blue at -1 to red at +1. */
static inline plot_series *plot_add_map(plot_panel *panel, double tile_side, const char *label) {
    plot_series *series = plot_add_series(panel, PLOT_TILES, NULL, label);
    series->tile_side = tile_side;
    return series;
}

static inline void plot_add_tile(plot_series *series, double x, double y, double value) {
    size_t count = series->count++;
    if ((count & (count + 1)) == 0) { /* full: the capacity is one less than a power of two */
        series->points =
            (plot_point *)realloc(series->points, (2 * count + 1) * sizeof(plot_point));
        plot_require(series->points != NULL, "no memory for", "a series");
    }
    plot_point point = {x, y, value};
    series->points[count] = point;
}

static inline void plot_add(plot_series *series, double x, double y) {
    plot_add_tile(series, x, y, 0);
}

static inline plot_axis plot_fit(const plot_panel *panel, int vertical) {
    double low = INFINITY, high = -INFINITY, margin = 0.04;
    for (const plot_series *series = panel->series; series < panel->series + panel->count;
         series++) {
        for (size_t i = 0; i < series->count; i++) {
            double at = vertical ? series->points[i].y : series->points[i].x;
            plot_require(isfinite(at), "a point is not finite in", panel->title);
            low = fmin(low, at - series->tile_side / 2);
            high = fmax(high, at + series->tile_side / 2);
        }
        if (series->style == PLOT_TILES) margin = 0;
    }
    plot_require(low <= high, "nothing to draw in", panel->title);
    if (low == high) low -= 1, high += 1;
    double span = high - low, decade = pow(10, floor(log10(span / 7))), ratio = span / 7 / decade;
    plot_axis axis = {low - margin * span, high + margin * span,
                      decade * (ratio > 5   ? 10
                                : ratio > 2 ? 5
                                            : 2)};
    return axis;
}

static inline double plot_x(plot_axis axis, double x) {
    return PLOT_WIDTH * (x - axis.low) / (axis.high - axis.low);
}
static inline double plot_y(plot_axis axis, double y) {
    return PLOT_HEIGHT * (axis.high - y) / (axis.high - axis.low);
}

static inline void plot_text(FILE *svg, double x, double y, const char *attributes,
                             const char *text) {
    fprintf(svg, "<text x='%.0f' y='%.0f' %s>", x, y, attributes);
    for (; *text; text++) {
        if (*text == '<' || *text == '>' || *text == '&') fprintf(svg, "&#%d;", *text);
        else fputc(*text, svg);
    }
    fputs("</text>\n", svg);
}

static inline void plot_tile(FILE *svg, double x, double y, double width, double height,
                             double value) {
    static const int ends[2][3] = {{0x00, 0x5a, 0xa0}, {0xc0, 0x30, 0x10}};
    fprintf(svg, "<path d='M%.1f %.1fh%.1fv%.1fh%.1f' fill='#", x, y, width, height, -width);
    for (int i = 0; i < 3; i++)
        fprintf(svg, "%02x", (unsigned)(255 + fmin(fabs(value), 1) * (ends[value > 0][i] - 255)));
    fputs("'/>\n", svg);
}

static inline void plot_draw_series(FILE *svg, const plot_series *series, plot_axis across,
                                    plot_axis up) {
    if (series->style == PLOT_TILES) {
        /* They overlap a little, so that no seams show. */
        double half = series->tile_side / 2, width = plot_x(across, across.low + 2 * half) + 0.4,
               height = plot_y(up, up.high - 2 * half) + 0.4;
        for (const plot_point *point = series->points; point < series->points + series->count;
             point++)
            plot_tile(svg, plot_x(across, point->x - half), plot_y(up, point->y + half), width,
                      height, point->value);
        return;
    }
    int dots = series->style == PLOT_DOTS;
    fprintf(svg, "<path fill='none' stroke='%s' stroke-width='%g' d='", series->color,
            dots ? 5 : 1.5);
    double last_x = 0, last_y = 0;
    for (size_t i = 0; i < series->count; i++) {
        double x = plot_x(across, series->points[i].x), y = plot_y(up, series->points[i].y);
        if (i > 0 && i + 1 < series->count && hypot(x - last_x, y - last_y) < 1) continue;
        fprintf(svg,
                dots ? "M%.1f %.1fh.1"
                : i  ? " %.1f %.1f"
                     : "M%.1f %.1f",
                last_x = x, last_y = y);
    }
    fputs("'/>\n", svg);
}

/* One row under the panel, where it hides nothing. */
static inline void plot_draw_legend(FILE *svg, const plot_panel *panel) {
    double x = 0, y = PLOT_HEIGHT + 54;
    for (const plot_series *series = panel->series; series < panel->series + panel->count;
         series++) {
        if (!series->label) continue;
        if (series->style == PLOT_TILES) {
            plot_text(svg, x, y + 4, "", "−1");
            for (int i = 0; i <= 20; i++)
                plot_tile(svg, x + 20 + 4 * i, y - 5, 4.4, 10, i / 10.0 - 1);
            plot_text(svg, x + 108, y + 4, "", "1");
            x += 106;
        } else {
            fprintf(svg, "<path d='M%.0f %.0fh%s' stroke='%s'/>\n",
                    x + (series->style == PLOT_DOTS ? 10 : 0), y,
                    series->style == PLOT_DOTS ? ".1' stroke-width='5" : "14' stroke-width='2",
                    series->color);
        }
        plot_text(svg, x += 19, y + 4, "", series->label);
        for (const char *byte = series->label; *byte; byte++) x += (*byte & 0xc0) == 0x80 ? 0 : 7;
        x += 12;
    }
}

static inline void plot_draw_panel(FILE *svg, const plot_panel *panel) {
    plot_axis across = plot_fit(panel, 0), up = plot_fit(panel, 1);
    char number[32];
    for (int i = (int)ceil(across.low / across.tick); i * across.tick <= across.high; i++) {
        double x = plot_x(across, i * across.tick);
        fprintf(svg, "<path d='M%.1f 0v%d' stroke='%s'/>", x, PLOT_HEIGHT, i ? "#eee" : "#ccc");
        snprintf(number, sizeof number, "%g", i * across.tick);
        plot_text(svg, x, PLOT_HEIGHT + 16, "text-anchor='middle'", number);
    }
    for (int i = (int)ceil(up.low / up.tick); i * up.tick <= up.high; i++) {
        double y = plot_y(up, i * up.tick);
        fprintf(svg, "<path d='M0 %.1fh%d' stroke='%s'/>", y, PLOT_WIDTH, i ? "#eee" : "#ccc");
        snprintf(number, sizeof number, "%g", i * up.tick);
        plot_text(svg, -6, y + 4, "text-anchor='end'", number);
    }
    for (int i = 0; i < panel->count; i++) plot_draw_series(svg, &panel->series[i], across, up);
    fprintf(svg, "<rect width='%d' height='%d' fill='none' stroke='#444'/>\n", PLOT_WIDTH,
            PLOT_HEIGHT);
    plot_text(svg, PLOT_WIDTH / 2.0, -12, "text-anchor='middle' font-size='14'", panel->title);
    plot_text(svg, PLOT_WIDTH / 2.0, PLOT_HEIGHT + 35, "text-anchor='middle'", panel->x_label);
    plot_text(svg, -PLOT_HEIGHT / 2.0, -46, "text-anchor='middle' transform='rotate(-90)'",
              panel->y_label);
    plot_draw_legend(svg, panel);
}

/* Writes the figure and frees it. */
static inline void plot_save(plot_figure *figure, const char *path) {
    FILE *svg = fopen(path, "w");
    plot_require(svg != NULL, "cannot create", path);
    int pitch = PLOT_LEFT + PLOT_WIDTH + PLOT_RIGHT, height = PLOT_TOP + PLOT_HEIGHT + PLOT_BOTTOM;
    fprintf(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
        "font-family='sans-serif' font-size='12' stroke-linecap='round' stroke-linejoin='round'>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n",
        figure->count * pitch, height, figure->count * pitch, height);
    for (int i = 0; i < figure->count; i++) {
        plot_panel *panel = &figure->panels[i];
        fprintf(svg, "<g transform='translate(%d %d)'>\n", i * pitch + PLOT_LEFT, PLOT_TOP);
        plot_draw_panel(svg, panel);
        fputs("</g>\n", svg);
        for (int j = 0; j < panel->count; j++) free(panel->series[j].points);
    }
    fputs("</svg>\n", svg);
    plot_require(!ferror(svg) && fclose(svg) == 0, "cannot write", path);
    free(figure);
}

#endif
