"""Adds the demand table's columns to an item's fields, period by period."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, Literal, TypeAlias

from .._model.fields import MOVEMENTS
from .._model.plan import default_of
from .._model.stages import ORDER_FIELDS
from .._text import counted, number
from . import Fault
from .cells import Cell, rows_where, shown
from .codes import likeness
from .figures import NumericCell, unreadable_rows
from .items import Item, disagreement
from .sheet import Sheet
from .timeline import Timeline

PastDue: TypeAlias = Literal["leave out", "first period"]

# A sum of demand that is negative by less than this share of its largest part is a residue of rounding.
RESIDUE = 1e-12


class DemandRows:
    """The rows of the demand table, each with its position in the horizon."""

    def __init__(
        self, sheet: Sheet, figures: dict[str, list[NumericCell]], timeline: Timeline, past_due: PastDue
    ) -> None:
        """Blanks the `figures` outside the horizon, and adds notes on them to the sheet."""
        self._sheet = sheet
        self._figures: dict[str, list[Any]] = figures
        self._movements: dict[str, list[Any]] = {
            name: cells for name, cells in self._figures.items() if name in MOVEMENTS
        }
        self._overrides = {name: cells for name, cells in self._figures.items() if name not in MOVEMENTS}
        self._suppliers = sheet.column("supplier")
        self._periods = len(timeline.horizon.labels)
        self._positions: list[Any] = timeline.positions
        self._leave_out_early_rows(past_due)
        self._leave_out_late_rows()
        self._faults = dict(self._row_faults())
        self._returns = {row for row, need in enumerate(figures["demand"]) if type(need) is float and need < 0}

    def fill(self, item: Item, rows: list[int]) -> None:
        """Adds the values in an item's rows to its fields, or raises the `Fault` of a row that is unreadable.

        A blank cell, or a period with no row, has no demand or receipts. Any other field there keeps the value from the
        items table, or else its default.
        """
        if self._faults and not self._faults.keys().isdisjoint(rows):
            raise Fault(self._faults[min(self._faults.keys() & rows)])
        has_shared_periods = len(set(map(self._positions.__getitem__, rows))) < len(rows)
        for name, figures in self._movements.items():
            if any(sums := self._summed(figures, _smallest_first(figures, rows) if has_shared_periods else rows)):
                item.stock_fields[name] = sums
        for name, figures in self._overrides.items():
            filled = [row for row in rows if figures[row] is not None]
            if filled and name not in ORDER_FIELDS:
                self._override(item.stock_fields, name, filled)
            elif filled:
                for supplier, own_rows in self._by_supplier(item, name, filled).items():
                    self._override(item.suppliers[supplier], name, own_rows)
        if self._returns and not self._returns.isdisjoint(rows):
            self._receive_returns(item, [row for row in rows if row in self._returns])
        if has_shared_periods and (repeats := list(self._repeats(rows))):
            further = f"; likewise {counted(len(repeats) - 1, 'more row')}" if len(repeats) > 1 else ""
            row, first = map(self._sheet.place, repeats[0])
            item.doubts.append(f"{row} repeats {first}, and was added to it{further}; delete a row that is a copy")

    def empty_last_periods(self) -> int:
        """Returns the number of periods at the horizon's end in which no item has a demand, not even one of 0."""
        stated = zip(self._positions, self._figures["demand"], strict=True)
        positions = (position for position, demand in stated if demand is not None and isinstance(position, int))
        return self._periods - 1 - max(positions, default=self._periods - 1)

    def _leave_out_early_rows(self, past_due: PastDue) -> None:
        early = rows_where(lambda position: isinstance(position, int) and position < 0, self._positions)
        if past_due == "first period":
            self._blank(early, self._overrides)
            for row in early:
                self._positions[row] = 0
        elif rows := self._with_data(early):
            remedy = "if that is overdue, and not history, pass past_due='first period'; "
            amounts = self._amounts(rows)
            prefix = f"not planned: {amounts}; {remedy}" if amounts else ""
            self._sheet.notes.append(
                f"{prefix}left out {counted(len(rows), 'row')} before the start, such as {self._sheet.place(rows[0])}"
            )
        if past_due == "leave out":
            self._blank(early, self._figures)

    def _leave_out_late_rows(self) -> None:
        late = rows_where(lambda position: isinstance(position, int) and position >= self._periods, self._positions)
        if rows := self._with_data(late):
            amounts = self._amounts(rows)
            self._sheet.notes.append(
                f"left out {counted(len(rows), 'row')} after the end, such as {self._sheet.place(rows[0])}"
                + (f"; to plan their {amounts}, pass a later end=" if amounts else "")
            )
        self._blank(late, self._figures)

    def _with_data(self, rows: list[int]) -> list[int]:
        return sorted({row for figures in self._figures.values() for row in rows if figures[row]})

    def _blank(self, rows: list[int], names: Iterable[str]) -> None:
        for name in names:
            figures = self._figures[name]
            for row in rows:
                figures[row] = None

    def _amounts(self, rows: list[int]) -> str:
        """Returns words such as "demand of 50 and receipts of 20" for what these rows hold, or "" if they hold none."""
        columns = self._movements.items()
        sums = {name: sum(cells[row] for row in rows if isinstance(cells[row], float)) for name, cells in columns}
        return " and ".join(f"{name} of {number(amount)}" for name, amount in sums.items() if amount)

    def _row_faults(self) -> Iterator[tuple[int, str]]:
        """Yields each row that has an unreadable value, or a value and an unreadable period, with the reason."""
        for name, figures in self._figures.items():
            for row in unreadable_rows(figures):
                yield row, f"{self._sheet.place(row)}, {name}: {figures[row]}"
        for row in rows_where(lambda position: isinstance(position, Fault), self._positions):
            if any(figures[row] is not None for figures in self._figures.values()):
                yield row, f"{self._sheet.place(row)}, period: {self._positions[row]}"

    def _summed(self, figures: list[float | None], rows: list[int]) -> list[float]:
        """Returns, for each period, the sum of one column over these rows."""
        positions = self._positions
        sums = [0.0] * self._periods
        for row in rows:
            if figure := figures[row]:
                sums[positions[row]] += figure
        return sums

    def _receive_returns(self, item: Item, returns: list[int]) -> None:
        """Turns a period's demand into a receipt where the rows of negative demand, the `returns`, outweigh it."""
        demand = item.stock_fields.setdefault("demand", [0.0] * self._periods)
        received = []
        for row in returns:
            period = self._positions[row]
            if -math.inf < demand[period] < self._figures["demand"][row] * RESIDUE:
                item.stock_fields.setdefault("receipts", [0.0] * self._periods)[period] -= demand[period]
                received.append((row, -demand[period]))
                demand[period] = 0.0
            elif -math.inf < demand[period] < 0:
                demand[period] = 0.0
        if received:
            amount = number(sum(amount for _, amount in received))
            item.doubts.append(
                f"{self._sheet.place(received[0][0])}: negative demand was taken as a return, so {amount} in all came "
                "into stock; delete a return that cannot be used again"
            )

    def _repeats(self, rows: list[int]) -> Iterator[tuple[int, int]]:
        """Yields each row that repeats another in every cell, as one order exported twice does, and that other row."""
        columns = [self._sheet.columns["period"], self._suppliers, *self._figures.values()]
        columns += self._sheet.left_out.values()
        first_rows: dict[tuple[object, ...], int] = {}
        for row in rows:
            first = first_rows.setdefault(tuple([cells[row] for cells in columns]), row)
            if first != row and any(figures[row] for figures in self._movements.values()):
                yield row, first

    def _override(self, fields: dict[str, Any], name: str, rows: list[int]) -> None:
        """Sets a field in the periods of these rows, and keeps its value elsewhere. Rows of one period must agree."""
        positions = self._positions
        figures = self._figures[name]
        values = [fields.get(name, default_of(name)[0])] * self._periods
        first_rows: dict[int, int] = {}
        for row in rows:
            first = first_rows.setdefault(positions[row], row)
            if figures[first] != figures[row]:
                raise disagreement(self._sheet, name, first, row)
            values[positions[row]] = figures[row]
        fields[name] = values

    def _by_supplier(self, item: Item, name: str, rows: list[int]) -> dict[Cell, list[int]]:
        """Groups an item's rows by supplier. A row need not name the supplier if the item has only one."""
        known = {likeness(supplier): supplier for supplier in item.suppliers}
        by_supplier: dict[Cell, list[int]] = {}
        for row in rows:
            named = self._suppliers[row]
            if named is None and len(known) > 1:
                raise Fault(f"{self._sheet.place(row)}: {name} needs a supplier, since the item has several")
            if named is not None and likeness(named) not in known:
                raise Fault(f"{self._sheet.place(row)}: {shown(named)} is not one of the item's suppliers")
            supplier = next(iter(item.suppliers)) if named is None else known[likeness(named)]
            by_supplier.setdefault(supplier, []).append(row)
        return by_supplier


def _smallest_first(figures: list[Any], rows: list[int]) -> list[int]:
    """Sorts the rows that have a value by it, so that no rounding of their sum depends on the table's order."""
    return sorted(filter(figures.__getitem__, rows), key=figures.__getitem__)
