"""Stoner–Wohlfarth particles by brute force, sharing nothing with the library."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import ndtri

MU0 = 4e-7 * np.pi


class Particle:
    """One particle at an acute angle to the field, in reduced units."""

    def __init__(self, angle):
        # Torque balance gives the field for each direction of the moment, up to where it jumps.
        self.angle = angle
        turn = np.linspace(angle + np.arctan(np.tan(angle) ** (1 / 3)), 1e-9, 4000)
        self.fields, self.turns = np.sin(2 * (angle - turn)) / (2 * np.sin(turn)), turn
        self.switching = -self.fields[0]
        self.loss = self.energy(-self.switching) - self.energy(self.switching)

    def energy(self, h):
        turn = np.interp(h, self.fields, self.turns)
        return np.sin(turn - self.angle) ** 2 / 2 - h * np.cos(turn)

    def replay(self, h, start):
        """m, and the loss so far, along histories whose first axis is time."""
        time = np.arange(len(h)).reshape(-1, *[1] * (h.ndim - 1))
        last = np.maximum.accumulate(np.where(abs(h) >= self.switching, time, -1))
        well = np.where(last < 0, start, np.sign(np.take_along_axis(h, last, 0)))
        up, down = (np.interp(side * h, self.fields, np.cos(self.turns)) for side in (1, -1))
        switches = np.cumsum(abs(np.diff(well, axis=0, prepend=start)), axis=0) / 2
        return ((1 + well) * up - (1 - well) * down) / 2, self.loss * switches


@dataclass
class Ensemble:
    """A grid of particles in angle and in Hk, in SI."""

    ms: float
    hk: float
    spread: float
    texture_deg: float = np.inf
    size: int = 128

    def __post_init__(self):
        angles = (np.arange(self.size) + 0.5) / self.size * np.pi / 2
        self.particles = [Particle(angle) for angle in angles]
        weights = np.sin(angles) * np.exp(-0.5 * (np.degrees(angles) / self.texture_deg) ** 2)
        self.weights = weights / weights.sum()

    def replay(self, fields, start):
        """M and the loss along a history."""
        total = np.zeros((2, len(fields)))
        for index, (particle, weight) in enumerate(zip(self.particles, self.weights, strict=True)):
            # Each angle has its own quantiles, so that the particles switch at different fields.
            quantiles = (np.arange(self.size) + (index + 1) * 0.6180339887 % 1) / self.size
            hk = self.hk * np.exp(self.spread * ndtri(quantiles))
            m, loss = particle.replay(np.asarray(fields)[:, None] / hk, start)
            total += weight * self.ms * np.array([m.mean(1), MU0 * (loss * hk).mean(1)])
        return total

    def branch(self, reversals, start, direction, limit):
        """H, and M, from the last reversal to the limit, in rising order of H."""
        ends = np.arcsinh(np.array([reversals[-1], direction * limit]) / self.hk * 4)
        h = np.sinh(np.linspace(*ends, 250)) * self.hk / 4
        # The curve has a corner wherever it passes an earlier excursion.
        corners = direction * np.abs(reversals)
        h = np.union1d(h, corners[(corners > h.min()) & (corners < h.max())])[::direction]
        m = self.replay([*reversals, *h], start)[0, len(reversals) :]
        return h[::direction], m[::direction]


def solve_winding(core, start, linkage, rates, others, times, limit):
    """H at the times, in a circuit whose linkage starts by rising from H = 0.

    The state is the winding's linkage(H, B), then the others; rates(t, H, state) is its derivative.
    Between two reversals the core is a fixed curve, which leaves an ordinary differential equation.
    """
    reversals, direction, time, state = [0.0], 1, 0.0, None
    fields = np.full(len(times), np.nan)
    while time < times[-1]:
        h, m = core.branch(reversals, start, direction, limit)
        table = linkage(h, MU0 * (h + m))
        state = [table[0], *others] if state is None else state

        def derivative(t, y, table=table, h=h):
            return rates(t, np.interp(y[0], table, h), y)

        def reversal(t, y, derivative=derivative):
            return derivative(t, y)[0]

        reversal.terminal, reversal.direction = True, -direction
        options = {"rtol": 1e-8, "atol": 1e-11, "max_step": times[-1] / 200, "dense_output": True}
        run = solve_ivp(derivative, (time, times[-1]), state, events=reversal, **options)
        within = (times >= time) & (times <= run.t[-1])
        fields[within] = np.interp(run.sol(times[within])[0], table, h)
        time, state, direction = run.t[-1], run.y[:, -1], -direction
        reversals.append(np.interp(state[0], table, h))
    return fields


def torque(moments, axes, hk, hx, hy):
    """The torque on moments at these angles in the xy plane, as a field."""
    return hy * np.cos(moments) - hx * np.sin(moments) - hk * np.sin(2 * (moments - axes)) / 2


def relax(moments, axes, hk, field):
    """Turns moments downhill until they rest. field(moments) gives Hx and Hy."""
    for _ in range(3000):
        hx, hy = field(moments)
        turn = torque(moments, axes, hk, hx, hy) / (hk + np.hypot(hx, hy))
        moments = moments + 0.8 * turn
        if abs(turn).max() < 1e-6:
            break
    return moments
