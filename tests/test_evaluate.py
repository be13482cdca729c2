"""Mapping columns to a structure's residues, and the precision that follows."""

import gzip
import io
import itertools
import math
import pickle
import sys
from dataclasses import replace

import gemmi
import numpy as np
import pytest

from predictions import made_up, profile_of, random_sequence
from rlscontact import AlignmentError, evaluate
from structures import Residue, fold, pdb_text, true_contacts

SEQUENCE = "M" + random_sequence(59, seed=1)
OTHER = random_sequence(45, seed=2)


@pytest.fixture
def p():
    return made_up(sequence=SEQUENCE, meff=300)


@pytest.fixture
def dimer():
    positions = [*range(1, 61), *range(1, 46)]
    return made_up(sequence=SEQUENCE + OTHER, positions=positions, chains=["A"] * 60 + ["B"] * 45)


def compare(prediction, residues, **options):
    return evaluate(prediction, io.StringIO(pdb_text(residues)), **options)


def assert_contacts(evaluation, residues, rna=False):
    np.testing.assert_array_equal(evaluation.contacts, true_contacts(residues, rna))


@pytest.mark.parametrize(("top", "count"), [("L/5", 10), ("L", 53), (7, 7), (None, None)])
@pytest.mark.parametrize(("nearest", "farthest"), [(5, None), (12, 23), (24, None)])
def test_precision_leaves_out_unresolved_residues_before_ranking(p, top, count, nearest, farthest):
    residues = [None if k < 3 or 20 <= k < 24 else r for k, r in enumerate(fold(SEQUENCE))]
    truth = true_contacts(residues)
    pairs = [
        (i, j)
        for i, j in itertools.combinations(range(60), 2)
        if truth[i, j] >= 0 and nearest <= j - i <= (farthest or 60)
    ]
    best = sorted(pairs, key=lambda pair: -p.scores[pair])[:count]
    evaluation = compare(p, filter(None, residues))
    assert_contacts(evaluation, residues)
    assert evaluation.precision(top, nearest, max_separation=farthest) == pytest.approx(
        np.mean([truth[pair] for pair in best])
    )


def test_the_report_names_the_chain_and_gives_each_range(p):
    evaluation = pickle.loads(pickle.dumps(compare(p, fold(SEQUENCE, chain="X")[2:])))
    assert (evaluation.chain, evaluation.identity, evaluation.length) == ("X", 1, 58)
    first, header, *rows = str(evaluation).splitlines()
    assert "chain X matches 58 of 60 columns at 100% identity to the query" in first
    assert header.split() == ["range", "L/5", "L/3", "L/2", "L"]
    assert [row.split()[0] for row in rows] == ["all", "short", "medium", "long"]
    assert rows[1].split()[4] == f"{evaluation.precision('L', 5, max_separation=11):.3f}"
    assert math.isnan(evaluation.precision(pairs="between"))


def test_numbers_insertion_codes_and_tags_do_not_matter(p):
    residues = fold("HHHHHHGS" + SEQUENCE + "LE", chain=" ")
    for k, residue in enumerate(residues):
        residue.number, residue.insertion = k // 3 - 5, " AB"[k % 3]
    evaluation = compare(p, residues)
    assert_contacts(evaluation, residues[8:68])
    assert evaluation.residues[:2].tolist() == ["-3B", "-2"]
    assert "chain (blank)" in str(evaluation)


def test_a_break_in_the_backbone_places_a_gap_within_a_repeat():
    sequence = SEQUENCE[:25] + "K" * 10 + SEQUENCE[25:]
    residues = [None if 28 <= k < 33 else r for k, r in enumerate(fold(sequence, seed=1))]
    assert np.linalg.norm(residues[27].place("CA") - residues[33].place("CA")) > 5
    assert_contacts(compare(made_up(sequence=sequence), filter(None, residues)), residues)


