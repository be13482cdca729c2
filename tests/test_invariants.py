"""Seeded property tests of what the method must not depend on."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from families import assert_close, family, predict_quietly

seeds = st.integers(0, 2**32)
families = st.builds(family, st.integers(20, 150), st.integers(6, 30), seeds)
solvers = st.sampled_from(["ldlt", "dual"])
few = settings(max_examples=25)


@few
@given(families, seeds, solvers, st.sampled_from(["k3", "hamming"]))
def test_the_order_of_rows_changes_no_bit(msa, seed, solver, weighting):
    order = np.random.default_rng(seed).permutation(len(msa))
    before = predict_quietly(msa, solver=solver, weighting=weighting)
    after = predict_quietly(msa[order], solver=solver, weighting=weighting)
    assert np.array_equal(after.scores, before.scores)
    assert np.array_equal(after.weights, before.weights[order])


@few
@given(families, solvers)
def test_repeating_the_alignment_only_divides_the_weights(msa, solver):
    once = predict_quietly(msa, solver=solver)
    thrice = predict_quietly(np.tile(msa, (3, 1)), solver=solver)
    assert_close(thrice.weights, np.tile(once.weights, 3) / 3, 1e-9)
    assert_close(thrice.scores, once.scores)


@few
@given(families, solvers)
def test_empty_rows_change_nothing(msa, solver):
    padded = np.vstack([msa, np.full_like(msa[:3], 20)])
    result = predict_quietly(padded, solver=solver)
    assert np.array_equal(result.scores, predict_quietly(msa, solver=solver).scores)
    assert not result.weights[-3:].any()


@few
@given(families, solvers)
def test_reversing_the_columns_reverses_the_scores(msa, solver):
    backwards = predict_quietly(msa[:, ::-1], solver=solver)
    assert_close(backwards.scores[::-1, ::-1], predict_quietly(msa, solver=solver).scores)


@few
@given(families, seeds, solvers)
def test_hamming_scores_follow_columns_and_ignore_the_names_of_residues(msa, seed, solver):
    rng = np.random.default_rng(seed)
    order = rng.permutation(msa.shape[1])
    renamed = np.r_[rng.permutation(20), 20].astype(np.uint8)[msa[:, order]]
    before = predict_quietly(msa, solver=solver, weighting="hamming").scores
    after = predict_quietly(renamed, solver=solver, weighting="hamming").scores
    assert_close(after, before[np.ix_(order, order)])


@few
@given(families, st.sampled_from([1000, 30, 0.1]), st.sampled_from([0, 44]), st.booleans())
def test_the_solvers_agree(msa, regularization, pseudocount, zero_diagonal_blocks):
    options = {name: value for name, value in locals().items() if name != "msa"}
    dual = predict_quietly(msa, solver="dual", **options)
    assert_close(dual.scores, predict_quietly(msa, solver="ldlt", **options).scores)
