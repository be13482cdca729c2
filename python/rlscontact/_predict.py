"""`predict`, and `estimate` for what it would cost."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._core import Alphabet, method
from ._job import run
from ._prediction import Prediction
from ._warnings import ShallowAlignmentWarning, warn

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import ArrayLike

    from ._alignment import Alignment, MsaLike
    from ._progress import Callback


def predict(
    msa: MsaLike,
    *,
    format: str | None = None,
    query: str | int | None = None,
    first_residue: int | None = None,
    alphabet: str | None = None,
    chain_lengths: Iterable[int] | None = None,
    min_coverage: float = 0,
    max_sequences: int | None = None,
    weighting: str | ArrayLike | None = None,
    threshold: float | None = None,
    regularization: float | None = None,
    pseudocount: float | None = None,
    zero_diagonal_blocks: bool = True,
    norm: str = "l1",
    solver: str = "auto",
    refine: bool = False,
    threads: int | None = None,
    max_memory: int | None = None,
    progress: bool | Callback = False,
) -> Prediction:
    """Score every pair of columns. With no options, this is the paper's method exactly.

    Args:
        msa: A path, an open file, a list of strings, an (M, L) uint8 array, an `Alignment`, or an
            alignment of Biopython, Biotite or pyhmmer.
        format, query, first_residue, alphabet, chain_lengths: As in `read_alignment`.
        min_coverage: Drop rows that have a residue in a smaller share of the columns.
        max_sequences: Keep this many rows at most: the query, and a reproducible sample.
        weighting: "k3" (protein's default), "hamming" (RNA's), "none", or a weight for each row.
        threshold: The similarity above which rows are neighbours, in [0, 1). Default: 0.3 for K3,
            0.62 for Hamming, 0.9 for RNA.
        regularization: The paper's eta', above 0. Default: 1000, or 10 for RNA.
        pseudocount: The paper's lambda, 0 or more. Default: 44, or 44 * 5 / 21 for RNA.
        zero_diagonal_blocks: Use the paper's modified covariance.
        norm: "l1" or "l2", which turns a block of Theta into a score.
        solver: "ldlt" or "dual", both exact, or "auto" for the faster one that fits in memory.
        refine: Rank by the learned second stage, which is far more precise. It takes one protein
            chain. `scores` then holds log-odds of contact.
        threads: Default: OMP_NUM_THREADS, else the cores that this process may use.
        max_memory: The bytes that the job may allocate. Default: what is available.
        progress: True for a bar on standard error, or a function of (stage, fraction done) that
            is called about ten times a second. An exception that it raises cancels the job.

    Raises:
        AlignmentError: The input is no usable alignment.
        ValueError: An option is out of range, or `refine` is asked of RNA or of a complex.
        MemoryError: The job would not fit. The message says what would make it fit.
    """
    options = {name: value for name, value in locals().items() if name != "msa"}
    alignment, fields = run(method.predict, msa, options)
    fields["parameters"] |= {
        "min_coverage": float(min_coverage or 0),
        "max_sequences": None if max_sequences is None else int(max_sequences),
    }
    enough = _sufficient_depth(alignment)
    if fields["meff"] < enough:
        warn(
            f"{alignment.source}: the alignment is too shallow to trust: it holds "
            f"{fields['meff']:.1f} effective sequences, and its {len(alignment.sequence)} columns "
            f"need at least {enough:.0f}; search for more homologues",
            ShallowAlignmentWarning,
        )
    for advice in fields.pop("warnings"):
        warn(f"{alignment.source}: {advice}")
    return Prediction(
        **fields,
        positions=alignment.positions,
        sequence=alignment.sequence,
        chains=alignment.chains,
        alphabet=alignment.alphabet,
        query_name=alignment.query_name,
        has_query=alignment.query_index is not None,
        source=alignment.source,
    )


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """What a prediction would take.

    Attributes:
        used_rows: The rows with a weight above 0.
        meff: The effective depth.
        sufficient_depth: The effective depth below which `predict` warns.
        solver: The solver that would run, or the smaller one if neither fits.
        double_precision: Whether the solve needs float64.
        peak_memory: The most bytes that it would allocate, beyond the alignment itself.
        memory_limit: `max_memory`, or the bytes that are available if those are fewer.
    """

    used_rows: int
    meff: float
    sufficient_depth: float
    solver: str
    double_precision: bool
    peak_memory: int
    memory_limit: int


def estimate(msa: MsaLike, **options: Any) -> Estimate:
    """Weigh the rows and plan a prediction without running it. Takes the options of `predict`."""
    alignment, fields = run(method.estimate, msa, options)
    return Estimate(**fields, sufficient_depth=_sufficient_depth(alignment))


def _sufficient_depth(alignment: Alignment) -> float:
    alphabet = Alphabet.__members__[alignment.alphabet]
    return method.sufficient_depth(len(alignment.sequence), alphabet)
