"""A catalogue's progress callback, and the bar that stands in for one."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TypeAlias

CatalogueProgress: TypeAlias = Callable[[int, int], object]

BAR_WIDTH = 30


def ignore_progress(*_: object) -> None:
    """Stands in for a progress callback, since Python can handle a signal only while it is running."""


class Bar:
    """One line on the standard error stream, which a terminal or a notebook redraws in place."""

    def __init__(self) -> None:
        self._line = ""

    def __call__(self, done: int, count: int) -> None:
        filled = BAR_WIDTH * done // count if count else BAR_WIDTH
        line = f"[{'#' * filled:.<{BAR_WIDTH}}] {done:,} of {count:,} items"
        if line != self._line:
            self._line = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr)


@contextlib.contextmanager
def catalogue_callback(progress: CatalogueProgress | bool | None) -> Iterator[CatalogueProgress]:
    if progress is True:
        with contextlib.closing(Bar()) as bar:
            yield bar
    else:
        yield ignore_progress if progress is None or progress is False else progress
