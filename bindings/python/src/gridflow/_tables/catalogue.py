"""Makes a plan for each item of the two tables, and notes the rows and items that could not be used."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._calendar.spans import Spans
from .._calendar.working_days import Calendar, WorkingPeriods
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._model.plan import Plan
from .._text import counted
from . import Fault
from .cells import Cell, shown
from .codes import Codes, likeness, sort_key
from .demand import DEMAND_COLUMNS, DemandRows, Timing
from .figures import MARKS, Figures
from .items import ITEM_COLUMNS, Item, ItemRows
from .periods import Period
from .sheet import Headings, Sheet, sheet_of

# The limit on the number of rows in all the plans, times the periods. A row's period takes some 150 bytes in a run.
MOST_ROW_PERIODS = 100_000_000
# MOST_ROW_PERIODS holds only past this many periods, since it guards against a mistyped end, not a large company.
LONG_HORIZON = 2_000


@dataclass
class Catalogue:
    """The plans that were made from two tables. Every item of either table has a plan or a fault."""

    periods: tuple[Period, ...]
    items: list[Cell]
    plans: dict[Cell, Plan] = field(default_factory=dict)
    suppliers: dict[Cell, list[Cell]] = field(default_factory=dict)
    """For each item, the supplier of each row of its plan, as the items table names it."""
    faults: dict[Cell, str] = field(default_factory=dict)
    """For each item that has no plan, the reason."""
    notes: dict[Cell, str] = field(default_factory=dict)
    """For an item that has a plan, anything that is doubtful about it."""
    table_notes: list[str] = field(default_factory=list)
    """Remarks on doubtful or omitted data, other than the items' `notes` and `faults`."""


class Reader:
    """Reads the headings, numbers, codes and periods of the two tables, and then makes their catalogue."""

    def __init__(
        self, items: object, demand: object, renamed: Mapping[str, str | None], decimal: str | None, timing: Timing
    ) -> None:
        _check_options(renamed, decimal)
        self._item_sheet = sheet_of(items, "the items table", Headings(ITEM_COLUMNS, renamed))
        self._demand_sheet = sheet_of(demand, "the demand table", Headings(DEMAND_COLUMNS, renamed))
        item_figures = Figures(self._item_sheet, decimal)
        demand_figures = Figures(self._demand_sheet, decimal)
        self._items = ItemRows(self._item_sheet, item_figures.columns())
        self._demand = DemandRows(self._demand_sheet, demand_figures.columns(), timing)

        self._codes = Codes(self._item_sheet.columns["item"], self._demand_sheet.columns["item"])
        self._item_rows = self._rows_by_item(self._item_sheet)
        self._demand_rows = self._rows_by_item(self._demand_sheet)
        self._table_notes = [
            *_without_an_item(self._item_sheet, self._item_rows.pop(None, [])),
            *_without_an_item(self._demand_sheet, self._demand_rows.pop(None, [])),
            *item_figures.doubts(),
            *demand_figures.doubts(),
            *self._demand.left_out(),
        ]

    def catalogue(self, calendar: Calendar | None, *, best_effort: bool) -> Catalogue:
        periods = self._demand.labels
        items = sorted(self._item_rows | self._demand_rows, key=sort_key)
        self._check_size(len(periods))
        catalogue = Catalogue(periods, items, table_notes=self._table_notes)
        working_periods = None if calendar is None else _working_periods(calendar, self._demand.spans)
        for code in items:
            try:
                item = self._item(code)
                if working_periods:
                    _follow_calendar(item, working_periods)
                catalogue.plans[code] = _plan(code, item, periods, best_effort=best_effort)
                catalogue.suppliers[code] = list(item.suppliers)
            except Fault as fault:
                catalogue.faults[code] = f"{code}: {fault}"
            except Error as error:
                catalogue.faults[code] = str(error)
            else:
                if note := self._note(code):
                    catalogue.notes[code] = f"{code}: {note}"
        if working_periods and (doubt := working_periods.doubt()):
            catalogue.table_notes.append(f"{self._demand_sheet.name}: {doubt}")
        return catalogue

    def _check_size(self, periods: int) -> None:
        """Refuses a catalogue whose horizon makes it too large, before any of its plans is made."""
        if periods <= LONG_HORIZON:
            return
        suppliers = self._item_sheet.column("supplier")
        rows = sum(len({suppliers[row] for row in own_rows} - {None}) or 1 for own_rows in self._item_rows.values())
        if rows * periods > MOST_ROW_PERIODS:
            raise Error(
                ErrorCode.TOO_LARGE,
                f"{rows:,} items and further suppliers times {periods:,} periods is more than the limit of "
                f"{MOST_ROW_PERIODS:,}; plan fewer items in one call, or fewer periods with start=, end= or step=",
            )

    def _rows_by_item(self, sheet: Sheet) -> dict[Cell, list[int]]:
        rows: dict[Cell, list[int]] = {}
        for row, value in enumerate(sheet.columns["item"]):
            rows.setdefault(self._codes.items[value], []).append(row)
        return rows

    def _item(self, code: Cell) -> Item:
        """Returns an item's fields from both tables, or raises the `Fault` that keeps it from being planned."""
        if code in self._codes.faults:
            raise Fault(self._codes.faults[code])
        if code not in self._item_rows:
            place = self._demand_sheet.place(self._demand_rows[code][0])
            raise Fault(f"it is in {place}, but not in {self._item_sheet.name}{self._similar_code_hint(code)}")
        item = self._items.item(self._item_rows[code])
        self._demand.fill(item, self._demand_rows.get(code, []))
        return item

    def _note(self, code: Cell) -> str:
        """Returns a remark on an item that has no demand or has repeated rows, and otherwise ""."""
        if code not in self._demand_rows:
            return f"it is not in {self._demand_sheet.name}, so it has no demand{self._similar_code_hint(code)}"
        repeats = list(self._demand.repeats(self._demand_rows[code]))
        further = f"; likewise {counted(len(repeats) - 1, 'more row')}" if len(repeats) > 1 else ""
        return repeats[0] + further if repeats else ""

    def _similar_code_hint(self, code: Cell) -> str:
        """Returns words such as " (is it 'A-1'?)" if another item's code is nearly the same, and otherwise ""."""
        others = [other for other in self._alike[likeness(code)] if other != code]
        return f" (is it {shown(others[0])}?)" if others else ""

    @functools.cached_property
    def _alike(self) -> dict[object, list[Cell]]:
        """The item codes of both tables, grouped by their `likeness`."""
        alike: dict[object, list[Cell]] = {}
        for code in self._item_rows | self._demand_rows:
            alike.setdefault(likeness(code), []).append(code)
        return alike


