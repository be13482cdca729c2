from collections.abc import Callable, Sequence
from typing import ClassVar, TypedDict, type_check_only

import numpy as np
from numpy.typing import NDArray

from . import Alphabet

class Format:
    __members__: ClassVar[dict[str, Format]]

class ReadOptions:
    def __init__(
        self,
        format: Format | None,
        alphabet: Alphabet | None,
        query: bytes | int | None,
        first_residue: int | None,
        chain_lengths: Sequence[int],
        limits: Sequence[int | None],
        /,
    ) -> None: ...

class Records:
    def name(self, row: int, /) -> str: ...

@type_check_only
class Interpreted(TypedDict):
    codes: NDArray[np.uint8] | None
    alphabet: Alphabet
    query_row: int | None
    sequence: str
    positions: NDArray[np.int64]
    chains: NDArray[np.uintp]
    format: str
    warnings: list[str]

def check_size(size: int, source: str, /) -> None: ...
def parse(
    next_chunk: Callable[[], bytes], source: str, size: int, options: ReadOptions, /
) -> Records: ...
def gather(
    source: str,
    rows: tuple[str, ...],
    names: tuple[str, ...],
    reference: str,
    options: ReadOptions,
    /,
) -> Records: ...
def interpret(records: Records, options: ReadOptions, /) -> Interpreted: ...
def interpret_codes(codes: NDArray[np.uint8], source: str, options: ReadOptions) -> Interpreted: ...
