"""Finds the stocks, the machines and the terms that each item's orders take or use."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._calendar.working_days import WorkingPeriods
from ..._text import counted
from .. import Fault
from ..cells import Cell, shown
from ..codes import Code, Names, Stock, as_stock, likeness
from ..items import Item
from ..kinds import BOM, MACHINES, ROUTINGS, SUPPLIERS, TIMES, TableKind
from ..locations import Locations
from ..rows import SheetRows, group_by_key, note_two_spellings
from ..timeline import Timeline
from . import measures
from .bom import BomRows
from .machines import Machine, MachineRows
from .terms import Terms, TermsRows
from .values import code_in, has_values, hours_in_unit, value_in

LEFT_OUT = "so that line was left out"


class Usage(NamedTuple):
    """What each unit that is ordered from one of an item's suppliers takes of another stock."""

    supplier: Cell
    component: Code
    quantity: float
    place: str
    is_fraction: bool = False
    """Whether the quantity, without its scrap, is not a whole number."""


class Operation(NamedTuple):
    """The hours that an item's production order takes on a machine."""

    machine: Stock
    setup: float
    unit: float
    place: str


@dataclass
class ItemLinks:
    """All that links one item to others."""

    usages: list[Usage] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)
    terms: dict[Cell, Terms] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


class Linker:
    """Matches the names in the tables that link items to the items, their locations and the machines."""

    def __init__(
        self,
        tables: dict[TableKind, SheetRows],
        items: SheetRows,
        locations: Locations,
        timeline: Timeline,
        working_periods: WorkingPeriods | None,
    ) -> None:
        for table in tables.values():
            group_by_key(table)
            if not any(value is not None for value in table.sheet.keys):
                table.sheet.notes.append(f"{table.sheet.name} has no rows; export it again, or do not give it")
        self._tables = tables
        self._items = items
        self._stocks: dict[Cell, dict[Cell, Code]] = {}
        for code in items.by_item:
            self._stocks.setdefault(as_stock(code).item, {})[as_stock(code).location] = code
        self._item_names = Names(self._stocks, self._cells_of("item", "parent", "component"))
        self._has_locations = bool(locations.names)
        self._location_names = Names(locations.names, self._cells_of("location"))
        self._location_likenesses = set(map(likeness, locations.names))

        self._bom = BomRows(tables[BOM], timeline) if BOM in tables else None
        self._bom_rows = self._rows_by_item(BOM)
        self._routing_rows = self._rows_by_item(ROUTINGS)
        self._terms = TermsRows(tables[SUPPLIERS]) if SUPPLIERS in tables else None
        # A machine that could not be read is None. It has been noted, and its operations take no time.
        self.machines: dict[Stock, Machine | None] = {}
        self._machine_places: dict[Cell, dict[Cell, Stock]] = {}
        if MACHINES in tables:
            self._read_machines(MachineRows(tables[MACHINES], timeline, working_periods))
        self._machine_names = Names(self._machine_places, self._cells_of("machine"))

    def notes(self) -> list[str]:
        """Returns the remarks on whole tables, once the links of all items have been found."""
        if self._terms:
            self._terms.note_unused()
        if (MACHINES in self._tables) != (ROUTINGS in self._tables):
            given, lacking = (MACHINES, ROUTINGS) if MACHINES in self._tables else (ROUTINGS, MACHINES)
            sheet = self._tables[given].sheet
            sheet.notes.append(f"{sheet.name}: no machine was planned, since {lacking.title} is missing; give both")
        return [note for table in self._tables.values() for note in table.sheet.notes]

    def has_item(self, item: Cell) -> bool:
        return item in self._stocks

    def can_be_made(self, code: Code) -> bool:
        return bool(self._own_rows(BOM, code) or self._own_rows(ROUTINGS, code))

    def unit_of(self, code: Code) -> Cell:
        """Returns the unit of measure that the first of an item's rows to have one gives, or None."""
        units = self._items.sheet.columns.get("unit")
        return (
            next((units[row] for row in self._items.by_item[code] if units[row] is not None), None) if units else None
        )

    def links(self, code: Code, item: Item | None) -> ItemLinks:
        """Returns an item's links. One that could not be read has those of its bill of materials and its transfers."""
        links = ItemLinks()
        if item is None or item.is_made:
            self._add_components(code, links)
        if item is None:
            sources = self._items.sheet.column("supplied_from")
            self._add_transfers(code, {sources[row]: row for row in self._items.by_item[code]}, links)
            return links

        self._add_transfers(
            code, {source: item.rows[source][0] for source in item.suppliers if source in item.transfers}, links
        )
        if item.is_made and MACHINES in self._tables:
            self._add_operations(code, links)
        for supplier in item.suppliers if self._terms else ():
            if supplier is not None and self._terms and (terms := self._terms.terms(supplier, as_stock(code).location)):
                links.terms[supplier] = terms
        self._doubt_sources(code, item, links)
        return links

    def _cells_of(self, *names: str) -> list[Cell]:
        columns = (table.sheet.columns.get(name, ()) for table in self._tables.values() for name in names)
        return [value for cells in columns for value in dict.fromkeys(cells)]

    def _location(self, table: SheetRows, row: int) -> Cell:
        """Returns the location that a row is for, or None if it is for all. An unknown one is returned as it is."""
        value = table.sheet.columns["location"][row] if "location" in table.sheet.columns else None
        known = self._location_names.find(value) if value is not None else None
        return value if known is None else known

    def _rows_by_item(self, kind: TableKind) -> dict[Cell, list[int]]:
        """Groups a table's rows by their known item, and notes the rows of unknown items and locations."""
        if kind not in self._tables:
            return {}
        table = self._tables[kind]
        by_item: dict[Cell, list[int]] = {}
        strays: list[tuple[int, str]] = []
        for rows in table.by_item.values():
            value = table.sheet.keys[rows[0]]
            item = self._item_names.find(value)
            for row in filter(lambda row: has_values(table, row), rows):
                location = self._location(table, row) if self._has_locations else None
                if item is None:
                    strays.append((row, f"the {kind.key} {self._item_names.unknown(value)}"))
                elif location is not None and location not in self._stocks[item]:
                    strays.append((row, f"{shown(item)} at {shown(location)}"))
                else:
                    by_item.setdefault(item, []).append(row)
        if strays:
            row, subject = min(strays)
            fault = f"{subject} is not in {self._items.sheet.name}"
            count = counted(len(strays), "row")
            table.sheet.notes.append(f"left out {count} of no known item, such as {table.sheet.place(row)}: {fault}")
        return by_item

    def _own_rows(self, kind: TableKind, code: Code) -> list[int]:
        """Returns the lines of an item's bill of materials, or of its routing, that hold at its location."""
        item, location = as_stock(code)
        rows = (self._bom_rows if kind == BOM else self._routing_rows).get(item, [])
        if not self._has_locations:
            return rows
        return [row for row in rows if self._location(self._tables[kind], row) in (None, location)]

    def _add_components(self, code: Code, links: ItemLinks) -> None:
        lines: Counter[tuple[Code, float]] = Counter()
        for row in self._own_rows(BOM, code):
            try:
                usage = self._usage(code, row, links.doubts)
            except Fault as fault:
                links.doubts.append(f"{fault}, {LEFT_OUT}")
                continue
            if usage:
                links.usages.append(usage)
                lines[usage.component, usage.quantity] += 1
                if lines[usage.component, usage.quantity] == 2:
                    fault_text = f"{shown(as_stock(usage.component).item)} is listed again, and was added"
                    links.doubts.append(f"{usage.place}: {fault_text}; delete a line that is a copy")

    def _usage(self, code: Code, row: int, doubts: list[str]) -> Usage | None:
        """Returns a line of the bill of materials, or None if it does not hold now, and adds any `doubts` on it."""
        assert self._bom
        sheet = self._bom.table.sheet
        is_valid, change = self._bom.validity(row)
        doubts += filter(None, [change])
        if not is_valid:
            return None
        component = self._component(code, row)
        try:
            net, scrap = self._bom.quantity(row)
        except Fault as fault:
            doubts.append(f"{fault}, {LEFT_OUT}, and the orders of '{component}' lack it")
            return None

        unit = sheet.columns["unit"][row] if "unit" in sheet.columns else None
        own_unit = self.unit_of(component)
        factor = 1.0 if unit is None or own_unit is None else measures.factor(unit, own_unit)
        if factor is None:
            fault_text = f"the quantity is in {shown(unit)}, but the component is kept in {shown(own_unit)}"
            doubts.append(f"{sheet.place(row)}: {fault_text}, and was taken as it is; give both in one unit")
        net *= factor or 1.0
        # Rounding drops the noise of the products, so that 2 with 5% of scrap is 2.1.
        quantity = float(f"{net * (1 + scrap):.14g}")
        return Usage(None, component, quantity, sheet.place(row), not math.isclose(net, round(net)))

    def _component(self, code: Code, row: int) -> Code:
        """Returns the stock that a line takes: that at the parent's location, or else the component's only one."""
        table = self._tables[BOM]
        value = code_in(table, "component", row)
        item = self._item_names.find(value)
        place = table.sheet.place(row)
        if item is None:
            raise Fault(f"{place}: the component {self._item_names.unknown(value)} is not in {self._items.sheet.name}")
        stocks = self._stocks[item]
        location = as_stock(code).location
        if location not in stocks and len(stocks) > 1:
            raise Fault(f"{place}: the component {shown(value)} has several stocks, but none at {shown(location)}")
        component = stocks[location] if location in stocks else next(iter(stocks.values()))
        if item == as_stock(code).item:
            raise Fault(f"{place}: the item is its own component")
        return component

    def _add_transfers(self, code: Code, rows: dict[Cell, int], links: ItemLinks) -> None:
        """Adds a usage for each source of an item, which `rows` maps to a row that names it."""
        item, location = as_stock(code)
        for source, row in rows.items():
            place = self._items.sheet.place(row)
            if source in (None, location):
                continue
            if source in self._stocks[item]:
                links.usages.append(Usage(source, self._stocks[item][source], 1.0, place))
            else:
                fault = f"the item has no row at {shown(source)}, so that location was taken to have all that is needed"
                links.doubts.append(f"{place}, supplied_from: {fault}; add that row, or correct the location")

    def _read_machines(self, rows: MachineRows) -> None:
        table = self._tables[MACHINES]
        for own_rows in table.by_item.values():
            name = table.sheet.keys[own_rows[0]]
            by_location: dict[Cell, list[int]] = {}
            for row in own_rows:
                by_location.setdefault(self._location(table, row), []).append(row)
            # Where one location is named, a row that names none is of the same machine.
            if len(by_location) == 2 and None in by_location:
                by_location = {next(location for location in by_location if location is not None): own_rows}
            for location, machine_rows in by_location.items():
                machine = Stock(name, location)
                self.machines[machine] = rows.machine(machine, machine_rows)
                self._machine_places.setdefault(name, {})[location] = machine
        note_two_spellings(table.sheet, "machine", self._machine_places)

    def _add_operations(self, code: Code, links: ItemLinks) -> None:
        seen = set()
        for row in self._own_rows(ROUTINGS, code):
            table = self._tables[ROUTINGS]
            try:
                machine = self._machine(code, row)
                setup, unit = ((value_in(table, name, row) or 0.0) * hours_in_unit(table, name) for name in TIMES)
            except Fault as fault:
                links.doubts.append(f"{fault}, {LEFT_OUT}")
                continue
            links.operations.append(Operation(machine, setup, unit, table.sheet.place(row)))
            line = machine, setup, unit, *(cells[row] for cells in table.sheet.left_out.values())
            if line in seen:
                fault_text = "it repeats another operation, and was added to it; delete a line that is a copy"
                links.doubts.append(f"{table.sheet.place(row)}: {fault_text}")
            seen.add(line)

    def _machine(self, code: Code, row: int) -> Stock:
        """Returns the machine of an operation: that at the item's location, or else the only one of its name."""
        table = self._tables[ROUTINGS]
        value = code_in(table, "machine", row)
        name = self._machine_names.find(value)
        machines_name = self._tables[MACHINES].sheet.name
        if name is None:
            fault = f"the machine {self._machine_names.unknown(value)} is not in {machines_name}"
            raise Fault(f"{table.sheet.place(row)}: {fault}")
        places = self._machine_places[name]
        location = as_stock(code).location if self._has_locations else self._location(table, row)
        if location not in places and len(places) > 1:
            fault = f"{machines_name} has {shown(value)} at several locations, but not at the item's"
            raise Fault(f"{table.sheet.place(row)}: {fault}")
        return places[location] if location in places else next(iter(places.values()))

    def _doubt_sources(self, code: Code, item: Item, links: ItemLinks) -> None:
        """Doubts a bought item that has a bill of materials, a supplier named like a location, and mixed units."""
        sheet = self._items.sheet
        rows = self._items.by_item[code]
        if not item.is_made and not item.transfers and self.can_be_made(code):
            links.doubts.append(
                f"{sheet.place(rows[0])}: it is only bought, so its bill of materials and routing play no part; to "
                "make it, give it a row with no supplier, and with a lead_time"
            )
        for supplier in item.suppliers.keys() - item.transfers - {None} if self._has_locations else ():
            if likeness(supplier) in self._location_likenesses:
                fault = f"{shown(supplier)} is a location too, but was taken for an outside supplier"
                remedy = "for a transfer, name it under supplied_from"
                links.doubts.append(f"{sheet.place(item.rows[supplier][0])}, supplier: {fault}; {remedy}")
        units = sheet.columns.get("unit", [])
        own_unit = self.unit_of(code)
        for row in [row for row in rows if units and units[row] and measures.factor(units[row], own_unit) != 1][:1]:
            fault = f"it is {shown(units[row])}, but {shown(own_unit)} in another row, and nothing was converted"
            links.doubts.append(f"{sheet.place(row)}, unit: {fault}; give all the item's quantities in one unit")
        for usage in links.usages:
            source_unit = self.unit_of(usage.component) if usage.supplier is not None else None
            if source_unit and own_unit and measures.factor(source_unit, own_unit) != 1:
                fault = f"the item is kept in {shown(own_unit)} here, but in {shown(source_unit)} at its source"
                links.doubts.append(f"{usage.place}: {fault}, and nothing was converted; use one unit")
