"""PHYLIP, in its dialects."""

import re
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from itertools import chain

from .text import Lines, Rows, as_file

START = re.compile(r"(\d{1,15})\s+(\d{1,15})(\s+[IS])?", re.ASCII | re.IGNORECASE)
_END = re.compile(r"^(?:(?:\d+\n)?\(|//)", re.MULTILINE)  # Trees, or PAML's notes.


def parse(part: Lines) -> list[Rows]:
    """A file does not say how long its names are, nor whether it interleaves. The counts tell."""
    count, length = map(int, part[0][1].split()[:2])
    text = _END.split("".join(f"{line}\n" for _, line in part[1:]), 1)[0].expandtabs(1)
    # Biopython refuses the dots that stand for the first row's letters, and our core knows them.
    body = text.replace(".", "\0").split("\n")[:-1]
    readings = []
    for dialect, lines in [
        ("phylip-relaxed", body),
        ("phylip-relaxed", _one_line_each(body, length)),
        ("phylip", body),
        ("phylip-sequential", body),
    ]:
        with suppress(ValueError, IndexError, AssertionError):
            # Biopython never returns from a header of no rows, be it the first or a later one.
            if 0 < count <= len(lines) and not any(map(_is_two_numbers, lines)):
                file = as_file([f"{count} {length}", *lines])
                records = import_module("Bio.AlignIO").read(file, dialect)
                rows = [(record.id, str(record.seq)) for record in records]
                fit = all(re.fullmatch(r"\D*", row) and len(row) == length for _, row in rows)
                # It passes over what follows the last of the sequential rows.
                if fit and _marks(chain(*rows)) == _marks(lines):
                    readings.append([(h.replace("\0", "."), r.replace("\0", ".")) for h, r in rows])
    if not readings:
        raise ValueError(f"its first line promises {count} rows of {length} columns")
    if len({tuple(row for _, row in rows) for rows in readings}) > 1:
        raise ValueError(
            "it can be read both as interleaved and as sequential; convert it to FASTA"
        )
    return readings[:1]


def _marks(texts: Iterable[str]) -> int:
    """The number of characters that are not blank."""
    return sum(len(word) for text in texts for word in text.split())


def _is_two_numbers(line: str) -> bool:
    return re.fullmatch(r"\s*[+-]?\d[\d_]*\s+[+-]?\d[\d_]*\s*", line) is not None


def _one_line_each(lines: list[str], length: int) -> list[str]:
    """Sequential rows under long names, as PAML has them, which Biopython has no dialect for."""
    joined: list[list[str]] = []
    missing = 0
    for line in lines:
        words = line.split()
        if missing <= 0:
            joined.append([])
            missing = length + len(words[0])
        joined[-1] += words
        missing -= _marks(words)
    return [" ".join(words) for words in joined]
