"""What the benchmarks share: the real families, timing, and Markdown tables."""

import gzip
import os
import platform
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import rlscontact

Result = TypeVar("Result")
MIB = 2**20

warnings.simplefilter("ignore", rlscontact.AlignmentWarning)


def data_folder() -> Path:
    folder = os.environ.get("RLSCONTACT_DATA")
    if not folder or not Path(folder).is_dir():
        sys.exit("set RLSCONTACT_DATA to the folder of real alignments (see CONTRIBUTING.md)")
    return Path(folder)


def benchmark_families() -> dict[str, Path]:
    paths = sorted((data_folder() / "benchmark").glob("*.aln.gz"))
    return {path.name.split(".")[0]: path for path in paths}


def with_query_first(family: Path, folder: Path) -> Path:
    """Writes a family uncompressed, after its target's sequence, which FreeContact needs first."""
    name = family.name.split(".")[0]
    lines = family.with_name(f"{name}.fasta").read_bytes().splitlines()
    path = folder / f"{name}.aln"
    path.write_bytes(b"".join(lines[1:]) + b"\n" + gzip.decompress(family.read_bytes()))
    return path


def timed(work: Callable[..., Result], *arguments: Any, **options: Any) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work(*arguments, **options)
    return time.perf_counter() - start, result


def best_times(calls: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The calls take turns, so that a slow spell of the machine hits them alike."""
    rounds = [[timed(call)[0] for call in calls] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def geometric_mean(values: Iterable[float]) -> float:
    return statistics.geometric_mean(values)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(names: Sequence[str]) -> None:
    print()
    print_row(*names)
    print("|" + "---|" * len(names))


def describe_machine() -> None:
    name = platform.processor()
    if (info := Path("/proc/cpuinfo")).exists():
        models = [line for line in info.read_text().splitlines() if line.startswith("model name")]
        name = models[0].split(": ")[1] if models else name
    print(f"{name}, {os.cpu_count()} cores, rlscontact at {rlscontact.simd_level()}")
