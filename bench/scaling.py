"""Time and peak memory of large jobs beside their estimates, each in a fresh process (Linux).

Usage: python bench/scaling.py [large] [growth] [giant] [--plot PICTURE]
"""

import argparse
import gc
import multiprocessing
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import rlscontact
from common import MIB, data_folder, describe_machine, print_header, print_row, timed

COLUMNS = ["job", "M", "L", "solver", "seconds", "peak, MiB", "estimate / peak", "process, MiB"]


@dataclass
class Run:
    rows: int
    columns: int
    solver: str
    seconds: float
    peak: int  # What the prediction added to the process.
    process: int
    estimate: int


def resident(field: str) -> int:
    found = re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())
    assert found
    return 1024 * int(found[1])


def measure(msa: Any, options: dict[str, Any]) -> Run:
    reading, alignment = timed(rlscontact.read_alignment, msa)
    gc.collect()
    until_now = resident("VmHWM")
    Path("/proc/self/clear_refs").write_text("5")  # Resets the high-water mark.
    before = resident("VmRSS")
    seconds, prediction = timed(rlscontact.predict, alignment, threads=2, **options)
    peak = resident("VmHWM")
    plan = rlscontact.estimate(alignment, threads=2, **options)
    solver = prediction.solver + (", double" if plan.double_precision else "")
    sizes = peak - before, max(peak, until_now), plan.peak_memory
    return Run(*alignment.codes.shape, solver, reading + seconds, *sizes)


def report(name: str, msa: Any, **options: Any) -> Run:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        run = pool.apply(measure, (msa, options))
    memory = f"{run.peak / MIB:.0f}", f"{run.estimate / run.peak:.2f}", f"{run.process / MIB:.0f}"
    print_row(name, run.rows, run.columns, run.solver, f"{run.seconds:.2f}", *memory)
    return run


def side_by_side(rows: int, columns: int) -> NDArray[np.uint8]:
    """Real families next to each other, each shuffled, and repeated if it is too shallow."""
    rng = np.random.default_rng(0)
    families = [
        np.load(path)["msa"] for path in sorted(data_folder().glob("training/psicov-*.npz"))
    ]
    parts: list[NDArray[np.uint8]] = []
    for family in sorted(families, key=len, reverse=True):
        parts.append(family[np.resize(rng.permutation(len(family)), rows)])
        if sum(part.shape[1] for part in parts) >= columns:
            break
    return np.ascontiguousarray(np.hstack(parts)[:, :columns])


def growth() -> dict[str, list[Run]]:
    """Up to ten times the usual 4,000 rows, and ten times the usual 150 columns."""
    return {
        "rows (150 columns)": [
            report("depth", side_by_side(rows, 150))
            for rows in (1000, 4000, 10_000, 20_000, 40_000)
        ],
        "columns (4,000 rows)": [
            report("length", side_by_side(4000, columns)) for columns in (75, 150, 375, 750, 1500)
        ],
    }


def plot(series: dict[str, list[Run]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.2), layout="constrained")
    axes = figure.subplots(2, 2, sharex="col", sharey="row")
    for (label, runs), (time, memory) in zip(series.items(), axes.T, strict=True):
        sizes = [run.rows if label.startswith("rows") else run.columns for run in runs]
        time.loglog(sizes, [run.seconds for run in runs], "o-", color="#0072B2")
        for size, run in zip(sizes, runs, strict=True):
            time.annotate(run.solver, (size, run.seconds), (0, 7), textcoords="offset points",
                          ha="center", fontsize=8)  # fmt: skip
        memory.loglog(sizes, [r.peak / MIB for r in runs], "o-", color="#0072B2", label="measured")
        memory.loglog(
            sizes, [r.estimate / MIB for r in runs], "--", color="#D55E00", label="estimate"
        )
        memory.set(xlabel=label, xticks=sizes, xticklabels=[f"{size:,}" for size in sizes])
        for panel in (time, memory):
            panel.margins(0.12)
            panel.minorticks_off()
            panel.grid(alpha=0.3)
    axes[0, 0].set(ylabel="seconds on two threads", yticks=[0.1, 0.3, 1, 3, 10])
    axes[1, 0].set(ylabel="peak memory, MiB", yticks=[20, 50, 100, 200])
    for panel in axes[:, 0]:
        panel.yaxis.set_major_formatter("{x:g}")
    axes[1, 0].legend(frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["large", "growth", "giant"])
    parser.add_argument("--plot", type=Path)
    arguments = parser.parse_args()
    describe_machine()
    print_header(COLUMNS)
    runs = []
    if "large" in arguments.parts:
        paths = sorted((data_folder() / "large").iterdir())
        runs += [report(path.name.split(".")[0], path) for path in paths]
    if "growth" in arguments.parts:
        series = growth()
        runs += [run for some in series.values() for run in some]
        if arguments.plot:
            plot(series, arguments.plot)
    if "giant" in arguments.parts:
        runs.append(report("side by side", side_by_side(5000, 3000)))
    if any(run.estimate < run.peak for run in runs):
        sys.exit("an estimate is below its measured peak")


if __name__ == "__main__":
    main()
