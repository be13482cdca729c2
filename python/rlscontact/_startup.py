"""Ctrl-C while the command line is still importing, when nothing could catch it yet."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def _is_our_command() -> bool:
    program: list[str] = getattr(sys, "argv", None) or [""]
    if program[0] == "-m":  # As it stays until Python has found the module.
        return sys.orig_argv[-len(program)] in ("rlscontact", "-mrlscontact")
    return os.path.basename(program[0]) == "rlscontact"


@contextmanager
def quiet_interrupt() -> Iterator[None]:
    """Let Ctrl-C end our own command without a traceback. Other programs are left alone."""
    if not _is_our_command() or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
