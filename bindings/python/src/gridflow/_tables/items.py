"""Gathers an item's fields from the items table, where it has a row for each of its suppliers or prices."""

from dataclasses import dataclass, field
from typing import Any

from .._model.fields import FIELDS, MOVEMENTS, PRICE_LISTS
from .._model.stages import ORDER_FIELDS
from . import Fault
from .cells import Cell, shown
from .codes import likeness, sort_key
from .figures import NumericCell
from .sheet import Sheet

ITEM_FIELDS = [name for name in (*FIELDS, *PRICE_LISTS) if name not in (*MOVEMENTS, "usage")]
ITEM_COLUMNS = ["item", "supplier", *ITEM_FIELDS, "price_from"]


@dataclass
class Item:
    """One item's fields, as the tables give them."""

    stock_fields: dict[str, Any] = field(default_factory=dict)
    suppliers: dict[Cell, dict[str, Any]] = field(default_factory=dict)
    """The fields of an order for each supplier, in the order of their names. An unnamed supplier's key is None."""


class ItemRows:
    """The rows of the items table."""

    def __init__(self, sheet: Sheet, figures: dict[str, list[NumericCell]]) -> None:
        self._sheet = sheet
        self._figures = figures
        self._suppliers = sheet.column("supplier")

    def item(self, rows: list[int]) -> Item:
        """Returns the item that these rows describe, or raises a `Fault` if they are unreadable or disagree."""
        stock_names = [name for name in self._figures if name in ITEM_FIELDS and name not in ORDER_FIELDS]
        item = Item(self._agreed(stock_names, rows))
        by_supplier: dict[Cell, list[int]] = {}
        for row in rows:
            by_supplier.setdefault(self._suppliers[row], []).append(row)
        self._check_spellings(by_supplier)
        # The suppliers are sorted, so that the order of the rows cannot decide between plans of equal cost.
        for supplier in sorted(by_supplier, key=sort_key):
            item.suppliers[supplier] = self._order_fields(by_supplier[supplier])

        # Where other rows name their suppliers, a row that names none may set only the fields of the item's stock.
        if len(item.suppliers) > 1 and (unowned := item.suppliers.pop(None, None)):
            place = self._sheet.place(by_supplier[None][0])
            raise Fault(f"{place}: {next(iter(unowned))} is set for no supplier, but other rows name theirs")
        return item

    def _check_spellings(self, by_supplier: dict[Cell, list[int]]) -> None:
        """Refuses two spellings of a supplier, such as "Acme" and "ACME", which would split its terms in two."""
        first_spellings: dict[object, Cell] = {}
        for supplier, rows in by_supplier.items():
            first = first_spellings.setdefault(likeness(supplier), supplier)
            if first != supplier:
                place = self._sheet.place(rows[0])
                raise Fault(
                    f"{place}: the suppliers {shown(first)} and {shown(supplier)} look like one; spell it one way"
                )

    def _order_fields(self, rows: list[int]) -> dict[str, Any]:
        """Returns one supplier's fields. Rows with a `price_from` make an all-units price list of their unit costs."""
        names = [name for name in self._figures if name in ORDER_FIELDS]
        if all(self._figure("price_from", row) is None for row in rows):
            return self._agreed(names, rows)

        fields = self._agreed([name for name in names if name != "unit_cost"], rows)
        if "all_units_prices" in fields:
            raise Fault(f"{self._sheet.place(rows[0])}: price_from and all_units_prices both give a price list")
        by_start: dict[float, list[int]] = {}
        for row in rows:
            start = self._figure("price_from", row)
            if self._figure("unit_cost", row) is not None:
                by_start.setdefault(start or 0.0, []).append(row)
            elif start is not None:
                raise Fault(f"{self._sheet.place(row)}: price_from needs a unit_cost")
        tiers = [(start, self._agreed(["unit_cost"], by_start[start])["unit_cost"]) for start in sorted(by_start)]
        return fields | {"all_units_prices": tiers}

    def _agreed(self, names: list[str], rows: list[int]) -> dict[str, Any]:
        """Returns the named fields that any of these rows sets. Other rows must repeat a value or leave it blank."""
        fields = {}
        for name in names:
            given = {figure: row for row in rows if (figure := self._figure(name, row)) is not None}
            if len(given) > 1:
                first, second, *_ = sorted(given.values())
                raise disagreement(self._sheet, name, first, second)
            if given:
                (fields[name],) = given
        return fields

    def _figure(self, name: str, row: int) -> Any:
        figure = self._figures[name][row] if name in self._figures else None
        if isinstance(figure, Fault):
            raise Fault(f"{self._sheet.place(row)}, {name}: {figure}")
        return figure


def disagreement(sheet: Sheet, name: str, first: int, second: int) -> Fault:
    """Returns the fault of two rows that give one field different values."""
    cells = sheet.columns[name]
    return Fault(f"{name} is both {cells[first]} ({sheet.place(first)}) and {cells[second]} ({sheet.place(second)})")
