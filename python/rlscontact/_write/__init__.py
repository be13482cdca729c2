"""Writing a prediction: the table of formats, and the choice among them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._selection import Selection
from .._warnings import warn
from . import text
from .destination import Destination, open_binary, suffix_of, write_text

if TYPE_CHECKING:
    from .._prediction import Prediction

_TEXT_WRITERS = {
    "tsv": text.tsv,
    "csv": text.csv,
    "mat": text.mat,
    "psicov": text.psicov,
    "rr": text.rr,
    "plmc": text.plmc,
    "pml": text.pml,
}
FORMATS = (*_TEXT_WRITERS, "npz")
WHOLE_FORMATS = ("mat", "npz")  # These have no way to leave a pair out.


def choose_format(destination: Destination, format: str | None) -> str:
    """The format that is named, or else the suffix's, or else TSV."""
    if format is None:
        suffix = suffix_of(destination)
        format = suffix if suffix in FORMATS else "tsv"
    if format not in FORMATS:
        raise ValueError(f"the format must be one of {', '.join(FORMATS)}, not {format!r}")
    return format


def write(
    prediction: Prediction, destination: Destination, format: str | None, selection: Selection
) -> None:
    format = choose_format(destination, format)
    selection.check()
    if format in WHOLE_FORMATS and not selection.is_default():
        warn(
            f"the {format} format holds every pair, so the choice of pairs is ignored", UserWarning
        )
    if format == "npz":
        from .._npz import save

        with open_binary(destination) as file:
            save(prediction, file)
    else:
        write_text(destination, _TEXT_WRITERS[format](prediction, selection))