def test_residues_without_a_column_are_passed_over():
    kept = [*range(20), *range(32, 60)]
    p = made_up(sequence="".join(SEQUENCE[k] for k in kept), positions=np.add(kept, 1))
    residues = fold(SEQUENCE)
    assert_contacts(compare(p, residues), [residues[k] for k in kept])


def test_modified_residues_alternate_locations_and_ligands(p):
    residues = fold(SEQUENCE)
    residues[0] = replace(residues[0], name="MSE", record="HETATM")
    changed = [
        replace(
            r, atoms=[(n, c, xyz + d) for n, _, xyz in r.atoms for c, d in [("A", 0), ("B", 3)]]
        )
        for r in residues
    ]
    changed.insert(11, replace(changed[10], name="SER", atoms=[("CA", "C", np.zeros(3))]))
    calcium = Residue("CA", 100, [("CA", " ", np.zeros(3))], record="HETATM")
    free = replace(fold(SEQUENCE, shift=50)[-1], number=101, record="HETATM")
    evaluation = compare(p, [*changed[:-1], calcium, free])
    assert_contacts(evaluation, [*residues[:-1], None])
    assert evaluation.identity == 1


def test_the_first_model_counts(p):
    models = (f"MODEL     {k + 1:>4}\n{pdb_text(fold(SEQUENCE, k))}ENDMDL\n" for k in range(2))
    assert_contacts(evaluate(p, io.StringIO("".join(models))), fold(SEQUENCE, 0))


def as_mmcif(text):
    structure = gemmi.read_pdb_string(text)
    structure.setup_entities()
    return structure.make_mmcif_document().as_string()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: as_mmcif(text).encode(),
        lambda text: gzip.compress(as_mmcif(text).encode("utf-8-sig")),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: b"REMARK \xc5ngstr\xf6m\n" + text.replace("\n", "\r").encode(),
        lambda text: "".join(f"{line[:72]}1ABC 123\n" for line in text.splitlines()).encode(),
        lambda text: text.replace(" ", "\N{NO-BREAK SPACE}").encode(),
        lambda text: text.replace("ATOM", "\x1b[01;31m\x1b[KATOM\x1b[m\x1b[K").encode(),
        lambda text: text.replace("HIS", "HIE").encode(),
    ],
)
def test_the_content_tells_the_format(p, tmp_path, save):
    (tmp_path / "structure").write_bytes(save(pdb_text(fold(SEQUENCE))))
    assert_contacts(evaluate(p, tmp_path / "structure"), fold(SEQUENCE))


def test_a_gemmi_structure(p):
    assert_contacts(evaluate(p, gemmi.read_pdb_string(pdb_text(fold(SEQUENCE)))), fold(SEQUENCE))


@pytest.mark.parametrize("motif", [0, 15, 35])
def test_a_homolog_matches_by_profile_even_if_it_shares_a_motif_with_the_query(motif):
    homolog = SEQUENCE[:motif] + random_sequence(60 - motif, seed=3)
    p = made_up(
        sequence=SEQUENCE, profile=(profile_of(SEQUENCE) + profile_of(homolog)) / 2, meff=300
    )
    residues = fold(homolog)
    evaluation = compare(p, residues)
    assert_contacts(evaluation, residues)
    assert evaluation.matches[0].method == "profile"
    assert evaluation.identity == np.mean([a == b for a, b in zip(SEQUENCE, homolog, strict=True)])


def test_a_tag_that_only_the_query_has_is_no_match():
    tag = "MGSSHHHHHHSSGLVPRGSH"
    profile = profile_of(tag + SEQUENCE)
    profile[:20] = profile[:20] / 300 + np.eye(21)[20] * 299 / 300
    p = made_up(sequence=tag + SEQUENCE, profile=profile, meff=300)
    with pytest.raises(AlignmentError, match="unrelated"):
        compare(p, fold(tag + OTHER))


