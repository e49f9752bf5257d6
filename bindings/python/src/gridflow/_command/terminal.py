"""Prints the command's lines and progress bars, whatever the streams can show and whether or not they are open."""

import contextlib
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from .._solving.progress import Bar

# A terminal would obey these characters, and not show them.
CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_lines(lines: Iterable[str], stream: TextIO | None) -> None:
    """Prints lines, with escapes for the characters that the stream cannot show. A closed stream is no failure."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    shown = (CONTROL_CHARACTERS.sub(lambda found: repr(found[0])[1:-1], line) for line in lines)
    text = "".join(f"{line}\n" for line in shown)
    try:
        stream.write(text.encode(encoding, errors="backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        _discard_output(stream)


def flush() -> None:
    """Flushes what argparse has printed, so that a closed pipe raises nothing when Python exits."""
    print_lines([], sys.stdout)
    print_lines([], sys.stderr)


def announce(line: str) -> None:
    """Tells someone who watches the terminal which step has begun."""
    if _is_watched():
        print_lines([line], sys.stderr)


@contextlib.contextmanager
def progress_bar(unit: str) -> Iterator[Bar | None]:
    """Yields a progress bar on a terminal, and None elsewhere."""
    with contextlib.closing(Bar(unit)) as bar:
        yield bar if _is_watched() else None


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _discard_output(stream: TextIO) -> None:
    """Sends the rest of a broken stream to the null device, since Python flushes the stream again when it exits."""
    with contextlib.suppress(io.UnsupportedOperation), open(os.devnull, "wb") as null:
        os.dup2(null.fileno(), stream.fileno())
