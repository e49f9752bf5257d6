"""Reads the tables, makes a plan for each item and a network of the linked ones, and notes what was not used."""

import functools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._calendar.spans import Spans
from .._calendar.working_days import Calendar, WorkingPeriods
from .._input.numbers import whole
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._model.maker import PlanMaker
from .._model.plan import Plan
from . import Fault
from .catalogue import Catalogue, Sources
from .cells import shown
from .codes import Code, as_stock, likeness, sort_key
from .demand import DemandRows
from .doubts import Doubts
from .horizon import MOST_PERIODS
from .items import Item, ItemRows
from .joining import JoinedItems
from .kinds import TableKind
from .links.assembly import Assembly
from .links.linker import Linker
from .locations import split_by_location
from .opening import open_tables
from .options import Options
from .receipts import ReceiptRows
from .rows import continue_keys, find_items
from .timeline import timeline_of
from .units import Clock, convert_lead_times, unit_doubts

# The limit on the number of rows in all the plans, times the periods. A row's period takes some 150 bytes in a run.
MOST_ROW_PERIODS = 100_000_000
# MOST_ROW_PERIODS holds only past this many periods, since it guards against a mistyped end, not a large company.
LONG_HORIZON = 2_000
# A horizon may end with this many periods that have no demand, such as a weekend, and get no note.
LONGEST_BREAK = 2


