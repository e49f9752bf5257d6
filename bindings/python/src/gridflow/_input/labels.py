"""Matches series by their labels, so that two with different indexes are never matched by position."""

import datetime
import itertools
import numbers
from collections.abc import Hashable
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .containers import Entries, Labels, labelled
from .instants import instants

REMEDY = "give them one index, or pass .to_numpy() to match by position"


class Axis(NamedTuple):
    """The labels of the periods, or of a grid's rows or columns, and the name of the series that gave them."""

    labels: Labels
    source: str

    @classmethod
    def of(cls, labels: Labels, source: str) -> "Axis":
        """The labels of a series, in its own order."""
        if labels and isinstance(labels[0], datetime.date | datetime.timedelta) and not _are_in_order(labels):
            raise Error(ErrorCode.VALUE, f"{source}: the dates of its index are not in order; use .sort_index()")
        return cls(labels, source)

    def fits(self, labels: Labels) -> bool:
        """Whether a series with these labels can be aligned."""
        return self._has_the_same(labels) or not self._obstacle(labels)

    def aligned(self, entries: Entries, name: str) -> Entries:
        """The entries in the order of this axis. Those with no labels are in that order already."""
        if entries.labels is None or self._has_the_same(entries.labels):
            return entries
        if obstacle := self._obstacle(entries.labels):
            raise Error(ErrorCode.VALUE, f"{name}: its index differs from that of {self.source} ({obstacle}); {REMEDY}")
        by_label = dict(zip(instants(entries.labels), entries, strict=True))
        return labelled((by_label[label] for label in instants(self.labels)), self.labels)

    def _has_the_same(self, labels: Labels) -> bool:
        """Whether these are the axis's labels, in its order."""
        return labels is self.labels or instants(labels) == instants(self.labels)

    def _obstacle(self, labels: Labels) -> str:
        """Why labels that are not the same as these cannot be put in their order, if they cannot."""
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
        # Such numbers may be periods that were shuffled, or the row numbers of a table that was sorted by date.
        if sort_of(self.labels[0]) == "number" and not _rise(self.labels):
            return "the order of either could be the right one"
        return ""


def sort_of(label: Hashable) -> str:
    if isinstance(label, numbers.Number):
        return "number"
    return "text" if isinstance(label, str) else "other"


def _are_in_order(times: Labels) -> bool:
    if _rise(instants(times)):
        return True
    # Adding to a `datetime` steps through the hour that the clocks skip in spring. Such times rise only on the clock.
    return _rise(times) and not any(getattr(time, "fold", 0) for time in times)


def _rise(labels: tuple[Any, ...]) -> bool:
    try:
        return all(earlier <= later for earlier, later in itertools.pairwise(labels))
    except TypeError:
        return False


def common_axis(named: list[tuple[str, Entries]], earlier: Axis | None = None) -> Axis | None:
    """The axis of the first series that has labels: an earlier one if that fits it, and otherwise its own."""
    for name, entries in named:
        if entries.labels is not None:
            return earlier if earlier and earlier.fits(entries.labels) else Axis.of(entries.labels, name)
    return None


def aligned(entries: Entries, name: str, axis: Axis | None) -> Entries:
    return axis.aligned(entries, name) if axis else entries
