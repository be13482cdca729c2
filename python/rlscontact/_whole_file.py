"""Reading a structure or a saved prediction in one piece, from a path or an open file."""

from __future__ import annotations

import os
from typing import IO, Any

from ._streams import _MAGIC, _decompress, _read, name_of

Source = str | os.PathLike[str] | IO[bytes] | IO[str]


def read_whole(source: Source) -> tuple[bytes, str]:
    """The content, decompressed if need be, and a name for messages."""
    given: Any = source
    if not hasattr(given, "read"):
        with open(os.fspath(given), "rb") as file:
            return read_whole(file)
    name = name_of(given)
    chunks = list(_read(given, name))
    content = b"".join(chunks)
    for magic, codec in _MAGIC.items():
        if content.startswith(magic):
            return b"".join(_decompress(iter(chunks), codec, name)), name
    return content, name
