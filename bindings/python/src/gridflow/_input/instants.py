"""Tells apart the times of an hour that the clocks repeat.

Python compares and hashes two times of one zone by the clock alone. So when summer time ends, the first 02:30 equals
the second, and 02:00 of the second hour comes before 02:30 of the first.
"""

import datetime
from collections.abc import Hashable


def instants(labels: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
    """Returns the labels as keys to compare and hash, in which every time with a zone is in UTC."""
    first = next((label for label in labels if label is not None), None)
    return tuple(map(_instant, labels)) if _has_zone(first) else labels


def _has_zone(label: Hashable) -> bool:
    if isinstance(label, tuple):
        return any(map(_has_zone, label))
    return isinstance(label, datetime.datetime) and label.tzinfo is not None


def _instant(label: Hashable) -> Hashable:
    if isinstance(label, tuple):
        return tuple(map(_instant, label))
    if not isinstance(label, datetime.datetime) or label.tzinfo is None:
        return label
    try:
        return label.astimezone(datetime.timezone.utc)
    except OverflowError:
        return label
