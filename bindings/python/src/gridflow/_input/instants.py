"""Tells apart the times of an hour that the clocks repeat.

Python compares and hashes two times of one zone by the clock alone. So when summer time ends, the first 02:30 equals
the second, and 02:00 of the second hour comes before 02:30 of the first.
"""

import datetime
from collections.abc import Hashable
from typing import Any


def instants(labels: tuple[Hashable, ...]) -> tuple[Hashable, ...]:
    """The labels as keys to compare and hash, in which every time with a zone is in UTC."""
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


def may_be_repeated(time: datetime.datetime) -> bool:
    """Whether another time may show the same on the clock, so that only its offset from UTC tells which is meant."""
    zone: Any = time.tzinfo
    if zone is None:
        return False
    if isinstance(zone, datetime.timezone):
        # A bare offset does not say when its clocks go back. Labels at midnight are days, which are not repeated.
        return bool(time.utcoffset()) and time.time() != datetime.time()
    clock = datetime.datetime.combine(time.date(), time.time())
    if hasattr(zone, "localize"):
        # The zones of pytz, which pandas 2 uses, ignore `fold`.
        earlier, later = (zone.localize(clock, is_dst=is_dst) for is_dst in (True, False))
    else:
        earlier, later = (clock.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    return bool(earlier.utcoffset() != later.utcoffset())
