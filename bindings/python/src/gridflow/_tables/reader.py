"""Reads the two tables, makes a plan for each item, and notes the rows and items that could not be used."""

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, get_args

from .._calendar.spans import Spans
from .._calendar.working_days import Calendar, WorkingPeriods
from .._input.numbers import whole
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._model.maker import PlanMaker
from .._model.plan import Plan
from . import Fault
from .catalogue import Catalogue
from .cells import Cell, shown
from .codes import likeness, sort_key
from .demand import DEMAND_COLUMNS, DemandRows, PastDue
from .doubts import Doubts
from .figures import MARKS, Figures
from .files import FileOptions
from .headings import Headings
from .horizon import MOST_PERIODS
from .items import ITEM_COLUMNS, Item, ItemRows
from .rows import SheetRows, find_items
from .sheet import sheet_of
from .text_files import check_encoding
from .timeline import Timing, timeline_of
from .units import Clock, convert_lead_times, unit_doubts
from .words import is_location

# The limit on the number of rows in all the plans, times the periods. A row's period takes some 150 bytes in a run.
MOST_ROW_PERIODS = 100_000_000
# MOST_ROW_PERIODS holds only past this many periods, since it guards against a mistyped end, not a large company.
LONG_HORIZON = 2_000
# A horizon may end with this many periods that have no demand, such as a weekend, and get no note.
LONGEST_BREAK = 2
COLUMNS = {"items": ITEM_COLUMNS, "demand": DEMAND_COLUMNS}


class Options(NamedTuple):
    """The caller's keywords on how to read the tables."""

    renamed: Mapping[str, str | None]
    sheets: Mapping[str, str]
    encoding: str | None
    decimal: str | None
    timing: Timing
    past_due: PastDue
    lookahead: int
    calendar: Calendar | None


class Reader:
    """Reads the headings, numbers, codes and periods of the two tables, and then makes their catalogue."""

    def __init__(self, items: object, demand: object, options: Options) -> None:
        _check_options(options)
        self._lookahead = whole(options.lookahead, "lookahead=")
        self._items = _table(items, "items", options)
        self._demand = _table(demand, "demand", options)
        for name in ("period", "demand"):
            if name not in self._demand.sheet.columns:
                remedy = f"name it, as in columns={{'Heading': {name!r}}}"
                raise Error(ErrorCode.VALUE, f"{self._demand.sheet.name} has no column {name!r}; {remedy}")
        self._code_faults = find_items(self._items, self._demand).faults

        sheet, figures, by_item = self._demand
        timeline = timeline_of(sheet, figures, by_item.values(), options.timing)
        self._horizon = timeline.horizon
        self._working_periods = _working_periods(options.calendar, self._horizon.spans)
        clock = Clock(timeline.days, self._working_periods.days_in_week if self._working_periods else None)
        self._roundings = [(table, convert_lead_times(table, clock)) for table in (self._items, self._demand)]
        for table in (self._items, self._demand):
            table.sheet.notes.extend(unit_doubts(table, clock))

        locations = [heading for heading in self._items.sheet.left_out if is_location(heading)]
        self._item_rows = ItemRows(self._items.sheet, self._items.figures, locations)
        self._demand_rows = DemandRows(sheet, figures, timeline, options.past_due)
        self._doubts = Doubts(self._items, self._demand, len(self._horizon.labels))

    def catalogue(self, *, best_effort: bool) -> Catalogue:
        horizon = self._horizon
        items = sorted(self._items.by_item | self._demand.by_item, key=sort_key)
        self._check_size(len(horizon.labels))
        notes = [*self._items.sheet.notes, *self._demand.sheet.notes]
        catalogue = Catalogue(horizon.labels, items, horizon.scale, horizon.first, table_notes=notes)
        maker = PlanMaker(horizon.labels, best_effort=best_effort)
        without_holding_cost = []
        for code in items:
            try:
                item = self._item(code)
                lookahead = self._own_lookahead(code, item)
                self._doubts.of_values(code, item)
                if self._working_periods:
                    _follow_calendar(item, self._working_periods)
                catalogue.plans[code] = _plan(maker, code, item, lookahead)
            except Fault as fault:
                catalogue.faults[code] = f"{code}: {fault}"
                continue
            except Error as error:
                catalogue.faults[code] = f"{error}{self._doubts.refused_cell(code)}"
                continue
            catalogue.suppliers[code] = list(item.suppliers)
            self._doubts.of_lead_times(code, item, lookahead)
            if item.doubts:
                catalogue.add_doubts(code, item.doubts)
            if "holding_cost" not in item.stock_fields:
                without_holding_cost.append(code)

        for code in without_holding_cost if len(without_holding_cost) < len(catalogue.plans) else ():
            catalogue.add_doubts(code, [self._doubts.of_blank_holding_cost(code)])
        if self._working_periods and (doubt := self._working_periods.doubt()):
            catalogue.table_notes.append(f"{self._demand.sheet.name}: {doubt}")
        if any(plan.lookahead for plan in catalogue.plans.values()):
            catalogue.table_notes += self._on_empty_last_periods()
        return catalogue

    def _on_empty_last_periods(self) -> list[str]:
        """Returns a note if the demand ends well before the horizon, as it does when an open order arrives late."""
        count = self._demand_rows.empty_last_periods()
        if count <= LONGEST_BREAK:
            return []
        first = self._horizon.labels[-count]
        return [
            f"{self._demand.sheet.name} has no demand in the last {count} periods, from {first} on, so the lookahead "
            "takes sales to have fallen or ended; add the demand of those periods, or a demand of 0 if there is none"
        ]

    def _check_size(self, periods: int) -> None:
        """Refuses a catalogue whose horizon makes it too large, before any of its plans is made."""
        if periods <= LONG_HORIZON:
            return
        suppliers = self._items.sheet.column("supplier")
        rows = sum(len({suppliers[row] for row in own_rows} - {None}) or 1 for own_rows in self._items.by_item.values())
        if rows * periods > MOST_ROW_PERIODS:
            raise Error(
                ErrorCode.TOO_LARGE,
                f"{rows:,} items and further suppliers times {periods:,} periods is more than the limit of "
                f"{MOST_ROW_PERIODS:,}; plan fewer items in one call, or fewer periods with start=, end= or step=",
            )

    def _item(self, code: Cell) -> Item:
        """Returns an item's fields from both tables, or raises the `Fault` that keeps it from being planned."""
        if code in self._code_faults:
            raise Fault(self._code_faults[code])
        if code not in self._items.by_item:
            place = self._demand.sheet.place(self._demand.by_item[code][0])
            raise Fault(f"it is in {place}, but not in {self._items.sheet.name}{self._similar_code_hint(code)}")
        item = self._item_rows.item(self._items.by_item[code])
        if code in self._demand.by_item:
            self._demand_rows.fill(item, self._demand.by_item[code])
        else:
            name = self._demand.sheet.name
            item.doubts.append(f"it is not in {name}, so it has no demand{self._similar_code_hint(code)}")
        for table, remarks in self._roundings:
            if remarks:
                item.doubts += [remarks[row] for row in table.by_item.get(code, ()) if row in remarks][:1]
        return item

    def _own_lookahead(self, code: Cell, item: Item) -> int:
        """Takes an item's lookahead out of its fields and returns it. An item that has none gets the caller's."""
        if "lookahead" not in item.stock_fields:
            return self._lookahead
        lookahead = item.stock_fields.pop("lookahead")
        if not (0 <= lookahead <= MOST_PERIODS and lookahead.is_integer()):
            place = self._doubts.place(code, self._items.by_item[code], "lookahead")
            raise Fault(
                f"{place}: it is {lookahead:g}, but must be a whole number of periods from 0 to {MOST_PERIODS:,}"
            )
        return int(lookahead)

    def _similar_code_hint(self, code: Cell) -> str:
        """Returns words such as " (is it 'A-1'?)" if another item's code is nearly the same, and otherwise ""."""
        others = [other for other in self._alike[likeness(code)] if other != code]
        return f" (is it {shown(others[0])}?)" if others else ""

    @functools.cached_property
    def _alike(self) -> dict[object, list[Cell]]:
        """The item codes of both tables, grouped by their `likeness`."""
        alike: dict[object, list[Cell]] = {}
        for code in self._items.by_item | self._demand.by_item:
            alike.setdefault(likeness(code), []).append(code)
        return alike


