"""Lays out the horizon: every period from the first to the last, including those for which no item has a row."""

import datetime
import itertools
import math
from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

from .._calendar.dates import (
    DAYS_IN,
    MONTH_END,
    MONTHS_IN,
    MOST_YEARS,
    WEEK,
    WEEKDAYS,
    day_of_month,
    month_count,
    plus_days,
)
from .._calendar.spans import DatedBy, Spans, are_business_month_ends, may_end_a_week
from .._library.enums import ErrorCode
from .._library.errors import Error
from .periods import Period
from .scales import DaySteps, MonthSteps, NumberSteps, Scale, ordinal

# A horizon of more periods than this is refused.
MOST_PERIODS = 1_000_000
STEPS = (*DAYS_IN, *MONTHS_IN)
# Periods are taken to be days only if at least this share of the days from the first date to the last has a row.
LEAST_SHARE_OF_DAYS = 0.5
# A run of periods with no row is refused if it is longer than this, and no shorter than all the periods with a row.
LONGEST_PLAIN_GAP = 20


class Horizon(NamedTuple):
    """The periods that are planned, with a label for each."""

    labels: tuple[Period, ...]
    positions: dict[Period, int]
    """The position of each period in the table: negative before the start, and past the labels after the end."""
    spans: Spans | None
    """The days that each period covers, or None if the periods are numbers."""
    scale: Scale
    first: int
    """The position on the scale of the horizon's first period."""


def horizon_of(
    periods: Collection[Period],
    start: Period | None,
    end: Period | None,
    step: str | int | None,
    dated_by: DatedBy | None,
    place: Callable[[Period], str],
) -> Horizon:
    """Returns the horizon for a table's periods and the caller's keywords. `place` names a period's first row."""
    if not periods and (start is None or end is None):
        raise Error(ErrorCode.VALUE, "the demand has no row with a period; to plan without any, pass start= and end=")
    edges = _Edges(_edge(periods, start, min, "start", place), _edge(periods, end, max, "end", place))
    # A date that is far off also hides the step, so it is reported before the step is sought.
    edges.check_years()

    scale = _scale(periods, start, end, step, dated_by, place)
    counts = {period: scale.position(period) for period in periods}
    first = min(counts.values()) if start is None else scale.position(start)
    last = max(counts.values()) if end is None else scale.position(end)
    if last < first:
        raise Error(ErrorCode.VALUE, f"the horizon would start at {scale.label(first)} and end at {scale.label(last)}")
    if start is None or end is None:
        _check_gaps({count: period for period, count in counts.items() if first <= count <= last}, place)
    edges.check_count(last - first + 1)

    positions = range(first, last + 1)
    spans = _spans(scale, positions, may_be_last_days=dated_by is None and _may_be_last_days(scale, periods))
    labels = tuple(scale.label(position) for position in positions)
    return Horizon(labels, {period: count - first for period, count in counts.items()}, spans, scale, first)


def _scale(
    periods: Collection[Period],
    start: Period | None,
    end: Period | None,
    step: str | int | None,
    dated_by: DatedBy | None,
    place: Callable[[Period], str],
) -> Scale:
    """Chooses the scale that numbers the periods, by the caller's step or else by the step that the periods show."""
    known = sorted({*periods} if len(periods) > 1 or start is None else {*periods, start}, key=ordinal)
    dates = [period for period in known if isinstance(period, datetime.date)]
    if not dates:
        return _number_scale(known, start, step)
    if step is None and len(known) == 1 and end not in (None, known[0]):
        raise Error(ErrorCode.VALUE, f"one date does not show how long a period is; {_remedy()}")

    step = step or _shown_step(dates, periods, place)
    if step in MONTHS_IN:
        return _month_scale(dates, start, MONTHS_IN[str(step)], dated_by)
    return _day_scale([date for date in dates if date in periods] or dates, start, step, dated_by)


class _Edge(NamedTuple):
    """The first or the last period of a horizon, and the keyword or the row that gave it."""

    period: Period
    source: str


def _edge(
    periods: Collection[Period],
    stated: Period | None,
    outermost: Callable[..., Period],
    keyword: str,
    place: Callable[[Period], str],
) -> _Edge:
    if stated is not None:
        return _Edge(stated, f"{keyword}=")
    period = outermost(periods, key=ordinal)
    return _Edge(period, place(period))


class _Edges(NamedTuple):
    """The two ends of a horizon, which are checked so that one that is too long is refused before it is laid out."""

    first: _Edge
    last: _Edge

    def check_years(self) -> None:
        years = getattr(self.last.period, "year", 0) - getattr(self.first.period, "year", 0)
        if years > MOST_YEARS:
            raise self._too_long(f"spans more than the limit of {MOST_YEARS} years")

    def check_count(self, periods: int) -> None:
        if periods > MOST_PERIODS:
            raise self._too_long(f"has {periods:,} periods, but the limit is {MOST_PERIODS:,}")

    def _too_long(self, fault: str) -> Error:
        first, last = self
        horizon = f"the horizon from {first.period} ({first.source}) to {last.period} ({last.source})"
        remedy = "pass the first and the last period to plan as start= and end="
        return Error(ErrorCode.TOO_LARGE, f"{horizon} {fault}; {remedy}")


