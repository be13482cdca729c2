"""The method in plain float64 NumPy, written for clarity: the oracle for the C++ library."""

import re
from functools import cache
from pathlib import Path

import numpy as np

DEFAULTS = {
    20: {"weighting": "k3", "hamming": 0.62, "regularization": 1000, "pseudocount": 44},
    4: {"weighting": "hamming", "hamming": 0.9, "regularization": 10, "pseudocount": 44 * 5 / 21},
}


@cache
def blosum90():
    """The joint frequencies. They are data, so they come from the one place that holds them."""
    header = Path(__file__).parents[1] / "cpp/src/weights/blosum90.hpp"
    q = np.zeros((20, 20))
    q[np.tril_indices(20)] = [float(x) for x in re.findall(r"\d\.\d+e-\d", header.read_text())]
    return q + np.tril(q, -1).T


def k3_similarities(msa):
    q = blosum90()
    b = np.zeros((21, 21))
    b[:20, :20] = q / np.sqrt(np.outer(np.diag(q), np.diag(q)))
    kernel = np.zeros((len(msa), len(msa)))
    for p, row in enumerate(msa):
        columns = windows = b[row, msa]
        for width in range(1, 11):
            kernel[p] += windows.sum(axis=1)
            windows = windows[:, :-1] * columns[:, width:]
    norms = np.sqrt(np.diag(kernel))
    return kernel / np.maximum(np.outer(norms, norms), 1e-300)


def sequence_weights(msa, states=20, weighting=None, threshold=None):
    filled = (msa != states).any(axis=1)
    if weighting is None:
        weighting = DEFAULTS[states]["weighting"]
    if not isinstance(weighting, str):
        return np.where(filled, weighting, 0.0)
    if weighting == "k3":
        similar = k3_similarities(msa)
        totals = (similar * (similar > (0.3 if threshold is None else threshold))).sum(axis=1)
    elif weighting == "hamming":
        limit = DEFAULTS[states]["hamming"] if threshold is None else threshold
        totals = np.array([((msa == row).mean(axis=1) > limit).sum() for row in msa])
    else:
        totals = np.ones(len(msa))
    return np.where(filled, 1 / np.maximum(totals, 1e-300), 0.0)


def covariance(msa, weights, states=20, pseudocount=None, zero_diagonal_blocks=True):
    if pseudocount is None:
        pseudocount = DEFAULTS[states]["pseudocount"]
    x = np.eye(states + 1)[msa][:, :, :states].reshape(len(msa), -1)
    total = pseudocount + weights.sum()
    single = (pseudocount / (states + 1) + weights @ x) / total
    pair = (pseudocount / (states + 1) ** 2 + (x.T * weights) @ x) / total
    s = pair - np.outer(single, single)
    for start in range(0, len(s), states):
        block = slice(start, start + states)
        f = single[block]
        s[block, block] = (
            np.diag(f - f * f) if zero_diagonal_blocks else np.diag(f) - np.outer(f, f)
        )
    return s


def regularized_inverse(s, eta):
    values, vectors = np.linalg.eigh(s)
    return (vectors * (values / (values**2 + eta))) @ vectors.T


def block_norms(theta, states=20, norm="l1"):
    length = len(theta) // states
    blocks = theta.reshape(length, states, length, states)
    p = np.abs(blocks).sum(axis=(1, 3)) if norm == "l1" else np.sqrt((blocks**2).sum(axis=(1, 3)))
    np.fill_diagonal(p, 0)
    return p


def apc(p):
    off = ~np.eye(len(p), dtype=bool)
    rows = p.mean(axis=1, where=off)
    columns = p.mean(axis=0, where=off)
    return (p - np.outer(rows, columns) / p.mean(where=off)) * off


def predict(
    msa,
    alphabet="protein",
    weighting=None,
    threshold=None,
    regularization=None,
    pseudocount=None,
    zero_diagonal_blocks=True,
    norm="l1",
):
    """Returns the weights, the raw scores and the corrected scores."""
    states = 20 if alphabet == "protein" else 4
    weights = sequence_weights(msa, states, weighting, threshold)
    s = covariance(msa, weights, states, pseudocount, zero_diagonal_blocks)
    eta = (regularization or DEFAULTS[states]["regularization"]) / weights.sum()
    raw = block_norms(regularized_inverse(s, eta), states, norm)
    return weights, raw, apc(raw)
