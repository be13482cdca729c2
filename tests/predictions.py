"""Predictions with made-up scores, for the tests of everything that follows the scores."""

import numpy as np

from rlscontact import Prediction

LETTERS = {"protein": "ARNDCQEGHILKMFPSTWYV-", "rna": "ACGU-"}


def random_sequence(length, seed=0, alphabet="protein"):
    return "".join(np.random.default_rng(seed).choice(list(LETTERS[alphabet][:-1]), length))


def profile_of(sequence, alphabet="protein", share=0.6):
    """Columns that hold their own letter at `share`, and all letters evenly otherwise."""
    letters = LETTERS[alphabet]
    profile = np.full((len(sequence), len(letters)), (1 - share) / (len(letters) - 1))
    profile[:, -1] = 0
    profile[np.arange(len(sequence)), [letters.find(letter) for letter in sequence]] += share
    return profile


def made_up(length=12, seed=0, **fields):
    length = len(fields["sequence"]) if "sequence" in fields else length
    alphabet = fields.get("alphabet", "protein")
    sequence = fields.get("sequence", random_sequence(length, seed, alphabet))
    upper = np.triu(np.random.default_rng(seed).normal(size=(length, length)), 1)
    defaults = {
        "scores": upper + upper.T,
        "raw_scores": np.abs(upper + upper.T),
        "weights": [1, 0.5, 0.5, 0],
        "meff": 2,
        "solver": "ldlt",
        "positions": np.arange(1, length + 1),
        "sequence": sequence,
        "chains": ["A"] * length,
        "alphabet": alphabet,
        "profile": profile_of(sequence, alphabet),
        "query_name": "query",
        "has_query": True,
        "source": "family.a3m",
        "parameters": {"weighting": "k3", "threshold": 0.3, "max_sequences": None},
        "timings": {"solve": 0.25},
    }
    return Prediction(**defaults | fields)


def made_up_complex(**fields):
    """Chain A, numbered 11 to 17, and chain B, numbered 1 to 6."""
    return made_up(
        13, positions=[*range(11, 18), *range(1, 7)], chains=list("AAAAAAABBBBBB"), **fields
    )


def assert_same(actual, expected):
    assert vars(actual).keys() == vars(expected).keys()
    for name, value in vars(expected).items():
        if isinstance(value, np.ndarray):
            array = getattr(actual, name)
            assert (array.dtype, array.shape) == (value.dtype, value.shape), name
            np.testing.assert_array_equal(array, value, name)
        else:
            assert getattr(actual, name) == value, name
