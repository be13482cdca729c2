"""Comparing a prediction with a structure."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._core import contacts as native
from ._prediction import Prediction
from ._selection import Count, Pairs, Selection
from ._table import aligned, printable
from ._warnings import warn

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._matching import Candidate, ChainChoice
    from ._structure import Residue, Structure, StructureLike
    from ._write.destination import Destination

_CUT_OFFS = ("L/5", "L/3", "L/2", "L")
_RANGES: dict[str, dict[str, Any]] = {
    "all": {},
    "short": {"min_separation": 5, "max_separation": 11, "pairs": "within"},
    "medium": {"min_separation": 12, "max_separation": 23, "pairs": "within"},
    "long": {"min_separation": 24, "pairs": "within"},
    "between": {"pairs": "between"},
}


class ChainMatch(NamedTuple):
    """How one predicted chain was matched."""

    chain: str
    structure_chain: str
    aligned: int  # Columns that have a residue in the structure.
    columns: int
    identity: float  # To the query or else the consensus, over the aligned columns.
    bits: float
    method: str  # "query" or "profile".


class Evaluation:
    """A prediction beside a structure. `evaluate` returns one, and it prints as a report.

    Attributes:
        prediction: The prediction.
        structure: The name of the structure's file.
        matches: A ChainMatch for each predicted chain that the structure holds.
        residues: For each column, the structure's number and insertion code, or "".
        contacts: L x L int8: 1 for a contact, 0 for none, -1 if a residue is unresolved.
    """

    def __init__(self, prediction: Prediction, structure: str, matched: list[Candidate]) -> None:
        self.prediction = prediction
        self.structure = structure
        self.matches = tuple(_describe(prediction, candidate) for candidate in matched)
        residues: list[Residue | None] = [None] * len(prediction.sequence)
        for candidate in matched:
            residues[candidate.columns] = candidate.residues()
        self.residues = np.array([residue.label if residue else "" for residue in residues])
        self.contacts = native.contact_map(
            [residue.atoms if residue else [] for residue in residues]
        )

    @property
    def length(self) -> int:
        """The L of "L/5": the number of columns that have a residue in the structure."""
        return sum(match.aligned for match in self.matches)

    @property
    def chain(self) -> str:
        """The matched chain of the structure; for a complex, "A,B"."""
        return ",".join(match.structure_chain for match in self.matches)

    @property
    def identity(self) -> float:
        """The share of matched residues that equal the prediction's sequence."""
        return sum(match.identity * match.aligned for match in self.matches) / self.length

    def precision(
        self,
        top: Count = "L/5",
        min_separation: int = 5,
        *,
        max_separation: int | None = None,
        pairs: Pairs = "all",
    ) -> float:
        """The share of contacts among the best pairs of resolved residues, or NaN for no pairs.

        The arguments are those of `Prediction.top`, with L counting the resolved residues.
        """
        selection = Selection(top, min_separation, max_separation, pairs)
        return native.precision(*self._native_arguments(selection))

    def table(self) -> dict[str, dict[str, float]]:
        """Precision by range and then by cut-off, as in `table()["long"]["L/5"]`."""
        return {
            name: {top: self.precision(top, **options) for top in _CUT_OFFS}
            for name, options in _RANGES.items()
            if name != "between" or len(self.matches) > 1
        }

    def write_pml(
        self,
        path: Destination,
        top: Count = "L",
        *,
        min_separation: int = 5,
        max_separation: int | None = None,
        pairs: Pairs = "all",
    ) -> None:
        """Write the prediction's PyMOL script with this structure's chains and residue numbers.

        The arguments are those of `Prediction.write`. Pairs that the structure lacks are left out.
        """
        from ._write import text
        from ._write.destination import write_text

        selection = Selection(top, min_separation, max_separation, pairs)
        selection.check()
        write_text(path, text.pml(self.prediction, selection, self._residue_names()))

    def _residue_names(self) -> list[tuple[str, str]]:
        """Each column's chain and number in the structure. The number is empty if it has none."""
        matched = {match.chain: match.structure_chain for match in self.matches}
        chains = (matched.get(chain, "") for chain in self.prediction.chains.tolist())
        return list(zip(chains, self.residues.tolist(), strict=True))

    def __repr__(self) -> str:
        rows = [
            [name, *("-" if math.isnan(value) else f"{value:.3f}" for value in row.values())]
            for name, row in self.table().items()
        ]
        lines = map(printable, self._match_lines())
        return "\n".join([*lines, aligned([["range", *_CUT_OFFS], *rows], labels=1)])

    def _match_lines(self) -> list[str]:
        from ._matching import chain_label

        reference = "query" if self.prediction.has_query else "consensus"
        is_complex = len(self.prediction._chain_slices()) > 1
        return [
            f"{self.structure}: chain {chain_label(m.structure_chain)} matches {m.aligned} of "
            f"{m.columns} columns{f' of chain {m.chain}' if is_complex else ''} at "
            f"{m.identity:.0%} identity to the {reference} ({m.bits:.0f} bits by {m.method})"
            for m in self.matches
        ]

    def _rank(self, selection: Selection) -> NDArray[np.uint32]:
        """The columns of the pairs that `precision` counts."""
        return native.top_resolved(*self._native_arguments(selection))

    def _native_arguments(
        self, selection: Selection
    ) -> tuple[NDArray[np.float32], NDArray[np.int8], native.Selection, native.Numbering]:
        scores = np.ascontiguousarray(self.prediction.scores, np.float32)
        numbering = self.prediction._numbering()
        return scores, self.contacts, selection.to_native(self.length), numbering


def _describe(prediction: Prediction, candidate: Candidate) -> ChainMatch:
    columns, chain, mapping = candidate
    return ChainMatch(
        chain=str(prediction.chains[columns.start]),
        structure_chain=chain.name,
        aligned=mapping.aligned,
        columns=columns.stop - columns.start,
        identity=mapping.identity,
        bits=mapping.bits,
        method="query" if mapping.by_query else "profile",
    )


def evaluate(
    prediction: Prediction, structure: StructureLike | Structure, *, chain: ChainChoice = None
) -> Evaluation:
    """Compare a prediction with a structure, whose residues are found by aligning sequences.

    Args:
        prediction: What `predict` or `load` returned.
        structure: A PDB or mmCIF file, as a path or an open file, or a `gemmi.Structure`.
        chain: The structure's chain, by default the one that matches best. For a complex, one
            for each predicted chain, as a list or as "A,B".

    Raises:
        AlignmentError: The structure cannot be read, or is unrelated to the alignment.
    """
    from ._matching import match_chains
    from ._structure import read_structure

    if not isinstance(prediction, Prediction):
        raise TypeError(
            f"expected a Prediction, from predict or load, not {type(prediction).__name__}"
        )
    read = read_structure(structure)
    evaluation = Evaluation(prediction, read.name, match_chains(prediction, read, chain))
    if missing := set(prediction.chains.tolist()) - {match.chain for match in evaluation.matches}:
        warn(
            f"{read.name}: nothing matches predicted chain {', '.join(sorted(missing))}, "
            "whose pairs are left out of the comparison"
        )
    return evaluation
