"""Runs the real ngspice, and reads what it wrote."""

import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]
NGSPICE = os.environ.get("NGSPICE", str(ROOT / "target/ngspice/bin/ngspice"))
INCLUDE = f'.include "{ROOT}/target/spice/swhyst.lib"'


@dataclass
class Run:
    log: str
    status: int
    plots: list[dict[str, Array]]

    def __getitem__(self, name: str) -> Array:
        """A vector of the last plot."""
        assert self.plots, self.log
        return self.plots[-1][name]

    def voltage(self, nodes: tuple[str, str]) -> Array:
        plus, minus = (0.0 if node == "0" else self[node] for node in nodes)
        return np.asarray(plus - minus)

    def statistic(self, name: str) -> float:
        """One of the figures that `rusage all` prints."""
        return float(re.findall(rf"^{re.escape(name)} *= *(\S+)", self.log, re.MULTILINE)[-1])


def read_raw(data: bytes) -> list[dict[str, Array]]:
    plots = []
    # A run that fails at its start leaves a header alone.
    while b"Binary:\n" in data:
        header, data = data.split(b"Binary:\n", 1)
        text = header.decode()
        names = re.findall(r"^\t\d+\t(\S+)", text, re.MULTILINE)
        points = int(re.findall(r"No. Points: *(\d+)", text)[0])
        kind = np.dtype(complex if "Flags: complex" in text else float)
        table = np.frombuffer(data, kind, points * len(names)).reshape(points, len(names))
        plots.append({plain(name): table[:, column] for column, name in enumerate(names)})
        data = data[table.nbytes :]
    return plots


def plain(name: str) -> str:
    """The name of a vector as `display` shows it."""
    match = re.fullmatch(r"([vi])\((.*)\)", name)
    if not match:
        return name
    is_branch = match[1] == "i" and not match[2].startswith("@")
    return match[2] + ("#branch" if is_branch else "")


def simulate(netlist: str, *, include: str = INCLUDE, timeout: float = 120) -> Run:
    """Runs a netlist with no title. With a control section, the result is its last plot and any
    that it gave to `keep`; with none, it is every analysis."""
    controlled = ".control" in netlist
    prologue = ".control\nset appendwrite\nalias keep write out.raw\n.endc" if controlled else ""
    epilogue = ".control\nrusage all\nkeep\nquit\n.endc" if controlled else ""
    command = [
        NGSPICE,
        "--no-spiceinit",
        "-b",
        *([] if controlled else ["-r", "out.raw"]),
        "in.cir",
    ]
    with tempfile.TemporaryDirectory() as folder:
        text = "\n".join(["test", include, prologue, netlist, epilogue, ".end\n"])
        Path(folder, "in.cir").write_text(text)
        done = subprocess.run(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=timeout
        )
        log, raw = done.stdout.decode(errors="replace"), Path(folder, "out.raw")
        assert done.returncode >= 0, f"ngspice crashed:\n{log}"
        return Run(log, done.returncode, read_raw(raw.read_bytes()) if raw.exists() else [])
