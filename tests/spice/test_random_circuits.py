"""Circuits that nobody has tuned finish too. SPICE_SEEDS=1000 runs more of them."""

import os

import netlist
import pytest
from hard_circuits import METHODS
from random_circuits import random_circuit
from simulator import simulate


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(int(os.environ.get("SPICE_SEEDS", "50"))))
def test_the_run_reaches_its_final_time(seed: int, method: str) -> None:
    text = random_circuit(seed)
    run = simulate(f".options method={method}\n{text}")
    assert run["time"][-1] == pytest.approx(netlist.final_time(text), rel=1e-9), text
