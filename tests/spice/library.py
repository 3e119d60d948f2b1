"""The C interface, as the reference for what the module must give."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from netlist import number
from simulator import ROOT, Array

MU0 = 4e-7 * np.pi
STARTS = {'"negative"': -1, '"demagnetized"': 0, '"positive"': 1}

C = ctypes.CDLL(str(ROOT / "target/release/libswhyst.so"))
C.swh_last_error.restype = ctypes.c_char_p


def call(name: str, *arguments: object) -> None:
    assert getattr(C, name)(*arguments) == 0, C.swh_last_error()


@contextmanager
def material(card: dict[str, str]) -> Iterator[ctypes.c_void_p]:
    keys = {key: text for key, text in card.items() if key != "start"}
    toml = "\n".join(f"{k} = {v if v.startswith(chr(34)) else number(v)}" for k, v in keys.items())
    handle = ctypes.c_void_p()
    call("swh_material_parse", toml.encode(), ctypes.byref(handle))
    yield handle
    C.swh_material_free(handle)


def figure(card: dict[str, str], name: str) -> float:
    """The coercivity or the remanence."""
    value = ctypes.c_double()
    with material(card) as handle:
        call(f"swh_material_{name}", handle, ctypes.byref(value))
    return value.value


def replay(card: dict[str, str], inputs: Array, function: str = "swh_run") -> tuple[Array, float]:
    """The outputs and the final loss of one point; a vector one if `inputs` has three columns."""
    inputs = np.ascontiguousarray(inputs, dtype=float)
    outputs, loss = np.empty_like(inputs), ctypes.c_double(np.nan)
    point, one = ctypes.c_void_p(), ctypes.c_size_t(1)
    with material(card) as handle:
        if inputs.ndim == 1:
            call("swh_create", handle, one, ctypes.byref(point))
        else:
            call("swh_create_vector", handle, one, None, None, None, ctypes.byref(point))
    if "start" in card:
        call("swh_reset", point, STARTS[card["start"]])
    call(function, point, ctypes.c_size_t(inputs.size), inputs.ctypes, outputs.ctypes, None)
    if card.get("method") != '"explicit"':
        call("swh_loss", point, one, ctypes.byref(loss))
    C.swh_free(point)
    return outputs, loss.value
