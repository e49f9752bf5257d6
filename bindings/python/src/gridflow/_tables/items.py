"""Gathers an item's fields from the items table, where it has a row for each of its suppliers or prices."""

import functools
import math
from dataclasses import dataclass, field
from typing import Any

from .._model.fields import PRICE_LISTS
from .._model.plan import default_of
from .._model.stages import ORDER_FIELDS
from . import ALSO, Fault
from .cells import Cell, is_error_value, rows_where, shown, unreadable
from .codes import likeness, sort_key
from .figures import NumericCell, unreadable_rows
from .headings import LOCATION_REMEDY
from .locations import Locations
from .sheet import Sheet
from .words import is_location

PRICES = frozenset(["unit_cost", *PRICE_LISTS])
# These fields are quantities of stock, which add up where an item's locations are pooled.
STOCK_LEVELS = ("opening_stock", "safety_stock", "maximum_stock")


@dataclass(slots=True)
class Item:
    """One item's fields, as the tables give them. A field that the demand table sets is a list, by period."""

    stock_fields: dict[str, Any]
    suppliers: dict[Cell, dict[str, Any]]
    """The fields of an order for each supplier, in the order of their names. An unnamed supplier's key is None."""
    rows: dict[Cell, list[int]]
    """Each supplier's rows in the items table."""
    doubts: list[str]
    """Remarks on whatever is doubtful in the item's data."""
    transfers: set[Cell] = field(default_factory=set)
    """Those of the suppliers that are locations, from which the item is transferred."""
    is_made: bool = False
    """Whether the orders that have no supplier are production orders."""
    volume: float = 0.0
    """The room that a unit takes in a truck."""

    def is_bought_from(self, supplier: Cell) -> bool:
        """Whether the orders to one of the suppliers are purchases, and neither transfers nor production orders."""
        return supplier not in self.transfers and not (supplier is None and self.is_made)


