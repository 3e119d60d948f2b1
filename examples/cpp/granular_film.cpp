// A granular film: a square array of grains with scattered easy axes, coupled as point dipoles.
//
// Each grain is one cell of a vector object. At each applied field the dipolar fields and the
// magnetization are iterated with trials until they agree, and then committed.
//
// Usage: granular_film [PLOT.svg] [CELLS.csv] [GRAINS_A_SIDE] > loop.csv

#include "../support/plot.h"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <random>
#include <swhyst.hpp>

namespace {

using Field = std::vector<std::array<double, 3>>;

constexpr double pi = 3.141592653589793;
constexpr double ms = 800e3, hk = 250e3;          // A/m
constexpr double pitch = 20e-9, volume = 2.5e-24; // m, m^3
constexpr double amplitude = 300e3;               // A/m
constexpr int steps = 120;                        // in each branch

swhyst::Material material() {
    swhyst::Params params;
    params.ms = ms;
    params.hk = hk;
    params.axes = swhyst::Axes::aligned;
    return swhyst::Material(params);
}

class Film {
public:
    Film(int side, const Field &axes, const std::vector<double> &hks, bool coupled)
        : side_(side), m_(axes.size()), dipolar_(axes.size()),
          cells_(swhyst::Hysteresis::vector(material(), axes.size(), axes, {}, hks)) {
        for (int y = 1 - side; y < side; y++) {
            for (int x = 1 - side; x < side; x++) {
                const double r2 = x * x + y * y;
                const double scale =
                    coupled && r2 > 0 ? volume / (4 * pi * std::pow(pitch, 3) * std::pow(r2, 2.5))
                                      : 0;
                kernel_.push_back(
                    {scale * (3 * x * x - r2), scale * 3 * x * y, scale * (3 * y * y - r2)});
            }
        }
    }

    // Finds the self-consistent state in a field along x, and returns the mean Mx.
    double settle(double applied) {
        Field h(m_.size());
        for (int iteration = 1; iteration <= 2000; iteration++) {
            for (size_t i = 0; i < h.size(); i++)
                h[i] = {applied + dipolar_[i][0], dipolar_[i][1], 0};
            cells_.trial(h, m_);
            // A grain near its switching field responds steeply, so the updates get more cautious.
            if (update_dipolar_field(0.7 / (1 + iteration / 50)) < 1e-6 * hk) {
                cells_.commit();
                double sum = 0;
                for (const auto &m : m_) sum += m[0];
                return sum / m_.size();
            }
            // Two grains can each keep the other from switching, and take turns for ever, since a
            // trial forgets the one before. Then the switch is real: accept it and carry on.
            if (iteration % 50 == 0) cells_.commit();
        }
        throw std::runtime_error("the film did not settle");
    }

    const Field &m() const { return m_; }

private:
    // Moves the dipolar field toward that of the present M. Returns how far off it was.
    double update_dipolar_field(double weight) {
        double largest = 0;
        for (int i = 0; i < side_ * side_; i++) {
            double hx = 0, hy = 0;
            for (int y = 0; y < side_; y++) {
                const auto *row =
                    &kernel_[(y - i / side_ + side_ - 1) * (2 * side_ - 1) + side_ - 1 - i % side_];
                for (int x = 0; x < side_; x++) {
                    const auto &[xx, xy, yy] = row[x];
                    const auto &m = m_[y * side_ + x];
                    hx += xx * m[0] + xy * m[1];
                    hy += xy * m[0] + yy * m[1];
                }
            }
            const double dx = hx - dipolar_[i][0], dy = hy - dipolar_[i][1];
            dipolar_[i][0] += weight * dx;
            dipolar_[i][1] += weight * dy;
            largest = std::max(largest, std::hypot(dx, dy));
        }
        return largest;
    }

    int side_;
    Field m_, dipolar_;
    Field kernel_; // xx, xy and yy of the dipole tensor, for each offset between two grains
    swhyst::Hysteresis cells_;
};

} // namespace

int main(int argc, char **argv) try {
    const int side = argc > 3 ? std::atoi(argv[3]) : 20;
    if (side < 2 || side > 200) throw std::runtime_error("GRAINS_A_SIDE must be from 2 to 200");
    std::mt19937 random(1);
    const auto uniform = [&] { return random() / 2147483648.0 - 1; }; // the same on every platform
    Field axes;
    std::vector<double> hks;
    for (int i = 0; i < side * side; i++) {
        const double angle = pi / 3 * uniform();
        axes.push_back({std::cos(angle), std::sin(angle), 0});
        hks.push_back(hk * (1 + 0.15 * uniform()));
    }
    Film film(side, axes, hks, true), isolated(side, axes, hks, false);

    plot_figure *figure = plot_new();
    plot_panel *loops = plot_add_panel(figure, "A granular film", "H (kA/m)", "mean M (kA/m)");
    plot_series *isolated_loop = plot_add_series(loops, PLOT_LINE, PLOT_GREY, "isolated grains");
    plot_series *coupled_loop = plot_add_series(loops, PLOT_LINE, PLOT_BLUE, "dipolar coupling");
    plot_panel *grains =
        plot_add_panel(figure, "Its grains at the coercive field", "x (nm)", "y (nm)");
    plot_series *map = plot_add_map(grains, pitch * 1e9, "Mx / Ms");

    std::ofstream cells(argc > 2 ? argv[2] : "granular_film_cells.csv");
    cells.precision(9);
    std::cout.precision(9);
    cells << "H (A/m),x (m),y (m),axis (rad),Hk (A/m),Mx (A/m),My (A/m)\n";
    std::cout << "H (A/m),M (A/m),isolated M (A/m)\n";
    for (int step = 0; step <= 2 * steps; step++) {
        const double h = amplitude * (2.0 * std::abs(step - steps) / steps - 1);
        const double mean = film.settle(h), isolated_mean = isolated.settle(h);
        std::cout << h << ',' << mean << ',' << isolated_mean << '\n';
        plot_add(coupled_loop, h / 1e3, mean / 1e3);
        plot_add(isolated_loop, h / 1e3, isolated_mean / 1e3);

        const bool coercive = mean < 0 && map->count == 0;
        for (int i = 0; i < side * side; i++) {
            const double x = (i % side + 0.5) * pitch, y = (i / side + 0.5) * pitch;
            const auto &m = film.m()[i];
            cells << h << ',' << x << ',' << y << ',' << std::atan2(axes[i][1], axes[i][0]) << ','
                  << hks[i] << ',' << m[0] << ',' << m[1] << '\n';
            if (coercive) plot_add_tile(map, x * 1e9, y * 1e9, m[0] / ms);
        }
    }
    plot_save(figure, argc > 1 ? argv[1] : "granular_film.svg");
    if (!cells.flush()) throw std::runtime_error("cannot write the table of cells");
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return EXIT_FAILURE;
}
