"""Real alignments against real structures. bench/structures.py covers every family."""

import csv

import gemmi
import numpy as np
import pytest

from rlscontact import AlignmentError, evaluate, predict

pytestmark = pytest.mark.filterwarnings("ignore::rlscontact.AlignmentWarning")


def test_every_pfam_family_finds_its_chain(data):
    structures = sorted(data.glob("pfam/*_*.gz"))
    assert len(structures) == 11
    for structure in structures:
        family, _, chain = structure.name.split(".")[0].split("_")
        p = predict(data / "pfam" / f"{family}.fasta.gz", max_sequences=2000)
        evaluation = evaluate(p, structure)
        assert evaluation.chain == chain
        # Columns may be insertions, or a propeptide that the structure lacks.
        well_filled = np.sum(p.profile[:, -1] < 0.25)
        residues = sum(r.het_flag == "A" for r in gemmi.read_structure(str(structure))[0][chain])
        assert evaluation.length > 0.95 * min(well_filled, residues), family
        assert evaluation.precision("L/5") > 0.5, family


@pytest.mark.parametrize(
    ("msa", "structure"),
    [
        ("102m.a3m", "102m.cif"),
        ("7zzx.a3m", "7zzx.cif"),
        ("DHFR.a2m", "1RX2.pdb"),
        ("toxd.a3m", "toxd.pdb"),
    ],
)
def test_the_query_finds_its_own_structure(data, msa, structure):
    p = predict(data / "files" / f"{msa}.gz", query=0, max_sequences=1000)
    evaluation = evaluate(p, data / "files" / f"{structure}.gz")
    assert evaluation.matches[0].method == "query"
    assert evaluation.identity > 0.97
    assert evaluation.length > 0.9 * len(evaluation.residues)


def test_rna_precision(data):
    precisions = [
        evaluate(predict(msa), str(msa).replace(".fasta", ".pdb")).precision("L/2")
        for msa in data.glob("rna/*.fasta.gz")
    ]
    assert len(precisions) == 13
    assert np.mean(precisions) >= 0.70


@pytest.mark.parametrize("family", ["1aapA", "1lm4A", "1m8aA"])
def test_aligning_agrees_with_the_known_numbering(data, family):
    with open(data / "benchmark" / "peers.tsv") as file:
        known = {row["family"]: row["rls_L"] for row in csv.DictReader(file, delimiter="\t")}
    p = predict(data / "benchmark" / f"{family}.aln.gz")
    evaluation = evaluate(p, data / "benchmark" / f"{family}.pdb.gz")
    assert evaluation.precision("L") == pytest.approx(float(known[family]), abs=0.02)


def test_one_entry_serves_two_families_and_refuses_a_third(data):
    entry = data / "pfam" / "PF00089_3TGI_E.pdb.gz"
    assert evaluate(predict(data / "files" / "toxd.a3m.gz"), entry).chain == "I"
    with pytest.raises(AlignmentError, match="unrelated"):
        evaluate(predict(data / "pfam" / "PF00018.fasta.gz"), entry)
