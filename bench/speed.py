"""File to scores on the benchmark families, in one run with FreeContact on OpenBLAS.

On Debian: apt-get install freecontact libopenblas0-openmp. With RLSCONTACT_SIMD=avx2 both sides are
held to AVX2. The tools take turns, and each keeps its best time.

`predict` is timed in a running interpreter, so FreeContact's start-up is subtracted from its time
for that ratio. The last ratio compares whole commands, with both start-ups.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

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
    return timed(subprocess.run, command, env=environment, stdout=subprocess.DEVNULL, check=True)[0]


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

    totals = StageTotals()
    ratios, command_ratios, times = {}, [], []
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
            peer = min(theirs) - start_up
            totals.add(path, prediction, seconds)
            times.append((seconds, peer))
            ratios[name] = peer / seconds
            command_ratios.append(min(theirs) / min(commands))
            size = len(prediction.sequence), len(prediction.weights), prediction.solver
            print_row(name, *size, f"{seconds:.3f}", f"{peer:.3f}", f"{ratios[name]:.1f}")

    totals.report(threads)
    our_times, peer_times = zip(*times, strict=True)
    worst = min(ratios, key=ratios.__getitem__)
    print(
        f"\nGeometric means: {geometric_mean(our_times):.3f} s against "
        f"{geometric_mean(peer_times):.3f} s, {geometric_mean(ratios.values()):.2f} times as fast; "
        f"least {ratios[worst]:.2f} ({worst}), most {max(ratios.values()):.2f}."
        f"\n{sum(t < 1 for t in our_times)} of {len(times)} take under a second; the longest takes "
        f"{max(our_times):.2f} s.\nWhole commands: {geometric_mean(command_ratios):.2f} times as "
        f"fast; least {min(command_ratios):.2f}."
    )


if __name__ == "__main__":
    main()
