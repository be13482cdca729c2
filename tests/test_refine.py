"""`refine=True`: the same as in PyTorch, however it is run, and honest about its limits."""

import os
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import rlscontact
from families import awkward_family, family, predict_quietly, run_python
from predictions import assert_same
from rlscontact._core import method
from simulate import simulate

STORED = Path(__file__).parent / "data" / "refined.npz"  # Written by training/train.py.


def refined(msa, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rlscontact.AlignmentWarning)
        return rlscontact.predict(msa, refine=True, **options)


def error_against_pytorch(**options):
    with np.load(STORED) as stored:
        scores = refined(stored["codes"], chain_lengths=stored["chain_lengths"], **options).scores
        return np.abs(scores[np.triu_indices(len(scores), 1)] - stored["log_odds"]).max()


@pytest.fixture(scope="module")
def msa():
    return simulate(50, 400).codes


@pytest.mark.parametrize("solver", ["ldlt", "dual"])
def test_either_solver_gives_the_log_odds_of_pytorch(solver):
    assert error_against_pytorch(solver=solver) < 1e-4


@pytest.mark.parametrize("level", ["baseline", "avx2"])
def test_lower_instruction_sets_do_too(level):
    script = "import test_refine; print(test_refine.error_against_pytorch())"
    path = os.pathsep.join(sys.path)
    assert float(run_python("-c", script, RLSCONTACT_SIMD=level, PYTHONPATH=path)) < 1e-4


def test_threads_and_the_order_of_rows_change_no_bit(msa):
    expected = refined(msa, threads=1).scores
    np.testing.assert_array_equal(refined(msa, threads=3).scores, expected)
    np.testing.assert_array_equal(refined(msa[::-1].copy(), threads=1).scores, expected)


def test_scores_are_log_odds_and_the_rest_is_the_papers(msa, tmp_path):
    plain, p = rlscontact.predict(msa), rlscontact.predict(msa, refine=True)
    np.testing.assert_array_equal(p.raw_scores, plain.raw_scores)
    np.testing.assert_array_equal(p.scores, p.scores.T)
    expected = (1 - np.eye(50)) / (1 + np.exp(-p.scores.astype(float)))
    np.testing.assert_allclose(p.probabilities, expected, atol=1e-6)
    assert not p.scores.diagonal().any()
    assert (p.parameters["refine"], plain.parameters["refine"]) == (True, False)
    assert (p.parameters["model"], plain.parameters["model"]) == (method.refiner_model(), None)
    assert set(p.timings) - set(plain.timings) == {"refine"}
    p.write(tmp_path / "p.npz")
    assert_same(rlscontact.load(tmp_path / "p.npz"), p)


def test_the_norm_does_not_matter(msa):
    p = rlscontact.predict(msa, refine=True, norm="l2")
    np.testing.assert_array_equal(p.probabilities, refined(msa).probabilities)


def test_skipped_residues_count_in_the_separation():
    rows = simulate(50, 400).rows()
    text = [f"{row[:25]}{'a' * 40}{row[25:]}" for row in rows]
    p = refined(text, format="a2m")
    assert p.positions[25] == 66
    assert p.probabilities[24, 25] < 0.9 < refined(rows).probabilities[24, 25]


@pytest.mark.parametrize("before", [14, 15, 24, 25])
def test_the_ends_of_a_long_skip_are_no_likely_contact_wherever_it_lies(before):
    text = [f"{row[:before]}{'a' * 40}{row[before:]}" for row in simulate(50, 400).rows()]
    assert refined(text, format="a2m").probabilities[before - 1, before] < 0.5


def test_the_estimate_counts_the_room_that_skips_take():
    rows = simulate(300, 30).rows()
    whole, skipping = (
        rlscontact.estimate([skipped.join(row) for row in rows], format="a2m", refine=True)
        for skipped in ("", "a")
    )
    coarse_image = 150 * 150 * 64 * 4  # A skip after every column doubles its side.
    assert skipping.peak_memory > whole.peak_memory + 3 * coarse_image


@pytest.mark.parametrize(
    "codes",
    [
        awkward_family(),
        family(20, 2),
        family(20, 3),
        np.zeros((5, 45), np.uint8),
        np.tile(family(1, 45), (5, 1)),
    ],
)
@pytest.mark.parametrize("options", [{}, {"pseudocount": 0}])
def test_degenerate_alignments_give_finite_scores(codes, options):
    assert np.isfinite(refined(codes, **options).scores).all()


@pytest.mark.parametrize("function", [rlscontact.predict, rlscontact.estimate])
def test_rna_is_refused(msa, function):
    with pytest.raises(ValueError, match="trained on proteins"):
        function(family(50, 40, states=4), alphabet="rna", refine=True)
    with pytest.raises(TypeError, match="refine must be True or False"):
        function(msa, refine="yes")


def test_options_far_from_the_defaults_warn_and_give_no_probabilities(msa):
    with pytest.warns(rlscontact.AlignmentWarning, match="trained with the default.*no probabil"):
        p = rlscontact.predict(msa, refine=True, regularization=1)
    assert np.isnan(p.probabilities).all()


@pytest.mark.filterwarnings("ignore::rlscontact.ShallowAlignmentWarning")
@pytest.mark.parametrize("length", [20, 1001])
def test_a_length_outside_the_training_warns(length):
    with pytest.warns(rlscontact.AlignmentWarning, match=f"30 to 1000 .* has {length}"):
        rlscontact.predict(family(8, length), refine=True)


def test_columns_of_gaps_warn(msa):
    sparse = msa.copy()
    sparse[:-10, ::3] = 20
    with pytest.warns(rlscontact.AlignmentWarning, match="17 of these 50 columns .* query"):
        rlscontact.predict(sparse, refine=True)


def test_the_estimate_covers_it_and_is_the_limit():
    codes = family(30, 200)
    plain, needed = (rlscontact.estimate(codes, refine=r).peak_memory for r in (False, True))
    assert needed > plain + 200 * 200 * 100
    assert refined(codes, max_memory=needed).parameters["refine"]
    with pytest.raises(MemoryError, match="refine=False"):
        refined(codes, max_memory=needed - 1)


def test_it_can_be_cancelled_while_refining():
    def stop(stage, fraction):
        if stage == "refine":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        refined(family(8, 600), progress=stop, threads=1)


def test_it_is_more_precise_on_a_real_family(data):
    msa, structure = data / "pfam/PF00014.fasta.gz", data / "pfam/PF00014_5PTI_A.cif.gz"
    before, after = (
        rlscontact.evaluate(p, structure).precision("L")
        for p in (predict_quietly(msa), refined(msa))
    )
    assert after > before + 0.1
