"""Numbers the periods of a horizon, from any origin, and gives each its label and its first day."""

import datetime
from typing import NamedTuple, TypeAlias

from .._calendar.dates import in_month, month_count, plus_days
from .periods import Period


def ordinal(period: Period) -> int:
    return period if isinstance(period, int) else period.toordinal()


class NumberSteps(NamedTuple):
    """Periods of so many numbers."""

    origin: int
    length: int

    def position(self, period: Period) -> int:
        return (ordinal(period) - self.origin) // self.length

    def label(self, position: int) -> int:
        return self.origin + position * self.length


class DaySteps(NamedTuple):
    """Periods of so many days, of which the first begins on `origin`."""

    origin: datetime.date
    length: int
    is_dated_by_last_day: bool

    def position(self, period: Period) -> int:
        return (ordinal(period) - ordinal(self.origin)) // self.length

    def label(self, position: int) -> datetime.date:
        return plus_days(self.first_day(position), self.length - 1 if self.is_dated_by_last_day else 0)

    def first_day(self, position: int) -> datetime.date:
        return plus_days(self.origin, position * self.length)


class MonthSteps(NamedTuple):
    """Periods of so many calendar months. Each is labelled with one `day` of its first month, or of its last."""

    origin: int
    """The `month_count` of the first month of the first period."""
    length: int
    day: int
    is_dated_by_last_day: bool

    def position(self, period: Period) -> int:
        assert isinstance(period, datetime.date)
        return (month_count(period) - self.origin) // self.length

    def label(self, position: int) -> datetime.date:
        first_month = self.origin + position * self.length
        return in_month(first_month + (self.length - 1 if self.is_dated_by_last_day else 0), self.day)

    def first_day(self, position: int) -> datetime.date:
        return plus_days(self.label(position - 1), 1) if self.is_dated_by_last_day else self.label(position)


Scale: TypeAlias = NumberSteps | DaySteps | MonthSteps
