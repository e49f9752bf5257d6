"""Reads a column of periods, which are dates or whole numbers. Where one cell is ambiguous, the others settle it."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from .._calendar.dates import Written, month_count
from .._library.enums import ErrorCode
from .._library.errors import Error
from . import Fault
from .cells import Cell, PeriodStart, shown, unreadable
from .labels import IN_A_YEAR, Numbered, in_year, may_be_a_day, number_of_pair, reading_of

Period: TypeAlias = datetime.date | int
Place: TypeAlias = Callable[[Cell], str]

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
    unit: str | None = None
    """What the periods' numbers count, such as "week", if they are numbers and their labels or heading tell that."""


class Hints(NamedTuple):
    """What is known of a column of periods, apart from its cells."""

    day_first: bool | None = None
    step: str | int | None = None
    unit: str | None = None
    """The unit of time that the column's heading names."""
    pair_unit: str = "month"
    """What the number beside the year counts in a label such as "01/2031"."""


def with_pair_unit(hints: Hints, cells: Iterable[Cell], place: Place) -> tuple[Hints, list[str]]:
    """Works out what a column's labels such as "01/2031" count. Also returns a note if that was a guess."""
    pairs = {value: number for value in dict.fromkeys(cells) if (number := number_of_pair(value))}
    if not pairs:
        return hints, []
    if hints.unit in IN_A_YEAR:
        return hints._replace(pair_unit=str(hints.unit)), []
    # One number past 12 may be a slip of the finger, but two show that the numbers are not months.
    are_weeks = sum(number > IN_A_YEAR["month"] for number in pairs.values()) > 1
    if not are_weeks and hints.step != "week":
        return hints, []
    value = next(iter(pairs))
    if are_weeks:
        doubt = "since other numbers there are past 12; pass step='week' if that is right"
    else:
        doubt = "because of step='week'; write a week as 2031-W01 and a month as Jan 2031 to leave no doubt"
    note = f"{place(value)}: {shown(value)} was read as a week of its year, and not a month, {doubt}"
    return hints._replace(pair_unit="week"), [] if are_weeks and hints.step == "week" else [note]


def periods_of(cells: Iterable[Cell], place: Place, hints: Hints) -> Periods:
    """Reads a column of periods. `place` gives the words for the first row that holds a cell."""
    counts = Counter(cells)
    counts.pop(None, None)
    day_first = hints.day_first
    readings = {value: reading_of(value, hints.pair_unit) for value in counts}
    numbers = {value: reading.number for value, reading in readings.items() if isinstance(reading, Numbered)}
    units = {reading.unit for reading in readings.values() if isinstance(reading, Numbered)} - {None}
    readings |= _after_their_years(numbers, place, hints)
    dates = {value: reading for value, reading in readings.items() if isinstance(reading, Written)}
    numbers = {value: number for value, number in numbers.items() if value not in dates}
    _check_years_are_no_days(dates, place)
    if day_first is None:
        day_first = _shown_order(dates, place)
        _check_none_was_swapped(dates, place)

    of_cell: dict[Cell, Period | Fault] = {value: _no_period(value) for value in readings}
    if sum(map(counts.__getitem__, numbers)) > sum(map(counts.__getitem__, dates)):
        of_cell |= numbers
        of_cell |= {value: Fault(f"{shown(value)} is a date, but most periods are numbers") for value in dates}
        return Periods(of_cell, None, day_first, unit=units.pop() if len(units) == 1 else hints.unit)

    of_cell |= {value: Fault(f"{shown(value)} is a number, but most periods are dates") for value in numbers}
    for value, written in dates.items():
        date = written.month_first if day_first is False else written.day_first
        of_cell[value] = date or Fault(f"{shown(value)} is not a date with its {'day' if day_first else 'month'} first")
    steps = {written.step for written in dates.values()}
    are_first_days = bool(dates) and all(dates[value].step or isinstance(value, PeriodStart) for value in dates)
    return Periods(of_cell, steps.pop() if len(steps) == 1 else None, day_first, are_first_days)


def _no_period(value: Cell) -> Fault:
    is_week = (number_of_pair(value) or 0) > IN_A_YEAR["month"]
    remedy = "; if the column holds weeks of a year, pass step='week'" if is_week else ""
    return Fault(unreadable(value, "is neither a date nor a period's number") + remedy)


def _after_their_years(numbers: dict[Cell, int], place: Place, hints: Hints) -> dict[Cell, Written | None]:
    """Reads numbers such as 203152 as a year's weeks or months, so that 203201 follows with no gap.

    The result is empty if the numbers are to stay plain numbers.
    """
    parts = {value: found for value, number in numbers.items() if (found := YEAR_AND_NUMBER.fullmatch(str(number)))}
    if not parts or len(parts) < len(numbers) or isinstance(hints.step, int):
        return {}
    if hints.step not in ("week", "month") and len({found[1] for found in parts.values()}) == 1:
        return {}
    unit = next((unit for unit in (hints.unit, hints.step) if unit in ("week", "month")), None)
    if unit is None:
        value = next(iter(parts))
        remedy = "pass step='week' or step='month'"
        raise Error(ErrorCode.VALUE, f"{place(value)}: {shown(value)} could be a week or a month of a year; {remedy}")
    return {value: in_year(found[1], int(found[2]), str(unit)) for value, found in parts.items()}


def _check_years_are_no_days(dates: dict[Cell, Written], place: Place) -> None:
    """Refuses labels such as "Jan-06" and "Jan-13", which as months of 2006 and 2013 would lie far apart."""
    months = {value: month_count(date) for value, (date, _, _) in dates.items() if date and may_be_a_day(value)}
    counts = sorted(set(months.values()))
    if len(counts) > 1 and counts[-1] - counts[0] >= (len(counts) - 1) * IN_A_YEAR["month"]:
        value = next(iter(months))
        fault = f"{shown(value)} could be a month and its year, or a day with no year"
        raise Error(ErrorCode.VALUE, f"{place(value)}: {fault}; write the year in full, as in Jan 2031 or 2031-01-06")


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
