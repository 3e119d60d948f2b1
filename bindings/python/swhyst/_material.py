"""Constant materials."""

import ctypes
import json
import numbers
import os
from collections.abc import Callable
from ctypes import c_double, c_int32, c_size_t
from pathlib import Path
from typing import Any, Literal

from ._library import AXES, METHODS, Error, Handle, Status, check, get, lib

Quantity = float | str


class _Params(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("ms", c_double),
        ("hk", c_double),
        ("k", c_double),
        ("axes", c_int32),
        ("method", c_int32),
        ("angle_deg", c_double),
        ("texture_deg", c_double),
        ("hk_spread", c_double),
        ("alpha", c_double),
        ("chi", c_double),
        ("directions", c_size_t),
    )


def _line(key: str, value: object) -> str:
    if isinstance(value, str):
        return f"{key} = {json.dumps(value, ensure_ascii=False)}\n"
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return f"{key} = {float(value)!r}\n"
    raise TypeError(f"{key} is {value!r}; it must be a real number or a string")


def _toml(params: dict[str, Any]) -> str:
    return "".join(_line(key, value) for key, value in params.items() if value is not None)


def _parse(toml: str) -> Handle:
    if "\0" in toml:
        raise Error(Status.SYNTAX, "the material's text holds a NUL character; remove it")
    return Handle(lib.swh_material_free, lib.swh_material_parse, toml.encode())


class Material:
    """A constant material, which any number of objects and threads may share.

    The arguments are the keys of a material file. Numbers are SI, and strings may carry a unit:
    `Material(ms="480 emu/cm3", hk="50 mT")`. Give `ms`, and one of `hk` and `k`.
    """

    def __init__(
        self,
        *,
        ms: Quantity,
        hk: Quantity | None = None,
        k: Quantity | None = None,
        axes: Literal["random", "aligned", "planar", "textured"] = "random",
        angle_deg: Quantity | None = None,
        texture_deg: Quantity | None = None,
        method: Literal["exact", "explicit"] = "exact",
        hk_spread: float = 0.0,
        alpha: float = 0.0,
        chi: float = 0.0,
        directions: int | None = None,
    ) -> None:
        params = {key: value for key, value in locals().items() if key != "self"}
        self._handle = _parse(_toml(params))

    @classmethod
    def _adopt(cls, handle: Handle) -> "Material":
        material = cls.__new__(cls)
        material._handle = handle
        return material

    @classmethod
    def parse(cls, toml: str) -> "Material":
        """The material that this TOML text describes."""
        return cls._adopt(_parse(toml))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Material":
        """The material in a TOML file, such as `swhyst fit --out` writes."""
        return cls.parse(Path(path).read_text(encoding="utf-8-sig"))

    @property
    def params(self) -> dict[str, Any]:
        """The parameters that are set, in SI and with `hk` for `k`; `Material(**params)` works."""
        struct = _Params(size=ctypes.sizeof(_Params))
        check(lib.swh_material_params(self._handle, ctypes.byref(struct)))
        values = {field[0]: getattr(struct, field[0]) for field in _Params._fields_[1:]}
        for key, codes in (("axes", AXES), ("method", METHODS)):
            values[key] = next(word for word, code in codes.items() if code == values[key])
        return {key: value for key, value in values.items() if value}

    @property
    def ms(self) -> float:
        """The saturation magnetization in A/m."""
        return float(self.params["ms"])

    @property
    def hk(self) -> float:
        """The anisotropy field in A/m; the median if there is a spread."""
        return float(self.params["hk"])

    @property
    def coercivity(self) -> float:
        """The reverse field along x that brings M to zero after saturation, without `chi`."""
        return float(get(c_double, lib.swh_material_coercivity, self._handle))

    @property
    def remanence(self) -> float:
        """M at H = 0 after positive saturation along x."""
        return float(get(c_double, lib.swh_material_remanence, self._handle))

    def __reduce__(self) -> tuple[Callable[[str], "Material"], tuple[str]]:
        return type(self).parse, (_toml(self.params),)

    def __repr__(self) -> str:
        return f"Material({', '.join(f'{key}={value!r}' for key, value in self.params.items())})"
