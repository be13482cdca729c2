"""The flags that subcommands share, and the library arguments that they stand for."""

from __future__ import annotations

import argparse
import re
import sys
from typing import Any

from .._read_options import FORMATS
from .._selection import resolve_count

_READING = ("query", "first_residue", "alphabet", "chain_lengths")
_METHOD = (
    "min_coverage",
    "max_sequences",
    "weighting",
    "threshold",
    "regularization",
    "pseudocount",
    "zero_diagonal_blocks",
    "norm",
    "solver",
    "refine",
)
_RESOURCES = ("threads", "max_memory")


def count(text: str) -> str:
    try:
        resolve_count(text, 1)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _size(text: str) -> int:
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(?:([KMGT])I?)?B?", text.strip().upper())
    if not match:
        raise argparse.ArgumentTypeError(f"expected a size such as 500M or 2G, not {text!r}")
    return int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "))


def _lengths(text: str) -> list[int]:
    try:
        return [int(length) for length in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected lengths such as 94,115, not {text!r}") from None


def _weights(path: str) -> list[float]:
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            lines = file.readlines()
    except OSError as error:
        raise argparse.ArgumentTypeError(f"{path}: {error.strerror}") from None
    weights = []
    for number, line in enumerate(lines, 1):
        try:
            weights += [float(word) for word in line.partition("#")[0].split()]
        except ValueError:
            raise argparse.ArgumentTypeError(f"{path}, line {number}: not a number") from None
    return weights


def add_prediction_options(parser: argparse.ArgumentParser) -> None:
    """Every option of `predict`. A flag that is not given stays None, for the library's default."""
    group = parser.add_argument_group("reading the alignment")
    add = group.add_argument
    add("--input-format", metavar="F", help=f"{', '.join(FORMATS)} (default: detected)")
    either = group.add_mutually_exclusive_group().add_argument
    either("--query", metavar="NAME", help="the row that gives the numbering")
    either("--query-index", dest="query", type=int, metavar="N", help="the same by index, from 0")
    add("--first-residue", type=int, metavar="N", help="the number of the query's first residue")
    add("--alphabet", choices=["protein", "rna"], help="rna includes DNA (default: detected)")
    add("--chain-lengths", type=_lengths, metavar="N,N", help="columns in each chain of a complex")
    add("--min-coverage", type=float, metavar="X", help="drop rows that fill less, from 0 to 1")
    add("--max-sequences", type=int, metavar="N", help="use a reproducible sample of N rows")

    group = parser.add_argument_group("the method (defaults for protein; for RNA)")
    add = group.add_argument
    either = group.add_mutually_exclusive_group().add_argument
    either("--weighting", choices=["k3", "hamming", "none"], help="of similar rows (k3; hamming)")
    either("--weights", dest="weighting", type=_weights, metavar="FILE", help="one for each row")
    add("--threshold", type=float, metavar="X", help="for neighbours (0.3, hamming 0.62; 0.9)")
    add("--regularization", type=float, metavar="X", help="the paper's eta' (1000; 10)")
    add("--pseudocount", type=float, metavar="X", help="the paper's lambda (44; 10.48)")
    add(
        "--zero-diagonal-blocks",
        action=argparse.BooleanOptionalAction,
        help="the paper's modified covariance (on)",
    )
    add("--norm", choices=["l1", "l2"], help="of each block of couplings (l1)")
    add(
        "--refine",
        action="store_true",
        default=None,
        help="rank by the learned second stage: more precise, for one protein chain",
    )

    add = parser.add_argument_group("running").add_argument
    add("--solver", choices=["auto", "ldlt", "dual"], help="all are exact (default: auto)")
    add("--threads", type=int, metavar="N", help="default: OMP_NUM_THREADS, else all usable cores")
    add("--max-memory", type=_size, metavar="SIZE", help="such as 2G (default: what is available)")
    add(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="a bar for long work (default: on a terminal)",
    )
    add("-q", "--quiet", action="store_true", help="no summary and no bar; warnings remain")


def _given(arguments: argparse.Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `read_alignment`."""
    return _given(arguments, _READING) | {"format": arguments.input_format}


def method_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The other keywords of `predict` and `estimate`."""
    progress = arguments.progress
    if progress is None:
        progress = not arguments.quiet and sys.stderr is not None and sys.stderr.isatty()
    return _given(arguments, _METHOD + _RESOURCES) | {"progress": progress}


def flags_that_shape_a_prediction(arguments: argparse.Namespace) -> list[str]:
    names = _given(arguments, ("input_format", *_READING, *_METHOD))
    return ["--" + name.replace("_", "-") for name in names]
