from collections.abc import Callable
from typing import Any, ClassVar, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import Alphabet

_Codes: TypeAlias = NDArray[np.uint8]
_Progress: TypeAlias = Callable[[str, float], object] | None
_Float = TypeVar("_Float", bound=np.floating[Any])

class Weighting:
    given: ClassVar[Weighting]
    __members__: ClassVar[dict[str, Weighting]]

class Norm:
    __members__: ClassVar[dict[str, Norm]]

class Solver:
    __members__: ClassVar[dict[str, Solver]]

class Options:
    min_coverage: float
    max_sequences: int | None
    query_row: int | None
    weighting: Weighting | None
    threshold: float | None
    regularization: float | None
    pseudocount: float | None
    zero_diagonal_blocks: bool
    norm: Norm
    refine: bool
    positions: list[int]
    chains: list[int]
    solver: Solver
    threads: int | None
    max_memory: int | None
    def set_weights(self, weights: NDArray[np.float64], /) -> None: ...

def predict(
    codes: _Codes, alphabet: Alphabet, options: Options, progress: _Progress
) -> dict[str, Any]: ...
def estimate(
    codes: _Codes, alphabet: Alphabet, options: Options, progress: _Progress
) -> dict[str, Any]: ...
def refiner_inputs(
    codes: _Codes, alphabet: Alphabet, options: Options, progress: _Progress
) -> dict[str, Any]: ...
def score_terms(
    scores: NDArray[np.float32], profile: NDArray[np.float32], meff: float, /
) -> NDArray[np.float32]: ...
def sequence_weights(
    codes: _Codes, alphabet: Alphabet, options: Options, progress: _Progress
) -> NDArray[np.float64]: ...
def covariance(
    codes: _Codes, alphabet: Alphabet, options: Options, progress: _Progress
) -> NDArray[np.float64]: ...
def regularized_inverse(s: NDArray[_Float], eta: float, options: Options) -> NDArray[_Float]: ...
def block_norms(theta: NDArray[_Float], alphabet: Alphabet, norm: Norm) -> NDArray[_Float]: ...
def apc(p: NDArray[_Float]) -> NDArray[_Float]: ...
def sufficient_depth(columns: int, alphabet: Alphabet, /) -> float: ...
def simd_level() -> str: ...
