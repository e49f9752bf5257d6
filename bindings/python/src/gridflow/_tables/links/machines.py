"""Reads each machine's hours and overtime, period by period."""

import math
import statistics
from typing import NamedTuple

from ..._calendar.working_days import WorkingPeriods
from ..._library.enums import ErrorCode
from ..._library.errors import Error
from ..._text import amount, counted
from .. import Fault
from ..cells import Cell, shown
from ..codes import Stock
from ..periods import Period
from ..rows import SheetRows
from ..timeline import Timeline
from ..words import DAYS_IN_UNIT, UNITS, words_in
from .values import agreed_value, hours_in_unit, value_in

# A period's hours are doubted if they are more than this many times the machine's usual hours.
MOST_TIMES_USUAL = 3


class Machine(NamedTuple):
    """One machine's figures, each by period."""

    hours: list[float]
    overtime_cost: list[float]
    """The cost of an hour of overtime, which is infinite where there is none."""
    overtime_hours: list[float]
    """The most hours of overtime, which is infinite where there is no limit, and 0 where there is no overtime."""

    def most_hours(self) -> list[float]:
        return [hours + overtime for hours, overtime in zip(self.hours, self.overtime_hours, strict=True)]


class MachineRows:
    """The rows of the machines table. A row with no period holds for each period that has no row of its own."""

    def __init__(self, table: SheetRows, timeline: Timeline, working_periods: WorkingPeriods | None) -> None:
        self.table = table
        self._timeline = timeline
        self._labels = timeline.horizon.labels
        # With a calendar, the usual hours are for one working day.
        each_once = [1.0] * len(self._labels)
        self._scales = working_periods.capacities(each_once) if working_periods else each_once
        self._note_other_span(*(1, "one working day") if working_periods else (timeline.days, "one period"))
        self._periods = self._read_periods()
        self._period_cells = table.sheet.column("period")
        self._positions = timeline.positions_in(table.sheet) if self._periods else {}

    def machine(self, name: Stock, rows: list[int]) -> Machine | None:
        """Returns a machine, or None after noting the fault that keeps it from being read."""
        try:
            return self._machine(name, rows)
        except Fault as fault:
            self._note(name, f"{fault}, so the machine was planned with no limit; correct that")
            return None

    def _machine(self, name: Stock, rows: list[int]) -> Machine:
        usual_rows = [row for row in rows if self._period_cells[row] is None]
        own_rows = self._by_position([row for row in rows if self._period_cells[row] is not None])
        # A table with a column for each period repeats its other columns, which hold for all periods.
        general_rows = rows if self.table.sheet.period_headings else usual_rows
        usual = self._usual("hours", usual_rows)
        usual_overtime = self._usual("overtime_hours", general_rows)
        usual_cost = agreed_value(self.table, "overtime_cost", general_rows)

        stated = {period: hours for period, own in own_rows.items() if (hours := self._sum("hours", own)) is not None}
        machine = Machine(self._hours(name, rows[0], stated, usual), [], [])
        for period, scale in enumerate(self._scales):
            own = [] if self.table.sheet.period_headings else own_rows.get(period, [])
            cost = _first_given(agreed_value(self.table, "overtime_cost", own), usual_cost, math.inf)
            # A machine that is closed has no overtime, unless the period's own row gives it some.
            limit = 0.0 if not machine.hours[period] else math.inf if usual_overtime is None else usual_overtime * scale
            limit = _first_given(self._sum("overtime_hours", own), limit)
            machine.overtime_cost.append(cost if limit else math.inf)
            machine.overtime_hours.append(limit if cost < math.inf else 0.0)
        self._doubt(name, rows, machine)
        self._doubt_periods(name, own_rows, stated, usual)
        return machine

    def _hours(self, name: Stock, row: int, stated: dict[int, float], usual: float | None) -> list[float]:
        """Returns the hours of each period: its own, or else the usual ones, or else the median of the others."""
        if usual is not None:
            return [stated.get(period, usual * scale) for period, scale in enumerate(self._scales)]
        if not stated:
            raise Fault(f"{self.table.sheet.place(row)}: no row gives its hours within the horizon")
        median = statistics.median_low(stated.values())
        if missing := [label for period, label in enumerate(self._labels) if period not in stated]:
            fault = f"it has no hours for {counted(len(missing), 'period')}, such as {missing[0]}"
            remedy = "add a row with no period for its usual hours, or give each period its own, with 0 if it is closed"
            self._note(name, f"{fault}, and was given {amount(median)} there; {remedy}")
        return [stated.get(period, median) for period in range(len(self._labels))]

    def _usual(self, name: str, rows: list[int]) -> float | None:
        value = agreed_value(self.table, name, rows)
        return None if value is None else value * hours_in_unit(self.table, name)

    def _sum(self, name: str, rows: list[int]) -> float | None:
        values = [value for row in rows if (value := value_in(self.table, name, row)) is not None]
        return math.fsum(values) * hours_in_unit(self.table, name) if values else None

    def _by_position(self, rows: list[int]) -> dict[int, list[int]]:
        """Groups rows by their period's position, and leaves out those outside the horizon."""
        sheet = self.table.sheet
        groups: dict[int, list[int]] = {}
        for row in rows:
            position = self._positions[self._period_cells[row]]
            if isinstance(position, Fault):
                raise Fault(f"{sheet.place(row)}, period: {position}")
            if 0 <= position < len(self._labels):
                groups.setdefault(position, []).append(row)
        return groups

    def _read_periods(self) -> dict[Cell, Period | Fault]:
        sheet = self.table.sheet
        if "period" not in sheet.columns:
            return {}
        self._timeline.prepare_periods(self.table)
        periods = self._timeline.periods_in(sheet, "period")
        days = self._timeline.days
        unit = periods.step or periods.unit
        if unit and days and DAYS_IN_UNIT[unit] > days:
            fault = f"{sheet.name} gives hours by the {unit}, but the demand's periods are shorter"
            raise Error(ErrorCode.VALUE, f"{fault}; give the hours for the demand's periods, or pass step={unit!r}")
        return periods.of_cell

    def _doubt(self, name: Stock, rows: list[int], machine: Machine) -> None:
        place = self.table.sheet.place(rows[0])
        if not any(machine.hours):
            self._note(name, f"{place}: it has 0 hours, so nothing can be made on it; give its hours")
        if 0 in machine.overtime_cost:
            remedy = "leave the cell blank if there is no overtime"
            self._note(name, f"{place}, overtime_cost: it is 0, so overtime is free; {remedy}")
        has_limit = any(value_in(self.table, "overtime_hours", row) for row in rows)
        if has_limit and not any(machine.overtime_hours):
            self._note(name, f"{place}: it has overtime hours but no overtime_cost, so none was planned; give one")

    def _doubt_periods(
        self, name: Stock, own_rows: dict[int, list[int]], stated: dict[int, float], usual: float | None
    ) -> None:
        """Notes the first period whose hours seem to be a copy, or those of a shorter or a longer span."""
        sheet = self.table.sheet
        for position, hours in stated.items():
            rows = own_rows[position]
            periods = [self._periods[self._period_cells[row]] for row in rows]
            label = self._labels[position]
            if len(set(periods)) < len(periods):
                doubt = f"{label} has several rows, whose hours were added up; delete a row that is a copy"
            elif usual is not None and len(rows) == 1 and periods != [label]:
                doubt = f"the hours of {periods[0]} were taken as those of the whole period {label}; give the period's"
            elif usual and hours > MOST_TIMES_USUAL * usual * max(self._scales):
                doubt = f"{amount(hours)} hours in the one period {label} are far more than usual; check their unit"
            else:
                continue
            self._note(name, f"{sheet.place(rows[-1])}: {doubt}")
            return

    def _note_other_span(self, days: float | None, span_name: str) -> None:
        """Notes a heading such as "hours per day", if the hours are taken to be for a span of other `days`."""
        sheet = self.table.sheet
        heading = sheet.headings.get("hours")
        spans = {UNITS[word] for word in words_in(heading) if word in UNITS and len(word) > 1} - {"hour"}
        if any(DAYS_IN_UNIT[span] != days for span in spans):
            fault = f"each value was taken as the hours of {span_name}, whatever the heading says"
            sheet.notes.append(f"{sheet.name}, column {shown(heading)}: {fault}; convert them, and head it 'hours'")

    def _note(self, name: Stock, doubt: str) -> None:
        self.table.sheet.notes.append(f"{name}: {doubt}")


def _first_given(*values: float | None) -> float:
    return next(value for value in values if value is not None)
