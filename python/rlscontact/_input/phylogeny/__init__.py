"""PHYLIP, NEXUS, MSF and PIR, through Biopython.

Its parsers want each format as one program writes it, so the lines are first put into that shape.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..._core import reading
from ..._extras import require
from ..._messages import printable
from . import msf, nexus, phylip, pir
from .text import Lines

_PARSERS = {"phylip": phylip.parse, "nexus": nexus.parse, "msf": msf.parse, "pir": pir.parse}
_STARTS = {"phylip": phylip.START, "nexus": nexus.START}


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
