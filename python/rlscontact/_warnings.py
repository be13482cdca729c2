"""Advice for the user, which goes through `warnings`."""

import os
import sys
import warnings
from contextvars import ContextVar
from types import FrameType

_PACKAGE = os.path.dirname(__file__) + os.sep

# A batch gathers each job's advice here, because `catch_warnings` is not safe in threads.
collected: ContextVar[list[Warning] | None] = ContextVar("collected", default=None)


class AlignmentWarning(UserWarning):
    """The alignment can be used, but perhaps not as its owner expects."""


class ShallowAlignmentWarning(AlignmentWarning):
    """The alignment has too few distinct sequences for its contacts to be trusted."""


def warn(message: str, category: type[Warning] = AlignmentWarning) -> None:
    """Warn, and attribute the warning to the first caller outside this package."""
    if (advice := collected.get()) is not None:
        advice.append(category(message))
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
