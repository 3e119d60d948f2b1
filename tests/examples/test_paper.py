"""The paper's example, against its formulas written out again and brute-force particles."""

import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
from oracle import Particle

FIELDS = np.linspace(-2.5, 2.5, 10_001)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    program = Path(__file__).parents[2] / "target/debug/examples/paper"
    table = subprocess.check_output([program, folder], text=True)
    return folder, table


def test_figures(report):
    for number in range(2, 8):
        figure = ElementTree.parse(report[0] / f"paper-figure-{number}.svg")
        assert any(len(shape.get("points", "")) > 200 for shape in figure.iter())


def test_the_docs_have_this_table(report):
    assert report[1] in Path("docs/paper.md").read_text()


def printed_at(angle, h):
    sin, cos = np.sin(angle), np.cos(angle)
    with np.errstate(all="ignore"):
        high = np.sign(h) * np.sqrt(1 - (sin * cos / h) ** 2)
    well = np.where(h < Particle(angle).switching, -1, 1)
    return np.where(
        abs(h) > 1.5, high, well * np.cos(h * sin / (1 + well * h * cos) - well * angle)
    )


def errors_at(degrees):
    particle = Particle(np.radians(degrees))
    h = np.union1d(FIELDS, [particle.switching - 1e-12])
    return abs(printed_at(particle.angle, h) - particle.replay(h, -1)[0])


def printed_random(h):
    with np.errstate(all="ignore"):
        root = np.sqrt(h**4 - 4 / 27 * (1 - h**2) ** 3)
        second = 1 / h + (1 / h**2 - 1) * np.log((1 - h) * (2 - h**2 + root) / (2 - h**2 - root))
        third = np.sign(h) * (1 - 1 / (15 * h**2) - 1 / (315 * h**4))
    first = h**3 / 3 + h**2 / 2 + 2 * h / 3 - 0.5
    return np.select([abs(h) > 0.75, h > 0.5], [third, second], first)


def test_measured_values(report):
    h = np.union1d(FIELDS + 1e-12, [0.5])
    angles = (np.arange(1000) + 0.5) * np.pi / 2000
    exact = np.average([Particle(a).replay(h, -1)[0] for a in angles], 0, np.sin(angles))
    hc, errors, sides = (
        np.interp(0, exact, h),
        abs(printed_random(h) - exact),
        np.array([-1e-9, 1e-9]),
    )

    expected = [
        max(errors_at(degrees).max() for degrees in range(1, 90)),
        errors_at(90 - 1e-9).max(),
    ]
    expected += [(errors_at(at) > limit).mean() for limit in (0.01, 0.05) for at in (30, 80)]
    expected += [np.diff(printed_at(np.radians(30), 1.5 + sides))[0], 1]
    near = (abs(h) < 0.75) & (abs(h) > 1e-3)
    x = h[near]
    for form in (
        x**3 / 3 + x**2 / 2 + 2 * x / 3 - 0.5,
        (1 / x**2 - 1) * np.log1p(-x) + 1 / x,
        x**2 / 2 + x - 0.5,
    ):
        expected += [abs(form - exact[near])[x <= 0.5].max(), abs(np.interp(0, form, x) / hc - 1)]
    expected += [hc, h[printed_random(h) < 0].max(), (errors > 0.05).mean(), errors.max(), 2 / 3]
    expected += [np.diff(printed_random(join + sides))[0] for join in (-0.75, 0.5, 0.75)]

    measured = [float(row.split("|")[3]) for row in report[1].splitlines()[2:]]
    # The table has three decimals.
    assert measured == pytest.approx(expected, abs=1e-3)
