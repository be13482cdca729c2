"""Residue contacts from a multiple sequence alignment, by regularized least squares."""

from ._core import AlignmentError
from ._core import version as __version__

__all__ = ["AlignmentError", "__version__"]
