"""File to scores on the benchmark families, in one run with FreeContact on OpenBLAS.

On Debian: apt-get install freecontact libopenblas0-openmp. With RLSCONTACT_SIMD=avx2 both sides are
held to AVX2. The tools take turns, and each keeps its best time.

`predict` is timed in a running interpreter and FreeContact as a process. Two more ratios treat
start-up alike: one subtracts FreeContact's, and one times our whole command too.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import rlscontact
from common import (
    benchmark_families,
    describe_machine,
    geometric_mean,
    print_header,
    print_row,
    timed,
    with_query_first,
)
from stages import StageTotals

OPENBLAS_KERNELS = {"avx512": "SkylakeX", "avx2": "Haswell", "baseline": "Nehalem"}


def check_freecontact() -> None:
    program = shutil.which("freecontact")
    if program is None or b"libopenblas" not in subprocess.check_output(["ldd", program]):
        sys.exit("this needs FreeContact on OpenBLAS: install freecontact and libopenblas0-openmp")


def freecontact_seconds(path: Path, threads: int) -> float:
    environment = os.environ | {
        "OPENBLAS_CORETYPE": OPENBLAS_KERNELS[rlscontact.simd_level()],
        "OMP_NUM_THREADS": str(threads),
    }
    command = ["freecontact", "-a", str(threads), "-f", str(path)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return timed(subprocess.run, command, env=environment, check=True, **quiet)[0]


def freecontact_start_up(folder: Path, threads: int) -> float:
    tiny = folder / "tiny.aln"
    tiny.write_text("ACDEFG\nACDEFH\nKCDLFG\n")
    return min(freecontact_seconds(tiny, threads) for _ in range(5))


def command_seconds(path: Path, threads: int) -> float:
    command = [sys.executable, "-m", "rlscontact", "predict", path, "-q", f"--threads={threads}"]
    return timed(subprocess.run, command, stdout=subprocess.DEVNULL, check=True)[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=2)
    arguments = parser.parse_args()
    threads = arguments.threads
    check_freecontact()
    describe_machine()

    totals = StageTotals(threads)
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        start_up = freecontact_start_up(Path(folder), threads)
        print(f"FreeContact starts in {start_up:.3f} s.")
        print_header(["family", "L", "M", "solver", "predict, s", "FreeContact, s", "ratio"])
        for name, family in benchmark_families().items():
            path = with_query_first(family, Path(folder))
            ours, theirs, commands = [], [], []
            for _ in range(arguments.repeats):
                theirs.append(freecontact_seconds(path, threads))
                ours.append(timed(rlscontact.predict, path, threads=threads))
                commands.append(command_seconds(path, threads))
            seconds, prediction = min(ours, key=lambda run: run[0])
            peer = min(theirs)
            totals.add(path, prediction, seconds)
            times[name] = (seconds, peer, min(commands))
            solver = prediction.solver + ", double" * prediction.parameters["double_precision"]
            size = len(prediction.sequence), len(prediction.weights)
            print_row(name, *size, solver, f"{seconds:.3f}", f"{peer:.3f}", f"{peer / seconds:.1f}")

    totals.report()
    ours, theirs, commands = np.array(list(times.values())).T
    print_header(["times FreeContact's speed", "geometric mean", "least", "most"])
    for label, ratios in {
        "predict": theirs / ours,
        "predict, without FreeContact's start-up": (theirs - start_up) / ours,
        "the whole command": theirs / commands,
    }.items():
        least = f"{ratios.min():.2f} ({list(times)[ratios.argmin()]})"
        print_row(label, f"{geometric_mean(ratios):.2f}", least, f"{ratios.max():.2f}")
    print(
        f"\nGeometric means: {geometric_mean(ours):.3f} s against {geometric_mean(theirs):.3f} s. "
        f"{sum(ours < 1)} of {len(ours)} take under a second, and the longest {max(ours):.2f} s."
    )


if __name__ == "__main__":
    main()
