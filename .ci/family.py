"""One family on which every way of building must agree with the development build.

make FOLDER               write the family and its prediction
compare FOLDER            check the table of examples/cpp, from standard input
predict FOLDER [LEVEL]    check the installed package, and the instruction set that it chooses
real                      check the installed package on a real family, if RLSCONTACT_DATA is set
"""

import os
import sys
from pathlib import Path

import numpy as np

import rlscontact

CHECKOUT = Path(__file__).resolve().parents[1]


def assert_close(actual: np.ndarray, expected: np.ndarray) -> None:
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-4 * np.abs(expected).max())


def make(folder: str) -> None:
    sys.path.insert(0, str(CHECKOUT / "examples"))
    from simulate import simulate

    path = Path(folder, "family.fasta")
    simulate(length=40, depth=600).write_fasta(path)
    path.write_text(path.read_text().replace(">query", ">query/11-50"))
    rlscontact.predict(path).write(Path(folder, "family.npz"))


def compare(folder: str) -> None:
    table = np.loadtxt(sys.stdin, ndmin=2)
    expected = rlscontact.load(Path(folder, "family.npz")).top("L")
    np.testing.assert_array_equal(table[:, :2].T, [expected["i"], expected["j"]])
    assert_close(table[:, 2], expected["score"])
    assert_close(table[:, 3], expected["probability"])
    print(f"The C++ program and Python agree on {len(expected)} contacts")


def predict(folder: str, level: str | None = None) -> None:
    assert CHECKOUT not in Path(rlscontact.__file__).parents, "this is the development build"
    assert level in (None, rlscontact.simd_level()), rlscontact.simd_level()
    expected = rlscontact.load(Path(folder, "family.npz"))
    for solver in ("ldlt", "dual"):
        prediction = rlscontact.predict(Path(folder, "family.fasta"), solver=solver, threads=2)
        assert_close(prediction.weights, expected.weights)
        assert_close(prediction.scores, expected.scores)
    print(f"Both solvers are right with {rlscontact.simd_level()}")


def real() -> None:
    if not (data := os.environ.get("RLSCONTACT_DATA")):
        print("No real family: RLSCONTACT_DATA is not set")
        return
    reference = min(Path(data, "expected").glob("*.npz"))
    prediction = rlscontact.predict(Path(data, "benchmark", f"{reference.stem}.aln.gz"))
    assert_close(prediction.scores, np.load(reference)["k3_scores"])
    print(f"{reference.stem} matches its float64 reference with {rlscontact.simd_level()}")


if __name__ == "__main__":
    {step.__name__: step for step in (make, compare, predict, real)}[sys.argv[1]](*sys.argv[2:])
