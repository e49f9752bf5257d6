"""Provides a progress callback: the caller's own, a progress bar, or one that does nothing."""

import contextlib
import math
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from .. import _text

CatalogueProgress: TypeAlias = Callable[[int, int], object]
Progress: TypeAlias = Callable[[float, float, float], object]

# The width of the progress bar, in characters. A search's bar is shorter, so that its line fits in 80 columns.
BAR_WIDTH = 30
SEARCH_BAR_WIDTH = 15
# A search's bar is drawn again at most this often, in seconds.
SEARCH_BAR_INTERVAL = 0.1


def ignore_progress(*_: object) -> None:
    """Stands in for a progress callback, since a signal such as Ctrl-C is handled only while Python code runs."""


class Bar:
    """A progress bar on one line of the standard error stream, which a terminal or a notebook redraws in place."""

    def __init__(self, unit: str = "items") -> None:
        self._unit = unit
        self._line = ""

    def __call__(self, done: int, count: int) -> None:
        filled = BAR_WIDTH * done // count if count else BAR_WIDTH
        self._draw(f"[{'#' * filled:.<{BAR_WIDTH}}] {done:,} of {count:,} {self._unit}")

    def of_search(self, time_limit: float) -> Progress:
        """Returns a callback that shows a solve's cost and bound. The bar fills with the time, or as the gap closes."""
        drawn_at = -math.inf

        def show(seconds: float, best: float, bound: float) -> None:
            nonlocal drawn_at
            if seconds < drawn_at + SEARCH_BAR_INTERVAL:
                return
            drawn_at = seconds
            closed = min(max(bound, 0) / best, 1) if best else 1
            done = min(seconds / time_limit, 1) if 0 < time_limit < math.inf else closed
            bar = f"[{'#' * int(SEARCH_BAR_WIDTH * done):.<{SEARCH_BAR_WIDTH}}] {seconds:.0f} s"
            if best == math.inf:
                self._draw(f"{bar}, no orders yet")
            else:
                costs = f"cost {_text.cost(best)}, bound {_text.lower_bound(bound)}"
                self._draw(f"{bar}, {costs}, gap {_text.share_above(1 - closed)}")

        return show

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr)
            self._line = ""

    def _draw(self, line: str) -> None:
        if line != self._line:
            # Spaces cover the rest of a longer line.
            print(f"\r{line:<{len(self._line)}}", end="", file=sys.stderr, flush=True)
            self._line = line


@contextlib.contextmanager
def progress_callback(progress: Callable[..., object] | bool | None) -> Iterator[Any]:
    """Yields the callback for a `progress` argument. True gives a `Bar`, whose line is ended after the block."""
    if progress is True:
        with contextlib.closing(Bar()) as bar:
            yield bar
    else:
        yield ignore_progress if progress is None or progress is False else progress
