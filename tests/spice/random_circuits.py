"""Seeded circuits: any material, on a core of any size, under any of several awkward drives."""

import math
import random

MU0 = 4e-7 * math.pi
# Few enough that the tables are soon built.
SHAPES = [
    "",
    'axes="aligned"',
    'axes="aligned" angle_deg=5',
    'axes="aligned" angle_deg=45',
    'axes="aligned" angle_deg=85',
    'axes="aligned" angle_deg=90',
    'axes="aligned" hk_spread=0.1',
    'axes="planar"',
    "hk_spread=0.5",
]
DRIVES = {
    "voltage": "V1 in 0 {wave}\nR1 in top {z}",
    "current": "V1 in 0 {wave}\nG1 0 top in 0 {g}",
    "inductor": "V1 in 0 {wave}\nR1 in mid {z}\nL1 mid top {l}",
    "series_capacitor": "V1 in 0 {wave}\nR1 in mid {z}\nC1 mid top {c}",
    "tank": "V1 in 0 {wave}\nR1 in top {z}\nC1 top 0 {c}",
    "diode": "V1 in 0 {wave}\nR1 in mid {z}\nD1 mid top plain\nR2 top 0 {shunt}\n.model plain d",
}


def random_circuit(seed: int) -> str:
    dice = random.Random(seed)

    def between(low: float, high: float) -> float:
        return math.exp(dice.uniform(math.log(low), math.log(high)))

    ms, hk, period = between(2e5, 1.6e6), between(1, 1e4), between(1e-6, 1)
    card = f"ms={ms} hk={hk} {dice.choice(SHAPES)}"
    card += f" alpha={dice.choice([0, 0, -0.5, 0.1, 0.8]) * hk / ms}"
    card += f" chi={dice.choice([0, 0, 0.02]) * ms / hk}"
    card += f' start="{dice.choice(["negative", "demagnetized", "positive"])}"'
    turns, length, volts = round(between(1, 2000)), between(0.01, 1), between(1, 1000)
    gap = dice.choice([0, 0, between(1e-5, 1e-2)]) * length
    area = volts * period / (2 * math.pi * turns * MU0 * ms * between(0.3, 3))
    knee_current = (hk * length + ms * gap) / turns
    z = volts / knee_current / between(1, 100)
    offset, edge = dice.choice([0, 0.1, 0.4]) * volts, period * between(1e-5, 0.1)
    sine = f"sin({offset} {volts} {1 / period})"
    square = f"pulse({offset - volts} {offset + volts} 0 {edge} {edge} {period / 2} {period})"
    drive = dice.choice(list(DRIVES.values())).format(
        wave=dice.choice([sine, square]),
        z=z,
        g=1 / z,
        l=z * period * between(1e-3, 1),
        c=period / z * between(1e-3, 1),
        shunt=1000 * z,
    )
    geometry = f'material="any" area={area} length={length} gap={gap}'
    inductor = f"X1 top 0 swh_inductor {geometry} turns={turns}"
    transformer = f"X1 top 0 out 0 swh_transformer {geometry} turns1={turns} turns2={2 * turns}"
    loaded = f"{transformer}\nRload out 0 {z * between(10, 1e4)}"
    twins = inductor.replace("top 0", "top joint") + "\n" + inductor.replace("X1 top", "X2 joint")
    core = dice.choice([inductor, transformer, loaded, twins])
    analysis = f"tran {period / between(10, 200)} {5 * period} {dice.choice(['', 'uic'])}"
    return f".model any swhyst ({card})\n{drive}\n{core}\n.control\n{analysis}\n.endc\n"
