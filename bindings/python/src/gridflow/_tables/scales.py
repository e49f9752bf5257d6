"""Defines scales, which number the periods of a horizon from an origin.

A scale gives the `position` of the period in which a date or a number falls, and the `label` of the period at a
position. A scale of dates also gives that period's `first_day`.
"""

import datetime
from typing import NamedTuple, TypeAlias

from .._calendar.dates import in_month, month_count, plus_days
from .periods import Period


def ordinal(period: Period) -> int:
    """Returns a period as an integer: its own number, or its date as a count of days."""
    return period if isinstance(period, int) else period.toordinal()


class NumberSteps(NamedTuple):
    """A scale whose periods each cover `length` numbers. Period 0 begins at `origin`."""

    origin: int
    length: int

    def position(self, period: Period) -> int:
        return (ordinal(period) - self.origin) // self.length

    def label(self, position: int) -> int:
        return self.origin + position * self.length


class DaySteps(NamedTuple):
    """A scale whose periods each cover `length` days. Period 0 begins on `origin`."""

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
    """A scale whose periods each cover `length` months. A label is one `day` of the period's first or last month."""

    origin: int
    """The `month_count` of the first month of period 0."""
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
