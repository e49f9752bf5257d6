"""Reads a table of orders, as a run returns it, into the start of each item's plan."""

import re
from array import array
from collections.abc import Container, Iterable
from typing import Any

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._results.classes import ItemResult
from .._results.networks import NetworkResult
from .._text import counted
from . import Fault
from .answers.result import TablesResult
from .catalogue import Catalogue
from .cells import Cell, each, shown
from .codes import Code, Names, Stock, as_stock, likeness
from .figures import Figures, NumericCell
from .files import FileOptions, Files
from .headings import Headings, Naming, alternatives
from .kinds import ORDERS
from .options import Options
from .periods import Hints, periods_of
from .scales import ordinal
from .sheet import Sheet, sheet_of

NEEDED_COLUMNS = ("release", "quantity")
# A CSV file of orders has an apostrophe before any text that a spreadsheet would take for a formula.
GUARD = re.compile(r"^'(?='*[=+\-@])")


class StartingOrders:
    """A table of earlier orders. They are matched by item, supplier and release, so the horizon may have moved on."""

    def __init__(self, table: Any, options: Options) -> None:
        self._sheet = _sheet(table, options)
        self._suppliers = self._sheet.column("supplier")
        self._quantities = _quantities(self._sheet, options.decimal)
        releases = self._sheet.columns["release"]
        hints = Hints(options.timing.day_first)
        periods = periods_of(releases, lambda value: self._sheet.place(releases.index(value)), hints)
        self._releases = each(lambda value: periods.of_cell.get(value, Fault("it is blank")), releases)

    def starts(self, catalogue: Catalogue) -> dict[Code, "array[float]"]:
        """Returns a start for each plan, which is empty if the table has no row for its item.

        Orders of unknown items, and starts that cannot be read, are left out and noted in the catalogue.
        """
        catalogue.table_notes += self._sheet.notes
        starts = dict.fromkeys(catalogue.plans, array("d"))
        positions = {period: position for position, period in enumerate(catalogue.periods)}
        for item, rows in self._rows_by_item(catalogue).items():
            try:
                starts[item] = self._start(rows, catalogue.suppliers[item], positions)
            except Fault as fault:
                remedy = "correct or delete that row of start_orders="
                catalogue.add_doubts(item, [f"{fault}, so the item was planned with no start; {remedy}"])
        self._note_other_horizon(catalogue)
        return starts

    def _note_other_horizon(self, catalogue: Catalogue) -> None:
        """Notes a table whose orders all lie after the horizon, as last year's week numbers do after the new year."""
        last = ordinal(catalogue.periods[-1])
        releases = [release for release in set(self._releases) if isinstance(release, type(catalogue.periods[0]))]
        if releases and all(ordinal(release) > last for release in releases):
            span = f"the horizon from {catalogue.periods[0]} to {catalogue.periods[-1]}"
            remedy = "give both runs their periods as dates"
            catalogue.table_notes.append(f"none of the orders in start_orders= is released within {span}; {remedy}")

    def _rows_by_item(self, catalogue: Catalogue) -> dict[Code, list[int]]:
        stocks = list(map(as_stock, catalogue.items))
        codes: list[Any] = self._matched("item", (stock.item for stock in stocks))
        if catalogue.has_locations:
            codes = list(map(Stock, codes, self._matched("location", (stock.location for stock in stocks))))
        known = set(catalogue.items)
        rows: dict[Code, list[int]] = {}
        strays = []
        for row, item in enumerate(codes):
            if item in catalogue.plans:
                rows.setdefault(item, []).append(row)
            elif item not in known and self._quantities[row] is not None and not self._is_past(row, catalogue):
                strays.append(row)
        if strays:
            orders = counted(len(strays), "starting order")
            catalogue.table_notes.append(f"left out {orders} of no known item, such as {self._sheet.place(strays[0])}")
        return rows

    def _matched(self, column: str, names: Iterable[Cell]) -> list[Cell]:
        """Returns the name that each cell of a column means, or None where it means none of `names`."""
        known = dict.fromkeys(names)
        cells = each(lambda value: _unguarded(value, known), self._sheet.column(column))
        return each(Names(known, cells).find, cells)

    def _is_past(self, row: int, catalogue: Catalogue) -> bool:
        """Whether an order was released before the horizon, so that it no longer matters whose it is."""
        release = self._releases[row]
        first = catalogue.periods[0]
        return isinstance(release, type(first)) and ordinal(release) < ordinal(first)

    def _start(self, rows: list[int], suppliers: list[Cell], positions: dict[Any, int]) -> "array[float]":
        orders = array("d", [0]) * (len(suppliers) * len(positions))
        for row in rows:
            period = self._period(row, positions)
            if period is not None:
                orders[self._supplier(row, suppliers) * len(positions) + period] += self._quantity(row)
        return orders

    def _period(self, row: int, positions: dict[Any, int]) -> int | None:
        """Returns the position of a row's release in the horizon, or None if it is before or after the horizon."""
        release: Any = self._releases[row]
        if isinstance(release, Fault):
            raise Fault(f"{self._sheet.place(row)}, release: {release}")
        if release in positions:
            return positions[release]
        first = next(iter(positions))
        last = next(reversed(positions))
        if isinstance(release, int) == isinstance(first, int) and not first < release < last:
            return None
        raise Fault(f"{self._sheet.place(row)}, release: {release} is not one of the periods")

    def _supplier(self, row: int, suppliers: list[Cell]) -> int:
        """Returns the row of the plan that belongs to an order's supplier."""
        name = _unguarded(self._suppliers[row], suppliers)
        if name is None and len(suppliers) == 1:
            return 0
        for position, supplier in enumerate(suppliers):
            if likeness(supplier) == likeness(name):
                return position
        fault = "it is blank, but the item has several" if name is None else f"the item does not have {shown(name)}"
        raise Fault(f"{self._sheet.place(row)}, supplier: {fault}")

    def _quantity(self, row: int) -> float:
        quantity = self._quantities[row]
        if not isinstance(quantity, float):
            raise Fault(f"{self._sheet.place(row)}, quantity: {quantity or 'it is blank'}")
        return quantity


