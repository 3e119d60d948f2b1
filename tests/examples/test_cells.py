"""The granular film and the MPI ring, against moments that are turned downhill step by step."""

import os

import numpy as np
from oracle import Particle, relax, torque

MS = 800e3


def dipole_matrix(x, y, moment):
    """The field of every moment at every other, with the x components first."""
    r = np.array([x[:, None] - x, y[:, None] - y])
    distance = np.hypot(*r) + np.diag(np.full(len(x), np.inf))
    unit, scale = r / distance, moment / (4 * np.pi * distance**3)
    return np.block([[scale * (3 * unit[i] * unit[j] - (i == j)) for j in (0, 1)] for i in (0, 1)])


def test_granular_film(run, plot, within, tmp_path):
    h, m, isolated = run("target/examples/granular_film", plot, tmp_path / "cells.csv")
    cells = np.loadtxt(tmp_path / "cells.csv", delimiter=",", skiprows=1).T.reshape(7, len(h), -1)
    (x, y, axes, hk), states = cells[1:5, 0], np.arctan2(cells[6], cells[5])
    coupling = dipole_matrix(x, y, MS * 2.5e-24)

    def field(applied, moments):
        hx, hy = (coupling @ np.concatenate([np.cos(moments), np.sin(moments)])).reshape(2, -1)
        return applied + hx, hy

    torques = []
    for applied, moments in zip(h, states, strict=True):
        hx, hy = field(applied, moments)
        torques.append(torque(moments, axes, hk, hx, hy) / hk)
        # It is a minimum of the whole film's energy if the second derivative has this factor.
        own = hk * np.cos(2 * (moments - axes)) + hx * np.cos(moments) + hy * np.sin(moments)
        turn = np.array([-np.sin(moments), np.cos(moments)])
        mutual = np.einsum("ai,aibj,bj->ij", turn, coupling.reshape(2, len(x), 2, -1), turn)
        np.linalg.cholesky(np.diag(own) - mutual)
    within("film: torque on any grain at any step, of Hk", torques, 2e-6)

    alone = [Particle(abs(axis)).replay(h / k, 1)[0] for axis, k in zip(axes, hk, strict=True)]
    within("film: isolated grains, of Ms", isolated / MS - np.mean(alone, axis=0), 1e-5)
    assert abs(m - isolated).max() > 0.1 * MS

    # Which grains join an avalanche depends on the dynamics, so compare only the way there.
    moments, errors = axes, []
    for applied, mean in zip(h[:81], m, strict=False):
        moments = relax(moments, axes, hk, lambda moments, at=applied: field(at, moments))
        errors.append(mean / MS - np.cos(moments).mean())
    assert (np.cos(moments - axes) < 0).any(), "some grains must have switched"
    within("film: descent to -100 kA/m, of Ms", errors, 1e-5)


def mpirun(ranks):
    """Local ranks, talking through shared memory and the loopback interface."""
    return [
        *("mpirun", "-n", ranks, "--host", f"localhost:{ranks}", "--bind-to", "none"),
        *("--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"),
        *(["--allow-run-as-root"] if os.geteuid() == 0 else []),
        "target/examples/ranks",
    ]


def test_two_ranks_give_what_one_gives(run, plot, within, tmp_path):
    alone, shared = tmp_path / "alone", plot.with_suffix("")
    h, one = run(*mpirun(1), "start", alone)
    _, two = run(*mpirun(2), "start", shared)
    within("MPI: two ranks against one, of Ms", (two - one) / MS, 1e-14)

    def saved_m(prefix, *counts):
        files = (f"{prefix}.{rank}" for rank in range(len(counts)))
        return np.concatenate(
            [np.fromfile(f, count=3 * n) for f, n in zip(files, counts, strict=True)]
        )

    cells = saved_m(alone, 1001)
    assert np.array_equal(cells, saved_m(shared, 500, 501))
    assert 0.2 < (cells[::3] < 0).mean() < 0.8, "the checkpoint must hold some history"
    assert np.array_equal(run(*mpirun(2), "resume", shared)[1], two[62:])

    moments = axes = np.pi * (np.arange(1, 1002) * 0.6180339887498949 % 1 - 0.5)
    m, expected = np.zeros((2, 1001)), []
    for applied in h:
        field = 0.03 * (np.roll(m, 1, 1) + np.roll(m, -1, 1)) + [[applied], [0]]
        moments = relax(moments, axes, 300e3, lambda _, field=field: field)
        m = MS * np.array([np.cos(moments), np.sin(moments)])
        expected.append(m[0].mean())
    within("MPI: the loop, of Ms", (one - expected) / MS, 5e-3)
