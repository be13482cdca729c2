"""The ways in which programs, people and spreadsheets write each format."""

import io
import re

import pyarrow.parquet
import pytest

from alignments import (
    NAMES,
    ROWS,
    boltz,
    fasta,
    msf,
    nexus,
    parquet,
    phylip,
    pir,
    read,
    refused,
    rows_of,
    selex,
    stockholm,
)
from rlscontact import AlignmentError, AlignmentWarning

pytestmark = pytest.mark.filterwarnings("error")

TABLE = boltz()
DIALECTS = {
    "phylip, names of ten": "3 10\nthe query {}\nsecond_row{}\nc         {}".format(*ROWS),
    "phylip, sequential": "3 10\na     MKVLA\nEWQRD\nb     MK-LA\nEWQRD\nc     -RVIA\nEFQKD",
    "phylip, PAML": "3 10\n\na_long_name_1\nMKVLAEWQRD\nb\nMK-LA\nEWQRD\nc  -RVIAEFQKD\n",
    "phylip, option and tabs": "3\t10\tI\na\tMKVLAEWQRD\nb\tMK-LAEWQRD\nc\t-RVIAEFQKD\n",
    "phylip, a user tree": phylip() + "1\n(query,(second,third));\n",
    "phylip, PAML's notes": phylip() + "\n// end of file\n\nSee the paper.\n",
    "nexus, a row beside the word": nexus().replace("MATRIX\n", "MATRIX "),
    "nexus, bare names": nexus(names=["Q1_ECOLI/3-12", "sp|P1|A-B", "c:4"], width=4),
    "nexus, taxa and match character": (
        "#nexus\nbegin taxa; dimensions ntax=3; taxlabels 'a one' b c; end;\nbegin characters;\n"
        "dimensions nchar=10; format datatype=protein gap=- matchchar=.;\nmatrix\n"
        "'a one' MKVLAEWQRD [10]\nb ..-.......\nc -R.I..F.K.\n;\nend;\n"
        "begin trees; tree t = ('a one',(b,c)); end;\n"
    ),
    "nexus, lower case": nexus([row.lower() for row in ROWS]),
    "nexus, comments in comments": nexus().replace("[a comment]", "[it's [a] comment;]"),
    "msf, EMBOSS": "!!AA_MULTIPLE_ALIGNMENT 1.0\n" + msf()[7:].replace("//\n", "//\n\n  1   10"),
    "msf, a title and dashes": "My family\n"
    + msf()[7:].replace("Type: P", "Type: A").replace("MK.", "MK-"),
    "pir, no descriptions": pir().replace("protein", "").replace("*", "\n*"),
    "pir, Modeller": pir()
    .replace("protein", "structureX:1abc:1:A:10:A::::")
    .replace("*\n", "*\n\nC; x\n"),
    "selex, reference": "# made by hand\n#=RF xxxxxxxxxx.\n" + selex([row + "G" for row in ROWS]),
    "kalign": "Kalign (3.4.0) multiple sequence alignment\n\n"
    + selex(ROWS, ["query of mine", "second", "third one at length 7"], 4),
    "csv, semicolons": TABLE.replace(",", ";"),
    "csv, tabs and empty keys": TABLE.replace("-1,", ",").replace(",", "\t"),
    "csv, quoted": '"' + TABLE.replace(",", '","').replace("\n", '"\n"')[:-1],
    "csv, title and empty cells": "sep=,\nMy rows,,\n,,\n" + TABLE.replace("\n", ",\n") + ",,\n",
    "csv, other order and case": "Sequence, Key\n" + "".join(f"{row}, 1.0\n" for row in ROWS),
    "csv, marked as text": TABLE.replace(",-R", ",'-R"),
    "csv, insertions": TABLE.replace("MK-L", "MKggs-L"),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialect(dialect):
    assert rows_of(read(DIALECTS[dialect])) == ROWS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE.replace(ROWS[2], "#NAME?"), "in, line 4: a spreadsheet took this row for a formula"),
        (TABLE.replace("0,MK-", "0,5,MK-"), "in, line 3: the header has 2 cells, and this 3"),
        (TABLE[:-4], "in, line 4: record 3 has 7 columns, but record 1 has 10"),
        ("0 3\na MKV\n", "in, line 1: this is PHYLIP format, but the alignment that starts here"),
        ("1 3\na MKV\n-0 3\nb\n", "in, line 1: this is PHYLIP format, but the alignment that"),
        (nexus()[:-14], "in, line 1: this is NEXUS format, but the alignment that starts here"),
        (msf()[:-5], "in, line 1: this is MSF format, but the alignment that starts here"),
        (parquet()[:-9], "in: the Parquet data is truncated or corrupt"),
    ],
    ids=lambda value: value[:40] if value[:2] == "in" else "",
)
def test_damage_is_named(content, message):
    with refused(message):
        read(content)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("second", "'second", 'it has a stray "\'"'),
        ("second", '"second', "it has a stray '\"'"),
        ("second", "'sec\aond'", 'it has a stray "\'"'),
        ("second", "[second", "it has a stray '['"),
        ("GAP=-", "GAP=- MATCHCHAR=A", "its first row has the match character 'A'"),
    ],
)
def test_nexus_that_would_hang_biopython_is_refused(old, new, cause):
    with pytest.raises(AlignmentError, match=re.escape(cause)):
        read(nexus().replace(old, new))


