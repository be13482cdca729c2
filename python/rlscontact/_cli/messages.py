"""What the command line says on standard error: summaries, advice and errors, a line each."""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING

from .._table import printable

if TYPE_CHECKING:
    from .._alignment import Alignment
    from .._prediction import Prediction

NO_QUERY = "positions are columns and letters the consensus; choose a row with --query"

# The library's messages name its arguments. A plain word counts as one only before "must".
_ARGUMENT = re.compile(
    r"(?<![\w/.'\"-])(first_residue|chain_lengths|min_coverage|max_sequences|max_memory"
    r"|min_separation|max_separation|zero_diagonal_blocks)(?![\w/'\"-]|\.\w)"
)


def say(line: str) -> None:
    if sys.stderr is not None:
        try:
            print(printable(line), file=sys.stderr, flush=True)
        except OSError:  # Nobody is listening, which must neither hide a failure nor cause one.
            sys.stderr = None


def _with_flags(message: str) -> str:
    message = re.sub(r"^format(?= must)", "--input-format", message)
    message = re.sub(r"^(threads|threshold|regularization|pseudocount)(?= must)", r"--\1", message)
    message = re.sub(r"(^|: )refine(?= was trained)", r"\1--refine", message)
    message = message.replace("refine=False", "no --refine")
    return _ARGUMENT.sub(lambda match: "--" + match[1].replace("_", "-"), message)


def describe_warning(warning: Warning | str) -> str:
    return _with_flags(str(warning))


def describe_error(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError) and str(error) in ("", "std::bad_alloc"):
        return "out of memory; 'rlscontact info' shows what the job needs"
    if isinstance(error, (ValueError, OSError, MemoryError, ImportError)):
        return _with_flags(str(error))
    return (
        f"unexpected {type(error).__name__}: {error}; "
        "set RLSCONTACT_TRACEBACK=1 for the details to report"
    )


def size_in_words(size: float) -> str:
    for unit in ("KiB", "MiB", "GiB", "TiB"):  # noqa: B007
        size /= 1024
        if size < 1000:
            break
    return f"{size:.1f} {unit}" if size < 100 else f"{size:,.0f} {unit}"


def summarize(prediction: Prediction) -> None:
    chains = len(prediction._chain_slices())
    say(
        f"{prediction.source}: {len(prediction.weights):,} rows, "
        f"{len(prediction.sequence):,} columns{f' in {chains} chains' if chains > 1 else ''}, "
        f"effective depth {prediction.meff:,.0f}; "
        f"predicted{' and refined' if prediction.parameters.get('refine') else ''} "
        f"in {sum(prediction.timings.values()):.2f} s"
    )
    if prediction._probabilities is None and prediction.alphabet == "protein":
        say("No probabilities: they are known only for options near the defaults")
    if not prediction.has_query:
        say(f"No query: {NO_QUERY}")
    else:
        say(f"Numbered by {prediction.query_name or 'the query'}: {describe_chains(prediction)}")


def describe_chains(columns: Alignment | Prediction) -> str:
    """For example "chain A 1 to 94, chain B 1 to 115"."""
    spans: dict[str, list[int]] = {}
    for chain, position in zip(columns.chains.tolist(), columns.positions.tolist(), strict=True):
        spans.setdefault(chain, []).append(position)
    return ", ".join(f"chain {chain} {span[0]} to {span[-1]}" for chain, span in spans.items())
