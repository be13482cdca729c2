"""A batch's throughput against a loop, and its parent's memory.

Usage: python bench/batch.py [throughput [ROUNDS]] | [memory]
Throughput needs RLSCONTACT_DATA. Memory needs Linux.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from common import MIB, benchmark_families, describe_machine, print_header, print_row, timed

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
from simulate import simulate

# Each way runs in a new interpreter, so that starting it and its workers counts.
SETUP = """
import os, sys, warnings, rlscontact, rlscontact._cli
warnings.simplefilter("ignore")
folder, out = sys.argv[1:]
# Unlike glob.iglob, this never holds all the names.
paths = (entry.path for entry in os.scandir(folder) if not entry.name.startswith("."))
"""
LOOP = "for path in paths: result = rlscontact.predict(path)"
MANY = "for result in rlscontact.predict_many(paths): assert result.meff"
COMMAND = "assert rlscontact._cli.main(['batch', folder, '-o', out, '-q']) == 0"
PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def run(code: str, folder: Path) -> str:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-c", SETUP + code, str(folder), out]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def throughput(folder: Path, rounds: int) -> None:
    """The loop keeps no result, whereas the command writes a file for each."""
    families = benchmark_families().values()
    for path in families:
        (folder / path.name).symlink_to(path.resolve())
    print_header(["round", "loop, families/s", "predict_many / loop", "rlscontact batch / loop"])
    rows = []
    for number in range(1, rounds + 1):
        loop, many, command = (timed(run, code, folder)[0] for code in (LOOP, MANY, COMMAND))
        rows.append([len(families) / loop, loop / many, loop / command])
        print_row(number, *(f"{value:.2f}" for value in rows[-1]))
    print_row("median", *(f"{statistics.median(values):.2f}" for values in zip(*rows, strict=True)))


def memory(folder: Path) -> None:
    family = folder / ".family.fasta"
    simulate(length=12, depth=200).write_fasta(family)
    print_header(["families", "predict_many, MiB", "rlscontact batch, MiB"])
    made = 0
    for count in (100, 1000, 5000, 20_000):
        for number in range(made, count):
            (folder / f"family_{number}.fasta").symlink_to(family)
        made = count
        peaks = (1024 * int(run(f"{code}\n{PEAK}", folder)) for code in (MANY, COMMAND))
        print_row(count, *(f"{peak / MIB:.1f}" for peak in peaks))


def main() -> None:
    describe_machine()
    parts = sys.argv[1:2] or ["throughput", "memory"]
    for part in parts:
        with tempfile.TemporaryDirectory() as folder:
            if part == "throughput":
                throughput(Path(folder), int(sys.argv[2]) if sys.argv[2:] else 3)
            elif part == "memory":
                memory(Path(folder))
            else:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
