"""Provides a catalogue's progress callback: the caller's own, a progress bar, or one that does nothing."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TypeAlias

CatalogueProgress: TypeAlias = Callable[[int, int], object]

# The width of the progress bar, in characters.
BAR_WIDTH = 30


def ignore_progress(*_: object) -> None:
    """Stands in for a progress callback, since a signal such as Ctrl-C is handled only while Python code runs."""


class Bar:
    """A progress bar on one line of the standard error stream, which a terminal or a notebook redraws in place."""

    def __init__(self, unit: str = "items") -> None:
        self._unit = unit
        self._line = ""

    def __call__(self, done: int, count: int) -> None:
        filled = BAR_WIDTH * done // count if count else BAR_WIDTH
        line = f"[{'#' * filled:.<{BAR_WIDTH}}] {done:,} of {count:,} {self._unit}"
        if line != self._line:
            self._line = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr)


@contextlib.contextmanager
def catalogue_callback(progress: CatalogueProgress | bool | None) -> Iterator[CatalogueProgress]:
    """Yields the callback for a `progress` argument. True gives a bar, whose line is ended after the block."""
    if progress is True:
        with contextlib.closing(Bar()) as bar:
            yield bar
    else:
        yield ignore_progress if progress is None or progress is False else progress
