"""Matches series by their labels, so that two with different indexes are never matched by position.

An axis is the order of labels that counts. To align a series is to put its values in the order of an axis.
"""

import datetime
import itertools
import numbers
from collections.abc import Hashable
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .containers import Entries, Labels, labelled
from .instants import instants

# This advice ends the error for two series whose indexes differ.
REMEDY = "give them one index, or pass .to_numpy() to match by position"


class Axis(NamedTuple):
    """The labels of the periods, or of a grid's rows or columns, and the name of the series that gave them."""

    labels: Labels
    source: str

    @classmethod
    def of(cls, labels: Labels, source: str) -> "Axis":
        """Returns the axis that has a series' labels in their own order. Dates out of order are refused."""
        if labels and isinstance(labels[0], datetime.date | datetime.timedelta) and not _are_in_order(labels):
            raise Error(ErrorCode.VALUE, f"{source}: the dates of its index are not in order; use .sort_index()")
        return cls(labels, source)

    def fits(self, labels: Labels) -> bool:
        """Whether a series with these labels can be aligned to this axis."""
        return self._has_the_same(labels) or not self._obstacle(labels)

    def aligned(self, entries: Entries, name: str) -> Entries:
        """Returns the entries in the order of this axis. Entries with no labels are taken to be in that order."""
        if entries.labels is None or self._has_the_same(entries.labels):
            return entries
        if obstacle := self._obstacle(entries.labels):
            raise Error(ErrorCode.VALUE, f"{name}: its index differs from that of {self.source} ({obstacle}); {REMEDY}")
        by_label = dict(zip(instants(entries.labels), entries, strict=True))
        return labelled((by_label[label] for label in instants(self.labels)), self.labels)

    def _has_the_same(self, labels: Labels) -> bool:
        """Whether `labels` are the axis's own labels, in the same order."""
        return labels is self.labels or instants(labels) == instants(self.labels)

    def _obstacle(self, labels: Labels) -> str:
        """Returns the reason why `labels` cannot be put in the order of this axis, or "" if they can."""
        own = dict(zip(instants(self.labels), self.labels, strict=True))
        other = dict(zip(instants(labels), labels, strict=True))
        for key, label in own.items():
            if key not in other:
                return f"it lacks the label {label}"
        for key, label in other.items():
            if key not in own:
                return f"it has the further label {label}"
        if len(own) < len(self.labels) or len(other) < len(labels):
            return "a label is repeated"
        # Numbers that do not rise may be shuffled periods, or the row numbers of a table that was sorted by date.
        if sort_of(self.labels[0]) == "number" and not _rise(self.labels):
            return "the order of either could be the right one"
        return ""


def sort_of(label: Hashable) -> str:
    """Classifies a label as "number", "text" or "other"."""
    if isinstance(label, numbers.Number):
        return "number"
    return "text" if isinstance(label, str) else "other"


def _are_in_order(times: Labels) -> bool:
    if _rise(instants(times)):
        return True
    # Adding to a `datetime` steps through the hour that the clocks skip in spring. Such times rise only on the clock.
    return _rise(times) and not any(getattr(time, "fold", 0) for time in times)


def _rise(labels: tuple[Any, ...]) -> bool:
    """Whether the labels can be compared, and none is less than the one before it."""
    try:
        return all(earlier <= later for earlier, later in itertools.pairwise(labels))
    except TypeError:
        return False


def common_axis(named: list[tuple[str, Entries]], earlier: Axis | None = None) -> Axis | None:
    """Returns the axis for several named series, or None if none has labels.

    The axis is `earlier` if the first labelled series fits that, and otherwise that series' own.
    """
    for name, entries in named:
        if entries.labels is not None:
            return earlier if earlier and earlier.fits(entries.labels) else Axis.of(entries.labels, name)
    return None


def aligned(entries: Entries, name: str, axis: Axis | None) -> Entries:
    """Returns the entries in the order of the axis, or as they are if there is no axis."""
    return axis.aligned(entries, name) if axis else entries
