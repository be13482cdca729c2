"""The options of `read_alignment`, checked and handed to C++."""

import operator
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from ._core import Alphabet, reading

_FORMATS = reading.Format.__members__
_ALPHABETS = Alphabet.__members__
_ALIASES = {"sto": "stockholm", "afa": "fasta", "fa": "fasta", "dna": "rna"}
_LIMITS = ("line_length", "rows", "columns", "bytes")
_LARGEST = 10**15

FORMATS = tuple(_FORMATS)


class Choices(NamedTuple):
    """What the caller asked for. None leaves the choice to the reader."""

    format: str | None = None
    query: str | int | None = None
    first_residue: int | None = None
    alphabet: str | None = None
    chain_lengths: Iterable[int] | None = None

    def checked(self) -> "Choices":
        """The same choices as plain values, or a TypeError or ValueError."""
        query, first_residue, lengths = self.query, self.first_residue, self.chain_lengths
        if query is not None and not isinstance(query, str):
            query = _integer("query, if it is no name,", query, 0)
        if isinstance(query, str) and not query.strip():
            raise ValueError("query must not be an empty name")
        if first_residue is not None:
            first_residue = _integer("first_residue", first_residue, -_LARGEST)
        if lengths is not None:
            if isinstance(lengths, str | bytes) or not isinstance(lengths, Iterable):
                raise TypeError(f"chain_lengths must be a list of integers, not {lengths!r}")
            lengths = tuple(_integer("each of chain_lengths", length, 1) for length in lengths)
            if not lengths:
                raise ValueError("chain_lengths must not be empty")
        return Choices(
            _choice("format", self.format, _FORMATS),
            query,
            first_residue,
            _choice("alphabet", self.alphabet, _ALPHABETS),
            lengths,
        )

    def over(self, earlier: "Choices") -> "Choices":
        """These choices, and the earlier ones where these make none."""
        if self.query is not None and earlier.query not in (None, self.query):
            earlier = earlier._replace(first_residue=None)  # That numbered another sequence.
        merged: list[Any] = [b if a is None else a for a, b in zip(self, earlier, strict=True)]
        return Choices(*merged)

    def native(self, limits: Mapping[str, int] | None) -> reading.ReadOptions:
        """Checked choices as C++ takes them."""
        bounds = {
            _choice("a key of limits", name, _LIMITS): _integer(name, value, 1)
            for name, value in (limits or {}).items()
        }
        query = self.query
        return reading.ReadOptions(
            _FORMATS[self.format] if self.format else None,
            _ALPHABETS[self.alphabet] if self.alphabet else None,
            query.encode(errors="surrogateescape") if isinstance(query, str) else query,
            self.first_residue,
            tuple(self.chain_lengths or ()),
            [bounds.get(name) for name in _LIMITS],
        )


def _integer(what: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    number = operator.index(value)
    if not least <= number <= _LARGEST:
        bound = f"at least {least}" if number < least else f"at most {_LARGEST}"
        raise ValueError(f"{what} is out of range: it must be {bound}, not {number}")
    return number


def _choice(what: str, value: str | None, choices: Collection[str]) -> str | None:
    if value is None:
        return None
    name = str(value).lower()
    name = _ALIASES.get(name, name)
    if name not in choices:
        raise ValueError(f"{what} must be one of {', '.join(choices)}, not {value!r}")
    return name
