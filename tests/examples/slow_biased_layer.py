"""The magnum.np example. It is too large for `make test`; `make demo-magnumnp` runs it."""

import sys

import numpy as np


def test_the_loop_is_shifted_by_the_grains_mean_field(run, within):
    picture = "target/examples/biased_layer.png"
    pulses, h, soft, hard = run(sys.executable, "examples/python/biased_layer.py", picture)
    full = 6e-5 / (4e-7 * np.pi * 800e3 * 2e-9)
    states = []
    for pulse in dict.fromkeys(pulses):
        fields, m, grains = (column[pulses == pulse] for column in (h, soft, hard))
        (before,) = np.nonzero(np.diff(np.sign(m)))
        crossings = fields[before] - m[before] * np.diff(fields)[before] / np.diff(m)[before]
        assert len(crossings) == 2
        states.append(grains.mean())
        name = f"shift of {crossings.mean():.0f} A/m, error over the full bias"
        within(name, crossings.mean() / full + states[-1], 0.05)
        # A weak sweep turns the grains, and must switch none of them.
        within("change in the grains over a sweep", grains[-1] - grains[0], 1e-4)
    assert states[0] > 0.9 and abs(states[1]) < 0.5 and states[2] < -0.9
