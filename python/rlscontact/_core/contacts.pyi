from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from . import Alphabet

class Pairs:
    __members__: ClassVar[dict[str, Pairs]]

class Numbering:
    def __init__(self, positions: Sequence[int], chains: Sequence[int], /) -> None: ...

class Selection:
    def __init__(
        self, count: int | None, min_separation: int, max_separation: int | None, pairs: Pairs, /
    ) -> None: ...

def top(
    scores: NDArray[np.float32], selection: Selection, numbering: Numbering
) -> NDArray[np.uint32]: ...

class Family:
    def __init__(
        self,
        alphabet: Alphabet,
        profile: Sequence[float],
        meff: float,
        sequence: str,
        has_query: bool,
        positions: Sequence[int],
        /,
    ) -> None: ...

class Polymer:
    def __init__(self, sequence: str, breaks: Sequence[bool], /) -> None: ...

class Mapping:
    residues: list[int]
    aligned: int
    identity: float
    bits: float
    by_query: bool
    related: bool

def map_columns(family: Family, polymer: Polymer, /) -> Mapping: ...
def contact_map(atoms: Sequence[Sequence[Sequence[float]]], /) -> NDArray[np.int8]: ...
def top_resolved(
    scores: NDArray[np.float32],
    contacts: NDArray[np.int8],
    selection: Selection,
    numbering: Numbering,
) -> NDArray[np.uint32]: ...
def precision(
    scores: NDArray[np.float32],
    contacts: NDArray[np.int8],
    selection: Selection,
    numbering: Numbering,
) -> float: ...
