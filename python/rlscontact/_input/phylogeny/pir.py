"""PIR, and Modeller's form of it."""

from importlib import import_module
from itertools import pairwise

from .text import Lines, Rows, as_file


def parse(part: Lines) -> list[Rows]:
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
    records = import_module("Bio.SeqIO").parse(as_file(lines), "pir")
    return [[(f"{record.id} {record.description}", str(record.seq)) for record in records]]
