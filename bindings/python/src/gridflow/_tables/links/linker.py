"""Gathers all that links an item to others: its components, its sources, its machines and its suppliers' terms."""

from dataclasses import dataclass, field

from ..._calendar.working_days import WorkingPeriods
from ..cells import Cell, shown
from ..codes import Code, as_stock, likeness
from ..items import Item
from ..kinds import BOM, MACHINES, ROUTINGS, SUPPLIERS, TableKind
from ..rows import SheetRows, group_by_key
from ..stocks import Stocks
from ..timeline import Timeline
from . import measures
from .bom import BomRows, Usage
from .machines import MachineRows
from .routings import Operation, Routings
from .terms import Terms, TermsRows


@dataclass
class ItemLinks:
    """All that links one item to others."""

    usages: list[Usage] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)
    terms: dict[Cell, Terms] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)


class Linker:
    """The tables that link items, with their rows by the item that they are for."""

    def __init__(
        self,
        tables: dict[TableKind, SheetRows],
        items: SheetRows,
        timeline: Timeline,
        working_periods: WorkingPeriods | None,
    ) -> None:
        for table in tables.values():
            group_by_key(table)
            if not any(value is not None for value in table.sheet.keys):
                table.sheet.notes.append(f"{table.sheet.name} has no rows; export it again, or do not give it")
        self._tables = tables
        self._items = items
        self.stocks = Stocks(items, tables.values())
        self._location_likenesses = {likeness(as_stock(code).location) for code in items.by_item}

        self._bom = BomRows(tables[BOM], timeline, self.stocks) if BOM in tables else None
        self._bom_rows = self.stocks.rows_by_stock(tables[BOM]) if BOM in tables else {}
        self._routings = None
        if ROUTINGS in tables and MACHINES in tables:
            machine_rows = MachineRows(tables[MACHINES], timeline, working_periods)
            self._routings = Routings(tables[ROUTINGS], machine_rows, self.stocks)
        self._routing_rows = self.stocks.rows_by_stock(tables[ROUTINGS]) if ROUTINGS in tables else {}
        self._terms = TermsRows(tables[SUPPLIERS]) if SUPPLIERS in tables else None

    def can_be_made(self, code: Code) -> bool:
        return code in self._bom_rows or code in self._routing_rows

    def links(self, code: Code, item: Item | None) -> ItemLinks:
        """Returns an item's links. One that could not be read has those of its bill of materials and its transfers."""
        links = ItemLinks()
        if self._bom and (item is None or item.is_made):
            links.usages += self._bom.usages(code, self._bom_rows.get(code, []), links.doubts)
        if item is None:
            sources = self._items.sheet.columns.get("supplied_from")
            self._add_transfers(code, {sources[row]: row for row in self._items.by_item[code] if sources}, links)
            return links

        sources_rows = {source: item.rows[source][0] for source in item.suppliers if source in item.transfers}
        self._add_transfers(code, sources_rows, links)
        if self._routings and item.is_made:
            links.operations += self._routings.operations(code, self._routing_rows.get(code, []), links.doubts)
        for supplier in item.suppliers:
            if self._terms and supplier is not None and (terms := self._terms.terms(supplier, as_stock(code).location)):
                links.terms[supplier] = terms
        self._doubt_sources(code, item, links)
        self._doubt_units(code, links)
        return links

    def notes(self) -> list[str]:
        """Returns the remarks on whole tables, once the links of all items have been found."""
        if self._terms:
            self._terms.note_unused()
        if (MACHINES in self._tables) != (ROUTINGS in self._tables):
            given, lacking = (MACHINES, ROUTINGS) if MACHINES in self._tables else (ROUTINGS, MACHINES)
            sheet = self._tables[given].sheet
            sheet.notes.append(f"{sheet.name}: no machine was planned, since {lacking.title} is missing; give both")
        return [note for table in self._tables.values() for note in table.sheet.notes]

    def _add_transfers(self, code: Code, rows: dict[Cell, int], links: ItemLinks) -> None:
        """Adds a usage for each source of an item, which `rows` maps to a row that names it."""
        item, location = as_stock(code)
        stocks = self.stocks.by_item[item]
        for source, row in rows.items():
            place = self._items.sheet.place(row)
            if source in (None, location):
                continue
            if source in stocks:
                links.usages.append(Usage(source, stocks[source], 1.0, place))
            else:
                fault = f"the item has no row at {shown(source)}, so that location was taken to have all that is needed"
                links.doubts.append(f"{place}, supplied_from: {fault}; add that row, or correct the location")

    def _doubt_sources(self, code: Code, item: Item, links: ItemLinks) -> None:
        """Doubts a bought item that has a bill of materials, and an outside supplier who is named like a location."""
        place = self._items.sheet.place
        if not item.is_made and not item.transfers and self.can_be_made(code):
            links.doubts.append(
                f"{place(self._items.by_item[code][0])}: it is only bought, so its bill of materials and routing play "
                "no part; to make it, give it a row with no supplier, and with a lead_time"
            )
        for supplier in item.suppliers if self.stocks.has_locations else ():
            if (
                supplier is not None
                and item.is_bought_from(supplier)
                and likeness(supplier) in self._location_likenesses
            ):
                fault = f"{shown(supplier)} is a location too, but was taken for an outside supplier"
                remedy = "for a transfer, name it under supplied_from"
                links.doubts.append(f"{place(item.rows[supplier][0])}, supplier: {fault}; {remedy}")

    def _doubt_units(self, code: Code, links: ItemLinks) -> None:
        """Doubts a unit that differs between an item's rows, or between the item and its source."""
        own_unit = self.stocks.unit_of(code)
        if own_unit is None:
            return
        sheet = self._items.sheet
        units = sheet.columns["unit"]
        others = [row for row in self._items.by_item[code] if units[row] and measures.factor(units[row], own_unit) != 1]
        for row in others[:1]:
            fault = f"it is {shown(units[row])}, but {shown(own_unit)} in another row, and nothing was converted"
            links.doubts.append(f"{sheet.place(row)}, unit: {fault}; give all the item's quantities in one unit")
        for usage in links.usages:
            source_unit = self.stocks.unit_of(usage.component) if usage.supplier is not None else None
            if source_unit and measures.factor(source_unit, own_unit) != 1:
                fault = f"the item is kept in {shown(own_unit)} here, but in {shown(source_unit)} at its source"
                links.doubts.append(f"{usage.place}: {fault}, and nothing was converted; use one unit")
