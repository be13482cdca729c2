"""Residue contacts from a multiple sequence alignment, by regularized least squares."""

from . import _startup

with _startup.quiet_interrupt():
    from ._alignment import Alignment, read_alignment
    from ._batch import predict_many
    from ._core import AlignmentError
    from ._core import version as __version__
    from ._evaluate import Evaluation, evaluate
    from ._npz import load
    from ._predict import Estimate, estimate, predict
    from ._prediction import Prediction
    from ._stages import (
        apc,
        block_norms,
        covariance,
        regularized_inverse,
        sequence_weights,
        simd_level,
    )
    from ._warnings import AlignmentWarning, ShallowAlignmentWarning

__all__ = [
    "Alignment",
    "AlignmentError",
    "AlignmentWarning",
    "Estimate",
    "Evaluation",
    "Prediction",
    "ShallowAlignmentWarning",
    "__version__",
    "apc",
    "block_norms",
    "covariance",
    "estimate",
    "evaluate",
    "load",
    "predict",
    "predict_many",
    "read_alignment",
    "regularized_inverse",
    "sequence_weights",
    "simd_level",
]