def test_a_quoted_nexus_name_keeps_its_brackets():
    names = ["'kinase [Vibrio cholerae]'", "'5''; end'", '"a [b]"']
    assert read(nexus(names=names)).headers == ["kinase [Vibrio cholerae]", "5'; end", "a [b]"]


def test_nexus_takes_the_rare_residues():
    rows = ["MKUOJ", "MKVLA"]
    assert rows_of(read(nexus(rows, NAMES[:2]))) == rows_of(read(fasta(rows, NAMES[:2])))


def test_a_transposed_nexus_matrix_is_refused_even_if_it_is_square():
    with pytest.raises(AlignmentError, match="its matrix is transposed"):
        read(nexus(["MKV", "MRV", "LKV"]).replace("GAP=-", "GAP=- TRANSPOSE"))


def test_phylip_with_more_rows_than_it_says_is_refused():
    with pytest.raises(AlignmentError, match="its first line promises 2 rows of 5 columns"):
        read("2 5\na         MKVLA\nb         MKVLC\nc         MKVLD\n")


@pytest.mark.parametrize("twin", ["sequence", "key"])
def test_a_table_with_two_columns_of_one_name_is_refused(twin):
    names = ["sequence", "key", twin]
    file = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table([ROWS] * 3, names), file)
    for content in file.getvalue(), "\n".join(map(",".join, [names, ROWS])):
        with refused(f'in: the table has several columns named "{twin}"'):
            read(content)


def test_phylip_that_can_be_read_in_two_ways_is_refused():
    with pytest.raises(AlignmentError, match="both as interleaved and as sequential"):
        read("3 10\nquery     MKVLA\nEWQRD\nsecond    MK-LA\nEWQRD\nthird     -RVIA\nEFQKD")


def test_whole_headers_and_pairing_keys_are_kept():
    described = stockholm().replace("#=GF", "#=GS second DE Foo OX=7\n#=GF")
    assert read(described).headers == ["query", "second Foo OX=7", "third"]
    assert read(DIALECTS["kalign"]).headers[0] == "query of mine"
    for content, keys in (TABLE, ["", "0", "1"]), (parquet(), ["", "1", "2"]):
        assert [read(content)._origin.content.key(row) for row in range(3)] == keys


@pytest.mark.parametrize("write", [fasta, stockholm])
@pytest.mark.parametrize(
    "names",
    [
        ["sa_gyrB", "ss_gyrB", "aa_gyrB"],
        ["clade1_consensus", "clade2_consensus", "x"],
        ["a_consensus", "a", "b_consensus"],
        ["x", "all_consensus", "y"],
    ],
)
def test_only_hhsuites_own_names_are_skipped(write, names):
    alignment = read(write(ROWS, names))
    assert (alignment.names, alignment.query_name) == (names, names[0])


def test_a_consensus_of_another_name_is_skipped_with_a_warning():
    with pytest.warns(AlignmentWarning, match=r"record 1 \('cluster7_consensus'\) was taken for"):
        assert read(">cluster7_consensus\nxkxxAExqxd\n" + fasta()).names == NAMES


@pytest.mark.parametrize("write", [fasta, selex, lambda rows: "3 10\n" + selex(rows)])
def test_dots_for_the_first_rows_letters_are_filled_in(write):
    with pytest.warns(AlignmentWarning, match="the dots were read as the letters of"):
        assert rows_of(read(write([ROWS[0], "..-.......", "-R.I..F.K."]))) == ROWS


@pytest.mark.parametrize("write", [fasta, stockholm])
@pytest.mark.parametrize(
    ("rows", "query"),
    [
        (["acguagcu", "NNguagcu", "acguagNN"], "ACGUAGCU"),
        (["acgNagcu", "acgNagcu", "ucgNagcu"], "ACGNAGCU"),
        (["acguagcu", "aRguagcu", "acguagcu"], "ACGUAGCU"),
        (["mkvlaewq", "mkXlaewq", "mrvlaeXq"], "MKVLAEWQ"),
    ],
)
def test_stray_capitals_do_not_turn_lower_case_into_insertions(write, rows, query):
    assert read(write(rows)).sequence == query


def test_stockholm_that_uses_case_in_both_ways_gets_a_warning():
    with pytest.warns(AlignmentWarning, match="left out as insertions, but others mix both cases"):
        assert read(stockholm(["MKvLE", "MkiLE", "MRvLE"])).sequence == "MKLE"


def test_a_format_that_is_given_must_be_the_files():
    with pytest.raises(AlignmentError, match="this is nexus format, not phylip"):
        read(nexus(), format="phylip")
    assert rows_of(read(TABLE, format="a3m")) == ROWS
