"""Lays out the periods from the first to the last, so that one for which no item has a row is still there."""

import datetime
import itertools
import math
from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple, Protocol

from .._dates import WEEKDAYS, day_of_month, in_month, month_count
from .._enums import ErrorCode
from .._errors import Error
from .periods import Period

DAYS_IN = {"day": 1, "week": 7}
MONTHS_IN = {"month": 1, "quarter": 3}
STEPS = (*DAYS_IN, *MONTHS_IN)
# Dates are taken for days only if at least this share of the days between them has a row.
LEAST_SHARE_OF_DAYS = 0.5
# A run of periods with no row is suspect if it is longer than this, and than all the periods that have one.
LONGEST_PLAIN_GAP = 20


class Scale(Protocol):
    """Numbers the periods, from any origin."""

    def position(self, period: Period) -> int: ...

    def label(self, count: int) -> Period: ...


def _ordinal(period: Period) -> int:
    return period if isinstance(period, int) else period.toordinal()


class EvenSteps(NamedTuple):
    """Periods of so many days, or of so many numbers."""

    origin: Period
    length: int

    def position(self, period: Period) -> int:
        return (_ordinal(period) - _ordinal(self.origin)) // self.length

    def label(self, count: int) -> Period:
        ordinal = _ordinal(self.origin) + count * self.length
        return ordinal if isinstance(self.origin, int) else datetime.date.fromordinal(ordinal)


class MonthSteps(NamedTuple):
    """Periods of so many calendar months, each labelled with the same day of a month."""

    origin: int
    length: int
    day: int

    def position(self, period: Period) -> int:
        assert isinstance(period, datetime.date)
        return (month_count(period) - self.origin) // self.length

    def label(self, count: int) -> Period:
        return in_month(self.origin + count * self.length, self.day)


class Horizon(NamedTuple):
    labels: tuple[Period, ...]
    positions: dict[Period, int]
    """Of each period in the table. One before the start is negative, and one after the end is past the labels."""


def horizon_of(
    periods: Collection[Period],
    start: Period | None,
    end: Period | None,
    step: str | int | None,
    place: Callable[[Period], str],
) -> Horizon:
    known = sorted({*periods} if len(periods) > 1 or start is None else {*periods, start}, key=_ordinal)
    if not known or (not periods and end is None):
        raise Error(ErrorCode.VALUE, "the demand has no row with a period; to plan without any, pass start= and end=")
    dates = [period for period in known if isinstance(period, datetime.date)]
    if step is None and len(known) == 1 and dates and end not in (None, known[0]):
        raise Error(ErrorCode.VALUE, f"one date does not show how long a period is; {_remedy()}")
    scale = (
        _date_scale(dates, start, step or _shown_step(dates, periods, place))
        if dates
        else _number_scale(known, start, step)
    )

    counts = {period: scale.position(period) for period in periods}
    first = min(counts.values()) if start is None else scale.position(start)
    last = max(counts.values()) if end is None else scale.position(end)
    if last < first:
        raise Error(ErrorCode.VALUE, f"the horizon would start at {scale.label(first)} and end at {scale.label(last)}")
    if start is None or end is None:
        _check_gaps({count: period for period, count in counts.items() if first <= count <= last}, place)
    labels = tuple(map(scale.label, range(first, last + 1)))
    return Horizon(labels, {period: count - first for period, count in counts.items()})


def _remedy() -> str:
    return "pass step=" + ", ".join(map(repr, STEPS[:-1])) + f" or {STEPS[-1]!r}"


def _common_gap(counts: list[int]) -> int:
    """0 if there is only one."""
    return math.gcd(*(later - earlier for earlier, later in itertools.pairwise(counts)))


def _number_scale(known: list[Period], start: Period | None, step: str | int | None) -> Scale:
    if isinstance(step, str):
        raise Error(ErrorCode.VALUE, f"the periods are numbers, so the step is a number too, and not {step!r}")
    gap = _common_gap(list(map(_ordinal, known)))
    if step is None and gap > 1:
        raise Error(
            ErrorCode.VALUE,
            f"the periods {_some(known)} are all a multiple of {gap} apart; pass step=1 if there are periods between "
            f"them, or step={gap} if there are none. If they are a spreadsheet's dates, format them as dates",
        )
    return EvenSteps(known[0] if start is None else start, step or 1)


def _date_scale(dates: list[datetime.date], start: Period | None, step: str | int) -> Scale:
    if step in MONTHS_IN:
        length = MONTHS_IN[str(step)]
        anchors = [*dates, start] if isinstance(start, datetime.date) else dates
        day = day_of_month(anchors)
        if day is None or _common_gap(sorted(map(month_count, anchors))) % length:
            return MonthSteps(0, length, 1)
        return MonthSteps(month_count(anchors[0]), length, day)

    length = step if isinstance(step, int) else DAYS_IN[step]
    if start is not None:
        return EvenSteps(start, length)
    if step == "week" and len({date.weekday() for date in dates}) > 1:
        return EvenSteps(dates[0] - datetime.timedelta(dates[0].weekday()), length)
    return EvenSteps(dates[0], length)


def _shown_step(dates: list[datetime.date], in_table: Collection[Period], place: Callable[[Period], str]) -> str:
    """The step that dates leave no doubt of. It decides what a lead time and a holding cost mean."""
    if len(dates) == 1:
        return "day"
    gap = _common_gap([date.toordinal() for date in dates])
    if day_of_month(dates) and _common_gap(list(map(month_count, dates))) == 1:
        return "month"
    if gap == DAYS_IN["week"]:
        return "week"
    if gap == 1 and _is_dense(dates):
        return "day"

    message = f"the dates {_some(dates)} do not show how long a period is"
    ((weekday, count),) = Counter(date.weekday() for date in dates).most_common(1)
    strays = [date for date in dates if date.weekday() != weekday and date in in_table]
    if strays and count > len(dates) / 2:
        message += f", since {strays[0]} ({place(strays[0])}) is not a {WEEKDAYS[weekday].title()} like most"
    raise Error(ErrorCode.VALUE, f"{message}; {_remedy()}")


def _is_dense(dates: list[datetime.date]) -> bool:
    return len(dates) >= LEAST_SHARE_OF_DAYS * ((dates[-1] - dates[0]).days + 1)


def _some(periods: Collection[Period]) -> str:
    most = 6
    return ", ".join(map(str, itertools.islice(periods, most))) + (", ..." if len(periods) > most else "")


def _check_gaps(periods: dict[int, Period], place: Callable[[Period], str]) -> None:
    """A mistyped year, or week numbers that begin again, would stretch every item's horizon."""
    for earlier, later in itertools.pairwise(sorted(periods)):
        if (gap := later - earlier - 1) > max(LONGEST_PLAIN_GAP, len(periods) - 1):
            raise Error(
                ErrorCode.VALUE,
                f"no row has any of the {gap:,} periods between {periods[earlier]} ({place(periods[earlier])}) and "
                f"{periods[later]} ({place(periods[later])}); if that is right, pass start= and end=",
            )
