"""Works out which days each period covers, from the date that labels it.

A date may be its period's first day or its last. pandas labels the bins of `resample("W")` and `resample("ME")` by
their last days, yet `date_range(freq="W-MON")` is the usual way to list the first days of weeks. Where the dates allow
both readings, they are read as first days, and the other reading is kept so that the doubt can be named.
"""

import datetime
import itertools
from collections.abc import Callable, Sequence, Sized
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from .._input import frames
from .._input.containers import IndexLabels, Labels, is_container, labels_of
from .._library.enums import ErrorCode
from .._library.errors import Error
from .dates import (
    MONTH_END,
    MONTHS_IN,
    MOST_YEARS,
    WEEK,
    check_span,
    date_of,
    day_of_month,
    held_date,
    in_month,
    is_pandas_period,
    month_count,
    plus_days,
    written_date,
)

DatedBy: TypeAlias = Literal["first day", "last day"]
Dates: TypeAlias = Sequence[datetime.date]

MONDAY = 0
FRIDAY = 4
MID_MONTH = 15
# No horizon has more dates than this, even with one for each day.
MOST_DATES = 366 * (MOST_YEARS + 1)
# These classes of pandas' frequencies have dates that are first days in some uses, and last days in others.
DOUBTFUL_FREQUENCIES = ("Week", "SemiMonthEnd", "CustomBusinessMonthEnd", "LastWeekOfMonth", "FY5253", "FY5253Quarter")


class Spans(NamedTuple):
    """The days that the periods of a horizon cover."""

    periods: int
    first_day: Callable[[int], datetime.date]
    """A function from a period, counted from 0, to its first day. Periods go on past the horizon, for late arrivals."""
    other_first_day: Callable[[int], datetime.date] | None = None
    """A function from a period to the first day that it has if the dates are last days, or None if they cannot be."""


def check_dated_by(dated_by: object) -> None:
    if dated_by is not None and dated_by not in get_args(DatedBy):
        raise Error(ErrorCode.VALUE, f"dated_by is 'first day' or 'last day', not {dated_by!r}")


def may_end_a_week(date: datetime.date) -> bool:
    """Whether a date may be the last day of a week that has no pandas frequency. A Monday is taken to be the first."""
    return date.weekday() != MONDAY


def are_business_month_ends(dates: Dates) -> bool:
    """Whether each date is the last day from Monday to Friday in its month."""
    return bool(dates) and all(map(_is_last_business_day, dates))


def spans_of(index: Any, dated_by: DatedBy | None) -> Spans:
    """Returns the days covered by the periods in a pandas index, or in any other series of dates."""
    _check_count(index)
    labels = labels_of(index)
    dates = [date_of(label, "the dates") for label in labels]
    _check_order(dates)
    count = len(dates)
    if end := _end_of_named_periods(index, labels):
        return Spans(count, _first_days([*dates, end]))

    frequency = getattr(index, "freq", None)
    dates += _next_date(dates[-1], frequency)
    dated_by = dated_by or _shown_side(dates, frequency)
    if dated_by == "last day":
        return Spans(count, _days_after_previous(dates))
    return Spans(count, _first_days(dates), None if dated_by else _days_after_previous(dates))


def _check_count(index: Any) -> None:
    """Refuses more dates than the longest horizon has days, before any of them is read."""
    if is_container(index) and isinstance(index, Sized) and len(index) > MOST_DATES:
        rule = f"a horizon may span {MOST_YEARS} years at most, with one date a day"
        raise Error(ErrorCode.TOO_LARGE, f"the dates: there are {len(index):,}, but {rule}")


def _check_order(dates: Dates) -> None:
    if not dates:
        raise Error(ErrorCode.LENGTH, "the dates: there are none")
    for earlier, later in itertools.pairwise(dates):
        if later <= earlier:
            raise Error(ErrorCode.VALUE, f"the dates must rise by a day or more, but {later} follows {earlier}")
    check_span(dates[0], dates[-1])


def _end_of_named_periods(index: Any, labels: Labels) -> datetime.date | None:
    """Returns the day after the last period if labels name whole periods, like pandas' and "2031-W02", or else None."""
    last: Any = labels[-1]
    if isinstance(labels, IndexLabels) and labels.frequency:
        last = frames.pandas().Index(index)[-1]
    if is_pandas_period(last):
        return plus_days(date_of(last.asfreq("D", "end"), "the dates"), 1)

    written = written_date(last) if isinstance(last, str) else None
    if not (written and written.step and written.day_first):
        return None
    if written.step == "week":
        return plus_days(written.day_first, WEEK)
    return in_month(month_count(written.day_first) + MONTHS_IN[written.step], 1)


