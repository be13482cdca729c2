"""Contacts between the chains of real complexes: precision, calibration and time.

Nothing here feeds back into training, apart from the scale and shift that docs/training.md names.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import rlscontact
from common import data_folder, describe_machine, geometric_mean, print_header, print_row, timed
from refine import calibration_error

GAP = 20
BEST = 100
GOALS = {"top 10": 0.75, "top K": 0.42, "calibration error": 0.10, "shuffled": 0.3}
# Releases that refuse a complex take its columns as one chain.
TIME_ONE_CHAIN = """
import sys, time, warnings, numpy, rlscontact
warnings.simplefilter("ignore")
msa = numpy.load(sys.argv[1])["msa"]
start = time.perf_counter()
rlscontact.predict(msa, refine=True)
print(time.perf_counter() - start)
"""


@dataclass
class Complex:
    path: Path
    msa: NDArray[np.uint8]
    first: int  # The length of the first chain.
    distances: NDArray[np.float16]  # Between the chains.

    def predict(self, **options: object) -> rlscontact.Prediction:
        return rlscontact.predict(self.msa, chain_lengths=self.distances.shape, **options)

    def ranked(self, **options: object) -> NDArray[np.float64]:
        """The probability and the truth of each known pair between the chains, best first."""
        p, known = self.predict(**options), ~np.isnan(self.distances)
        scores, probabilities = (
            m[: self.first, self.first :][known] for m in (p.scores, p.probabilities)
        )
        pairs = np.stack([probabilities, self.distances[known] < 8], 1).astype(float)
        return pairs[np.argsort(-scores, kind="stable")]

    def shuffled(self) -> "Complex":
        second = np.random.default_rng(0).permutation(self.msa[:, self.first :])
        return replace(self, msa=np.hstack([self.msa[:, : self.first], second]))

    def half_unpaired(self) -> "Complex":
        """As ColabFold writes: the paired rows, here every other one, and then each chain's."""
        first, second = self.msa.copy(), self.msa.copy()
        first[:, self.first :] = second[:, : self.first] = GAP
        return replace(self, msa=np.vstack([self.msa[::2], first, second]))

    def turned(self) -> "Complex":
        msa = np.roll(self.msa, -self.first, axis=1)
        return Complex(self.path, msa, msa.shape[1] - self.first, self.distances.T)


def complexes() -> Iterator[Complex]:
    for path in sorted((data_folder() / "complexes").glob("*.npz")):
        with np.load(path) as stored:
            first = int(stored["chain_lengths"][0])
            yield Complex(path, stored["msa"], first, stored["distances"][:first, first:])


def summary(label: str, rankings: list[NDArray[np.float64]]) -> list[float]:
    top_k = [pairs[: int(pairs[:, 1].sum()), 1].mean() for pairs in rankings]
    figures = [np.mean([pairs[:10, 1] for pairs in rankings]), np.mean(top_k), np.median(top_k)]
    best = [pairs[:BEST] for pairs in rankings]
    figures.append(np.nan if np.isnan(best[0]).any() else calibration_error(best))
    print_row(label, *(f"{value:.3f}" for value in figures))
    return figures


def print_highest(shuffled: list[NDArray[np.float64]]) -> float:
    highest = [pairs[0, 0] for pairs in shuffled]
    median = float(np.median(highest))
    print(f"\nShuffled, best probability: median {median:.3f}, {max(highest):.3f} at most")
    return median


def accuracy() -> bool:
    print_header(["scores", "top 10", "top K", "median top K", "calibration error"])
    summary("the paper's", [c.ranked() for c in complexes()])
    top_10, top_k, _, error = summary("refined", [c.ranked(refine=True) for c in complexes()])
    shuffled = print_highest([c.shuffled().ranked(refine=True) for c in complexes()])
    return bool(
        top_10 >= GOALS["top 10"]
        and top_k >= GOALS["top K"]
        and error <= GOALS["calibration error"]
        and shuffled <= GOALS["shuffled"]
    )


def variants() -> bool:
    print_header(["alignments", "top 10", "top K", "median top K", "calibration error"])
    options = {"refine": True, "solver": "lowrank"}
    summary("by lowrank", [c.ranked(**options) for c in complexes()])
    summary("and half unpaired", [c.half_unpaired().ranked(**options) for c in complexes()])
    print_highest([c.shuffled().half_unpaired().ranked(**options) for c in complexes()])
    changes = []
    for c in (c for c in complexes() if c.msa.shape[1] <= 500):
        before, after = (one.predict(refine=True).probabilities for one in (c, c.turned()))
        changes.append(np.abs(before - np.roll(after, (c.first, c.first), (0, 1))).max())
    print(f"\nThe chains' order moves a probability by at most {max(changes):.3f}.")
    return True


def speed(peer: str) -> bool:
    describe_machine()
    ratios = []
    for c in complexes():
        command = [peer, "-c", TIME_ONE_CHAIN, c.path]
        theirs = float(subprocess.run(command, capture_output=True, check=True).stdout)
        ratios.append(timed(c.predict, refine=True)[0] / theirs)
    print(f"Time over the peer's: {geometric_mean(ratios):.2f}, at most {max(ratios):.2f}")
    return geometric_mean(ratios) <= 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["accuracy", "variants", "speed"])
    parser.add_argument("--peer", default=sys.executable, help="a Python with another release")
    args = parser.parse_args()
    parts = {"accuracy": accuracy, "variants": variants, "speed": lambda: speed(args.peer)}
    sys.exit(0 if parts[args.part]() else "A goal was missed")


if __name__ == "__main__":
    main()
