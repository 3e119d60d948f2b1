"""Reads the cores out of a test circuit, without ngspice's help."""

import re
from dataclasses import dataclass

SCALES = {"meg": 1e6, "k": 1e3, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "": 1.0}


@dataclass(frozen=True)
class Winding:
    """A winding as a netlist gives it; `core` is the name of its core's instance."""

    name: str
    nodes: tuple[str, str]
    core: str
    turns: float
    r: float
    leakage: float


@dataclass(frozen=True)
class Core:
    """A core; `nodes`, `turns` and `r` are those of the winding inside its device."""

    name: str
    card: dict[str, str]
    nodes: tuple[str, str]
    turns: float
    r: float
    area: float
    length: float
    gap: float

    @property
    def device(self) -> str:
        return f"n.{self.name}.ncore"


def number(text: str) -> float:
    match = re.fullmatch(r"([-+.\d]+(?:e[-+]?\d+)?)([a-z]*)", text)
    assert match, text
    return float(match[1]) * SCALES[match[2]]


def lines(text: str) -> list[str]:
    joined = text.lower().replace("\n+", " ")
    return [line for line in joined.splitlines() if line and not line.startswith("*")]


def settings(line: str) -> dict[str, str]:
    return dict(re.findall(r"(\w+)=([^\s)]+)", line))


def final_time(text: str) -> float:
    return next(number(line.split()[2]) for line in lines(text) if line.startswith("tran "))


def magnetics(text: str) -> tuple[list[Core], list[Winding]]:
    cards = {line.split()[1]: settings(line) for line in lines(text) if line.startswith(".model")}
    cores: list[Core] = []
    windings: list[Winding] = []
    for line in (line for line in lines(text) if line.startswith("x")):
        name, *nodes, kind = (word for word in line.split() if "=" not in word)
        given = settings(line)
        card = cards.get(given.pop("material", "").strip('"'), {})
        value = {key: number(text) for key, text in given.items()}
        if kind == "swh_winding":
            owner = next(core.name for core in cores if core.nodes[0] == nodes[2])
            windings.append(winding(name, nodes, owner, value, ""))
            continue
        ends, turns, r = (nodes[0], "0"), 1.0, 0.0
        if kind == "swh_inductor":
            windings.append(winding(name, nodes, name, value, ""))
            ends, turns, r = windings[-1].nodes, windings[-1].turns, windings[-1].r
        elif kind == "swh_transformer":
            windings += [winding(name, nodes[2 * i :], name, value, str(i + 1)) for i in (0, 1)]
            ends = (f"{name}.core", "0")
        geometry = value["area"], value["length"], value.get("gap", 0.0)
        cores.append(Core(name, card, ends, turns, r, *geometry))
    return cores, windings


def winding(name: str, nodes: list[str], core: str, value: dict[str, float], tag: str) -> Winding:
    turns, r, leakage = (value.get(key + tag, 0.0) for key in ("turns", "r", "leakage"))
    return Winding(name + tag, (nodes[0], nodes[1]), core, turns, r, leakage)
