"""Tables with A3M rows in a column named "sequence": Boltz's CSV and Chai's Parquet."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from importlib import import_module
from typing import IO, Any

from .._core import reading
from .._extras import require
from .._messages import AlignmentError

_KEYS = ("key", "pairing_key")
_HEADERS = ("comment", "header", "name", "id")
_BATCH = 4096
# A spreadsheet takes a row that starts with a gap for a formula, and saves what came of that.
_FORMULA_ERROR = re.compile(r"#[A-Z]+[?!]|#N/A|Err:\d+")


def from_csv(
    lines: Iterator[tuple[int, str]], name: str, options: reading.ReadOptions
) -> reading.Records:
    """Any separator will do, and any title above the header."""
    separator, columns = _header(lines, name)
    _refuse_twins(columns, name)
    place = columns.index("sequence")
    key, header = (_first_of(names, columns) for names in (_KEYS, _HEADERS))
    rows, keys, headers, numbers = [], [], [], []
    for number, line in lines:
        cells = _cells(line, separator, f"{name}, line {number}")
        if not any(cells) or [cell.lower() for cell in cells] == columns:
            continue
        if separator == "\t" and place == len(columns) - 1:  # Lines come without leading tabs.
            cells = [""] * (len(columns) - len(cells)) + cells
        if len(cells) <= place or any(cells[len(columns) :]):
            raise AlignmentError(
                f"{name}, line {number}: the header has {len(columns)} cells, and this {len(cells)}"
            )
        if _FORMULA_ERROR.fullmatch(cells[place]):
            raise AlignmentError(
                f"{name}, line {number}: a spreadsheet took this row for a formula and left "
                f"{cells[place]}; use the original file, or import the column as text"
            )
        cells += [""] * (len(columns) - len(cells))
        rows.append(re.sub(r"^['=](?=-)", "", cells[place]))  # Or it marked the row as such.
        numbers.append(number)
        if key is not None:
            keys.append(_key(cells[key]))
        if header is not None:
            headers.append(cells[header])
        options.check_size(name, rows=len(rows))
    syntax = reading.Format.__members__["csv"]
    return reading.gather(
        name, tuple(rows), tuple(headers), options, keys=tuple(keys), lines=numbers, syntax=syntax
    )


def _header(lines: Iterator[tuple[int, str]], name: str) -> tuple[str, list[str]]:
    for _, line in lines:
        for separator in sorted(",;\t|", key=line.count, reverse=True):
            columns = [cell.strip(' "').lower() for cell in line.split(separator)]
            if "sequence" in columns:
                return separator, columns
    raise AlignmentError(f'{name}: the table has no column named "sequence"')


def _cells(line: str, separator: str, where: str) -> list[str]:
    if '"' not in line:  # The csv module would refuse a cell of over 128 KiB.
        return [cell.strip() for cell in line.split(separator)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise AlignmentError(f"{where}: {error}") from None
    return [cell.strip() for cell in cells]


def _refuse_twins(columns: list[str], name: str) -> None:
    for column in ("sequence", *_KEYS, *_HEADERS):
        if columns.count(column) > 1:
            raise AlignmentError(f'{name}: the table has several columns named "{column}"')


def _first_of(names: tuple[str, ...], columns: list[str]) -> int | None:
    return next((columns.index(name) for name in names if name in columns), None)


def _key(cell: str) -> str:
    """A whole number as it was before a spreadsheet gave it decimals. -1 stands for none."""
    key = re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell)
    return "" if key == "-1" else key


def from_parquet(file: IO[bytes], name: str, options: reading.ReadOptions) -> reading.Records:
    require("parquet", f"{name}: reading Parquet format")
    arrow = import_module("pyarrow")
    try:
        rows, headers, keys = _parquet_columns(file, name, options)
    except (AlignmentError, MemoryError):
        raise
    except (arrow.ArrowException, OSError, ValueError) as error:
        cause = " ".join(str(error).split())
        raise AlignmentError(
            f"{name}: the Parquet data is truncated or corrupt ({cause!a})"
        ) from None
    syntax = reading.Format.__members__["parquet"]
    return reading.gather(
        name, tuple(rows), tuple(headers), options, keys=tuple(map(_key, keys)), syntax=syntax
    )


def _parquet_columns(file: IO[bytes], name: str, options: reading.ReadOptions) -> list[list[str]]:
    """The rows, their headers and their keys. Sizes are checked before anything is unpacked."""
    parquet = import_module("pyarrow.parquet")
    facts = parquet.read_metadata(file)
    schema = facts.schema.to_arrow_schema()
    _refuse_twins(schema.names, name)
    columns = [field.name for field in schema if not field.type.num_fields]
    if "sequence" not in columns:
        raise AlignmentError(f'{name}: the Parquet table has no column of text named "sequence"')
    wanted = [
        next((n for n in names if n in columns), "") for names in (["sequence"], _HEADERS, _KEYS)
    ]
    present = list(filter(None, wanted))
    unpacked = sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups))
    options.check_size(name, min(max(unpacked, 0), 2**62), max(facts.num_rows, 0))

    # As dictionaries, because a file may hold a long row once and repeat it a million times.
    table = parquet.ParquetFile(file, metadata=facts, read_dictionary=present)
    cells: dict[str, list[str]] = {column: [] for column in wanted}
    size = 0
    for batch in table.iter_batches(_BATCH, columns=present, use_threads=False):
        batch.validate(full=True)
        for column in present:
            texts = _texts(batch.column(column))
            size += sum(map(len, texts))
            cells[column] += texts
        options.check_size(name, size, len(cells["sequence"]))
    return [cells[column] for column in wanted]


def _texts(array: Any) -> list[str]:
    """Equal cells share one string."""
    if not hasattr(array, "dictionary"):
        array = array.dictionary_encode()
    used = array.indices.unique().drop_null()
    values = array.dictionary.take(used).cast("large_string").to_pylist()
    text_of = dict(zip(used.to_pylist(), values, strict=True))
    return [text_of.get(index) or "" for index in array.indices.to_pylist()]
