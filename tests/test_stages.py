"""Each stage on its own."""

import numpy as np
import pytest

import reference
import rlscontact
from families import assert_close, awkward_family, family, predict_quietly


@pytest.mark.parametrize(("alphabet", "states"), [("protein", 20), ("rna", 4)])
@pytest.mark.parametrize("options", [{}, {"pseudocount": 0}, {"zero_diagonal_blocks": False}])
def test_covariance(alphabet, states, options):
    msa = awkward_family(states=states)
    weights = reference.sequence_weights(msa, states, "hamming")
    s = rlscontact.covariance(msa, alphabet=alphabet, weighting="hamming", **options)
    assert_close(s, reference.covariance(msa, weights, states, **options), 1e-12)
    assert np.array_equal(s, s.T)


@pytest.mark.parametrize("side", [1, 5, 47, 48, 49, 192, 193, 431])
@pytest.mark.parametrize(("kind", "share"), [(np.float32, 1e-4), (np.float64, 1e-9)])
@pytest.mark.parametrize("eta", [1, 1e-5])
def test_regularized_inverse_of_an_indefinite_matrix(side, kind, share, eta):
    noise = np.random.default_rng(side).normal(size=(side, side))
    s = ((noise + noise.T) / np.sqrt(side)).astype(kind)
    theta = rlscontact.regularized_inverse(s, eta)
    expected = reference.regularized_inverse(s.astype(float), eta)
    assert theta.dtype == kind
    np.testing.assert_allclose(theta, expected, rtol=0, atol=share * np.abs(expected).max())
    assert np.array_equal(theta, theta.T)


def test_a_singular_covariance_at_a_tiny_regularization():
    options = {"pseudocount": 0, "zero_diagonal_blocks": False, "regularization": 1e-6}
    msa = family(21, 30)
    expected = reference.predict(msa, **options)[2]
    for solver in ("ldlt", "dual"):
        assert_close(predict_quietly(msa, solver=solver, **options).scores, expected)


@pytest.mark.parametrize("norm", ["l1", "l2"])
def test_the_stages_compose_to_predict(norm):
    msa = family(150, 17)
    eta = 1000 / rlscontact.sequence_weights(msa).sum()
    theta = rlscontact.regularized_inverse(rlscontact.covariance(msa), eta)
    raw = rlscontact.block_norms(theta, norm=norm)
    assert_close(raw, reference.block_norms(theta, norm=norm), 1e-12)
    assert_close(rlscontact.apc(raw), predict_quietly(msa, norm=norm).scores)


def test_apc_ignores_the_diagonal_and_needs_no_symmetry():
    p = np.random.default_rng(0).random((9, 9))
    assert_close(rlscontact.apc(p), reference.apc(p), 1e-12)
    assert_close(rlscontact.apc(p.T), reference.apc(p).T, 1e-12)
    assert rlscontact.apc([[7]]).tolist() == [[0]]
    assert not rlscontact.apc(np.zeros((4, 4))).any()


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        ("regularized_inverse", (np.eye(3), 0), "eta must be finite and above 0, not 0"),
        ("regularized_inverse", (np.eye(3), np.nan), "eta must be finite"),
        ("regularized_inverse", (np.eye(3), 1e-30), "too small to solve accurately"),
        ("regularized_inverse", (np.ones((2, 3)), 1), r"must be square.*\(2, 3\)"),
        ("regularized_inverse", (np.tri(3), 1), r"symmetric, but S\[1, 0\] differs"),
        ("regularized_inverse", (np.diag([1, np.inf]), 1), r"S\[1, 1\] must be finite"),
        ("regularized_inverse", (np.zeros((0, 0)), 1), "S is empty"),
        ("block_norms", (np.eye(30),), "must be a multiple of 20, not 30"),
        ("apc", (np.ones(3),), "must be square"),
        ("apc", (np.full((2, 2), np.nan),), r"P\[0, 0\] must be finite"),
    ],
)
def test_bad_matrices(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(rlscontact, function)(*arguments)
