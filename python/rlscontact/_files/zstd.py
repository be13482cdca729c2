"""zstd: from the standard library since Python 3.14, and before that from the zstandard package."""

import sys
from importlib import import_module
from typing import Any

from .._extras import require

_SLICE = 512  # Of input. It unpacks to 16 MiB at most.


def compressor() -> Any:
    if sys.version_info >= (3, 14):
        zstd = import_module("compression.zstd")
        return zstd.ZstdCompressor(options={zstd.CompressionParameter.checksum_flag: 1})
    require("zstd")
    return import_module("zstandard").ZstdCompressor(write_checksum=True).compressobj()


def decompressor(name: str) -> Any:
    if sys.version_info >= (3, 14):
        return import_module("compression.zstd").ZstdDecompressor()
    require("zstd", f"{name}: reading data that is compressed with zstd")
    return _Bounded(import_module("zstandard").ZstdDecompressor().decompressobj())


class _Bounded:
    """Acts like zlib's object. zstandard's cannot bound its output, so it gets little input."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self.eof = False
        self.unconsumed_tail = memoryview(b"")
        self.unused_data = b""

    def decompress(self, data: bytes, _most: int) -> bytes:
        self.unconsumed_tail = memoryview(data)[_SLICE:]
        piece: bytes = self._frame.decompress(data[:_SLICE])
        if self._frame.eof:
            self.eof, self.unused_data = True, self._frame.unused_data + self.unconsumed_tail
        return piece
