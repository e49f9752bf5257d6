"""Adds the demand table's columns to an item's fields, period by period."""

import datetime
from collections.abc import Iterator
from typing import Any, NamedTuple

from .._calendar.spans import DatedBy, check_dated_by
from .._input.numbers import whole
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._model.fields import FIELDS, MOVEMENTS
from .._model.plan import default_of
from .._model.stages import ORDER_FIELDS
from .._text import counted
from . import Fault
from .cells import Cell, cell, shown
from .figures import NumericCell
from .horizon import STEPS, Horizon, horizon_of
from .items import Item, disagreement
from .periods import Period, Periods, periods_of
from .sheet import Sheet

DEMAND_COLUMNS = ["item", "period", "supplier", *(name for name in FIELDS if name not in ("opening_stock", "usage"))]


class Timing(NamedTuple):
    """The caller's keywords about the periods. Any that is None is worked out from the demand table."""

    start: object
    end: object
    step: str | int | None
    day_first: bool | None
    dated_by: DatedBy | None


class DemandRows:
    """The rows of the demand table, each with its position in the horizon."""

    def __init__(self, sheet: Sheet, figures: dict[str, list[NumericCell]], timing: Timing) -> None:
        for name in ("period", "demand"):
            if name not in sheet.columns:
                remedy = f"name it, as in columns={{'Heading': {name!r}}}"
                raise Error(ErrorCode.VALUE, f"{sheet.name} has no column {name!r}; {remedy}")
        self._sheet = sheet
        self._figures = figures
        self._suppliers = sheet.column("supplier")
        horizon, self._positions = self._lay_out(timing)
        self.labels = horizon.labels
        self.spans = horizon.spans

    def fill(self, item: Item, rows: list[int]) -> None:
        """Adds the values in an item's rows to its fields.

        A blank cell, or a period with no row, has no demand or receipts. Any other field there keeps the value from the
        items table, or else its default.
        """
        for name, figures in self._figures.items():
            filled = [row for row in rows if figures[row] is not None and self._is_within(row, name)]
            if not filled:
                continue
            if name in MOVEMENTS:
                item.stock_fields[name] = self._summed(name, filled)
            elif name not in ORDER_FIELDS:
                self._override(item.stock_fields, name, filled)
            else:
                for supplier, own_rows in self._by_supplier(item, name, filled).items():
                    self._override(item.suppliers[supplier], name, own_rows)

    def repeats(self, rows: list[int]) -> Iterator[str]:
        """Yields a note on each row that repeats another in every cell, which may be one order exported twice."""
        if len({self._positions[row] for row in rows}) == len(rows):
            return
        periods = self._sheet.columns["period"]
        first_rows: dict[tuple[object, ...], int] = {}
        for row in rows:
            cells = periods[row], self._suppliers[row], *(figures[row] for figures in self._figures.values())
            first = first_rows.setdefault(cells, row)
            if first != row and any(self._figures[name][row] for name in MOVEMENTS if name in self._figures):
                yield f"{self._sheet.place(row)} repeats {self._sheet.place(first)}, and was added to it"

    def left_out(self) -> Iterator[str]:
        """Yields a note on the rows with data before the horizon's start, and one on those after its end."""
        numbered = [(row, position) for row, position in enumerate(self._positions) if isinstance(position, int)]
        early = [row for row, position in numbered if position < 0]
        late = [row for row, position in numbered if position >= len(self.labels)]
        for rows, side in ((early, "before the start"), (late, "after the end")):
            if rows := [row for row in rows if any(figures[row] for figures in self._figures.values())]:
                yield f"left out {counted(len(rows), 'row')} {side}, such as {self._sheet.place(rows[0])}"

    def _lay_out(self, timing: Timing) -> tuple[Horizon, list[int | Fault]]:
        """Returns the horizon, and for each row its position in the horizon or the fault of its period."""
        cells = self._sheet.columns["period"]
        step = _checked_step(timing.step)
        if not isinstance(timing.day_first, bool | None):
            raise TypeError(f"day_first is True, False or None, not {timing.day_first!r}")
        check_dated_by(timing.dated_by)

        def place(value: Cell) -> str:
            return self._sheet.place(cells.index(value))

        periods = periods_of(cells, place, timing.day_first, step)
        cell_of = {period: value for value, period in periods.of_cell.items() if not isinstance(period, Fault)}
        if periods.of_cell and not cell_of:
            value, fault = next(iter(periods.of_cell.items()))
            raise Error(ErrorCode.VALUE, f"{place(value)}, period: {fault}")

        start = _limit(timing.start, "start", periods, step)
        end = _limit(timing.end, "end", periods, step)
        if len({isinstance(period, datetime.date) for period in (*cell_of, start, end) if period is not None}) > 1:
            raise Error(ErrorCode.VALUE, "start, end and the table's periods must be all dates or all numbers")
        dated_by: DatedBy | None = "first day" if periods.are_first_days else timing.dated_by
        horizon = horizon_of(cell_of, start, end, step or periods.step, dated_by, lambda period: place(cell_of[period]))

        positions: dict[Cell, int | Fault] = {None: Fault("the cell is blank")}
        for value, period in periods.of_cell.items():
            positions[value] = period if isinstance(period, Fault) else horizon.positions[period]
        return horizon, [positions[value] for value in cells]

    def _is_within(self, row: int, name: str) -> bool:
        """Whether a filled cell is in the horizon. Raises a `Fault` if its period or its value there is unreadable."""
        position = self._positions[row]
        if isinstance(position, Fault):
            raise Fault(f"{self._sheet.place(row)}, period: {position}")
        if not 0 <= position < len(self.labels):
            return False
        if isinstance(figure := self._figures[name][row], Fault):
            raise Fault(f"{self._sheet.place(row)}, {name}: {figure}")
        return True

    def _summed(self, name: str, rows: list[int]) -> list[float]:
        """Returns, for each period, the sum of one column over these rows."""
        positions: list[Any] = self._positions
        figures: list[Any] = self._figures[name]
        sums = [0.0] * len(self.labels)
        # The values are added smallest first, so that no rounding depends on the order of the rows.
        for row in sorted(rows, key=figures.__getitem__):
            sums[positions[row]] += figures[row]
        return sums

    def _override(self, fields: dict[str, Any], name: str, rows: list[int]) -> None:
        """Sets a field in the periods of these rows, and keeps its value elsewhere. Rows of one period must agree."""
        positions: list[Any] = self._positions
        figures = self._figures[name]
        values = [fields.get(name, default_of(name)[0])] * len(self.labels)
        first_rows: dict[int, int] = {}
        for row in rows:
            first = first_rows.setdefault(positions[row], row)
            if figures[first] != figures[row]:
                raise disagreement(self._sheet, name, first, row)
            values[positions[row]] = figures[row]
        fields[name] = values

    def _by_supplier(self, item: Item, name: str, rows: list[int]) -> dict[Cell, list[int]]:
        """Groups an item's rows by supplier. A row need not name the supplier if the item has only one."""
        known = {str(supplier): supplier for supplier in item.suppliers}
        by_supplier: dict[Cell, list[int]] = {}
        for row in rows:
            named = self._suppliers[row]
            if named is None and len(known) > 1:
                raise Fault(f"{self._sheet.place(row)}: {name} needs a supplier, since the item has several")
            if named is not None and str(named) not in known:
                raise Fault(f"{self._sheet.place(row)}: {shown(named)} is not one of the item's suppliers")
            by_supplier.setdefault(next(iter(item.suppliers)) if named is None else known[str(named)], []).append(row)
        return by_supplier


def _checked_step(step: str | int | None) -> str | int | None:
    if step is None or step in STEPS:
        return step
    if isinstance(step, str) or whole(step, "step") < 1:
        raise Error(ErrorCode.VALUE, f"the step is {step!r}, but must be {', '.join(STEPS)} or a number from 1")
    return int(step)


def _limit(given: object, name: str, periods: Periods, step: str | int | None) -> Period | None:
    """Reads the caller's `start` or `end` in the same way as the table's own periods."""
    value = cell(given)
    if value is None:
        return None
    period = periods_of([value], lambda _: name, periods.day_first, step).of_cell[value]
    if isinstance(period, Fault):
        raise Error(ErrorCode.VALUE, f"{name}: {period}")
    return period
