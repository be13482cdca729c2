"""GCG's MSF."""

import re
from importlib import import_module

import numpy as np

from .text import Lines, Rows, as_file


def parse(part: Lines) -> list[Rows]:
    lines = [" ".join(line.split()) for _, line in part]
    starts = [k for k, line in enumerate(lines) if re.search(r"(^| )MSF: ?\d", line)]
    if not starts:
        raise ValueError("it has no line with MSF: and its length")
    return [_rows(lines[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=True)]


def _rows(lines: list[str]) -> Rows:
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
    alignment = import_module("Bio.Align").read(as_file([*title, *header, "//", "", *body]), "msf")
    grid = np.array(alignment, "S1")
    return [(name, row.tobytes().decode()) for name, row in zip(names, grid, strict=True)]
