"""The text formats. Each is a generator of pieces of text, so that no large output is held."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._selection import Selection

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .._prediction import Prediction

_PAIRS_IN_A_PIECE = 20_000
_NO_CHAIN = '""'  # How PyMOL selects a chain that has no name.


def _in_pieces(columns: NDArray[np.uint32]) -> Iterator[NDArray[np.uint32]]:
    for start in range(0, len(columns), _PAIRS_IN_A_PIECE):
        yield columns[start : start + _PAIRS_IN_A_PIECE]


def _lines(template: str, *fields: NDArray[Any]) -> str:
    return "".join(template % row for row in zip(*(f.tolist() for f in fields), strict=True))


def _table(prediction: Prediction, selection: Selection, separator: str) -> Iterator[str]:
    # No cell needs quoting: each is a number, a residue's letter or a chain's.
    columns = prediction._rank(selection)
    names = prediction._describe(columns[:0]).dtype.names or ()
    yield separator.join(names) + "\n"
    template = separator.join(["%s"] * 6 + ["%.6g"] * 2) + "\n"
    for piece in _in_pieces(columns):
        table = prediction._describe(piece)
        yield _lines(template, *(table[name] for name in names))


def tsv(prediction: Prediction, selection: Selection) -> Iterator[str]:
    return _table(prediction, selection, "\t")


def csv(prediction: Prediction, selection: Selection) -> Iterator[str]:
    return _table(prediction, selection, ",")


def mat(prediction: Prediction, selection: Selection) -> Iterator[str]:
    """CCMpred's matrix."""
    template = "\t".join(["%.6g"] * len(prediction.scores)) + "\n"
    for k, row in enumerate(prediction.scores):
        values = row.tolist()
        values[k] = 0
        yield template % tuple(values)


def psicov(prediction: Prediction, selection: Selection) -> Iterator[str]:
    """PSICOV's list, which counts columns from 1."""
    for piece in _in_pieces(prediction._rank(selection)):
        i, j = piece.T
        yield _lines("%d %d 0 8 %.6g\n", i + 1, j + 1, prediction.scores[i, j])


def rr(prediction: Prediction, selection: Selection) -> Iterator[str]:
    """CASP's list, by falling probability. It refuses when called, before any file is opened."""
    columns = prediction._rank(selection)
    probabilities = prediction.probabilities[columns[:, 0], columns[:, 1]]
    if prediction._probabilities is None or np.isnan(probabilities).any():
        raise ValueError(
            f"CASP's rr format needs probabilities, {_why_no_probabilities(prediction)} "
            "use the psicov format, which has the same columns"
        )
    return _rr_lines(prediction, columns[np.argsort(-probabilities, kind="stable")])


def _why_no_probabilities(prediction: Prediction) -> str:
    if prediction.alphabet != "protein":
        return "and there are none for RNA or DNA;"
    if prediction._probabilities is not None:
        return "and there are none between chains; choose the pairs 'within' chains, or"
    if "refine" not in prediction.parameters:
        return "and this prediction was saved without them; predict it again, or"
    return "and there are none for options so far from the defaults; predict with the defaults, or"


def _rr_lines(prediction: Prediction, columns: NDArray[np.uint32]) -> Iterator[str]:
    name = prediction.query_name or re.split(r"[/\\]", prediction.source)[-1].partition(".")[0]
    target = re.sub(r"[^A-Za-z0-9._/|+-]", "_", name).strip("_") or "query"
    method = "Regularized least squares"
    if prediction.parameters.get("refine"):
        method += ", refined by a supervised network"
    yield f"PFRMAT RR\nTARGET {target}\nAUTHOR rlscontact\nMETHOD {method}\nMODEL 1\n"
    sequence = re.sub(r"[^A-Z]", "X", prediction.sequence.upper())
    for start in range(0, len(sequence), 50):
        line = sequence[start : start + 50]
        # Residues that spell a keyword would end the file for its readers.
        yield f"E\n{line[1:]}\n" if line in ("END", "ENDMDL") else f"{line}\n"
    for piece in _in_pieces(columns):
        i, j = piece.T
        yield _lines("%d %d 0 8 %.6f\n", i + 1, j + 1, prediction.probabilities[i, j])
    yield "END\n"


def plmc(prediction: Prediction, selection: Selection) -> Iterator[str]:
    """plmc's couplings, in the order of the columns: every pair, unless fewer are asked for."""
    if selection.is_default():
        columns = np.column_stack(np.triu_indices(len(prediction.scores), 1)).astype(np.uint32)
    else:
        columns = prediction._rank(selection)
        columns = columns[np.lexsort((columns[:, 1], columns[:, 0]))]
    numbers = prediction._running_numbers()
    letters = np.array(list(prediction.sequence))
    for piece in _in_pieces(columns):
        i, j = piece.T
        fields = numbers[i], letters[i], numbers[j], letters[j], prediction.scores[i, j]
        yield _lines("%d %s %d %s 0 %.6g\n", *fields)


def pml(
    prediction: Prediction, selection: Selection, residues: Sequence[tuple[str, str]] | None = None
) -> Iterator[str]:
    """A PyMOL script with one distance object for each pair.

    `residues` replaces each column's chain and number. An empty number leaves out its pairs.
    """
    columns = prediction._rank(selection)
    residues = residues or prediction._residue_names()
    columns = columns[np.array([bool(number) for _, number in residues])[columns].all(axis=1)]
    # PyMOL starts a new command after a semicolon, even in a comment, so a name keeps only
    # characters that mean nothing to it.
    source = re.sub(r"[^A-Za-z0-9 ._/+-]", "_", prediction.source)
    residues = [(re.sub(r"\W", "_", c), re.sub(r"[^\w-]", "_", n)) for c, n in residues]
    yield f"# Contacts that rlscontact predicted from {source}, best first.\n"
    yield "# Load a structure with the same chains and residue numbers, then run this script.\n"
    atom = "CA" if prediction.alphabet == "protein" else "C1'"
    labels = np.array([f"{chain}{number}".replace("-", "m") for chain, number in residues])
    # A bare minus sign would make a range.
    selectors = (f"chain {c or _NO_CHAIN} and resi {n} and name {atom}" for c, n in residues)
    atoms = np.array([selector.replace("-", "\\-") for selector in selectors])
    for piece in _in_pieces(columns):
        i, j = piece.T
        yield _lines("distance contact_%s_%s, %s, %s\n", labels[i], labels[j], atoms[i], atoms[j])
    if len(columns):
        yield "hide labels, contact_*\ngroup predicted_contacts, contact_*\n"
