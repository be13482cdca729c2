"""What the parsers take and give."""

import io

Lines = list[tuple[int, str]]  # Trimmed, with their numbers and without the blank ones.
Rows = list[tuple[str, str]]  # Each with its header.


def as_file(lines: list[str]) -> io.StringIO:
    return io.StringIO("\n".join(lines) + "\n")