def _next_date(last: datetime.date, frequency: Any) -> list[datetime.date]:
    """Returns a list of the date that follows `last` under a pandas frequency, or an empty list if that is unknown.

    The following date shows how long the last period is, even if that period is the only one.
    """
    if frequency is None or type(frequency).__name__.endswith("BusinessDay"):
        return []
    try:
        following = held_date(datetime.datetime.combine(last, datetime.time()) + frequency)
    except (OverflowError, ValueError):
        return []
    return [following] if following and following > last else []


def _shown_side(dates: Dates, frequency: Any) -> DatedBy | None:
    """Returns whether the dates are their periods' first or last days, or None if the dates leave that in doubt."""
    if len(dates) == 1:
        return "first day"
    day = day_of_month(dates)
    if day == MONTH_END:
        return "last day"
    if frequency is not None:
        name = type(frequency).__name__
        if name in DOUBTFUL_FREQUENCIES:
            return None
        return "last day" if name.endswith("End") else "first day"

    if are_business_month_ends(dates):
        # The 30th of April and of May 2031 are both the last business days and the same day of their months.
        return None if day else "last day"
    if day:
        return "first day"
    if _share_a_weekday(dates):
        return None if may_end_a_week(dates[0]) else "first day"
    are_half_months = len(dates) > 2 and all(date.day == MID_MONTH or _days_left(date) == 0 for date in dates)
    return None if are_half_months or _nearest_month_edge(dates) == MONTH_END else "first day"


def _days_left(date: datetime.date) -> int:
    """Returns the number of days that follow a date in its month."""
    return (in_month(month_count(date), MONTH_END) - date).days


def _is_last_business_day(date: datetime.date) -> bool:
    weekend_days = 2 if date.weekday() == FRIDAY else 0
    return date.weekday() <= FRIDAY and _days_left(date) <= weekend_days


def _is_first_business_day(date: datetime.date) -> bool:
    weekend_days = 2 if date.weekday() == MONDAY else 0
    return date.weekday() <= FRIDAY and date.day - 1 <= weekend_days


def _have_a_step_in_days(dates: Dates) -> bool:
    """Whether the dates are a fixed number of days apart, and do not just happen to be, as business months may."""
    gaps = {later - earlier for earlier, later in itertools.pairwise(dates)}
    return len(gaps) == 1 and not are_business_month_ends(dates) and not all(map(_is_first_business_day, dates))


def _are_in_different_months(dates: Dates) -> bool:
    return len(set(map(month_count, dates))) == len(dates)


def _share_a_weekday(dates: Dates) -> bool:
    return len({date.weekday() for date in dates}) == 1


def _nearest_month_edge(dates: Dates) -> int | None:
    """Returns 1 or MONTH_END if the dates keep within a week of that end of their months, as business months do."""
    if len(dates) == 1 or not _are_in_different_months(dates):
        return None
    if _share_a_weekday(dates) and not are_business_month_ends(dates):
        return None
    if all(date.day <= WEEK for date in dates):
        return 1
    return MONTH_END if all(_days_left(date) < WEEK for date in dates) else None


def _shared_day(dates: Dates) -> int | None:
    return day_of_month(dates) if len(dates) > 1 else None


def _first_days(dates: Dates) -> Callable[[int], datetime.date]:
    """Returns a function that gives each period's first day, where the periods begin on these dates."""
    return _Series(dates, _shared_day(dates)).date


def _days_after_previous(dates: Dates) -> Callable[[int], datetime.date]:
    """Returns a function that gives each period's first day, where the periods end on these dates."""
    day = _shared_day(dates)
    is_shared_by_chance = day != MONTH_END and are_business_month_ends(dates)
    return _Series(dates, None if is_shared_by_chance else day).day_after_previous


class _Series:
    """The dates of a horizon's periods, continued with the same step beyond either end."""

    def __init__(self, dates: Dates, shared_day: int | None) -> None:
        """`shared_day` is the day of the month on which all the dates fall, if they do."""
        self._dates = dates
        self._day = shared_day or (None if _have_a_step_in_days(dates) else _nearest_month_edge(dates))
        counts = map(month_count if self._day else datetime.date.toordinal, dates)
        gaps = [later - earlier for earlier, later in itertools.pairwise(counts)]
        # The step counts months if the dates keep to a day of the month, and days otherwise.
        self._step = min(gaps, default=1)
        # Among even steps, a longer gap stands for periods that were left out.
        self._is_even = bool(shared_day) or not (self._day or any(gap % self._step for gap in gaps))

    def date(self, period: int) -> datetime.date:
        last = len(self._dates) - 1
        return self._dates[period] if period <= last else self._shifted(self._dates[last], period - last)

    def day_after_previous(self, period: int) -> datetime.date:
        """Returns the first day of a period whose date is its last day."""
        if period == 0 or self._is_even:
            return plus_days(self._shifted(self.date(period), -1), 1)
        return plus_days(self.date(period - 1), 1)

    def _shifted(self, date: datetime.date, steps: int) -> datetime.date:
        if self._day:
            return in_month(month_count(date) + steps * self._step, self._day)
        return plus_days(date, steps * self._step)
