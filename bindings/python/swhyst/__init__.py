"""The Stoner–Wohlfarth hysteresis model. Units are SI: H and M in A/m, B = MU0 (H + M) in T.

>>> core = Hysteresis(Material(ms=480e3, hk="50 mT"))
>>> core.run([1e6, 0.0]).round()
array([479949., 240000.])
"""

from . import formulas
from ._hysteresis import Hysteresis
from ._library import MU0, Error, Status, version, version_number
from ._material import Material

__all__ = [
    "MU0",
    "Error",
    "Hysteresis",
    "Material",
    "Status",
    "formulas",
    "version",
    "version_number",
]
__version__ = version()
