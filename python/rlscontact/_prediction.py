"""The result of a prediction: its scores, what its columns stand for, and its best pairs."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ._core import contacts as native
from ._extras import require
from ._selection import Count, Pairs, Selection
from ._table import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike, NDArray

    from ._evaluate import Evaluation
    from ._matching import ChainChoice
    from ._structure import StructureLike
    from ._write.destination import Destination


class Prediction:
    """Scores for every pair of an alignment's L columns. `predict` and `load` return one.

    Attributes:
        scores: L x L float32, symmetric, with the product correction. With `refine`, the
            log-odds of contact instead.
        raw_scores: The paper's scores without the correction.
        weights: One for each input row, 0 for a dropped one.
        meff: The effective depth, which is the sum of the weights.
        solver: The solver that ran.
        positions: The residue number of each column.
        sequence: The letter of each column.
        chains: The chain of each column: "A", "B" and so on.
        alphabet: "protein" or "rna".
        profile: The weighted frequencies in each column, the gap last.
        query_name: The name of the row that gave the numbering, or None.
        has_query: False if `sequence` is the consensus.
        source: The name of the alignment's file.
        parameters: The options as they were used.
        timings: The seconds that each stage took.
    """

    def __init__(
        self,
        *,
        scores: ArrayLike,
        raw_scores: ArrayLike,
        weights: ArrayLike,
        meff: float,
        solver: str,
        positions: ArrayLike,
        sequence: str,
        chains: ArrayLike,
        alphabet: str,
        profile: ArrayLike,
        query_name: str | None,
        has_query: bool,
        source: str,
        parameters: dict[str, Any],
        timings: dict[str, float],
        probabilities: ArrayLike | None = None,
    ) -> None:
        self.scores: NDArray[np.float32] = np.ascontiguousarray(scores, np.float32)
        self.raw_scores: NDArray[np.float32] = np.ascontiguousarray(raw_scores, np.float32)
        self.weights: NDArray[np.float64] = np.asarray(weights, np.float64)
        self.meff = float(meff)
        self.solver = solver
        self.positions: NDArray[np.int64] = np.asarray(positions, np.int64)
        self.sequence = sequence
        self.chains: NDArray[np.str_] = np.asarray(chains, np.str_)
        self.alphabet = alphabet
        self.profile: NDArray[np.float32] = np.ascontiguousarray(profile, np.float32)
        self.query_name = query_name
        self.has_query = bool(has_query)
        self.source = source
        self.parameters = parameters
        self.timings = timings
        self._probabilities: NDArray[np.float32] | None = (
            None if probabilities is None else np.ascontiguousarray(probabilities, np.float32)
        )

    @property
    def probabilities(self) -> NDArray[np.float32]:
        """L x L float32: the probability that a pair is a contact, NaN where none is known."""
        if self._probabilities is None:
            return np.broadcast_to(np.float32(np.nan), self.scores.shape)
        return self._probabilities

    def __repr__(self) -> str:
        chains = len(self._chain_slices())
        return (
            f"<Prediction for {self.source!r}: {len(self.sequence)} {self.alphabet} columns"
            f"{f' in {chains} chains' if chains > 1 else ''}, "
            f"{len(self.weights)} rows, Meff {self.meff:.1f}>"
        )

    def top(
        self,
        n: Count = None,
        min_separation: int = 5,
        *,
        max_separation: int | None = None,
        pairs: Pairs = "all",
    ) -> NDArray[np.void]:
        """List the best pairs, best first. Equal scores keep the order of their columns.

        Args:
            n: How many: a number, a share of the length such as "L/5", or None for all.
            min_separation: The least difference of two residue numbers in one chain.
            max_separation: The greatest such difference.
            pairs: "all", or only those "within" or "between" chains.

        Returns:
            A structured array with the fields i and j (residue numbers), residue_i, residue_j,
            chain_i, chain_j, score and probability. It prints as a table.
        """
        return self._describe(self._rank(Selection(n, min_separation, max_separation, pairs)))

    def write(
        self,
        path: Destination,
        format: str | None = None,
        top: Count = None,
        *,
        min_separation: int = 5,
        max_separation: int | None = None,
        pairs: Pairs = "all",
    ) -> None:
        """Write the prediction to a path, where it appears complete or not at all, or to a file.

        Args:
            path: A path or an open file. A path that ends in .gz, .bz2 or .xz is compressed.
            format: "tsv", "csv", "mat", "psicov", "rr", "plmc", "pml" or "npz". The default is
                the one that the suffix names, or else "tsv".
            top: How many pairs, as for `top`, which also explains the other arguments.
        """
        from ._write import write

        write(self, path, format, Selection(top, min_separation, max_separation, pairs))

    def plot(
        self,
        structure: StructureLike | Evaluation | None = None,
        *,
        chain: ChainChoice = None,
        top: Count = "L",
        min_separation: int = 5,
        max_separation: int | None = None,
        pairs: Pairs = "all",
        ax: Axes | None = None,
    ) -> Figure:
        """Draw the contact map, and return the Matplotlib figure, whose `savefig` writes it.

        Args:
            structure: What `evaluate` takes, or its result. Its contacts are drawn behind the
                pairs that `Evaluation.precision` counts, which are marked right or wrong.
            chain: The structure's chain, as for `evaluate`.
            top: How many pairs, as for `top`, which also explains the next three arguments.
            ax: Axes to draw in, instead of a new figure.
        """
        require("plot")
        from ._evaluate import Evaluation, evaluate
        from ._plot import draw

        if isinstance(structure, str) and structure.lower().endswith((".png", ".pdf", ".svg")):
            raise ValueError(f"plot takes a structure; to save, call plot().savefig({structure!r})")
        if structure is not None and not isinstance(structure, Evaluation):
            structure = evaluate(self, structure, chain=chain)
        elif chain is not None:
            raise ValueError("chain chooses from a structure's file, and none was given")
        elif structure is not None and structure.prediction is not self:
            raise ValueError("the evaluation belongs to another prediction")
        return draw(self, structure, Selection(top, min_separation, max_separation, pairs), ax)

    def _chain_slices(self) -> list[slice]:
        """The columns of each chain."""
        starts = (np.flatnonzero(self.chains[1:] != self.chains[:-1]) + 1).tolist()
        return [slice(*ends) for ends in pairwise([0, *starts, len(self.chains)])]

    def _residue_names(self) -> list[tuple[str, str]]:
        """Each column's chain and number."""
        return list(zip(self.chains.tolist(), map(str, self.positions.tolist()), strict=True))

    def _running_numbers(self) -> NDArray[np.int64]:
        """Residue numbers that never repeat: each chain's residue 1 follows the chain before it."""
        numbers = self.positions.copy()
        for chain in self._chain_slices()[1:]:
            numbers[chain] += numbers[chain.start - 1] + max(0, 1 - numbers[chain.start])
        return numbers

    def _numbering(self) -> native.Numbering:
        chains = np.unique(self.chains, return_inverse=True)[1]
        return native.Numbering(self.positions.tolist(), chains.tolist())

    def _rank(self, selection: Selection) -> NDArray[np.uint32]:
        """The two columns of each selected pair, best first."""
        scores = np.ascontiguousarray(self.scores, np.float32)
        return native.top(scores, selection.to_native(len(scores)), self._numbering())

    def _describe(self, columns: NDArray[np.uint32]) -> NDArray[np.void]:
        i, j = columns.T.astype(np.intp)
        letters = np.array(list(self.sequence), "U1")
        fields = {
            "i": self.positions[i],
            "j": self.positions[j],
            "residue_i": letters[i],
            "residue_j": letters[j],
            "chain_i": self.chains[i],
            "chain_j": self.chains[j],
            "score": self.scores[i, j],
            "probability": self.probabilities[i, j],
        }
        table = np.empty(len(columns), [(name, values.dtype) for name, values in fields.items()])
        for name, values in fields.items():
            table[name] = values
        return table.view(Table)
