"""Loss against amplitude: one point for each amplitude, and all their waveforms in one call."""

import numpy as np
import swhyst


def main() -> None:
    ferrite = swhyst.Material(ms="480 kA/m", hk="50 mT", hk_spread=0.3)
    amplitudes = ferrite.hk * np.array([0.3, 0.5, 0.7, 1.0, 2.0])
    h = np.outer(np.cos(np.linspace(0, 2 * np.pi, 4001)), amplitudes)  # (steps, points)

    cores = swhyst.Hysteresis(ferrite, points=amplitudes.size)
    cores.step(h[0])  # up the initial curve, to the tip of each loop
    before = cores.loss
    m = cores.run(h)
    losses = cores.loss - before

    areas = swhyst.MU0 * np.sum((h[1:] + h[:-1]) / 2 * np.diff(m, axis=0), axis=0)
    print("amplitude (A/m)  loss (J/m^3)  loop area (J/m^3)")
    for row in zip(amplitudes, losses, areas, strict=True):
        print("{:15.0f}  {:12.2f}  {:17.2f}".format(*row))
    np.testing.assert_allclose(losses, areas, rtol=1e-4)


if __name__ == "__main__":
    main()