def test_the_best_chain_is_chosen_unless_one_is_named(p):
    residues = fold(OTHER, 1, "A") + fold(SEQUENCE[:40], 2, "B") + fold(SEQUENCE, 3, "C")
    assert compare(p, residues).chain == "C"
    assert compare(p, residues, chain="B").length == 40
    with pytest.raises(AlignmentError, match="closest chain, A, is unrelated"):
        compare(p, residues, chain="A")
    with pytest.raises(AlignmentError, match="no chain 'D'; its chains are A, B, C"):
        compare(p, residues, chain="D")


def test_a_complex_is_taken_from_chains_that_touch(dimer):
    near, partner = fold(OTHER, 1, "R", shift=5), fold(SEQUENCE, 2, "Q")
    residues = fold(OTHER, 1, "P", shift=90) + partner + near
    evaluation = compare(dimer, residues)
    assert evaluation.chain == "Q,R"
    assert_contacts(evaluation, partner + near)
    assert evaluation.table()["between"]["L"] > 0
    assert compare(dimer, residues, chain="Q,P").table()["between"]["L"] == 0


def test_two_copies_take_two_chains():
    p = made_up(sequence=OTHER * 2, positions=[*range(45)] * 2, chains=["A"] * 45 + ["B"] * 45)
    assert compare(p, fold(OTHER, 1, "A") + fold(OTHER, 2, "B")).chain == "A,B"


def test_a_missing_partner_is_left_out_with_a_warning(dimer):
    with pytest.warns(UserWarning, match="nothing matches predicted chain A"):
        assert_contacts(compare(dimer, fold(OTHER)), [None] * 60 + fold(OTHER))


@pytest.mark.parametrize("names", [{}, {"A": "1MA", "C": "DC", "G": "GUA", "U": "DT"}])
def test_rna_contacts_are_between_the_closest_heavy_atoms(names):
    sequence = random_sequence(50, alphabet="rna")
    residues = [replace(r, name=names.get(r.name, r.name)) for r in fold(sequence, rna=True)]
    residues[0].atoms.append(("H1'", " ", residues[-1].place("N1")))
    evaluation = compare(made_up(sequence=sequence, alphabet="rna"), residues)
    assert_contacts(evaluation, residues, rna=True)
    assert evaluation.identity == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "found no protein or nucleic acid"),
        (f">query\nANIS{SEQUENCE}\n", "must be a PDB or mmCIF file"),
        ("data_x\nloop_\n_atom_site.id\n'open", r"not a readable PDB or mmCIF file \(line 4"),
        (pdb_text(fold(SEQUENCE))[:-40], "line 239: columns 31 to 54 do not hold"),
        (pdb_text(fold(SEQUENCE, shift=-2000)), "line 1: columns 31 to 54 do not hold"),
        (pdb_text(fold(random_sequence(300, seed=9))), "does not match the alignment"),
        (pdb_text(fold("ACGU" * 9, rna=True)), "it holds no protein"),
    ],
    ids=["empty", "fasta", "broken mmCIF", "cut PDB", "shifted columns", "unrelated", "RNA"],
)
def test_refusals(p, tmp_path, text, message):
    (tmp_path / "wrong.pdb").write_text(text)
    with pytest.raises(AlignmentError, match=rf"wrong\.pdb: .*{message}"):
        evaluate(p, tmp_path / "wrong.pdb")


def test_a_shared_bias_in_composition_is_no_match():
    first, second = ("".join(np.random.default_rng(k).choice(list("EKLQ"), 150)) for k in (1, 2))
    with pytest.raises(AlignmentError, match="unrelated"):
        compare(made_up(sequence=first, meff=300), fold(second))


def test_without_gemmi_the_error_gives_the_command(p, monkeypatch):
    monkeypatch.setitem(sys.modules, "gemmi", None)
    with pytest.raises(ImportError, match=r"pip install .*rlscontact\[structure\]"):
        evaluate(p, "any.pdb")
