"""How long a job takes to stop, from a signal to the KeyboardInterrupt in its caller.

Usage: python bench/interrupt.py
Each job runs once to its end, and is then interrupted at evenly spaced moments.
"""

import io
import signal
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

import rlscontact
from common import describe_machine, print_header, print_row, timed

MOMENTS = 8


def random_rows(rows: int, columns: int) -> NDArray[np.uint8]:
    return np.random.default_rng(0).integers(20, size=(rows, columns), dtype=np.uint8)


def jobs() -> Iterator[tuple[str, Callable[[], object]]]:
    text = (b">name\n" + b"MKVLAEWDRS" * 30 + b"\n") * 2_000_000
    yield "reading 600 MB", lambda: rlscontact.read_alignment(io.BytesIO(text))
    for rows, columns, options in [
        (100_000, 200, {}),
        (10_000, 500, {"solver": "ldlt"}),
        (2_000, 3_000, {"solver": "dual"}),
        (500, 1_500, {"refine": True}),
    ]:
        name = ", ".join([f"{rows:,} x {columns:,}", *(f"{k}={v}" for k, v in options.items())])
        yield name, partial(rlscontact.predict, random_rows(rows, columns), **options)
    s = rlscontact.covariance(random_rows(500, 400))
    yield "regularized_inverse, side 8,000", partial(rlscontact.regularized_inverse, s, 1)


def delay(job: Callable[[], object], moment: float) -> float | None:
    """None if the job ended first."""
    due = time.perf_counter() + moment
    try:
        signal.setitimer(signal.ITIMER_REAL, moment)
        job()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        return time.perf_counter() - due
    return None


def main() -> None:
    describe_machine()
    signal.signal(signal.SIGALRM, signal.default_int_handler)  # A Ctrl-C that is on time.
    print_header(["job", "whole job, s", "interrupts", "median delay, s", "longest delay, s"])
    for name, job in jobs():
        whole = timed(job)[0]
        tries = (delay(job, whole * (k + 0.5) / MOMENTS) for k in range(MOMENTS))
        delays = [seconds for seconds in tries if seconds is not None]
        median = statistics.median(delays)
        print_row(name, f"{whole:.1f}", len(delays), f"{median:.2f}", f"{max(delays):.2f}")


if __name__ == "__main__":
    main()