def note_ignored_starts(catalogue: Catalogue, solved: dict[Code, ItemResult], networks: list[NetworkResult]) -> None:
    """Notes each item, and any network, whose starting orders the solver could not use."""
    if any(network.statistics.start_ignored and network.items for network in networks):
        catalogue.table_notes.append(
            "the orders in start_orders= were not kept for the items that are planned together, since they break a "
            "rule or a limit as it is now; to keep an order in any case, enter it as a receipt"
        )
    doubt = (
        "its orders in start_orders= were not kept, since they break one of its rules or limits as they are now; "
        "to keep an order in any case, enter it as a receipt"
    )
    for item, result in solved.items():
        if result.start_ignored and result.orders:
            catalogue.add_doubts(item, [doubt])


def _unguarded(name: Cell, known: Container[Cell]) -> Cell:
    """Removes the apostrophe that keeps a code or a supplier from being a formula, unless it is part of the name."""
    if not isinstance(name, str) or not GUARD.match(name):
        return name
    return name if name in known and name[1:] not in known else name[1:]


def _sheet(table: Any, options: Options) -> Sheet:
    if isinstance(table, TablesResult):
        # The result's `orders` would need pandas, so the table is made from its rows.
        _, columns, rows, _ = table._table("orders")
        table = {heading: [row[column] for row in rows] for column, heading in enumerate(columns)}
    # The caller may have left out a column of another table that has the heading of one of these.
    renamed = {
        own: [name for name in alternatives(names) if name or likeness(own) not in ORDERS.columns]
        for own, names in options.renamed.items()
    }
    headings = Headings(ORDERS, Naming(renamed, options.naming().leaves_out_others))
    sheet = sheet_of(table, headings, FileOptions(Files(), options.encoding))
    for heading in NEEDED_COLUMNS:
        if heading not in sheet.columns:
            remedy = "give start_orders= the orders of an earlier run"
            raise Error(ErrorCode.VALUE, f"{sheet.name}: there is no column {heading!r}; {remedy}")
    return sheet


def _quantities(sheet: Sheet, decimal: str | None) -> list[NumericCell]:
    """Reads the quantities, and uses `decimal` only if some are unreadable without it.

    `to_csv` writes decimal points, whichever mark the other tables have.
    """
    quantities = Figures(sheet, None).columns()["quantity"]
    if decimal and any(isinstance(quantity, Fault) for quantity in quantities):
        return Figures(sheet, decimal).columns()["quantity"]
    return quantities
