"""Runs the examples that tests/suites/examples.sh has built."""

import io
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def at_the_root(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])


@pytest.fixture
def plot(tmp_path):
    """Where the example is to draw. It must have done so by the end of the test."""
    path = tmp_path / "plot.svg"
    yield path
    shapes = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}path")
    assert any(len(shape.get("d", "")) > 200 for shape in shapes), "no curve was drawn"


@pytest.fixture
def run():
    """Runs a command, and gives the columns of its table. Its messages are left in `run.log`."""

    def run(*command):
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=3600)
        assert done.returncode == 0, done.stderr
        run.log = done.stderr
        return np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1, unpack=True)

    return run


@pytest.fixture
def within():
    """Asserts that no error exceeds a limit. `pytest -s` shows the figures."""

    def within(name, errors, limit):
        largest = np.abs(errors).max()
        print(f"\n{name}: {largest:.2g} (limit {limit:g})", end=" ")
        assert largest <= limit, name

    return within
