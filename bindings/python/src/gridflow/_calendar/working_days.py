"""Turns working days and holidays into a plan's capacities and lead times."""

import bisect
import datetime
import itertools
import math
import numbers
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypedDict

from .._input.arrays import Values, reals, series
from .._input.containers import is_container
from .._input.numbers import or_default
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import counted
from .dates import WEEKDAYS, check_span, date_of, name_position
from .spans import DatedBy, Spans, check_dated_by, spans_of

# The longest lead time that a calendar accepts, in working days. That is some forty years.
LONGEST_LEAD_TIME = 10_000


class CalendarFields(TypedDict):
    """The two fields of a stage or a supplier that a calendar works out, with a value for each period."""

    capacity: list[float]
    lead_time: list[float]


class Calendar:
    """The days on which orders are released, travel and arrive.

    `working_days` are names, as in "Mon-Fri" or ["Sun", "Tue"], or numbers from 0 for Monday. `holidays` are dates.
    """

    def __init__(self, working_days: str | Iterable[str | int] = "Mon-Fri", holidays: Iterable[Any] = ()) -> None:
        if not is_container(holidays):
            raise TypeError(f"the holidays are a list of dates, not {type(holidays).__name__}")
        self._weekdays = _weekdays(working_days)
        self._holidays = {date_of(holiday, "the holidays") for holiday in holidays}
        # A mapping may work out a year's holidays only when it is asked about a day in it.
        self._further_holidays = holidays if isinstance(holidays, Mapping) else ()

    def fields(
        self, dates: Iterable[Any], *, lead_time: Values = 0, capacity: Values = None, dated_by: DatedBy | None = None
    ) -> CalendarFields:
        """Returns the `capacity` and `lead_time` of the periods with these dates, to pass to a plan with `**`.

        Here the lead time is in working days, and the capacity is that of one working day. A period of several days
        releases its order on its first working day, and can use only what has arrived by then.

        `dated_by` says whether each date is its period's "first day" or its "last day". Without it, a date is the first
        day, unless the dates end their months. A warning names the doubt where the dates may be the last days of weeks.
        """
        check_dated_by(dated_by)
        periods = WorkingPeriods(self, spans_of(dates, dated_by))
        lead_times = _by_period(or_default(lead_time, 0), "lead_time", periods.count)
        capacities = _by_period(or_default(capacity, math.inf), "capacity", periods.count)
        fields = CalendarFields(capacity=periods.capacities(capacities), lead_time=periods.lead_times(lead_times))
        if doubt := periods.doubt():
            warnings.warn(doubt, stacklevel=2)
        return fields

    def _working_days(self, start: datetime.date, end: datetime.date) -> int:
        """Returns the number of working days from `start` to the day before `end`."""
        days = (start + datetime.timedelta(offset) for offset in range((end - start).days))
        return sum(map(self._is_working, days))

    def _is_working(self, day: datetime.date) -> bool:
        return day.weekday() in self._weekdays and day not in self._holidays and day not in self._further_holidays


class WorkingPeriods:
    """The periods of a horizon, measured in a calendar's working days."""

    def __init__(self, calendar: Calendar, spans: Spans) -> None:
        self.count = spans.periods
        self.days_in_week = len(calendar._weekdays)
        self._calendar = calendar
        self._spans = spans
        check_span(spans.first_day(0), spans.first_day(self.count))
        # For each period, this list has the number of working days before it. The list grows past the horizon where an
        # order arrives later.
        self._days_before = [0]
        for _ in range(self.count):
            self._measure_next_period()

    def capacities(self, by_day: Sequence[float]) -> list[float]:
        """Turns each period's capacity for one working day into its capacity for the whole period."""
        days = (later - earlier for earlier, later in itertools.pairwise(self._days_before))
        return [capacity * count if count else 0.0 for capacity, count in zip(by_day, days, strict=False)]

    def lead_times(self, working_days: Sequence[float]) -> list[float]:
        """Turns lead times in working days into periods. An order never overtakes an earlier one, but waits for it."""
        arrivals = [self._arrival(period, days) for period, days in enumerate(working_days)]
        return [float(arrival - period) for period, arrival in enumerate(itertools.accumulate(arrivals, max))]

    def doubt(self) -> str:
        """Returns a warning if the dates may be last days, and a period would then have other working days, or else "".

        Only the periods that have been measured so far are compared.
        """
        own = self._spans.first_day
        other = self._spans.other_first_day
        if other is None:
            return ""
        for period, (earlier, later) in enumerate(itertools.pairwise(self._days_before)):
            days = self._calendar._working_days(other(period), other(period + 1))
            if days != later - earlier:
                own_days = counted(later - earlier, "working day")
                return (
                    f"{own(period)} was read as the first day of a period, which then has {own_days}, but it has "
                    f"{days} if that is its last day, as in the weeks of pandas' resample('W'); "
                    "pass dated_by='first day' or dated_by='last day'"
                )
        return ""

    def _arrival(self, release: int, days: float) -> int:
        """Returns the first period that has a working day, and by whose start an order with this lead time has come."""
        if not (0 <= days <= LONGEST_LEAD_TIME and days == int(days)):
            rule = f"a whole number of working days from 0 to {LONGEST_LEAD_TIME:,}"
            raise Error(ErrorCode.VALUE, f"lead_time: the value is {days:g}, but must be {rule}")
        before = self._days_before
        due = before[release] + days
        while not due <= before[-2] < before[-1]:
            self._measure_next_period()
        first = bisect.bisect_left(before, due)
        return bisect.bisect_right(before, before[first]) - 1

    def _measure_next_period(self) -> None:
        period = len(self._days_before) - 1
        days = self._calendar._working_days(self._spans.first_day(period), self._spans.first_day(period + 1))
        self._days_before.append(self._days_before[-1] + days)


def _weekdays(given: str | Iterable[str | int]) -> set[int]:
    """Reads the working days as numbers, from 0 for Monday."""
    parts = re.findall(r"\w+(?:\s*-\s*\w+)?", given) if isinstance(given, str) else list(given)
    days = [day for part in parts for day in _weekdays_in(part)]
    if not days or len(set(days)) < len(days):
        raise Error(ErrorCode.VALUE, f"the working days {given!r} must name a day or more, each once, as in 'Mon-Fri'")
    return set(days)


def _weekdays_in(part: str | int) -> list[int]:
    """Returns the numbers of one weekday, or of a range such as "Sat-Wed", which may run on past Sunday."""
    week = len(WEEKDAYS)
    if isinstance(part, numbers.Integral) and part in range(week):
        return [int(part)]
    try:
        ends = [name_position(name.strip(), WEEKDAYS) for name in str(part).split("-", 1)]
    except ValueError:
        raise Error(ErrorCode.VALUE, f"the working days: {part!r} is not Mon to Sun, nor 0 to 6") from None
    return [(ends[0] + offset) % week for offset in range((ends[-1] - ends[0]) % week + 1)]


def _by_period(given: Any, field: str, periods: int) -> list[float]:
    """Returns a field's value in each period, from one value or from one for each period."""
    values = reals(series(given, field), f"{field}, period").tolist()
    if len(values) not in (1, periods):
        raise Error(ErrorCode.LENGTH, f"{field}: {len(values)} values were given for {periods} periods")
    return values * periods if len(values) == 1 else values
