"""One cell beside cmtj's damped Landau–Lifshitz–Gilbert macrospin, an independent code.

A field grows against the moment, at an angle to the easy axis, until the moment switches.

Usage: python macrospin.py [PLOT.svg] > table.csv
"""

import sys
from collections.abc import Callable

import cmtj
import matplotlib.pyplot as plt
import numpy as np
import swhyst
from numpy.typing import NDArray

Vector = NDArray[np.float64]
MS, K = 800e3, 50e3  # A/m, J/m^3
MATERIAL = swhyst.Material(ms=MS, k=K, axes="aligned")
ANGLES = (2, 5, 10, 20, 30, 45, 60, 70, 80, 85, 88)  # degrees


class Macrospin:
    """cmtj's particle, with the trial and commit of a swhyst object."""

    def __init__(self) -> None:
        x, zero = cmtj.CVector(1, 0, 0), cmtj.CVector(0, 0, 0)
        layer = cmtj.Layer("free", x, x, swhyst.MU0 * MS, 1e-9, 1e-16, [zero] * 3, damping=1.0)
        layer.setAnisotropyDriver(cmtj.constantDriver(K))
        self.junction = cmtj.Junction([layer])
        self.committed = self.tried = [1.0, 0.0, 0.0]

    def trial(self, h: Vector) -> Vector:
        self.junction.clearLog()
        self.junction.setLayerMagnetisation("free", cmtj.CVector(*self.committed))
        self.junction.setLayerExternalFieldDriver("free", cmtj.AxialDriver(*h.tolist()))
        self.junction.runSimulation(200e-9, 1e-11, 200e-9)
        self.tried = self.junction.getLayerMagnetisation("free").tolist()
        return MS * np.array(self.tried)

    def commit(self) -> None:
        self.committed = self.tried


def switch(trial: Callable[[Vector], Vector], commit: Callable[[], None], degrees: float) -> Vector:
    """The switching field in A/m, and the moment's angle just before and after, in degrees."""
    direction = np.array([-np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0])
    field, step = 0.0, 0.07 * MATERIAL.hk
    while step > 1e-6 * MATERIAL.hk:
        m = trial((field + step) * direction)
        angle = np.degrees(np.arctan2(m[1], m[0]))
        if m[0] > 0:
            commit()
            field, before = field + step, angle
        else:
            step, after = step / 2, angle
    return np.array([field, before, after])


def main() -> None:
    rows = []
    for degrees in ANGLES:
        cell, spin = swhyst.Hysteresis.vector(MATERIAL), Macrospin()
        ours, theirs = (
            switch(cell.trial, cell.commit, degrees),
            switch(spin.trial, spin.commit, degrees),
        )
        rows.append([degrees, *ours, *theirs])
    table = np.array(rows)
    header = "angle (deg),H (A/m),before (deg),after (deg),LLG H,LLG before,LLG after"
    np.savetxt(sys.stdout, table, "%.10g", ",", header=header, comments="")

    figure, (fields, angles) = plt.subplots(1, 2, figsize=(8.6, 3.6), layout="constrained")
    for panel, column, unit in ((fields, 1, 1e3), (angles, 2, 1), (angles, 3, 1)):
        panel.plot(ANGLES, table[:, column] / unit, ".-", color="#0072b2", label="swhyst")
        panel.plot(
            ANGLES, table[:, column + 3] / unit, "o", color="#d55e00", mfc="none", label="cmtj"
        )
        panel.set_xlabel("angle of the reverse field (degrees)")
    fields.set(title="Switching field", ylabel="H (kA/m)")
    angles.set(title="The moment before and after", ylabel="angle from the easy axis (degrees)")
    fields.legend()
    figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "macrospin.svg")


if __name__ == "__main__":
    main()