class ItemRows:
    """The rows of the items table."""

    def __init__(
        self, sheet: Sheet, figures: dict[str, list[NumericCell]], locations: Locations, any_supplier_rows: set[int]
    ) -> None:
        """`any_supplier_rows` are rows that cannot name a supplier, and so give what each supplier's row leaves out."""
        self._sheet = sheet
        self._figures = figures
        # These left-out columns may tell an item's stocks apart.
        self._locations = [heading for heading in sheet.left_out if is_location(heading)]
        self._general_rows = locations.general_rows
        self._transfer_rows = locations.transfer_rows
        self._default_rows = any_supplier_rows | locations.general_rows
        self._suppliers = sheet.column("supplier")
        self._sort_key = functools.cache(sort_key)
        self._order_columns = {name: cells for name, cells in figures.items() if name in ORDER_FIELDS}
        self._stock_columns = {
            name: cells for name, cells in figures.items() if name not in ORDER_FIELDS and name != "price_from"
        }
        # An item that has one row, and none of these, is read with no further checks.
        self._special_rows = {
            *self._transfer_rows,
            *rows_where(is_error_value, self._suppliers),
            *rows_where(lambda start: start is not None, figures.get("price_from", [])),
            *(row for cells in figures.values() for row in unreadable_rows(cells)),
        }

    def item(self, rows: list[int], *, can_be_made: bool) -> Item:
        """Returns the item that these rows describe, or raises a `Fault` if they are unreadable or disagree.

        An item that has a bill of materials or a routing `can_be_made`, by its rows that name no supplier.
        """
        row = rows[0]
        if len(rows) == 1 and row not in self._special_rows:
            supplier = self._suppliers[row]
            order_fields = _filled(self._order_columns, row)
            item = Item(_filled(self._stock_columns, row), {supplier: order_fields}, {supplier: rows}, [])
            item.is_made = can_be_made and supplier is None
            return item

        if not self._special_rows.isdisjoint(rows):
            self._check_cells(rows)
        by_supplier = _grouped(rows, self._suppliers)
        item = Item({}, {}, by_supplier, [])
        self._read_stock(item, rows)
        self._find_transfers(item, rows)
        self._check_spellings(by_supplier)
        # The suppliers are sorted, so that the order of the rows cannot decide between plans of equal cost.
        for supplier in sorted(by_supplier, key=self._sort_key):
            item.suppliers[supplier] = self._order_fields(by_supplier[supplier])

        item.is_made = (
            can_be_made and None in item.suppliers and (len(item.suppliers) == 1 or bool(item.suppliers[None]))
        )
        if len(item.suppliers) > 1 and not item.is_made and (unowned := item.suppliers.pop(None, None)):
            self._share_out(item, unowned)
        return item

    def _find_transfers(self, item: Item, rows: list[int]) -> None:
        """Marks the suppliers that are locations. A stock that has one takes no order fields from a general row."""
        item.transfers = {self._suppliers[row] for row in rows if row in self._transfer_rows}
        for supplier, own_rows in list(item.rows.items()) if item.transfers else ():
            if supplier in item.transfers and not self._transfer_rows.issuperset(own_rows):
                fault = f"{shown(supplier)} is both a supplier and a location that supplies the item"
                raise Fault(f"{self._sheet.place(own_rows[0])}: {fault}; name it under supplied_from in each row")
            item.rows[supplier] = [row for row in own_rows if row not in self._general_rows]
            if not item.rows[supplier]:
                del item.rows[supplier]

    def _share_out(self, item: Item, unowned: dict[str, Any]) -> None:
        """Gives an item's outside suppliers those fields that they lack, of rows that could not name a supplier."""
        for row in item.rows[None]:
            if row not in self._default_rows and (own := _filled(self._order_columns, row)):
                fault = f"{next(iter(own))} is set for no supplier, but other rows name theirs"
                raise Fault(f"{self._sheet.place(row)}: {fault}; name a supplier in each row")
        for supplier, fields in item.suppliers.items():
            has_price = not PRICES.isdisjoint(fields)
            defaults = {name: value for name, value in unowned.items() if not (has_price and name in PRICES)}
            if supplier not in item.transfers:
                item.suppliers[supplier] = defaults | fields
                item.rows[supplier] = item.rows[supplier] + item.rows[None]

    def _check_cells(self, rows: list[int]) -> None:
        """Raises a `Fault` that names every unreadable cell in the first of these rows that has any."""
        for row in rows:
            faults = [f"{name}: {cells[row]}" for name, cells in self._figures.items() if isinstance(cells[row], Fault)]
            if is_error_value(self._suppliers[row]):
                faults.insert(0, f"supplier: {unreadable(self._suppliers[row], 'is not a name')}")
            if faults:
                raise Fault(f"{self._sheet.place(row)}, {ALSO.join(faults)}")

    def _read_stock(self, item: Item, rows: list[int]) -> None:
        """Sets the fields of an item's stock. Rows that differ only in a left-out location are stocks that add up."""
        place = self._sheet.place
        repeat = self._repeat(item)
        for heading in self._locations:
            locations = self._sheet.left_out[heading]
            by_location = _grouped(rows, locations)
            if repeat and len(by_location.keys() - {None}) > 1:
                item.stock_fields = self._pooled(list(by_location.values()), rows)
                item.doubts.append(
                    f"{place(repeat[1])} repeats the item of {place(repeat[0])} for another {shown(heading)}, so their "
                    f"stocks and demand were pooled; if one cannot serve the other, {LOCATION_REMEDY}"
                )
                return
            if len(by_location.keys() - {None}) > 1:
                repeat = rows[0], next(row for row in rows if locations[row] != locations[rows[0]])
                break

        item.stock_fields = self._agreed(list(self._stock_columns), rows)
        if repeat and all(self._figure("opening_stock", row) for row in repeat):
            item.doubts.append(
                f"{place(repeat[1])} repeats the opening stock of {place(repeat[0])}, which was counted once; delete "
                f"the repeated value, or if these are two locations, {LOCATION_REMEDY}"
            )

    def _repeat(self, item: Item) -> tuple[int, int] | None:
        """Returns the first two rows of an item that have the same supplier and the same `price_from`, if any do."""
        for rows in item.rows.values():
            first_rows: dict[float | None, int] = {}
            for row in rows if len(rows) > 1 else ():
                if (first := first_rows.setdefault(self._figure("price_from", row), row)) != row:
                    return first, row
        return None

    def _pooled(self, locations: list[list[int]], rows: list[int]) -> dict[str, Any]:
        """Returns the fields of one stock that stands for those of several locations, each given by its rows."""
        fields = self._agreed([name for name in self._stock_columns if name not in STOCK_LEVELS], rows)
        stocks = [self._agreed(list(STOCK_LEVELS), own_rows) for own_rows in locations]
        for name in STOCK_LEVELS:
            if any(name in stock for stock in stocks):
                fields[name] = math.fsum(stock.get(name, default_of(name)[0]) for stock in stocks)
        return fields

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
        if len(rows) == 1 and rows[0] not in self._special_rows:
            return _filled(self._order_columns, rows[0])
        names = list(self._order_columns)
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
        return self._figures[name][row] if name in self._figures else None


def _filled(columns: dict[str, list[NumericCell]], row: int) -> dict[str, Any]:
    fields = {}
    for name, cells in columns.items():
        if cells[row] is not None:
            fields[name] = cells[row]
    return fields


def _grouped(rows: list[int], cells: list[Cell]) -> dict[Cell, list[int]]:
    """Groups rows by their cells in one column."""
    groups: dict[Cell, list[int]] = {}
    for row in rows:
        groups.setdefault(cells[row], []).append(row)
    return groups


def disagreement(sheet: Sheet, name: str, first: int, second: int) -> Fault:
    """Returns the fault of two rows that give one field different values."""
    remedy = f"give one value, or if these are two locations, {LOCATION_REMEDY}"
    return Fault(f"{sheet.two_values(name, first, second)}; {remedy}")