def _remedy() -> str:
    return "pass step=" + ", ".join(map(repr, STEPS[:-1])) + f" or {STEPS[-1]!r}"


def _common_gap(counts: list[int]) -> int:
    """Returns the greatest common divisor of the gaps between the counts, or 0 if there is only one count."""
    return math.gcd(*(later - earlier for earlier, later in itertools.pairwise(counts)))


def _number_scale(known: list[Period], start: Period | None, step: str | int | None) -> Scale:
    if isinstance(step, str):
        raise Error(ErrorCode.VALUE, f"the periods are numbers, so the step is a number too, and not {step!r}")
    gap = _common_gap(list(map(ordinal, known)))
    if step is None and gap > 1:
        raise Error(
            ErrorCode.VALUE,
            f"the periods {_some(known)} are all a multiple of {gap} apart; pass step=1 if there are periods between "
            f"them, or step={gap} if there are none. If they are a spreadsheet's dates, format them as dates",
        )
    return NumberSteps(ordinal(known[0] if start is None else start), step or 1)


def _month_scale(dates: list[datetime.date], start: Period | None, length: int, dated_by: DatedBy | None) -> Scale:
    anchors = [*dates, start] if isinstance(start, datetime.date) else dates
    day = day_of_month(anchors)
    if day and dated_by == "last day" and are_business_month_ends(dates):
        day = MONTH_END
    if day is None or _common_gap(sorted(map(month_count, anchors))) % length:
        is_last = dated_by == "last day"
        return MonthSteps(0, length, MONTH_END if is_last else 1, is_dated_by_last_day=is_last)

    is_last = dated_by == "last day" or (dated_by is None and day == MONTH_END)
    first_month = month_count(anchors[0]) - (length - 1 if is_last else 0)
    return MonthSteps(first_month, length, day, is_dated_by_last_day=is_last)


def _day_scale(dates: list[datetime.date], start: Period | None, step: str | int, dated_by: DatedBy | None) -> Scale:
    length = step if isinstance(step, int) else DAYS_IN[step]
    is_last = dated_by == "last day"
    are_whole_steps_apart = _common_gap([date.toordinal() for date in dates]) % length == 0
    if is_last and are_whole_steps_apart:
        origin = plus_days(dates[0], 1 - length)
    elif isinstance(start, datetime.date):
        origin = start
    elif step == "week" and not are_whole_steps_apart:
        origin = plus_days(dates[0], -dates[0].weekday())
    else:
        origin = dates[0]
    return DaySteps(origin, length, is_dated_by_last_day=is_last)


def _spans(scale: Scale, positions: range, *, may_be_last_days: bool) -> Spans | None:
    """Returns the days covered by the periods at these positions of a scale, or None if the periods are numbers."""
    if isinstance(scale, NumberSteps):
        return None

    def first_day(period: int) -> datetime.date:
        return scale.first_day(positions[0] + period)

    def day_after_previous(period: int) -> datetime.date:
        return plus_days(first_day(period - 1), 1)

    return Spans(len(positions), first_day, day_after_previous if may_be_last_days else None)


def _may_be_last_days(scale: Scale, periods: Collection[Period]) -> bool:
    """Whether the scale takes the table's own dates for first days, although they could end weeks or months."""
    if isinstance(scale, MonthSteps):
        dates = [period for period in periods if isinstance(period, datetime.date)]
        return not scale.is_dated_by_last_day and scale.day > 1 and are_business_month_ends(dates)
    if not isinstance(scale, DaySteps) or scale.length % WEEK or not may_end_a_week(scale.origin):
        return False
    return bool(periods) and all((ordinal(period) - ordinal(scale.origin)) % scale.length == 0 for period in periods)


def _shown_step(dates: list[datetime.date], in_table: Collection[Period], place: Callable[[Period], str]) -> str:
    """Returns the step that the dates show beyond doubt, or raises an `Error` that asks for one.

    The step is never guessed, because it decides what a lead time and a holding cost mean.
    """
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
    """Lists the first few periods, for a message."""
    most = 6
    return ", ".join(map(str, itertools.islice(periods, most))) + (", ..." if len(periods) > most else "")


def _check_gaps(periods: dict[int, Period], place: Callable[[Period], str]) -> None:
    """Refuses a long run of periods with no row.

    A mistyped year, or week numbers that begin again, would otherwise stretch every item's horizon.
    """
    for earlier, later in itertools.pairwise(sorted(periods)):
        if (gap := later - earlier - 1) > max(LONGEST_PLAIN_GAP, len(periods) - 1):
            wrapped = "if the numbers begin again each year, add a column 'year'; "
            raise Error(
                ErrorCode.VALUE,
                f"no row has any of the {gap:,} periods between {periods[earlier]} ({place(periods[earlier])}) and "
                f"{periods[later]} ({place(periods[later])}); {wrapped if isinstance(periods[later], int) else ''}"
                "if the gap is right, pass start= and end=",
            )
