from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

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
