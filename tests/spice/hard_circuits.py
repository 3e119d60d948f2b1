"""The circuits in circuits/, and one that is too long to write out."""

from pathlib import Path


def hundred_cores() -> str:
    """Cores of four materials and a hundred sizes, which saturate in turn on one soft line."""
    text = """
.model m0 swhyst (ms=380e3 hk=40)
.model m1 swhyst (ms=400e3 hk=30 hk_spread=0.3)
.model m2 swhyst (ms=420e3 hk=20 axes="aligned")
.model m3 swhyst (ms=440e3 hk=25 axes="aligned" angle_deg=30)
V1 in 0 sin(0 30 1k 0 0 90)
R1 in line 0.5
"""
    for index in range(100):
        text += f'X{index} line 0 swh_inductor material="m{index % 4}" turns={70 + index / 4}'
        text += f" area=1e-4 length=0.1 r={50 + index}\n"
    return text + ".control\ntran 5u 8m uic\n.endc\n"


FILES = sorted(Path(__file__).with_name("circuits").glob("*.cir"))
CIRCUITS = {path.stem: path.read_text() for path in FILES} | {"hundred_cores": hundred_cores()}
METHODS = ["trap", "gear"]
