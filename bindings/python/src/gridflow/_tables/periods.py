"""Reads a column of periods, which are dates or whole numbers. Where one cell is ambiguous, the others settle it."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from .._calendar.dates import Written, written_date
from .._library.enums import ErrorCode
from .._library.errors import Error
from . import Fault
from .cells import Cell, PeriodStart, shown

Period: TypeAlias = datetime.date | int
Place: TypeAlias = Callable[[Cell], str]

# This pattern matches a period's number, alone or after a word, as in "7", "W7" or "period 7".
NUMBERED = re.compile(r"(?:(?:period|week|wk|month|day|[pwmdt])[-_ ]?)?(-?\d{1,18})(?:\.0+)?", re.IGNORECASE)
# This pattern matches a year followed by the number of a week or a month, as in 203101.
YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)(0[1-9]|[1-4]\d|5[0-3])")


class Periods(NamedTuple):
    """A column of periods that has been read."""

    of_cell: dict[Cell, Period | Fault]
    """The period that each distinct cell means, or the reason why it means none."""
    step: str | None
    """The length of a period, if every cell is written as a week, a month or a quarter."""
    day_first: bool | None
    """Whether written dates have their day before their month. None means that no date depends on the order."""
    are_first_days: bool = False
    """Whether every cell names a whole period, such as "2031-W02", so that its date is certain to be the first day."""


def is_period(value: Cell) -> bool:
    return _reading(value) is not None


def periods_of(cells: Iterable[Cell], place: Place, day_first: bool | None, step: str | int | None) -> Periods:
    """Reads a column of periods. `place` gives the words for the first row that holds a cell."""
    counts = Counter(cells)
    counts.pop(None, None)
    readings = {value: _reading(value) for value in counts}
    numbers = {value: reading for value, reading in readings.items() if isinstance(reading, int)}
    readings |= _after_their_years(numbers, place, step)
    dates = {value: reading for value, reading in readings.items() if isinstance(reading, Written)}
    numbers = {value: number for value, number in numbers.items() if value not in dates}
    if day_first is None:
        day_first = _shown_order(dates, place)
        _check_none_was_swapped(dates, place)

    of_cell: dict[Cell, Period | Fault] = {
        value: Fault(f"{shown(value)} is neither a date nor a period's number") for value in readings
    }
    if sum(map(counts.__getitem__, numbers)) > sum(map(counts.__getitem__, dates)):
        of_cell |= numbers
        of_cell |= {value: Fault(f"{shown(value)} is a date, but most periods are numbers") for value in dates}
        return Periods(of_cell, None, day_first)

    of_cell |= {value: Fault(f"{shown(value)} is a number, but most periods are dates") for value in numbers}
    for value, written in dates.items():
        date = written.month_first if day_first is False else written.day_first
        of_cell[value] = date or Fault(f"{shown(value)} is not a date with its {'day' if day_first else 'month'} first")
    steps = {written.step for written in dates.values()}
    are_first_days = bool(dates) and all(dates[value].step or isinstance(value, PeriodStart) for value in dates)
    return Periods(of_cell, steps.pop() if len(steps) == 1 else None, day_first, are_first_days)


def _reading(value: Cell) -> Written | int | None:
    """Reads one cell by itself, as a date or a period's number. A cell that is neither gives None."""
    if isinstance(value, PeriodStart):
        return Written(value, value, value.step)
    if isinstance(value, datetime.date):
        return Written(value, value)
    if written := written_date(str(value)):
        return written
    found = NUMBERED.fullmatch(str(value))
    return int(found[1]) if found else None


def _after_their_years(numbers: dict[Cell, int], place: Place, step: str | int | None) -> dict[Cell, Written | None]:
    """Reads numbers such as 203152 as a year's weeks or months, so that 203201 follows with no gap.

    The result is empty if the numbers are to stay plain numbers.
    """
    parts = {value: found for value, number in numbers.items() if (found := YEAR_AND_NUMBER.fullmatch(str(number)))}
    if not parts or len(parts) < len(numbers) or isinstance(step, int):
        return {}
    if step not in ("week", "month"):
        if len({found[1] for found in parts.values()}) == 1:
            return {}
        value = next(iter(parts))
        remedy = "pass step='week' or step='month'"
        raise Error(ErrorCode.VALUE, f"{place(value)}: {shown(value)} could be a week or a month of a year; {remedy}")
    between = "-W" if step == "week" else "-"
    return {value: written_date(found[1] + between + found[2]) for value, found in parts.items()}


def _shown_order(dates: dict[Cell, Written], place: Place) -> bool | None:
    """Returns whether the day comes first, as a date such as 13/01/2031 shows, or None if no date depends on it."""
    day_first = [value for value, written in dates.items() if written.month_first is None]
    month_first = [value for value, written in dates.items() if written.day_first is None]
    remedy = "pass day_first=True or day_first=False"
    if day_first and month_first:
        first = f"{place(day_first[0])}: {shown(day_first[0])} has its day first"
        raise Error(
            ErrorCode.VALUE, f"{first}, but {shown(month_first[0])} ({place(month_first[0])}) its month; {remedy}"
        )
    if day_first or month_first:
        return bool(day_first)
    for value, written in dates.items():
        if written.day_first != written.month_first:
            either = f"{written.day_first} or {written.month_first}"
            raise Error(ErrorCode.VALUE, f"{place(value)}: {shown(value)} could be {either}; {remedy}")
    return None


def _check_none_was_swapped(dates: dict[Cell, Written], place: Place) -> None:
    """Refuses dates whose day and month a spreadsheet seems to have swapped.

    A spreadsheet that expects the other order makes swapped dates of the cells that it can, and leaves the rest as
    text.
    """
    held = [value for value in dates if isinstance(value, datetime.date)]
    one_way = [written for written in dates.values() if not (written.day_first and written.month_first)]
    left = [date for written in one_way for date in (written.day_first, written.month_first) if date]
    if not held or not left or len(held) + len(left) < len(dates) or any(date.day > 12 for date in held):
        return

    def span(dates: list[datetime.date]) -> datetime.timedelta:
        return max(dates) - min(dates)

    swapped = [date.replace(month=date.day, day=date.month) for date in held]
    if span(swapped + left) < span(held + left):
        date = next(date for date in held if date.day != date.month)
        raise Error(
            ErrorCode.VALUE,
            f"{place(date)}: a spreadsheet seems to have swapped the day and the month of {date}, since the dates that "
            "it could not swap are text; correct them, or pass day_first= to take them as they are",
        )
