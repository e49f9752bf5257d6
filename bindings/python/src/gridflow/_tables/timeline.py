"""Lays out the horizon from the demand table's periods and the caller's keywords, and finds each row's period in it."""

import datetime
from collections.abc import Collection, Iterator
from typing import NamedTuple

from .._calendar.dates import WEEK, plus_days
from .._calendar.spans import DatedBy, check_dated_by
from .._input.numbers import whole
from .._library.enums import ErrorCode
from .._library.errors import Error
from . import Fault
from .cells import Cell, cell, shown
from .figures import NumericCell
from .horizon import STEPS, Horizon, horizon_of
from .periods import Hints, Period, Periods, periods_of, with_pair_unit
from .rows import SheetRows
from .scales import DaySteps, MonthSteps
from .sheet import Sheet
from .subtotals import leave_out_subtotals
from .words import DAYS_IN_UNIT, unit_in, words_in
from .years import Wrap, join_years, number_on

# A spreadsheet keeps the dates from 2000 to 2099 as these numbers.
SPREADSHEET_DATES = range(36_526, 73_051)
NO_PERIOD = Fault("the cell is blank; give the row its period")


class Timing(NamedTuple):
    """The caller's keywords about the periods. Any that is None is worked out from the demand table."""

    start: object
    end: object
    step: str | int | None
    day_first: bool | None
    dated_by: DatedBy | None


class Timeline(NamedTuple):
    """The horizon, and the place of the demand table's rows in it."""

    horizon: Horizon
    positions: list[int | Fault]
    """For each row, its position in the horizon or the fault of its period."""
    days: float | None
    """The length of a period in days, with 30 for a month, or None if the periods are numbers with no unit."""
    hints: Hints
    """What the demand table and the caller have shown of the way in which periods are written."""
    wrap: Wrap | None

    def prepare_periods(self, table: SheetRows) -> None:
        """Puts another table's years into its periods, and leaves out its subtotals, as for the demand table."""
        hints = self._hints_for(table.sheet, "period")
        join_years(table.sheet, hints)
        leave_out_subtotals(table.sheet, table.figures, table.by_item.values(), hints)

    def _hints_for(self, sheet: Sheet, column: str) -> Hints:
        """Returns what is known of the periods in a column of another table."""
        return self.hints._replace(unit=unit_in(sheet.headings.get(column)) or self.hints.unit)

    def periods_in(self, sheet: Sheet, column: str) -> Periods:
        """Reads the periods in a column of another table, in the same way as the demand table's."""
        cells = sheet.columns[column]
        periods = periods_of(cells, lambda value: sheet.place(cells.index(value)), self._hints_for(sheet, column))
        for value, period in periods.of_cell.items():
            if self.wrap and isinstance(period, int):
                periods.of_cell[value] = self.wrap.numbered_on(period)
        return periods

    def positions_in(self, sheet: Sheet) -> dict[Cell, int | Fault]:
        """Returns the position of each cell in another table's column of periods, or its fault."""
        positions: dict[Cell, int | Fault] = {}
        for value, period in self.periods_in(sheet, "period").of_cell.items():
            position = period if isinstance(period, Fault) else self.position(period)
            if position is None:
                place = sheet.place(sheet.columns["period"].index(value))
                fault = (
                    f"the periods of this table and of the demand must be all dates or all numbers, but one is {period}"
                )
                raise Error(ErrorCode.VALUE, f"{place}: {fault}")
            positions[value] = position
        return positions

    def position(self, period: Period) -> int | None:
        """Returns a period's position, which may be outside the horizon, or None if it is not of its sort."""
        horizon = self.horizon
        is_alike = isinstance(period, int) == isinstance(horizon.labels[0], int)
        return horizon.scale.position(period) - horizon.first if is_alike else None


