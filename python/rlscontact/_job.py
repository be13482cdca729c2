"""One call into the core: read the alignment, convert the options, report progress."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ._alignment import Alignment, MsaLike, read_alignment
from ._core import AlignmentError, Alphabet
from ._options import native_options
from ._progress import reporting

_Result = TypeVar("_Result")

_READING = ("format", "query", "first_residue", "alphabet", "chain_lengths")


def run(
    function: Callable[..., _Result], msa: MsaLike, options: dict[str, Any]
) -> tuple[Alignment, _Result]:
    """Call a function of the core with the options of `predict`."""
    rest = dict(options)
    reading = {name: rest.pop(name, None) for name in _READING}
    with reporting(rest.pop("progress", None)) as callback:
        native = native_options(rest)
        alignment = read_alignment(msa, **reading)
        native.query_row = alignment.query_index
        native.positions = alignment.positions.tolist()
        native.chains = [0, *(alignment.chains[1:] != alignment.chains[:-1]).cumsum().tolist()]
        alphabet = Alphabet.__members__[alignment.alphabet]
        try:
            return alignment, function(alignment.codes, alphabet, native, callback)
        except AlignmentError as error:
            raise AlignmentError(f"{alignment.source}: {error}") from None
