"""CASP's rr format: its bytes, and why it is refused."""

import io

import numpy as np
import pytest

from predictions import made_up, made_up_complex


def lines_of(prediction, **options):
    text = io.StringIO()
    prediction.write(text, "rr", **options)
    return text.getvalue().splitlines()


def with_probabilities(sequence="A" * 12, **fields):
    return made_up(sequence=sequence, probabilities=np.full((len(sequence),) * 2, 0.5), **fields)


def test_pairs_are_chosen_by_score_and_listed_by_probability(tmp_path):
    p = made_up(
        sequence="MKV",
        positions=[10, 20, 30],
        scores=[[0, 3, 1], [3, 0, 2], [1, 2, 0]],
        probabilities=[[0, 1e-9, 0.9], [1e-9, 0, 0.25], [0.9, 0.25, 0]],
    )
    p.write(tmp_path / "out.rr", top=2)
    assert (tmp_path / "out.rr").read_bytes() == (
        b"PFRMAT RR\nTARGET query\nAUTHOR rlscontact\nMETHOD Regularized least squares\nMODEL 1\n"
        b"MKV\n2 3 0 8 0.250000\n1 2 0 8 0.000000\nEND\n"
    )


def test_the_sequence_has_fifty_letters_to_a_line_and_spells_no_keyword():
    assert lines_of(with_probabilities("A" * 100 + "c-*"), top=0)[5:] == [
        *("A" * 50, "A" * 50, "CXX", "END")
    ]
    assert lines_of(with_probabilities("A" * 50 + "END"), top=0)[6:] == ["E", "ND", "END"]


@pytest.mark.parametrize(
    ("fields", "target"),
    [
        ({"query_name": "T1024\nEND é"}, "T1024_END"),
        ({"query_name": None, "source": "runs/T1024.aln.gz"}, "T1024"),
        ({"query_name": None, "source": ""}, "query"),
    ],
)
def test_the_target_is_one_word(fields, target):
    assert lines_of(with_probabilities(**fields))[1:3] == [f"TARGET {target}", "AUTHOR rlscontact"]


def test_the_method_says_when_it_is_supervised():
    assert "supervised" in lines_of(with_probabilities(parameters={"refine": True}))[3]


def within_chains_only():
    p = made_up_complex()
    return made_up_complex(probabilities=np.where(p.chains == p.chains[:, None], 0.5, np.nan))


@pytest.mark.parametrize(
    ("prediction", "cause"),
    [
        (made_up(alphabet="rna"), "none for RNA"),
        (within_chains_only(), "none between chains"),
        (made_up(parameters={"refine": False}), "far from the defaults"),
        (made_up(), "saved without them"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(prediction, cause, tmp_path):
    text = io.StringIO()
    for destination in (tmp_path / "out.rr", text):
        with pytest.raises(ValueError, match=f"needs probabilities.*{cause}.*psicov"):
            prediction.write(destination, "rr")
    assert (list(tmp_path.iterdir()), text.getvalue()) == ([], "")


def test_a_complex_is_written_within_its_chains():
    pairs = {line[:-13] for line in lines_of(within_chains_only(), pairs="within")[6:-1]}
    assert pairs == {"1 6", "1 7", "2 7", "8 13"}
