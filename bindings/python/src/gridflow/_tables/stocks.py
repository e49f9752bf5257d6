"""Finds the item, or the item at a location, that a row of a further table is about."""

from collections.abc import Iterable

from .._text import counted
from .cells import Cell, shown
from .codes import Code, Names, Stock, as_stock
from .rows import SheetRows

ITEM_COLUMNS = ("item", "parent", "component")


class Stocks:
    """The items of the items table, each with its locations, as the cells of some further tables name them."""

    def __init__(self, items: SheetRows, tables: Iterable[SheetRows]) -> None:
        self.table = items
        self.by_item: dict[Cell, dict[Cell, Code]] = {}
        """For each item, its code at each of its locations. Without locations, the only location is None."""
        for code in items.by_item:
            self.by_item.setdefault(as_stock(code).item, {})[as_stock(code).location] = code
        self.has_locations = any(isinstance(code, Stock) for code in items.by_item)
        columns = [entry for table in tables for entry in table.sheet.columns.items()]
        self.items = Names(self.by_item, (cell for name, cells in columns if name in ITEM_COLUMNS for cell in cells))
        locations = (location for own in self.by_item.values() for location in own)
        self._locations = Names(locations, (cell for name, cells in columns if name == "location" for cell in cells))

    def location(self, table: SheetRows, row: int) -> Cell:
        """Returns the location that a row names, or None. An unknown one is returned as it stands."""
        value = table.sheet.columns["location"][row] if "location" in table.sheet.columns else None
        known = self._locations.find(value) if value is not None else None
        return value if known is None else known

    def unit_of(self, code: Code) -> Cell:
        """Returns the unit of measure that the first of an item's rows to have one gives, or None."""
        units = self.table.sheet.columns.get("unit")
        return next((units[row] for row in self.table.by_item[code] if units and units[row] is not None), None)

    def rows_by_stock(self, table: SheetRows) -> dict[Code, list[int]]:
        """Groups a table's rows by the stocks that they are for, and notes those that are for none.

        A row that names no location is for each of its item's.
        """
        sheet = table.sheet
        by_stock: dict[Code, list[int]] = {}
        strays: list[tuple[int, str]] = []
        for row in sorted(row for rows in table.by_item.values() for row in rows if has_values(table, row)):
            item = self.items.find(sheet.keys[row])
            stocks = self.by_item.get(item, {})
            location = self.location(table, row) if self.has_locations else None
            if not stocks:
                strays.append((row, f"the {sheet.kind.key} {self.items.unknown(sheet.keys[row])}"))
            elif location is not None and location not in stocks:
                strays.append((row, f"{shown(item)} at {shown(location)}"))
            else:
                for code in stocks.values() if location is None else [stocks[location]]:
                    by_stock.setdefault(code, []).append(row)
        for row, subject in strays[:1]:
            fault = f"{subject} is not in {self.table.sheet.name}"
            sheet.notes.append(
                f"left out {counted(len(strays), 'row')} of no known item, such as {sheet.place(row)}: {fault}"
            )
        return by_stock


def has_values(table: SheetRows, row: int) -> bool:
    """Whether a row has more than its key and a location."""
    columns = table.sheet.columns.items()
    return any(cells[row] is not None for name, cells in columns if name not in (table.sheet.kind.key, "location"))
