/* Past one machine: a ring of cells shared among MPI ranks, each with an object and a checkpoint.
 *
 * The library knows nothing of MPI. Each rank makes an object for its own cells, and the host
 * passes the edge cells' M to the neighbouring ranks. A cell feels the applied field and a part of
 * its two neighbours' M from the step before.
 *
 * Usage: mpirun -n 2 ranks start PREFIX > table.csv   runs a loop, and saves PREFIX.RANK on the way
 *        mpirun -n 2 ranks resume PREFIX > table.csv  runs the rest of it again from those files
 * Both draw PREFIX.svg. */

#include "../support/check.h"
#include "../support/plot.h"
#include <mpi.h>
#include <string.h>

/* The checkpoint falls where about half of the cells have switched. */
enum { CELLS = 1001, STEPS = 200, CHECKPOINT = 62 };
static const double AMPLITUDE = 400e3, COUPLING = 0.03, PI = 3.141592653589793;

typedef struct {
    int rank, ranks;
    size_t first, count;
    double (*h)[3], (*m)[3]; /* m[0] and m[count + 1] are the neighbours' edge cells */
    swh_hysteresis *cells;
} share;

static void require(int condition, const char *problem, const char *subject) {
    if (!condition) {
        fprintf(stderr, "error: %s %s\n", problem, subject);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    require(memory != NULL, "out of", "memory");
    return memory;
}

/* An axis depends on the cell's place in the whole ring, never on its rank. */
static void create(share *mine) {
    double (*axes)[3] = allocate(mine->count, sizeof *axes);
    for (size_t i = 0; i < mine->count; i++) {
        double angle = PI * (fmod((mine->first + i + 1) * 0.6180339887498949, 1) - 0.5);
        axes[i][0] = cos(angle);
        axes[i][1] = sin(angle);
    }
    swh_material *material;
    check(swh_material_parse("ms = 800e3\nhk = 300e3\naxes = 'aligned'", &material));
    check(swh_create_vector(material, mine->count, axes[0], NULL, NULL, &mine->cells));
    swh_material_free(material);
    free(axes);
}

/* A checkpoint is the host's own state, here M, and then the library's snapshot. */
static void save(const share *mine, const char *path) {
    size_t size;
    check(swh_save(mine->cells, NULL, 0, &size));
    void *snapshot = allocate(size, 1);
    check(swh_save(mine->cells, snapshot, size, &size));
    FILE *file = fopen(path, "wb");
    require(file && fwrite(mine->m + 1, sizeof *mine->m, mine->count, file) == mine->count &&
                fwrite(snapshot, 1, size, file) == size && fclose(file) == 0,
            "cannot write", path);
    free(snapshot);
}

static void restore(share *mine, const char *path) {
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0, "cannot read", path);
    long size = ftell(file) - (long)(mine->count * sizeof *mine->m);
    require(size > 0, "too few cells in", path);
    void *snapshot = allocate(size, 1);
    rewind(file);
    require(fread(mine->m + 1, sizeof *mine->m, mine->count, file) == mine->count &&
                fread(snapshot, size, 1, file) == 1,
            "cannot read", path);
    fclose(file);
    require(swh_restore(snapshot, size, &mine->cells) == SWH_OK,
            "damaged, or saved by another number of ranks:", path);
    free(snapshot);
}

/* Takes one step, and returns the whole ring's mean Mx. */
static double advance(share *mine, double applied) {
    int left = (mine->rank + mine->ranks - 1) % mine->ranks, right = (mine->rank + 1) % mine->ranks;
    double (*m)[3] = mine->m, sum = 0;
    MPI_Sendrecv(m[1], 3, MPI_DOUBLE, left, 0, m[mine->count + 1], 3, MPI_DOUBLE, right, 0,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Sendrecv(m[mine->count], 3, MPI_DOUBLE, right, 1, m[0], 3, MPI_DOUBLE, left, 1,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    for (size_t i = 0; i < mine->count; i++)
        for (int c = 0; c < 3; c++)
            mine->h[i][c] = COUPLING * (m[i][c] + m[i + 2][c]) + (c == 0 ? applied : 0);
    check(swh_step(mine->cells, 3 * mine->count, mine->h[0], m[1], NULL));
    for (size_t i = 1; i <= mine->count; i++) sum += m[i][0];
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return sum / CELLS;
}

int main(int argc, char **argv) {
    share mine;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &mine.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &mine.ranks);
    int resume = argc == 3 && strcmp(argv[1], "resume") == 0;
    require(resume || (argc == 3 && strcmp(argv[1], "start") == 0),
            "usage:", "ranks start|resume PREFIX");
    require(mine.ranks <= CELLS, "more ranks than", "cells");
    char path[4096];
    require(snprintf(path, sizeof path, "%s.%d", argv[2], mine.rank) < (int)sizeof path - 3,
            "too long:", argv[2]);

    mine.first = (size_t)CELLS * mine.rank / mine.ranks;
    mine.count = (size_t)CELLS * (mine.rank + 1) / mine.ranks - mine.first;
    mine.h = allocate(mine.count, sizeof *mine.h);
    mine.m = allocate(mine.count + 2, sizeof *mine.m);
    if (resume) restore(&mine, path);
    else create(&mine);

    int first = resume ? CHECKPOINT : 0;
    double applied[STEPS + 1], mean[STEPS + 1];
    for (int step = first; step <= STEPS; step++) {
        if (step == CHECKPOINT && !resume) save(&mine, path);
        applied[step] = AMPLITUDE * cos(2 * PI * step / STEPS);
        mean[step] = advance(&mine, applied[step]);
    }

    if (mine.rank == 0) {
        plot_figure *figure = plot_new();
        plot_panel *panel =
            plot_add_panel(figure, "A ring of coupled cells", "H (kA/m)", "mean M (kA/m)");
        plot_series *loop = plot_add_series(panel, PLOT_LINE, PLOT_BLUE, NULL);
        puts("H (A/m),M (A/m)");
        for (int step = first; step <= STEPS; step++) {
            printf("%.17g,%.17g\n", applied[step], mean[step]);
            plot_add(loop, applied[step] / 1e3, mean[step] / 1e3);
        }
        strcpy(strrchr(path, '.'), ".svg");
        plot_save(figure, path);
    }
    swh_free(mine.cells);
    free(mine.h);
    free(mine.m);
    MPI_Finalize();
    return 0;
}