def timeline_of(
    sheet: Sheet, figures: dict[str, list[NumericCell]], item_rows: Collection[list[int]], timing: Timing
) -> Timeline:
    """Reads the demand table's periods. Subtotals are blanked in the sheet and in its `figures`."""
    if not isinstance(timing.day_first, bool | None):
        raise TypeError(f"day_first is True, False or None, not {timing.day_first!r}")
    check_dated_by(timing.dated_by)

    def place(value: Cell) -> str:
        return sheet.place(sheet.columns["period"].index(value))

    hints = Hints(timing.day_first, _checked_step(timing.step), unit_in(sheet.headings.get("period")))
    hints, notes = with_pair_unit(hints, sheet.columns["period"], place)
    sheet.notes.extend(notes)
    join_years(sheet, hints)
    leave_out_subtotals(sheet, figures, item_rows, hints)
    wrap = number_on(sheet, item_rows, hints, cell(timing.start), cell(timing.end))

    periods = periods_of(sheet.columns["period"], place, hints)
    cell_of = {period: value for value, period in periods.of_cell.items() if not isinstance(period, Fault)}
    if periods.of_cell and not cell_of:
        value, fault = next(iter(periods.of_cell.items()))
        raise Error(ErrorCode.VALUE, f"{place(value)}, period: {fault}")

    hints = hints._replace(day_first=periods.day_first)
    start = _limit(timing.start, "start", hints, wrap)
    end = _limit(timing.end, "end", hints, wrap)
    if len({isinstance(period, datetime.date) for period in (*cell_of, start, end) if period is not None}) > 1:
        raise Error(ErrorCode.VALUE, "start=, end= and the table's periods must be all dates or all numbers")
    step = 1 if hints.step and hints.step == periods.unit else hints.step or periods.step
    dated_by: DatedBy | None = "first day" if periods.are_first_days else timing.dated_by
    if step in (None, "week") and dated_by != "last day" and isinstance(start, datetime.date):
        are_weeks = hints.unit == "week" or bool(sheet.period_headings)
        start = _first_day_of_week(start, cell_of, periods) if are_weeks or periods.step == "week" else start
    horizon = horizon_of(cell_of, start, end, step, dated_by, lambda period: place(cell_of[period]))

    sheet.notes.extend(_doubts(sheet, periods, horizon))

    positions: dict[Cell, int | Fault] = {None: NO_PERIOD}
    for value, period in periods.of_cell.items():
        positions[value] = period if isinstance(period, Fault) else horizon.positions[period]
    row_positions = list(map(positions.__getitem__, sheet.columns["period"]))
    return Timeline(horizon, row_positions, _days(horizon, periods.unit), hints, wrap)


def _doubts(sheet: Sheet, periods: Periods, horizon: Horizon) -> Iterator[str]:
    """Yields a note on dates that were read as numbers, and one on two columns for the same period."""
    if "date" in words_in(sheet.headings.get("period")) and horizon.labels[0] in SPREADSHEET_DATES:
        doubt = "the dates are a spreadsheet's counts of days, and were taken as the periods' numbers"
        yield f"{sheet.name}, column {shown(sheet.headings['period'])}: {doubt}; format them as dates"
    cells = sheet.columns["period"]
    seen = set()
    for column, heading in enumerate(sheet.period_headings if cells else ()):
        label = cells[column * len(cells) // len(sheet.period_headings)]
        if label is not None and periods.of_cell[label] in seen:
            doubt = "an earlier column has the same period, and the two were added up"
            yield f"{sheet.name}, column {shown(heading)}: {doubt}; delete one, or correct its heading"
            return
        seen.add(periods.of_cell.get(label))


def _checked_step(step: str | int | None) -> str | int | None:
    if step is None or step in STEPS:
        return step
    if isinstance(step, str) or whole(step, "step") < 1:
        raise Error(ErrorCode.VALUE, f"the step is {step!r}, but must be {', '.join(STEPS)} or a number from 1")
    return int(step)


def _limit(given: object, name: str, hints: Hints, wrap: Wrap | None) -> Period | None:
    """Reads the caller's `start` or `end` in the same way as the table's own periods."""
    value = cell(given)
    if value is None:
        return None
    period = periods_of([value], lambda _: name, hints).of_cell[value]
    if isinstance(period, Fault):
        raise Error(ErrorCode.VALUE, f"{name}: {period}")
    return wrap.numbered_on(period) if wrap and isinstance(period, int) else period


def _first_day_of_week(start: datetime.date, dates: Collection[Period], periods: Periods) -> datetime.date:
    """Moves a start back to the first day of the table's week in which it falls, so that this week is kept."""
    weekdays = {date.weekday() for date in dates if isinstance(date, datetime.date)}
    if len(weekdays) != 1:
        return start
    first_day = plus_days(start, -((start.weekday() - weekdays.pop()) % WEEK))
    return first_day if periods.step == "week" or (first_day in dates and len(dates) > 1) else start


def _days(horizon: Horizon, unit: str | None) -> float | None:
    if isinstance(horizon.scale, DaySteps):
        return horizon.scale.length
    if isinstance(horizon.scale, MonthSteps):
        return horizon.scale.length * DAYS_IN_UNIT["month"]
    return horizon.scale.length * DAYS_IN_UNIT[unit] if unit else None
