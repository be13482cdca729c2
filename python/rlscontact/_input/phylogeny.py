"""PHYLIP, NEXUS, MSF and PIR, through Biopython.

Its parsers want each format as one program writes it, so the lines are first put into that shape.
"""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from itertools import chain, pairwise
from typing import Any

import numpy as np

from .._core import reading
from .._extras import require
from .._messages import printable

Lines = list[tuple[int, str]]  # Trimmed, with their numbers and without the blank ones.
Rows = list[tuple[str, str]]  # Each with its header.

_PHYLIP_HEADER = re.compile(r"(\d{1,15})\s+(\d{1,15})(\s+[IS])?", re.ASCII | re.IGNORECASE)
_PHYLIP_END = re.compile(r"^(?:(?:\d+\n)?\(|//)", re.MULTILINE)  # Trees, or PAML's notes.
_STARTS = {"phylip": _PHYLIP_HEADER, "nexus": re.compile("#NEXUS", re.IGNORECASE)}
_QUOTED = "|".join(rf"{mark}[^{mark}\n\r\a]*{mark}" for mark in "'\"")
_COMMENT = r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]"  # It may hold others.


def records_in(
    lines: Iterator[tuple[int, str]], format: str, name: str, options: reading.ReadOptions
) -> Iterator[reading.Records]:
    require("formats", f"{name}: reading {format.upper()} format")
    syntax = reading.Format.__members__[format]
    for part in _parts(lines, format):
        try:
            alignments = _PARSERS[format](part)
        except MemoryError:
            raise
        except Exception as error:  # Biopython reports bad input in many classes.
            cause = printable(" ".join(str(error).split())[:200]) or "it is malformed"
            yield reading.Records.broken(
                f"{name}, line {part[0][0]}: this is {format.upper()} format, but the alignment "
                f"that starts here cannot be read ({cause})"
            )
            continue
        for rows in alignments:
            headers, texts = tuple(h for h, _ in rows), tuple(text for _, text in rows)
            yield reading.gather(name, texts, headers, options, syntax=syntax)


def _parts(lines: Iterator[tuple[int, str]], format: str) -> Iterator[Lines]:
    """The lines of each alignment, in the formats whose files may be joined."""
    start = _STARTS.get(format)
    part: Lines = []
    for number, line in lines:
        if part and start and start.fullmatch(line):
            yield part
            part = []
        if part or format == "nexus" or line[0] not in "#;":
            part.append((number, line))
    yield part


def _as_file(lines: list[str]) -> io.StringIO:
    return io.StringIO("\n".join(lines) + "\n")


def _rows(records: Any) -> Rows:
    return [(record.id, str(record.seq)) for record in records]


def _phylip(part: Lines) -> list[Rows]:
    """A file does not say how long its names are, nor whether it interleaves. The counts tell."""
    count, length = map(int, part[0][1].split()[:2])
    text = _PHYLIP_END.split("".join(f"{line}\n" for _, line in part[1:]), 1)[0].expandtabs(1)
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
                file = _as_file([f"{count} {length}", *lines])
                rows = _rows(import_module("Bio.AlignIO").read(file, dialect))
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
        missing -= sum(map(len, words))
    return [" ".join(words) for words in joined]


def _nexus(part: Lines) -> list[Rows]:
    """Only the commands that make up a matrix are passed on: trees and sets are annotations."""
    text = re.sub(rf"({_QUOTED})|{_COMMENT}", r"\1", "\n".join(line for _, line in part))
    alignments = []
    taxa: list[str] = []
    settings: list[str] = []
    block = ""
    for command in re.findall(rf"(?:{_QUOTED}|[^;])+", text[text.upper().find("#NEXUS") + 6 :]):
        word, *rest = command.lower().split(None, 1) or [""]
        if word == "begin":
            block, settings = "".join(rest).strip(), []
        elif word == "dimensions" and block == "taxa":
            taxa = [command]
        elif word in ("dimensions", "format") and block in ("data", "characters"):
            settings.append(command)
        elif word == "matrix" and block in ("data", "characters"):
            alignments.append(_matrix([*taxa, *settings], command.lstrip()[len(word) :]))
    if not alignments:
        raise ValueError("it has no matrix in a DATA or CHARACTERS block")
    return alignments


