"""Compressing output by the suffix of its name.

Not with gzip.open and its kin. They end the stream after an error too, so that a pipe's reader
takes a part for the whole, and a GzipFile that could not be closed prints a traceback later.
"""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, cast

_GZIP_HEADER = 16 + 15  # zlib's code for gzip's framing and the largest window.

# The module, the name of its compressor, and that one's arguments.
COMPRESSORS: dict[str, tuple[str, str, dict[str, int]]] = {
    ".gz": ("zlib", "compressobj", {"wbits": _GZIP_HEADER}),
    ".bz2": ("bz2", "BZ2Compressor", {}),
    ".xz": ("lzma", "LZMACompressor", {}),
}


class _Compressing:
    def __init__(self, file: IO[bytes], compressor: Any) -> None:
        self._file, self._compressor = file, compressor
        self.flush = file.flush

    def write(self, data: bytes) -> int:
        self._file.write(self._compressor.compress(data))
        return memoryview(data).nbytes


@contextmanager
def compressed(file: IO[bytes], path: str) -> Iterator[IO[bytes]]:
    """`file`, or something with `write` and `flush` that compresses into it."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in COMPRESSORS:
        yield file
        return
    module, name, arguments = COMPRESSORS[suffix]
    compressor = getattr(importlib.import_module(module), name)(**arguments)
    yield cast("IO[bytes]", _Compressing(file, compressor))
    file.write(compressor.flush())
