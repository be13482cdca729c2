"""`Alignment.write`."""

import io

import numpy as np
import pytest
import zstandard

from alignments import ROWS, boltz, fasta, read, rows_of, stockholm, summary
from rlscontact import AlignmentWarning, OptionError, read_alignment

pytestmark = pytest.mark.filterwarnings("error")


def written(alignment, format=None):
    file = io.StringIO()
    alignment.write(file, format)
    return file.getvalue()


def test_a3m_keeps_headers_insertions_and_copies():
    text = "#3,3\t2,1\n>101\t102\nMKXEWQ\n>a OX=5\nMRaVEFQ\n>c\nMKI-WQ\n"
    assert written(read(text)) == text


def test_fasta_has_the_columns_alone_and_says_what_it_loses():
    assert written(read(">q\nMKVE\n>a\nMRaV.E\n"), "fasta") == ">q\nMKVE\n>a\nMRVE\n"
    with pytest.warns(AlignmentWarning, match="does not say where the chains end"):
        written(read(fasta(), chain_lengths=[4, 6]), "fasta")
    with pytest.warns(AlignmentWarning, match="does not keep the residue numbers"):
        written(read(fasta(["MKvLE", "MRiLE"])), "fasta")


def test_the_query_comes_first_with_its_numbers():
    alignment = read(stockholm(["MKVLAE", "M-V-AE", "MRV-SE"]), query="second", first_residue=21)
    text = written(alignment)
    assert text == ">second/21-24\nMVAE\n>query\nMkVlAE\n>third\nMrVSE\n"
    assert read(text).positions.tolist() == alignment.positions.tolist()


def test_rows_without_names_get_some():
    assert written(read(boltz(ROWS[:2]))) == f">row0\n{ROWS[0]}\n>row1 key:0\n{ROWS[1]}\n"
    codes = np.array([[0, 1, 2], [3, 4, 2]])
    assert written(read_alignment(codes, alphabet="rna")) == ">row0\nACG\n>row1\nU-G\n"


@pytest.mark.parametrize("name", ["out.a3m", "out.a3m.gz", "out.a3m.zst", "out"])
def test_a_complex_reads_back(name, tmp_path):
    alignment = read(fasta(["MKvLA/EWQ", "MRiLA/E-Q"], ["q/11-15", "b"]), chain_lengths=[5, 3])
    alignment.write(tmp_path / name)
    assert summary(read_alignment(tmp_path / name)) == summary(alignment)


def test_zstd_is_written_with_a_checksum_so_that_damage_is_noticed(tmp_path):
    read(fasta()).write(tmp_path / "out.a3m.zst")
    assert zstandard.get_frame_parameters((tmp_path / "out.a3m.zst").read_bytes()).has_checksum


def test_the_suffix_chooses_and_a_refusal_leaves_no_file(tmp_path):
    alignment = read(">q\nMKVE\n>a\nMRaVE\n")
    for name, format in ("out.sto", None), ("out.a3m", "clustal"):
        with pytest.raises(OptionError, match="format must be a3m or fasta"):
            alignment.write(tmp_path / name, format)
    assert not list(tmp_path.iterdir())
    alignment.write(tmp_path / "out.fa")
    again = read_alignment(tmp_path / "out.fa")
    assert (again.format, rows_of(again)) == ("fasta", ["MKVE", "MRVE"])
