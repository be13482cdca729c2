"""Seeded random alignments for the tests of the method, and how results are compared."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np

import rlscontact


def family(rows, columns, seed=0, states=20, gaps=0.08):
    """Clusters of relatives at every distance, with uneven columns and runs of gaps."""
    rng = np.random.default_rng(seed)
    profiles = rng.dirichlet(np.full(states, 0.3), columns)

    def draw(count):
        return np.stack([rng.choice(states, count, p=p) for p in profiles], axis=1)

    founders = draw(max(2, rows // 8))
    relatives = founders[rng.integers(len(founders), size=rows)]
    mutated = rng.random((rows, columns)) < rng.uniform(0.05, 0.8, (rows, 1))
    codes = np.where(mutated, draw(rows), relatives).astype(np.uint8)
    for row in codes[1:]:
        start = rng.integers(columns)
        row[start : start + rng.poisson(gaps * columns)] = states
    return codes


def awkward_family(rows=90, columns=13, states=20):
    """Duplicate and empty rows, and columns that never vary, hold only gaps, or mostly gaps."""
    codes = family(rows, columns, seed=5, states=states)
    codes[:, 2] = 1
    codes[:, 5] = states
    codes[rows // 4 :, 7] = states
    codes[10:20] = codes[3]
    codes[[4, 30, -1]] = states
    return codes


def predict_quietly(msa, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rlscontact.ShallowAlignmentWarning)
        return rlscontact.predict(msa, **options)


def assert_close(actual, expected, share=1e-4):
    """To a share of the largest expected value."""
    np.testing.assert_allclose(actual, expected, rtol=0, atol=share * np.max(expected))


def run_python(*arguments, **environment):
    """Returns the output of a fresh interpreter that can import the tests' modules."""
    done = subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parent)} | environment,
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
