"""What a user is handed: the installed files, the example and the netlists in the manual."""

import re
import subprocess
from pathlib import Path

import pytest
from simulator import INCLUDE, NGSPICE, ROOT, simulate

MANUAL = re.findall(r"```spice\n(.*?)```", (ROOT / "docs/spice.md").read_text(), re.DOTALL)


def output(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout


def printed(log: str, name: str) -> float:
    return float(re.findall(rf"(?m)^{name} *= *(\S+)", log)[0])


def test_the_installed_library_loads_the_installed_module(tmp_path: Path) -> None:
    prefix = tmp_path / "Some Prefix"
    output("make", "--silent", "install-spice", f"PREFIX={prefix}")
    library = prefix / "share/swhyst/swhyst.lib"
    assert f"{prefix}/lib/swhyst/swhyst.osdi" in library.read_text()
    text = """.model iron swhyst (ms=4e5 hk=40 start="positive")
X1 0 0 m swh_magnetization material="iron"
.op"""
    assert simulate(text, include=f'.include "{library}"')["m"] == pytest.approx(2e5)


def test_only_the_module_exports_osdi_symbols() -> None:
    def exports(path: str) -> set[str]:
        return set(re.findall(r"(?im) (osdi\w+)$", output("nm", "-D", "--defined-only", path)))

    names = {"VERSION_MAJOR", "VERSION_MINOR", "NUM_DESCRIPTORS", "DESCRIPTORS"}
    assert exports("target/spice/swhyst.osdi") == {f"OSDI_{name}" for name in names} | {"osdi_log"}
    assert not exports("target/release/libswhyst.so")


def test_the_example_shows_the_effect_of_remanence() -> None:
    log = output(NGSPICE, "--no-spiceinit", "-b", "examples/spice/inrush.cir")
    assert printed(log, "aiding_peak") < 10 * printed(log, "opposing_peak") < 0
    # The major loop's area is below 1.1 mu0 Ms Hk, which at 50 Hz makes 3.5 W.
    assert 1 < printed(log, "core_watts") < 3.5


def test_a_fitted_card_is_the_material_that_drew_the_loop(tmp_path: Path) -> None:
    command, loop, card = ROOT / "target/release/swhyst", tmp_path / "loop.csv", tmp_path / "my.lib"
    table = output(command, "loop", "--ms=4e5", "--hk=3e4", "--hk-spread=0.3", "--chi=0.1")
    loop.write_text(table)
    output(command, "fit", loop, "--spice", card)
    h, m = table.splitlines()[45].split(",")[:2]
    text = f'.include "{card}"\nV1 h 0 {h}\nX1 h 0 m swh_magnetization material="fitted"\n.op'
    assert simulate(text)["m"] == pytest.approx(float(m), rel=1e-4)


def test_the_first_netlist_of_the_manual_runs() -> None:
    _title, text = MANUAL[0].split("\n", 1)
    run = simulate(re.sub(r"(?m)^(\.include.*|\.end)$", "", text), include=INCLUDE)
    assert 0.3 < printed(run.log, "peak") < 0.48


def test_the_fragments_of_the_manual_make_a_circuit() -> None:
    nodes = "in a b c out h hx hy p".split()
    loads = "".join(f"I{node} 0 {node} 1m\nR{node} {node} 0 1k\n" for node in nodes)
    run = simulate("".join(MANUAL[1:]) + loads + ".op")
    assert run["h"] == pytest.approx(1) and "rror" not in run.log and "arning" not in run.log
