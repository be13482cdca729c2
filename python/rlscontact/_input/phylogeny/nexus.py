"""The matrices of a NEXUS file."""

import io
import re
from importlib import import_module

from .text import Lines, Rows, as_file

START = re.compile("#NEXUS", re.IGNORECASE)
_QUOTED = "|".join(rf"{mark}[^{mark}\n\r\a]*{mark}" for mark in "'\"")
_COMMENT = r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]"  # It may hold others.


def parse(part: Lines) -> list[Rows]:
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
    return as_file([text])
