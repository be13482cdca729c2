"""From Python's values to the core's options. Types are checked here, and ranges in the core."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from ._core import method

_Choice = TypeVar("_Choice")

_LARGEST = {"threads": 2**31 - 1, "max_sequences": 2**62, "max_memory": 2**62}


def choice(name: str, value: object, choices: Mapping[str, _Choice]) -> _Choice:
    if isinstance(value, str) and value in choices:
        return choices[value]
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def _count(name: str, value: Any) -> int:
    # 4e9 is a natural way to write a number of bytes.
    if not isinstance(value, Integral) and not number(name, value).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if number(name, value) <= 0:
        raise ValueError(f"{name} must be above 0, not {value!r}")
    return min(int(value), _LARGEST[name])


def _flag(name: str, value: object) -> bool:
    if value not in (True, False):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _set_weighting(options: method.Options, weighting: Any) -> None:
    if isinstance(weighting, str):
        named = {key: way for key, way in method.Weighting.__members__.items() if key != "given"}
        options.weighting = choice("weighting", weighting, named)
        return
    weights = np.asarray(weighting)
    if weights.ndim != 1 or weights.dtype.kind not in "buif":
        raise ValueError("weighting must be 'k3', 'hamming', 'none' or one number for each row")
    options.weighting = method.Weighting.given
    options.set_weights(np.ascontiguousarray(weights, np.float64))


_CONVERTERS = {
    "min_coverage": number,
    "max_sequences": _count,
    "threshold": number,
    "regularization": number,
    "pseudocount": number,
    "zero_diagonal_blocks": _flag,
    "norm": lambda name, value: choice(name, value, method.Norm.__members__),
    "solver": lambda name, value: choice(name, value, method.Solver.__members__),
    "refine": _flag,
    "threads": _count,
    "max_memory": _count,
}


def native_options(given: Mapping[str, object]) -> method.Options:
    """None stands for the default."""
    options = method.Options()
    for name, value in given.items():
        if name != "weighting" and name not in _CONVERTERS:
            raise TypeError(f"unknown option {name!r}: see help(rlscontact.predict)")
        if value is None:
            continue
        if name == "weighting":
            _set_weighting(options, value)
        else:
            setattr(options, name, _CONVERTERS[name](name, value))
    return options