def _matrix(settings: list[str], matrix: str) -> Rows:
    nexus = import_module("Bio.Nexus.Nexus").Nexus()
    nexus.read(_data_block(settings))
    if nexus.datatype not in ("protein", "dna", "rna", "nucleotide"):
        raise ValueError(f"its datatype is {nexus.datatype}")
    if re.search(r"\btranspose\b(?!\s*=\s*no)", " ".join(settings), re.IGNORECASE):
        raise ValueError("its matrix is transposed")
    # Biopython never returns from a match character in the first row, so it gets to fill in none.
    ditto, nexus.matchchar = nexus.matchchar, None
    nexus.valid_characters += "JOUjou" + (ditto or "")
    # Aligners do not quote names such as Q0XXX1_VIBCH/12-240, though the format asks for it.
    matrix = re.sub(r"""(?m)^[^\s'"]*[\d_|/][^\s'"]*""", r"'\g<0>'", matrix.strip())
    nexus.read(_data_block([f"matrix\n{matrix}"]))
    rows = [str(nexus.matrix[label]) for label in nexus.taxlabels]
    if ditto:
        if ditto in rows[0]:
            raise ValueError(f"its first row has the match character {ditto!r}")
        columns = (zip(rows[0], row, strict=True) for row in rows)
        rows = ["".join(first if own == ditto else own for first, own in row) for row in columns]
    plain = str.maketrans({nexus.gap or "-": "-", nexus.missing or "?": "?"})
    return list(zip(nexus.unaltered_taxlabels, (row.translate(plain) for row in rows), strict=True))


def _data_block(commands: list[str]) -> io.StringIO:
    text = ";\n".join(["#NEXUS\nbegin data", *commands, "end;"])
    # Biopython never returns from an open quote. To it a bell ends a command, even in quotes.
    if stray := re.search(r"""['"\[\]\a]""", re.sub(_QUOTED, "", text)):
        raise ValueError(f"it has a stray {stray[0]!r}")
    return _as_file([text])


def _msf(part: Lines) -> list[Rows]:
    lines = [" ".join(line.split()) for _, line in part]
    starts = [k for k, line in enumerate(lines) if re.search(r"(^| )MSF: ?\d", line)]
    if not starts:
        raise ValueError("it has no line with MSF: and its length")
    return [_msf_rows(lines[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=True)]


def _msf_rows(lines: list[str]) -> Rows:
    """Aligners disagree on the header's wording, and none of its checksums is ever verified."""
    if "//" not in lines:
        raise ValueError("no // ends its header")
    end = lines.index("//")
    names = dict(re.findall(r"^Name: ?(\S+).*? Len: ?(\d+)", "\n".join(lines[:end]), re.MULTILINE))
    for line in lines[end + 1 :]:
        if line.split()[0] not in names and not re.fullmatch(r"[\d ]+|PileUp.*|!!.*", line):
            raise ValueError(f"{line.split()[0]!r} is not among the names in its header")
    header = [f"Name: {name} Len: {length} Check: 0 Weight: 1" for name, length in names.items()]
    longest = max(map(int, names.values()), default=0)
    title = ["PileUp", "", f" MSF: {longest} Type: P Check: 0 ..", ""]
    pieces = (line.partition(" ") for line in lines[end + 1 :])
    # Biopython would drop a column of gaps, but takes '_' for a residue. To the core it is a gap.
    body = [f"{name} {re.sub('[-.~]', '_', text)}" for name, _, text in pieces if name in names]
    alignment = import_module("Bio.Align").read(_as_file([*title, *header, "//", "", *body]), "msf")
    grid = np.array(alignment, "S1")
    return [(name, row.tobytes().decode()) for name, row in zip(names, grid, strict=True)]


def _pir(part: Lines) -> list[Rows]:
    """A record's second line is its description, and must be put back where it was blank."""
    spacing = min((b[0] - a[0] for a, b in pairwise(part)), default=1)
    lines = []
    for k, (number, line) in enumerate(part):
        if not line.startswith(("C;", "R;")):  # Modeller's comments and references.
            lines.append(line)
        if line[0] == ">" and k + 1 < len(part):
            next_number, next_line = part[k + 1]
            if next_number - number > spacing or next_line.endswith("*"):
                lines.append("")
    if not lines[-1].endswith("*"):
        raise ValueError("its last sequence does not end with '*'; the file may be truncated")
    records = import_module("Bio.SeqIO").parse(_as_file(lines), "pir")
    return [[(f"{record.id} {record.description}", str(record.seq)) for record in records]]


_PARSERS: dict[str, Callable[[Lines], list[Rows]]] = {
    "phylip": _phylip,
    "nexus": _nexus,
    "msf": _msf,
    "pir": _pir,
}
