"""Small alignments for the reading tests: written in each format, and read back as text."""

import io
import re

import pytest

from rlscontact import AlignmentError, read_alignment

LETTERS = {"protein": "ARNDCQEGHILKMFPSTWYV-", "rna": "ACGU-"}
NAMES = ["query", "second", "third"]
ROWS = ["MKVLAEWQRD", "MK-LAEWQRD", "-RVIAEFQKD"]


def read(content, **options):
    """Read text or bytes as if from a file named `in`."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = "in"
    return read_alignment(file, **options)


def rows_of(alignment):
    return ["".join(LETTERS[alignment.alphabet][code] for code in row) for row in alignment.codes]


def summary(alignment):
    return (
        rows_of(alignment),
        alignment.alphabet,
        alignment.sequence,
        alignment.positions.tolist(),
        alignment.chains.tolist(),
        alignment.query_index,
    )


def refused(start):
    """Expect an AlignmentError whose message starts so."""
    return pytest.raises(AlignmentError, match="^" + re.escape(start))


def pieces(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def fasta(rows=ROWS, names=None, width=1000):
    names = names or (NAMES + [f"row{index}" for index in range(3, len(rows))])
    records = zip(names, rows, strict=False)
    return "".join(f">{name}\n" + "\n".join(pieces(row, width)) + "\n" for name, row in records)


def psicov(rows=ROWS, names=None, width=None):
    return "".join(row + "\n" for row in rows)


def blocks(rows, names, width):
    for block in zip(*(pieces(row, width) for row in rows), strict=True):
        yield "".join(f"{name:20} {piece}\n" for name, piece in zip(names, block, strict=True))


def stockholm(rows=ROWS, names=NAMES, width=1000, reference=None):
    if reference:
        rows, names = [*rows, reference], [*names, "#=GC RF"]
    return "# STOCKHOLM 1.0\n#=GF ID test\n\n" + "\n".join(blocks(rows, names, width)) + "//\n"


def clustal(rows=ROWS, names=NAMES, width=60):
    body = (" " * 21 + "*\n\n").join(blocks(rows, names, width))
    return "CLUSTAL W (1.83) multiple sequence alignment\n\n\n" + body


WRITERS = {"fasta": fasta, "psicov": psicov, "stockholm": stockholm, "clustal": clustal}
