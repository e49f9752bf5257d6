"""Reads the suppliers' terms, which hold for all the lines of an order together."""

from typing import NamedTuple

from .. import Fault
from ..cells import Cell, shown
from ..codes import Stock, likeness
from ..kinds import TERMS
from ..rows import SheetRows
from ..stocks import has_values
from .values import agreed_value


class Terms(NamedTuple):
    """One supplier's terms. A term that is not set is 0."""

    supplier: Cell
    order_cost: float
    minimum_value: float
    truck_size: float
    truck_cost: float
    place: str


class TermsRows:
    """The rows of the suppliers table. A row with no location gives what a location's own row leaves out."""

    def __init__(self, table: SheetRows) -> None:
        self._table = table
        locations = table.sheet.column("location")
        # Suppliers are matched by their likeness, as they are within the items table.
        self._rows: dict[object, dict[object, list[int]]] = {}
        for supplier, rows in table.by_item.items():
            for row in rows:
                by_location = self._rows.setdefault(likeness(supplier), {})
                by_location.setdefault(_location_key(locations[row]), []).append(row)
        self._used_rows: set[int] = set()
        self._known: dict[Stock, Terms | None] = {}

    def terms(self, supplier: Cell, location: Cell) -> Terms | None:
        """Returns the terms of the orders to a supplier for a location, or None if it has none that can be read."""
        key = Stock(likeness(supplier), location)
        if key not in self._known:
            by_location = self._rows.get(key.item, {})
            groups = [by_location.get(_location_key(location), []), by_location.get(None, [])]
            self._used_rows.update(*groups)
            self._known[key] = self._read(groups) if any(groups) else None
        return self._known[key]

    def note_unused(self) -> None:
        """Notes each row whose terms no item has asked for, since its supplier or location may be misspelt."""
        sheet = self._table.sheet
        rows = [row for own in self._table.by_item.values() for row in own if has_values(self._table, row)]
        if unused := sorted(set(rows) - self._used_rows):
            location = sheet.column("location")[unused[0]]
            subject = shown(sheet.keys[unused[0]]) + ("" if location is None else f" at {shown(location)}")
            others = f", nor from those of {len(unused) - 1:,} more rows" if len(unused) > 1 else ""
            remedy = "spell it as the items table does, or delete the row"
            self._note(f"{sheet.place(unused[0])}: no item that is planned comes from {subject}{others}; {remedy}")

    def _read(self, groups: list[list[int]]) -> Terms | None:
        sheet = self._table.sheet
        row = next(rows[0] for rows in groups if rows)
        supplier = sheet.keys[row]
        values = []
        for name in TERMS:
            try:
                given = [agreed_value(self._table, name, rows) for rows in groups]
            except Fault as fault:
                self._note(f"{supplier}: {fault}, so its orders were planned with no {name}; correct that")
                given = []
            values.append(next((value for value in given if value is not None), 0.0))
        order_cost, minimum_value, truck_size, truck_cost = values
        if truck_cost and not truck_size:
            doubt = "it has a truck_cost but no truck_size, so no trucks were planned"
            self._note(f"{supplier}: {sheet.place(row)}: {doubt}; give the size, or add the cost to order_cost")
        terms = Terms(supplier, order_cost, minimum_value, truck_size, truck_cost, sheet.place(row))
        return terms if order_cost or minimum_value or truck_size else None

    def _note(self, note: str) -> None:
        if note not in self._table.sheet.notes:
            self._table.sheet.notes.append(note)


def _location_key(location: Cell) -> object:
    return None if location is None else likeness(location)
