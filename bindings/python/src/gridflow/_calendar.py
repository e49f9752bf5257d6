"""Turns working days and holidays into a plan's capacities and lead times."""

import bisect
import datetime
import itertools
import math
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypedDict

from . import _dates
from ._arrays import Values, reals, series
from ._containers import is_container, labels_of
from ._enums import ErrorCode
from ._errors import Error
from ._numbers import or_default

# In working days: some forty years.
LONGEST_LEAD_TIME = 10_000


class CalendarFields(TypedDict):
    """Two fields of a stage or a supplier, with a value for each period."""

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
        self._holidays = {_date(holiday, "the holidays") for holiday in holidays}
        # A mapping may work out a year's holidays only when it is asked about a day in it.
        self._further_holidays = holidays if isinstance(holidays, Mapping) else ()

    def fields(self, dates: Iterable[Any], *, lead_time: Values = 0, capacity: Values = None) -> CalendarFields:
        """The `capacity` and `lead_time` of periods that begin on these dates, to pass to a plan with `**`.

        Here the lead time is in working days, and the capacity is that of one working day. A period of several days
        releases its order on its first working day, and can use only what has arrived by then.
        """
        periods = WorkingPeriods(self, [_date(date, "the dates") for date in labels_of(dates)])
        lead_times = _by_period(or_default(lead_time, 0), "lead_time", periods.count)
        capacities = _by_period(or_default(capacity, math.inf), "capacity", periods.count)
        return CalendarFields(capacity=periods.capacities(capacities), lead_time=periods.lead_times(lead_times))

    def _is_working(self, day: datetime.date) -> bool:
        return day.weekday() in self._weekdays and day not in self._holidays and day not in self._further_holidays


class WorkingPeriods:
    """A horizon, measured in a calendar's working days."""

    def __init__(self, calendar: Calendar, dates: Sequence[datetime.date]) -> None:
        if not dates:
            raise Error(ErrorCode.LENGTH, "the dates: there are none")
        for earlier, later in itertools.pairwise(dates):
            if later <= earlier:
                raise Error(ErrorCode.VALUE, f"the dates must rise by a day or more, but {later} follows {earlier}")
        self.count = len(dates)
        self._calendar = calendar
        self._periods = itertools.pairwise(_starts(dates))
        # The working days before each period. It grows past the horizon as arrivals need.
        self._days_before = [0]
        for _ in dates:
            self._measure_next_period()

    def capacities(self, by_day: Sequence[float]) -> list[float]:
        days = (later - earlier for earlier, later in itertools.pairwise(self._days_before))
        return [capacity * count if count else 0.0 for capacity, count in zip(by_day, days, strict=False)]

    def lead_times(self, working_days: Sequence[float]) -> list[float]:
        """In periods. An order never overtakes an earlier one, but waits for it."""
        arrivals = [self._arrival(period, days) for period, days in enumerate(working_days)]
        return [float(arrival - period) for period, arrival in enumerate(itertools.accumulate(arrivals, max))]

    def _arrival(self, release: int, days: float) -> int:
        """The first period with a working day that has the order at its start."""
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
        start, end = next(self._periods)
        days = (start + datetime.timedelta(offset) for offset in range((end - start).days))
        self._days_before.append(self._days_before[-1] + sum(map(self._calendar._is_working, days)))


def _starts(dates: Sequence[datetime.date]) -> Iterator[datetime.date]:
    """The first day of each period, and of more like them without end."""
    day = _dates.day_of_month(dates) if len(dates) > 1 else None
    if day is None:
        step = min((later - earlier for earlier, later in itertools.pairwise(dates)), default=datetime.timedelta(1))
        return itertools.chain(dates, (dates[-1] + step * count for count in itertools.count(1)))

    months = [_dates.month_count(date) for date in dates]
    length = min(later - earlier for earlier, later in itertools.pairwise(months))
    every = itertools.chain(months, itertools.count(months[-1] + length, length))
    if day == _dates.MONTH_END:
        # A month's last day labels the months that end with it.
        return (_dates.in_month(month - length + 1, 1) for month in every)
    return (_dates.in_month(month, day) for month in every)


def _date(value: Any, place: str) -> datetime.date:
    if date := _dates.held_date(value):
        return date
    written = _dates.written_date(value) if isinstance(value, str) else None
    readings = {written.day_first, written.month_first} - {None} if written else set()
    if len(readings) == 1 and (date := readings.pop()):
        return date
    fault = "could have its day or its month first" if readings else "is not a date"
    raise Error(ErrorCode.VALUE, f"{place}: {value!r} {fault}; give dates, or text such as '2031-12-25'")


def _weekdays(given: str | Iterable[str | int]) -> set[int]:
    parts = re.findall(r"\w+(?:\s*-\s*\w+)?", given) if isinstance(given, str) else list(given)
    days = [day for part in parts for day in _weekdays_in(part)]
    if not days or len(set(days)) < len(days):
        raise Error(ErrorCode.VALUE, f"the working days {given!r} must name a day or more, each once, as in 'Mon-Fri'")
    return set(days)


def _weekdays_in(part: str | int) -> list[int]:
    """One day, or a range, which may run on past Sunday."""
    week = len(_dates.WEEKDAYS)
    if isinstance(part, numbers.Integral) and part in range(week):
        return [int(part)]
    try:
        ends = [_dates.position(name.strip(), _dates.WEEKDAYS) for name in str(part).split("-", 1)]
    except ValueError:
        raise Error(ErrorCode.VALUE, f"the working days: {part!r} is not Mon to Sun, nor 0 to 6") from None
    return [(ends[0] + offset) % week for offset in range((ends[-1] - ends[0]) % week + 1)]


def _by_period(given: Any, field: str, periods: int) -> list[float]:
    values = reals(series(given, field), f"{field}, period").tolist()
    if len(values) not in (1, periods):
        raise Error(ErrorCode.LENGTH, f"{field}: {len(values)} values were given for {periods} periods")
    return values * periods if len(values) == 1 else values
