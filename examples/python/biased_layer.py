"""A custom field term for magnum.np: a hard granular layer biases a soft layer under LLG.

Under each cell of the soft layer lies one hard grain, a cell of a vector object. They are coupled
by interlayer exchange; the grains' stray field is left out. Strong pulses switch some of the grains
and then all of them. After each pulse a weak sweep finds how far the soft layer's loop is shifted.

Usage: python biased_layer.py [PLOT.png] > table.csv
"""

import logging
import sys

import magnumnp
import matplotlib.pyplot as plt
import numpy as np
import swhyst
import torch
from numpy.typing import NDArray

SIDE, CELL = 20, 8e-9  # m
SOFT_MS, SOFT_THICKNESS = 800e3, 2e-9  # A/m, m
HARD_MS, HARD_THICKNESS, HARD_HK = 500e3, 5e-9, 600e3  # A/m, m, A/m
COUPLING = 6e-5  # J/m^2
PULSES = (0, -360e3, -700e3)  # A/m
SWEEP, SWEEP_STEPS, DT = 100e3, 100, 5e-11  # A/m, in each direction, s
ACROSS = 10e3  # A/m along y, so that the soft layer turns as a whole and traps no wall


class GranularLayer:
    """The field of the hard grains on the soft layer."""

    def __init__(self, applied: magnumnp.ExternalField) -> None:
        angles = np.random.default_rng(1).normal(0, np.radians(20), (SIDE, SIDE, 1))
        axes = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=-1)
        material = swhyst.Material(ms=HARD_MS, hk=HARD_HK, axes="aligned")
        self.grains = swhyst.Hysteresis.vector(material, SIDE * SIDE, axes=axes)
        self.applied = applied

    def field_on_grains(self, state: magnumnp.State) -> NDArray[np.float64]:
        exchange = COUPLING / (swhyst.MU0 * HARD_MS * HARD_THICKNESS) * state.m
        return np.asarray((self.applied.h(state) + exchange).cpu())

    def h(self, state: magnumnp.State) -> torch.Tensor:
        """The solver calls this at every stage of every step, rejected or not: so only a trial."""
        m = self.grains.trial(self.field_on_grains(state)) / HARD_MS
        return COUPLING / (swhyst.MU0 * SOFT_MS * SOFT_THICKNESS) * torch.as_tensor(m)

    def accept(self, state: magnumnp.State) -> NDArray[np.float64]:
        """Commits the state that the solver has returned, and gives the grains' M / Ms."""
        return self.grains.step(self.field_on_grains(state)) / HARD_MS


def main() -> None:
    logging.getLogger("magnum.np").setLevel(logging.WARNING)
    state = magnumnp.State(magnumnp.Mesh((SIDE, SIDE, 1), (CELL, CELL, SOFT_THICKNESS)))
    state.material = {"Ms": SOFT_MS, "A": 13e-12, "alpha": 0.5}
    state.m = state.Constant([1.0, 0.0, 0.0])
    applied = magnumnp.ExternalField([0.0, 0.0, 0.0])
    layer = GranularLayer(applied)
    llg = magnumnp.LLGSolver([magnumnp.DemagField(), magnumnp.ExchangeField(), applied, layer])

    def advance(field: float) -> NDArray[np.float64]:
        applied.h = state.Constant([field, ACROSS, 0.0])
        llg.step(state, DT)
        return layer.accept(state)

    figure, (loops, grains) = plt.subplots(1, 2, figsize=(8.6, 3.8), layout="constrained")
    fields = SWEEP * (2 * abs(np.linspace(-1, 1, 2 * SWEEP_STEPS + 1)) - 1)
    print("pulse (A/m),H (A/m),soft mx,hard mx")
    maps = []
    for pulse, color in zip(PULSES, ("#d55e00", "#777777", "#0072b2"), strict=True):
        for field in [pulse] * 10 + [0.0] * 2 + [SWEEP] * 20:
            hard = advance(field)
        maps.append(hard[:, :, 0, 0].T)
        soft = []
        for field in fields:
            hard = advance(field)
            soft.append(float(state.m[..., 0].mean()))
            print(f"{pulse:g},{field:g},{soft[-1]:.8f},{hard[..., 0].mean():.8f}", flush=True)
        label = f"after {pulse / 1e3:g} kA/m" if pulse else "as set"
        loops.plot(fields / 1e3, SOFT_MS / 1e3 * np.array(soft), color=color, label=label)

    loops.set(title="The soft layer's loop", xlabel="H (kA/m)", ylabel="mean Mx (kA/m)")
    figure.legend(loc="outside lower left", ncols=3, frameon=False)
    size = SIDE * CELL * 1e9
    image = grains.imshow(
        maps[1], "RdBu_r", vmin=-1, vmax=1, origin="lower", extent=(0, size, 0, size)
    )
    grains.set(
        title=f"Hard grains after {PULSES[1] / 1e3:g} kA/m", xlabel="x (nm)", ylabel="y (nm)"
    )
    figure.colorbar(image, label="Mx / Ms")
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "biased_layer.png")


if __name__ == "__main__":
    main()
