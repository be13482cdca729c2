"""Which pairs a caller asks for: how many, how far apart, and within or between chains."""

from __future__ import annotations

import operator
import re
from typing import Literal, NamedTuple

import numpy as np

from ._core import contacts as native

Count = int | str | None
Pairs = Literal["all", "within", "between"]

_LARGEST = 2**62  # More than any count or separation, and still a native integer.
_NUMBER = r"([0-9]+(?:\.[0-9]+)?)"


def resolve_count(count: Count, length: int) -> int | None:
    """Turn 10, "10", "L/5" or "2L" into a number, rounded down, and None or "all" into None."""
    if count is None:
        return None
    if isinstance(count, str):
        text = count.replace(" ", "").upper()
        if text == "ALL":
            return None
        if text.isascii() and text.isdigit():
            return int(text)
        if match := re.fullmatch(rf"(?:{_NUMBER}\*?)?L(?:/{_NUMBER})?", text):
            # In whole numbers: in floating point, 0.29 * 100 is below 29.
            (a, b), (c, d) = (_ratio(number or "1") for number in match.groups())
            if c:
                return length * a * d // (b * c)
    elif not isinstance(count, bool) and hasattr(count, "__index__") and count >= 0:
        return operator.index(count)
    raise ValueError(
        f"the number of pairs must be a whole number, 'L', 'L/5', '2L' or 'all', not {count!r}"
    )


def _ratio(decimal: str) -> tuple[int, int]:
    whole, _, fraction = decimal.partition(".")
    return int(whole + fraction), 10 ** len(fraction)


def _separation(name: str, value: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 0:
        raise ValueError(f"{name} must be a whole number, 0 or more, not {value!r}")
    return min(operator.index(value), _LARGEST)


class Selection(NamedTuple):
    n: Count = None
    min_separation: int = 5
    max_separation: int | None = None
    pairs: Pairs = "all"

    def is_default(self) -> bool:
        return self._replace(n=resolve_count(self.n, 1)) == Selection()

    def check(self) -> None:
        """Raise now what ranking would raise later."""
        native.top(np.zeros((0, 0), np.float32), self.to_native(0), native.Numbering([], []))

    def to_native(self, length: int) -> native.Selection:
        """Settle the request for L = `length`."""
        if self.pairs not in native.Pairs.__members__:
            raise ValueError(f"pairs must be 'all', 'within' or 'between', not {self.pairs!r}")
        count = resolve_count(self.n, length)
        farthest = self.max_separation
        return native.Selection(
            None if count is None else min(count, _LARGEST),
            _separation("min_separation", self.min_separation),
            None if farthest is None else _separation("max_separation", farthest),
            native.Pairs.__members__[self.pairs],
        )
