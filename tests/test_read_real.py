"""Files as real tools write them."""

import gzip

import numpy as np
import pytest
from Bio import Align, AlignIO

from alignments import refused, summary
from rlscontact import AlignmentWarning, predict, read_alignment


@pytest.mark.parametrize(
    ("name", "query", "format", "shape", "query_name"),
    [
        ("files/102m.a3m", None, "a3m", (869, 154), "102m_1"),
        ("files/7zzx.a3m", None, "a3m", (8356, 204), "7zzx_1"),
        ("files/DHFR.a2m", None, "fasta", (3629, 171), None),
        ("files/DHFR.a2m", "DYR_ECOLI", "fasta", (3629, 159), "DYR_ECOLI/1-159"),
        ("files/hhblits_ss_1a7j.a3m", None, "a3m", (2544, 290), "1a7j_A"),
        ("files/jackhmmer_6KWC_mgnify.sto", None, "stockholm", (1698, 191), "6KWC_1"),
        ("files/pfam_PF18883.sto", None, "stockholm", (811, 113), None),
        ("files/toxd.a3m", None, "a3m", (13448, 59), "1dtx_A"),
        ("large/1QWN.fasta", 0, "fasta", (302, 1014), "1QWN_A"),
        ("large/GPAA1.a3m", "101", "a3m", (2268, 621), "101"),
        ("benchmark/1aapA.aln", None, "psicov", (2435, 56), None),
    ],
)
@pytest.mark.filterwarnings("error")
def test_shape_and_query(data, name, query, format, shape, query_name):
    alignment = read_alignment(data / f"{name}.gz", query=query)
    assert (alignment.format, alignment.codes.shape) == (format, shape)
    assert alignment.query_name == query_name


@pytest.mark.parametrize(
    ("name", "lengths"), [("2-3_short", [139, 126]), ("pdl1_binder", [94, 115])]
)
def test_complexes(data, name, lengths):
    with pytest.warns(AlignmentWarning, match="rows are paired"):
        alignment = read_alignment(data / f"files/colabfold_complex_{name}.a3m.gz")
    assert np.unique(alignment.chains, return_counts=True)[1].tolist() == lengths


@pytest.mark.parametrize(("folder", "alphabet"), [("pfam", "protein"), ("rna", "rna")])
@pytest.mark.filterwarnings("error::rlscontact.AlignmentWarning")
def test_families_agree_with_biopython(data, folder, alphabet):
    paths = sorted((data / folder).glob("*.fasta.gz"))
    assert paths
    for path in paths:
        with gzip.open(path, "rt") as file:
            theirs = AlignIO.read(file, "fasta")
        alignment = read_alignment(path)
        assert alignment.alphabet == alphabet
        assert alignment.codes.shape == (len(theirs), theirs.get_alignment_length())
        assert alignment.names == [record.id for record in theirs]


@pytest.mark.parametrize(
    ("name", "format", "module"),
    [("files/pfam_PF18883.sto", "stockholm", AlignIO), ("pfam/PF00013.fasta", "fasta", Align)],
)
def test_biopython_alignments(data, name, format, module):
    path = data / f"{name}.gz"
    with gzip.open(path, "rt") as file:
        assert summary(read_alignment(module.read(file, format))) == summary(read_alignment(path))


@pytest.mark.parametrize(("name", "kind"), [("102m.cif", "an mmCIF"), ("toxd.pdb", "a PDB")])
def test_structure_given_by_mistake(data, name, kind):
    path = data / f"files/{name}.gz"
    with refused(f"{path}, line 1: this is {kind} structure"):
        read_alignment(path)


@pytest.mark.filterwarnings("ignore::rlscontact.AlignmentWarning")
@pytest.mark.parametrize(
    "pattern", ["files/*.a?m.gz", "files/*.sto.gz", "pfam/*.fasta.gz", "rna/*.fasta.gz"]
)
def test_every_alignment_predicts(data, pattern):
    paths = sorted(data.glob(pattern))
    assert paths
    for path in paths:
        # Few rows suffice, since every row is read all the same.
        prediction = predict(path, max_sequences=200)
        assert prediction.scores.shape == (len(prediction.sequence),) * 2
        assert np.isfinite(prediction.scores).all()
        assert prediction.scores.max() > 0
