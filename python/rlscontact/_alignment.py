"""`read_alignment`, and the `Alignment` that it returns."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import IO, Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._core import AlignmentError, reading
from ._objects import codes_of, rows_of
from ._read_options import Choices
from ._streams import name_of, naming_shortage, parse_file, parse_path, printable
from ._warnings import warn


class _Origin(NamedTuple):
    """An input before any option has given it a meaning."""

    content: reading.Records | NDArray[np.uint8]
    source: str
    kind: str | None = None  # What `Alignment.format` says of an input that was no file.
    format: str | None = None


class Alignment:
    """The match columns of an alignment as codes, with their letters and residue numbers.

    Made by `read_alignment`, and accepted wherever a file is.

    Attributes:
        codes: (rows, columns) uint8, in the order ARNDCQEGHILKMFPSTWYV- or ACGU-.
        alphabet: "protein" or "rna".
        names: The first word of each row's header; empty strings if the input has no names.
        positions: The residue number of each column.
        sequence: The letter of each column: the query's, or else the consensus.
        chains: The chain of each column: "A", "B" and so on.
        query_index: The query's row, or None if `sequence` is the consensus.
        query_name: The query's name, if it has one.
        format: The file's format, or the kind of object that was given.
        source: The file's name, or a label such as "<array>".
    """

    def __init__(self, origin: _Origin, choices: Choices) -> None:
        content = origin.content
        options = choices.over(Choices(format=origin.format)).native(None)
        if isinstance(content, np.ndarray):
            result = reading.interpret_codes(content, origin.source, options)
        else:
            result = reading.interpret(content, options)

        codes = result["codes"]
        if codes is None:
            assert isinstance(content, np.ndarray)
            codes = content
        else:
            codes.flags.writeable = False  # Other options start again from the text.
        chains = result["chains"]
        labels = np.array([_chain_label(index) for index in range(int(chains[-1]) + 1)])
        row = result["query_row"]

        self._origin = origin
        self._choices = choices
        self._warnings = result["warnings"]
        self.codes: NDArray[np.uint8] = codes
        self.alphabet: str = result["alphabet"].name
        self.positions: NDArray[np.int64] = result["positions"]
        self.sequence: str = result["sequence"]
        self.chains: NDArray[np.str_] = labels[chains]
        self.query_index: int | None = row
        self.query_name: str | None = None if row is None else self._name(row) or None
        self.format: str = origin.kind or result["format"]
        self.source: str = origin.source

    @cached_property
    def names(self) -> list[str]:
        return [self._name(row) for row in range(len(self))]

    def _name(self, row: int) -> str:
        content = self._origin.content
        return "" if isinstance(content, np.ndarray) else content.name(row)

    def __len__(self) -> int:
        return len(self.codes)

    def __repr__(self) -> str:
        rows, columns = self.codes.shape
        return f"<Alignment {self.source!r}: {self.format}, {self.alphabet}, {rows} x {columns}>"


class _Indexed(Protocol):
    """The alignments of Biopython and Biotite."""

    def __getitem__(self, index: Any, /) -> Any: ...


class _Named(Protocol):
    """The alignments of pyhmmer."""

    @property
    def names(self) -> Any: ...


MsaLike: TypeAlias = (
    str | os.PathLike[str] | IO[Any] | Iterable[Any] | Alignment | _Indexed | _Named
)


def read_alignment(
    source: MsaLike,
    *,
    format: str | None = None,
    query: str | int | None = None,
    first_residue: int | None = None,
    alphabet: str | None = None,
    chain_lengths: Iterable[int] | None = None,
    limits: Mapping[str, int] | None = None,
) -> Alignment:
    """Read an alignment, keep its match columns, and number them.

    Args:
        source: A path or an open file (plain, gzip, bzip2 or xz), a list of strings, a dict of
            names to strings, an (M, L) uint8 array of codes, an `Alignment`, or an alignment of
            Biopython, Biotite or pyhmmer. A C-contiguous uint8 array is not copied.
        format: "a3m", "a2m", "fasta", "stockholm", "clustal" or "psicov". Default: by content.
        query: The row that gives the numbering, by name or by index from 0. Columns where it has
            a gap are dropped. Default: the first row if it has no gap, and otherwise none.
        first_residue: The number of the query's first residue. Default: the start in its
            name/start-end, or 1.
        alphabet: "protein" or "rna" (DNA too). Default: by content, and protein for an array.
        chain_lengths: The columns of each chain of a complex. Default: a ColabFold header's.
        limits: Other limits on a file's "line_length", "rows", "columns" or "bytes".

    Raises:
        AlignmentError: The input is no usable alignment. The message names file, line and cause.
    """
    choices = Choices(format, query, first_residue, alphabet, chain_lengths).checked()
    known: list[str] = []
    if isinstance(source, Alignment):
        choices = choices.over(source._choices)
        if choices == source._choices:
            return source
        alignment, known = Alignment(source._origin, choices), source._warnings
    else:
        name = os.fspath(source) if isinstance(source, str | os.PathLike) else "the alignment"
        with naming_shortage(name):
            alignment = Alignment(_load(source, choices.native(limits)), choices)
    for message in alignment._warnings:
        if message not in known:
            warn(message)
    return alignment


def _load(source: Any, options: reading.ReadOptions) -> _Origin:
    if isinstance(source, str | bytes | os.PathLike):
        path = os.fsdecode(source)
        if ("\n" in path or "\0" in path) and not os.path.exists(path):
            raise AlignmentError(
                "a string is taken as a path, but this one holds the text of a file; "
                "wrap it in io.StringIO, or bytes in io.BytesIO"
            )
        return _Origin(parse_path(path, options), printable(path))
    if hasattr(source, "read") and not isinstance(source, Mapping):
        name = printable(name_of(source))
        return _Origin(parse_file(source, name, options), name)
    if isinstance(source, np.ndarray) and source.dtype.kind not in "SUOT":
        return _Origin(codes_of(source), "<array>", "array")
    rows = rows_of(source)
    label = f"<{rows.kind}>"
    records = reading.gather(label, rows.rows, rows.names, rows.reference, options)
    return _Origin(records, label, rows.kind, rows.format)


def _chain_label(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    letter = chr(ord("A") + index % 26)
    return letter if index < 26 else _chain_label(index // 26 - 1) + letter
