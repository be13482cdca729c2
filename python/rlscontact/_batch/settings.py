"""A batch's options, checked once, and split into what shapes a result and what it may use."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

import numpy as np

from .._core import AlignmentError, default_threads
from .._options import _count
from .._predict import estimate
from .._read_options import Choices, _integer
from .task import attempt


class Settings(NamedTuple):
    options: dict[str, Any]  # Those of `predict`, without the two below.
    threads: int | None
    max_memory: int | None
    jobs: int | None

    @classmethod
    def checked(cls, given: dict[str, Any], jobs: int | None) -> Settings:
        """Raise what `predict` would raise for these options, whatever the family."""
        options = dict(given)
        threads, memory = options.pop("threads", None), options.pop("max_memory", None)
        reading = Choices(*(options.pop(name, None) for name in Choices._fields)).checked()
        _rehearse(options | {"threads": threads}, reading.alphabet)
        options |= {name: value for name, value in reading._asdict().items() if value is not None}
        return cls(
            options,
            None if threads is None else _count("threads", threads),
            None if memory is None else _count("max_memory", memory),
            None if jobs is None else _integer("jobs", jobs, 1),
        )


def _stand_in(rows: int) -> Any:
    """An alignment that suits either alphabet."""
    return (np.arange(rows * 32).reshape(rows, 32) % 7 % 4).astype(np.uint8)


def _rehearse(options: dict[str, Any], alphabet: str | None) -> None:
    """Ranges are checked in the core, so plan a small job there."""
    weights = np.size(options.get("weighting", 0))
    rows = weights if weights > 1 else 64
    error = attempt(lambda: estimate(_stand_in(rows), alphabet=alphabet, **options)).error
    if error is not None and not isinstance(error, AlignmentError):
        raise error


def usable_cores() -> int:
    """The threads that one call of `predict` would take."""
    affinity = getattr(os, "sched_getaffinity", None)
    return default_threads(len(affinity(0)) if affinity else os.cpu_count() or 1)


def available_memory() -> int:
    return estimate(_stand_in(2), threads=1).memory_limit
