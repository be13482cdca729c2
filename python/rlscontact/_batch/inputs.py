"""From the command line's files and folders to families, each with a name for its result."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._write.destination import _COMPRESSORS, suffix_of

SUFFIXES = (
    *("a2m", "a3m", "afa", "aln", "clustal", "clw", "fa", "faa", "fas", "fasta", "fna"),
    *("mfa", "msa", "psicov", "sth", "stk", "sto", "stockholm"),
)


class Family(NamedTuple):
    name: str  # As the user would write it.
    key: str  # The same however it was written. Two links to one file stay two families.
    relative: str  # Its place below the folder that was given.


class Search:
    """Finds the families, in order and once each."""

    def __init__(self, arguments: Iterable[str], output: str) -> None:
        self.families: dict[str, Family] = {}
        self.passed_over = 0
        self._output = os.path.realpath(output)
        for argument in arguments:
            if not os.path.isdir(argument):
                self._add(argument, os.path.basename(argument))
                continue
            relatives = list(self._walk(argument))
            if not relatives:
                raise ValueError(
                    f"{argument} holds no file that ends in .{', .'.join(SUFFIXES)}; "
                    "name other files themselves"
                )
            for relative in relatives:
                self._add(os.path.join(argument, relative), relative)

    def _add(self, name: str, relative: str) -> None:
        folder, file = os.path.split(name)
        key = os.path.join(os.path.realpath(folder), file)
        self.families.setdefault(key, Family(name, key, relative))

    def _walk(self, top: str) -> Iterator[str]:
        seen = {self._output, os.path.realpath(top)}
        unreadable: list[OSError] = []
        for folder, folders, files in os.walk(top, onerror=unreadable.append, followlinks=True):
            below = [name for name in sorted(folders) if not name.startswith(".")]
            folders.clear()
            for name in below:
                if (real := os.path.realpath(os.path.join(folder, name))) not in seen:
                    seen.add(real)
                    folders.append(name)
            place = os.path.relpath(folder, top)
            for name in sorted(name for name in files if not name.startswith(".")):
                if suffix_of(name) in SUFFIXES:
                    yield os.path.normpath(os.path.join(place, name))
                else:
                    self.passed_over += 1
        for error in unreadable:  # Each fails in its turn, by name.
            yield os.path.relpath(error.filename, top)


def result_stems(families: Iterable[Family]) -> Iterator[tuple[Family, str]]:
    """The file's name without its suffix. Namesakes keep the folders or suffixes that differ."""
    namesakes = defaultdict(list)
    for family in families:
        namesakes[_stem(family.relative).casefold()].append(family)
    for group in namesakes.values():
        if len(group) == 1:
            yield group[0], _stem(group[0].relative)
            continue
        names = [family.relative for family in group]
        if len(set(names)) < len(names):
            common = os.path.commonpath([os.path.dirname(family.key) for family in group])
            names = [os.path.relpath(family.key, common) for family in group]
        for shorten in (_stem, _uncompressed, str):
            stems = [shorten(name) for name in names]
            if len(set(stems)) == len(stems):
                break
        yield from zip(group, stems, strict=True)


def _uncompressed(name: str) -> str:
    stem, suffix = os.path.splitext(name)
    return stem if suffix.lower() in _COMPRESSORS else name


def _stem(name: str) -> str:
    name = _uncompressed(name)
    return os.path.splitext(name)[0] if suffix_of(name) in (*SUFFIXES, "txt") else name
