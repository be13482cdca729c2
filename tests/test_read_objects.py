"""Alignments that a program holds: strings, arrays, our own, and other libraries'."""

import io
import pickle

import numpy as np
import pytest
from Bio import Align, AlignIO, SeqIO
from biotite.sequence.io import fasta as biotite_fasta
from pyhmmer import easel

from alignments import NAMES, ROWS, fasta, read, refused, rows_of, stockholm, summary
from rlscontact import AlignmentError, AlignmentWarning, read_alignment

pytestmark = pytest.mark.filterwarnings("error::rlscontact.AlignmentWarning")

RANGED = ["q/5-10", "b", "c"]
FILES = {
    "fasta": ("fasta", fasta(names=["q/5-14", "b", "c"])),
    "rna": ("fasta", fasta(["ACGUAGCUAGGCUU", "AC-UAGCUAGGCUU", "ACGUAGCAAGGCUU"])),
    "reference": ("stockholm", stockholm(["MKVLEW", "M-.LEF", "MRILEW"], RANGED, 99, "xx.xxx")),
    "case": ("stockholm", stockholm(["MKv.LEW", "M-..LEF", "MRi.LEW"], RANGED)),
    "dots": ("stockholm", stockholm(["MKVLEW", "M..LEF", "MRILEW"], RANGED)),
    "a2m": ("a2m", fasta(["MKvLEW", "M-.LEF", "MRiLEW"], RANGED)),
}


@pytest.mark.parametrize(
    "source",
    [
        ROWS,
        tuple(ROWS),
        iter(ROWS),
        [row.encode() for row in ROWS],
        [row + "\n" for row in ROWS],
        np.array(ROWS),
        np.array([list(row) for row in ROWS]),
        dict(zip(NAMES, ROWS, strict=True)),
        [ROWS[0], "MK-LaaAEWQRD", ROWS[2]],
    ],
)
def test_strings(source):
    alignment = read_alignment(source)
    assert summary(alignment) == summary(read(fasta()))
    assert alignment.source == "<strings>"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "<strings>: the alignment is empty"),
        (["MKV", "MK", "MKV"], "<strings>: row 1 has 2 columns, but row 0 has 3"),
        (["MKV", "MK\u00e9"], "<strings>: row 1 holds '\u00e9'"),
        (np.array([[0, 1], [2, 21]], np.uint8), "<array>: row 1, column 1 holds the code 21, "),
        (np.array([[0, 256], [2, 3]]), "<array>: row 0, column 1 holds the code 256, "),
        (np.array([[0, 1], [-1, 3]], np.int8), "<array>: row 1, column 0 holds the code -1, "),
        (np.zeros((2, 2)), "<array>: the codes must be integers"),
        (np.zeros(4, np.uint8), "<array>: the shape must be (rows, columns)"),
        (np.zeros((0, 4), np.uint8), "<array>: the alignment is empty"),
        (np.zeros((4, 0), np.uint8), "<array>: the alignment is empty"),
        (np.zeros((1, 4), np.uint8), "<array>: row 0 is the only sequence"),
    ],
)
def test_bad_object(source, message):
    with refused(message):
        read_alignment(source)


@pytest.mark.parametrize("source", [None, 3, [1, 2], {"MK", "MR"}])
def test_wrong_type(source):
    with pytest.raises(TypeError, match="must be a"):
        read_alignment(source)


def test_array_is_not_copied_or_changed():
    codes = read(fasta()).codes.copy()
    assert read_alignment(codes).codes is codes
    assert summary(read_alignment(codes, query=2)) == summary(read(fasta(), query=2))
    assert codes.flags.writeable
    for same in codes, np.asfortranarray(codes), codes.astype(np.int64):
        assert summary(read_alignment(same)) == summary(read(fasta()))


def test_rna_array():
    assert rows_of(read_alignment(np.uint8([[0, 3], [4, 2]]), alphabet="rna")) == ["AU", "-G"]
    with refused("<array>: row 1, column 0 holds the code 5"):
        read_alignment(np.uint8([[0, 3], [5, 2]]), alphabet="rna")


@pytest.mark.parametrize(
    "options",
    [{}, {"query": "b"}, {"first_residue": 9}, {"chain_lengths": [2, 3]}, {"format": "a2m"}],
)
def test_options_apply_to_an_alignment_as_to_its_file(options):
    text = fasta(["MKVLE", "aM-XggLE", "MRVLE"], ["a", "b/21-27", "c"])
    for alignment in read(text), pickle.loads(pickle.dumps(read(text))):
        again = read_alignment(alignment, **options)
        assert summary(again) == summary(read(text, **options))
        assert (again.names, again.source) == (["a", "b/21-27", "c"], "in")


def test_alignment_keeps_its_options_and_warns_once():
    with pytest.warns(AlignmentWarning, match="disagrees"):
        alignment = read(fasta(names=["a", "b/5-99", "c"]), query="b")
    assert read_alignment(alignment) is alignment
    assert read_alignment(alignment, alphabet="protein").query_name == "b/5-99"
    numbered = read_alignment(alignment, first_residue=50)
    assert read_alignment(numbered, query="a").positions.tolist() == list(range(1, 11))


def from_pyhmmer(text, format, digital=False):
    format = "afa" if format == "fasta" else format
    with easel.MSAFile(io.BytesIO(text.encode()), format=format, digital=digital) as file:
        return file.read()


LIBRARIES = {
    "AlignIO": lambda text, format: AlignIO.read(io.StringIO(text), format.replace("a2m", "fasta")),
    "Align": lambda text, format: Align.read(io.StringIO(text), format),
    "pyhmmer": from_pyhmmer,
}


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("kind", FILES)
def test_library_alignment_reads_as_its_file(library, kind):
    format, text = FILES[kind]
    theirs = LIBRARIES[library](text, format)
    assert summary(read_alignment(theirs)) == summary(read(text))
    assert summary(read_alignment(theirs, query=read(text).names[1])) == summary(
        read(text, query=1)
    )


@pytest.mark.parametrize("kind", ["fasta", "rna"])
def test_records_digital_alignments_and_biotite(kind):
    _, text = FILES[kind]
    expected = summary(read(text, first_residue=1))
    file = biotite_fasta.FastaFile.read(io.StringIO(text))
    for theirs in (
        SeqIO.parse(io.StringIO(text), "fasta"),
        from_pyhmmer(text, "fasta", digital=True),
        biotite_fasta.get_alignment(file),
        file,
    ):
        assert summary(read_alignment(theirs, first_residue=1)) == expected


def test_a_list_of_files_is_pointed_to_predict_many(tmp_path):
    path = tmp_path / "family.a3m"
    path.touch()
    with pytest.raises(AlignmentError, match="is a file; for several files, call predict_many"):
        read_alignment([str(path), str(path)])
