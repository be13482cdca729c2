"""Prediction.top against a plain sort, and Prediction as a Python object."""

import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from predictions import assert_same, made_up, made_up_complex

FIELDS = ("i", "j", "residue_i", "residue_j", "chain_i", "chain_j", "score", "probability")


@given(
    seed=st.integers(0, 1000),
    length=st.integers(1, 30),
    n=st.none() | st.integers(0, 60),
    nearest=st.integers(0, 8),
    span=st.none() | st.integers(0, 12),
    pairs=st.sampled_from(["all", "within", "between"]),
)
def test_top_is_a_stable_sort_of_the_selected_pairs(seed, length, n, nearest, span, pairs):
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.integers(-2, 3, (length, length)), 1)  # Few values, so many ties.
    positions = np.cumsum(rng.integers(1, 4, length)) - 9
    chains = np.sort(rng.choice(["A", "B"], length))
    p = made_up(length, scores=upper + upper.T, positions=positions, chains=chains)
    farthest = None if span is None else nearest + span

    def selected(i, j):
        if chains[i] != chains[j]:
            return pairs != "within"
        separation = positions[j] - positions[i]
        return pairs != "between" and nearest <= separation <= (999 if span is None else farthest)

    expected = [pair for pair in itertools.combinations(range(length), 2) if selected(*pair)]
    expected.sort(key=lambda pair: -upper[pair])
    actual = p.top(n, nearest, max_separation=farthest, pairs=pairs)
    assert actual.dtype.names == FIELDS
    assert [row[:7] for row in actual.tolist()] == [
        (*positions[[i, j]], p.sequence[i], p.sequence[j], *chains[[i, j]], upper[i, j])
        for i, j in expected[:n]
    ]


@pytest.mark.parametrize(
    ("n", "count"),
    [
        ("L", 100),
        ("L/3", 33),
        ("l / 5", 20),
        ("2L", 200),
        ("0.29L", 29),
        ("3*L/2", 150),
        ("7", 7),
        (np.int32(7), 7),
        ("all", 95 * 96 // 2),
        (10**30, 95 * 96 // 2),
    ],
)
def test_counts(n, count):
    assert len(made_up(100).top(n)) == count


@pytest.mark.parametrize("n", [-1, 2.5, True, "L/0", "half", "", "-3", [1]])
def test_a_bad_count_is_refused(n):
    with pytest.raises(ValueError, match="number of pairs must be"):
        made_up().top(n)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_separation": -1}, "min_separation must be a whole number"),
        ({"min_separation": 2.5}, "min_separation must be a whole number"),
        ({"max_separation": 4}, "max_separation must not be below"),
        ({"pairs": "inter"}, "'within' or 'between', not 'inter'"),
    ],
)
def test_a_bad_selection_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        made_up().top(**options)


def test_separation_does_not_apply_between_chains():
    between = made_up_complex().top(min_separation=100, pairs="between")
    assert len(between) == 7 * 6
    assert set(between["chain_i"]) == {"A"}
    assert set(between["chain_j"]) == {"B"}


def test_probabilities_are_nan_and_take_no_memory_until_known():
    p = made_up(200)
    assert p.probabilities.shape == (200, 200)
    assert p.probabilities.dtype == np.float32
    assert np.isnan(p.top(3)["probability"]).all()
    assert len(pickle.dumps(p)) < 2.5 * p.scores.nbytes
    assert (made_up(probabilities=np.full((12, 12), 0.25)).top()["probability"] == 0.25).all()


def test_the_scores_are_not_copied():
    scores = np.zeros((12, 12), np.float32)
    assert made_up(scores=scores).scores is scores


def test_pickles():
    p = made_up_complex()
    assert_same(pickle.loads(pickle.dumps(p)), p)
    assert str(pickle.loads(pickle.dumps(p.top(3)))) == str(p.top(3))


def test_a_result_prints_as_a_table_and_its_fields_are_plain_arrays():
    scores = np.zeros((6, 6))
    scores[0, 5] = scores[5, 0] = 1.5
    p = made_up(sequence="MKVLAW", scores=scores)
    assert str(p.top()).splitlines() == [
        "i  j  residue_i  residue_j  chain_i  chain_j   score  probability",
        "1  6          M          W        A        A  1.5000          nan",
    ]
    assert type(p.top()["score"]) is np.ndarray
    assert repr(made_up(100).top()).endswith("[4,560 pairs]")
    assert repr(p) == "<Prediction for 'family.a3m': 6 protein columns, 4 rows, Meff 2.0>"