class Reader:
    """Reads the headings, numbers, codes and periods of the tables, and then makes their catalogue."""

    def __init__(self, given: Mapping[TableKind, object], options: Options) -> None:
        options.check()
        self._lookahead = whole(options.lookahead, "lookahead=")
        tables = open_tables(given, options)
        for table in (*tables.items, tables.demand):
            continue_keys(table.sheet)
        joined = JoinedItems(tables.items)
        self._items = joined.table
        self._demand = tables.demand
        self._code_faults = find_items(self._items, self._demand).faults
        self._locations = split_by_location(self._items, self._demand)
        self._notes = tables.notes
        own_sheets = [table.sheet for table in tables.items if table is not self._items]
        self._sheets = [*own_sheets, self._items.sheet, self._demand.sheet]

        sheet, figures, by_item = self._demand
        timeline = timeline_of(sheet, figures, by_item.values(), options.timing)
        self._horizon = timeline.horizon
        self._working_periods = _working_periods(options.calendar, self._horizon.spans)
        clock = Clock(timeline.days, self._working_periods.days_in_week if self._working_periods else None)
        self._roundings = [(self._items, joined.convert_lead_times(clock))]
        self._roundings.append((self._demand, convert_lead_times(self._demand, clock)))
        for table in (*tables.items, self._demand):
            table.sheet.notes.extend(unit_doubts(table, clock))

        any_supplier_rows = joined.rows_for_any_supplier()
        self._item_rows = ItemRows(self._items.sheet, self._items.figures, self._locations, any_supplier_rows)
        self._demand_rows = DemandRows(sheet, figures, timeline, options.past_due)
        self._receipt_rows = None
        if tables.receipts:
            self._receipt_rows = ReceiptRows(tables.receipts, self._items, timeline, options.past_due)
            self._sheets.append(tables.receipts.sheet)
        self._doubts = Doubts(self._items, self._demand, len(self._horizon.labels))
        self._linker = None
        if tables.links or self._locations.names:
            self._linker = Linker(tables.links, self._items, timeline, self._working_periods)

    def catalogue(self, *, best_effort: bool) -> Catalogue:
        horizon = self._horizon
        has_locations = bool(self._locations.names)
        codes = sorted(self._items.by_item | self._demand.by_item, key=_stock_sort_key if has_locations else sort_key)
        self._check_size(len(horizon.labels))
        catalogue = Catalogue(horizon.labels, codes, horizon.scale, horizon.first, has_locations, bool(self._linker))
        catalogue.table_notes += [*self._notes, *(note for sheet in self._sheets for note in sheet.notes)]
        maker = PlanMaker(horizon.labels, best_effort=best_effort)

        if self._linker is None:
            self._make_plans(catalogue, maker, self._each_item(codes), set())
        else:
            items = dict(self._each_item(codes))
            assembly = Assembly(self._linker, items, self._items.by_item)
            assembly.prepare()
            self._make_plans(catalogue, maker, items.items(), set(filter(assembly.is_component, items)))
            assembly.finish(catalogue, best_effort=best_effort)

        if self._working_periods and (doubt := self._working_periods.doubt()):
            catalogue.table_notes.append(f"{self._demand.sheet.name}: {doubt}")
        if any(plan.lookahead for plan in catalogue.plans.values()):
            catalogue.table_notes += self._on_empty_last_periods()
        return catalogue

    def _make_plans(
        self, catalogue: Catalogue, maker: PlanMaker, items: Iterable[tuple[Code, Item | Fault]], components: set[Code]
    ) -> None:
        """Gives each item a plan or a fault. The `components` are taken by other items, and so need no demand."""
        without_holding_cost = []
        for code, item in items:
            try:
                if isinstance(item, Fault):
                    raise item
                self._doubt_rows(code, item, is_component=code in components)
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
            if item.is_made or item.transfers:
                catalogue.sources[code] = Sources(item.transfers, item.is_made)
            self._doubts.of_lead_times(code, item, lookahead)
            if item.doubts:
                catalogue.add_doubts(code, item.doubts)
            if "holding_cost" not in item.stock_fields:
                without_holding_cost.append(code)

        for code in without_holding_cost if len(without_holding_cost) < len(catalogue.plans) else ():
            catalogue.add_doubts(code, [self._doubts.of_blank_holding_cost(code)])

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

    def _each_item(self, codes: list[Code]) -> Iterator[tuple[Code, Item | Fault]]:
        for code in codes:
            try:
                yield code, self._item(code)
            except Fault as fault:
                yield code, fault

    def _item(self, code: Code) -> Item:
        """Returns an item's fields from both tables, or raises the `Fault` that keeps it from being planned."""
        if fault := (self._code_faults and self._code_faults.get(as_stock(code).item)) or self._locations.faults.get(
            code
        ):
            raise Fault(fault)
        if code not in self._items.by_item:
            place = self._demand.sheet.place(self._demand.by_item[code][0])
            if self._locations.names and as_stock(code).location is None and self._is_stocked(code):
                raise Fault(f"{place}: the demand has no location, but the item has several; give the row its location")
            raise Fault(f"it is in {place}, but not in {self._items.sheet.name}{self._similar_code_hint(code)}")
        can_be_made = self._linker is not None and self._linker.can_be_made(code)
        item = self._item_rows.item(self._items.by_item[code], can_be_made=can_be_made)
        if code in self._demand.by_item:
            self._demand_rows.fill(item, self._demand.by_item[code])
        if self._receipt_rows:
            self._receipt_rows.fill(code, item)
        item.volume = item.stock_fields.pop("volume", 0.0)
        if not 0 <= item.volume < math.inf:
            place = self._doubts.place(code, self._items.by_item[code], "volume")
            raise Fault(f"{place}: it is {item.volume:g}, but must be 0 or more")
        return item

    def _is_stocked(self, code: Code) -> bool:
        return self._linker is not None and as_stock(code).item in self._linker.stocks.by_item

    def _doubt_rows(self, code: Code, item: Item, *, is_component: bool) -> None:
        """Adds to an item's doubts that it has no demand, and the first of its lead times that was rounded."""
        if code not in self._demand.by_item and not is_component:
            name = self._demand.sheet.name
            item.doubts.append(f"it is not in {name}, so it has no demand{self._similar_code_hint(code)}")
        for table, remarks in self._roundings:
            if remarks:
                item.doubts += [remarks[row] for row in table.by_item.get(code, ()) if row in remarks][:1]

    def _own_lookahead(self, code: Code, item: Item) -> int:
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

    def _similar_code_hint(self, code: Code) -> str:
        """Returns words such as " (is it 'A-1'?)" if another item's code is nearly the same, and otherwise ""."""
        others = [other for other in self._alike[likeness(code)] if other != code]
        return f" (is it {shown(str(others[0]) if self._locations.names else others[0])}?)" if others else ""

    @functools.cached_property
    def _alike(self) -> dict[object, list[Code]]:
        """The item codes of both tables, grouped by their `likeness`."""
        alike: dict[object, list[Code]] = {}
        for code in self._items.by_item | self._demand.by_item:
            alike.setdefault(likeness(code), []).append(code)
        return alike


def _stock_sort_key(code: Code) -> list[object]:
    return list(map(sort_key, as_stock(code)))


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


def _plan(maker: PlanMaker, code: Code, item: Item, lookahead: int) -> Plan:
    names = [None if name is None else str(name) for name in item.suppliers]
    rows = list(item.suppliers.values())
    rows[0] = rows[0] | item.stock_fields
    return maker.plan(str(code), names, rows, lookahead)