def _check_options(renamed: Mapping[str, str | None], decimal: str | None) -> None:
    if decimal is not None and decimal not in MARKS:
        raise Error(ErrorCode.VALUE, f"the decimal mark is '.' or ',', not {decimal!r}")
    if not isinstance(renamed, Mapping):
        raise TypeError(f"columns maps a table's headings to known names, and is not a {type(renamed).__name__}")
    known = dict.fromkeys([*ITEM_COLUMNS, *DEMAND_COLUMNS])
    for heading, name in renamed.items():
        if name is not None and name not in known:
            raise Error(ErrorCode.VALUE, f"columns maps {heading!r} to {name!r}, which is none of {', '.join(known)}")


def _without_an_item(sheet: Sheet, rows: list[int]) -> list[str]:
    """Returns a note on the rows that have data but no item. A row with only a period just states the horizon."""
    columns = [cells for name, cells in sheet.columns.items() if name != "period"]
    filled = [row for row in rows if any(cells[row] is not None for cells in columns)]
    if not filled:
        return []
    hint = "pandas reads a code such as NA as blank, unless it has keep_default_na=False"
    return [f"left out {counted(len(filled), 'row')} with no item, such as {sheet.place(filled[0])}; {hint}"]


def _working_periods(calendar: Calendar, spans: Spans | None) -> WorkingPeriods:
    if not isinstance(calendar, Calendar):
        raise TypeError(f"the calendar is a gridflow.Calendar, not {type(calendar).__name__}")
    if spans is None:
        raise Error(ErrorCode.VALUE, "a calendar needs periods that are dates, but these are numbers")
    return WorkingPeriods(calendar, spans)


def _follow_calendar(item: Item, periods: WorkingPeriods) -> None:
    """Converts an item's capacities and lead times from working days to periods, in place."""

    def by_period(values: Any) -> list[float]:
        return values if isinstance(values, list) else [values] * periods.count

    for fields in item.suppliers.values():
        fields["capacity"] = periods.capacities(by_period(fields.get("capacity", math.inf)))
        try:
            fields["lead_time"] = periods.lead_times(by_period(fields.get("lead_time", 0)))
        except Error as error:
            raise Fault(str(error)) from None


def _plan(code: Cell, item: Item, periods: tuple[Period, ...], *, best_effort: bool) -> Plan:
    suppliers: list[Any] = [
        {"name": None if name is None else str(name), **fields} for name, fields in item.suppliers.items()
    ]
    own, *further = suppliers
    return Plan(
        index=periods,
        name=str(code),
        supplier_name=own.pop("name"),
        suppliers=further,
        best_effort=best_effort,
        **own,
        **item.stock_fields,
    )