def _check_options(options: Options) -> None:
    if options.decimal is not None and options.decimal not in MARKS:
        raise Error(ErrorCode.VALUE, f"the decimal mark is '.' or ',', not {options.decimal!r}")
    if options.past_due not in get_args(PastDue):
        raise Error(ErrorCode.VALUE, f"past_due= is 'leave out' or 'first period', not {options.past_due!r}")
    if not 0 <= (lookahead := whole(options.lookahead, "lookahead=")) <= MOST_PERIODS:
        code = ErrorCode.VALUE if lookahead < 0 else ErrorCode.TOO_LARGE
        raise Error(code, f"lookahead= is a number of periods from 0 to {MOST_PERIODS:,}, not {lookahead}")
    check_encoding(options.encoding)
    if not isinstance(options.sheets, Mapping) or not all(isinstance(name, str) for name in options.sheets.values()):
        raise TypeError(f"sheets= maps 'items' or 'demand' to the name of a sheet, and is not {options.sheets!r}")
    if strays := options.sheets.keys() - COLUMNS.keys():
        raise Error(ErrorCode.VALUE, f"the keys of sheets= are 'items' and 'demand', not {strays.pop()!r}")

    renamed = options.renamed
    if not isinstance(renamed, Mapping):
        raise TypeError(f"columns maps a table's headings to known names, and is not a {type(renamed).__name__}")
    known = dict.fromkeys([*ITEM_COLUMNS, *DEMAND_COLUMNS])
    for heading, name in renamed.items():
        if name is not None and name not in known:
            raise Error(ErrorCode.VALUE, f"columns maps {heading!r} to {name!r}, which is none of {', '.join(known)}")


def _table(table: object, key: str, options: Options) -> SheetRows:
    """Opens the table of items or of demand, and reads its numbers. Its rows are not yet grouped by item."""
    file_options = FileOptions(options.encoding, options.sheets.get(key), key)
    sheet = sheet_of(table, f"the {key} table", Headings(COLUMNS[key], options.renamed), file_options)
    figures = Figures(sheet, options.decimal)
    sheet.notes.extend(figures.doubts())
    return SheetRows(sheet, figures.columns(), {})


def _working_periods(calendar: Calendar | None, spans: Spans | None) -> WorkingPeriods | None:
    if calendar is None:
        return None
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


def _plan(maker: PlanMaker, code: Cell, item: Item, lookahead: int) -> Plan:
    names = [None if name is None else str(name) for name in item.suppliers]
    rows = list(item.suppliers.values())
    rows[0] = rows[0] | item.stock_fields
    return maker.plan(str(code), names, rows, lookahead)
