"""The real ConKit reads the other tools' formats back. .ci/conkit installs it and runs these."""

import importlib
import itertools
import os

import numpy as np
import pytest

from predictions import made_up, made_up_complex


@pytest.fixture
def read_back(tmp_path):
    if os.environ.get("RLSCONTACT_REQUIRE_CONKIT"):
        conkit = importlib.import_module("conkit.io")
    else:
        conkit = pytest.importorskip("conkit.io", reason="ConKit is tested by .ci/conkit")

    def read(prediction, ours, theirs, top=None):
        prediction.write(tmp_path / "out", ours, top)
        contacts = conkit.read(str(tmp_path / "out"), theirs).top_map
        return {(c.res1_seq, c.res2_seq): c for c in contacts}

    return read


def assert_scores(contacts, prediction, numbers):
    for (i, j), contact in contacts.items():
        expected = prediction.scores[numbers.index(i), numbers.index(j)]
        assert contact.raw_score == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("scale", [1, 1e-6])  # Small scores are written with an exponent.
@pytest.mark.parametrize("top", [None, 10])
def test_psicov(read_back, top, scale):
    p = made_up(30, positions=range(101, 131), scores=made_up(30).scores * scale)
    contacts = read_back(p, "psicov", "psicov", top)
    assert list(contacts) == [(i - 100, j - 100) for i, j in p.top(top)[["i", "j"]].tolist()]
    assert_scores(contacts, p, range(1, 31))


def test_plmc(read_back):
    p = made_up_complex()
    contacts = read_back(p, "plmc", "evfold")
    assert list(contacts) == list(itertools.combinations(range(11, 24), 2))
    assert_scores(contacts, p, range(11, 24))
    assert (contacts[11, 23].res1, contacts[11, 23].res2) == (p.sequence[0], p.sequence[-1])


def test_mat(read_back):
    p = made_up(30)
    contacts = read_back(p, "mat", "ccmpred")
    positive = {(i, j) for i, j, *_, score, _ in p.top(None, 1).tolist() if score > 0}
    assert positive <= set(contacts)
    assert_scores(contacts, p, range(1, 31))


@pytest.mark.parametrize("sequence", ["ACDEFGHIKL" * 7, "ACDEFGHIKL" * 5 + "END"])
def test_rr(read_back, sequence, tmp_path):
    probabilities = 1 / (1 + np.exp(-5 * made_up(sequence=sequence).scores))
    p = made_up(sequence=sequence, probabilities=probabilities, query_name="sp|P1|A B\nEND")
    contacts = read_back(p, "rr", "casprr", 40)
    assert set(contacts) == set(p.top(40)[["i", "j"]].tolist())
    for (i, j), contact in contacts.items():
        assert contact.raw_score == pytest.approx(probabilities[i - 1, j - 1], abs=1e-6)
        assert contact.distance_bound == (0, 8)
    read = importlib.import_module("conkit.io").read(str(tmp_path / "out"), "casprr")
    assert read.top_map.sequence.seq == sequence
