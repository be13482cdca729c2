"""The loop behind `predict_many`."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

from .._alignment import read_alignment
from .._prediction import Prediction
from .._read_options import Choices
from .._streams import printable
from .._warnings import warn
from .._write.destination import is_path
from .flow import outcomes
from .pools import DaskClient, open_pool
from .progress import Counter
from .settings import Settings
from .task import File, Outcome, Predict, Task, attempt, named


def predictions(
    msas: Iterable[Any],
    settings: Settings,
    executor: Executor | DaskClient | None,
    progress: bool | Callable[[str, float], object],
) -> Generator[Prediction | Exception, None, None]:
    count = len(msas) if isinstance(msas, Sized) else None
    results = outcomes(open_pool(executor, settings, count), _work(msas, settings), ordered=True)
    with closing(Counter(count, progress)) as counter, closing(results):
        for name, outcome in results:
            counter.add(failed=outcome.error is not None)
            for advice in outcome.warnings:
                warn(str(named(advice, name)), type(advice))
            yield outcome.value if outcome.error is None else named(outcome.error, name)


def _work(msas: Iterable[Any], settings: Settings) -> Iterator[tuple[str, Task | Outcome]]:
    reading = {name: settings.options.get(name) for name in Choices._fields}
    for index, msa in enumerate(msas):
        if is_path(msa):
            name = os.fsdecode(msa)
            yield printable(name), Predict(File.at(name), settings.options)
            continue
        # Open files and other libraries' objects cannot travel, so they are read here.
        name = f"msas[{index}]"
        read = attempt(lambda source: read_alignment(source, **reading), msa)
        for advice in read.warnings:
            warn(str(named(advice, name)), type(advice))
        task = Predict(read.value, settings.options)
        yield name, task if read.error is None else Outcome(error=read.error)
