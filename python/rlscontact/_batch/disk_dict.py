"""Dicts in temporary files, so that memory does not grow with the number of families."""

from __future__ import annotations

import pickle
import weakref
from collections.abc import Iterator, Mapping, MutableMapping
from typing import Any, TypeVar

_Value = TypeVar("_Value")

_CACHE_KIB = 64  # A smaller dict never reaches the disk.


def disk_dict() -> MutableMapping[str, Any]:
    """An empty mapping that keeps its keys in the order of their arrival, and copies its values."""
    try:
        return _Database()
    except ImportError:  # Python can be built without SQLite.
        return {}


def sorted_items(mapping: Mapping[str, _Value]) -> Iterator[tuple[str, _Value]]:
    keys = mapping.keys_by("key") if isinstance(mapping, _Database) else sorted(mapping)
    return ((key, mapping[key]) for key in keys)


def _encoded(key: str) -> bytes:
    """Sorts as the string does, and can hold a file name that is no UTF-8."""
    return key.encode(errors="surrogatepass")


class _Database(MutableMapping[str, Any]):
    def __init__(self) -> None:
        import sqlite3

        # With no name, SQLite uses a file that vanishes even if the process is killed.
        self._connection = sqlite3.connect("", isolation_level=None, check_same_thread=False)
        self._error = sqlite3.Error
        weakref.finalize(self, self._connection.close)
        self._run(f"PRAGMA cache_size = -{_CACHE_KIB}")
        self._run("PRAGMA journal_mode = OFF")
        self._run("CREATE TABLE items (key BLOB PRIMARY KEY, value BLOB)")

    def _rows(self, statement: str, *values: bytes) -> Iterator[Any]:
        try:
            yield from self._connection.execute(statement, values)
        except self._error as error:
            raise OSError(
                f"the list of families cannot be kept in a temporary file ({error}); "
                "set TMPDIR to a folder with free space"
            ) from None

    def _run(self, statement: str, *values: bytes) -> list[Any]:
        return list(self._rows(statement, *values))

    def __getitem__(self, key: str) -> Any:
        for (value,) in self._run("SELECT value FROM items WHERE key = ?", _encoded(key)):
            return pickle.loads(value)
        raise KeyError(key)

    def __setitem__(self, key: str, value: Any) -> None:
        change = "UPDATE items SET value = ? WHERE key = ?"  # Unlike REPLACE, it keeps the order.
        add = "INSERT INTO items (value, key) VALUES (?, ?)"
        self._run(change if key in self else add, pickle.dumps(value), _encoded(key))

    def __delitem__(self, key: str) -> None:
        if key not in self:
            raise KeyError(key)
        self._run("DELETE FROM items WHERE key = ?", _encoded(key))

    def __len__(self) -> int:
        return int(self._run("SELECT count(*) FROM items")[0][0])

    def __iter__(self) -> Iterator[str]:
        return self.keys_by("rowid")

    def keys_by(self, column: str) -> Iterator[str]:
        for (key,) in self._rows(f"SELECT key FROM items ORDER BY {column}"):
            yield key.decode(errors="surrogatepass")
