"""Makes a stock of each item at each of its locations, and finds the rows of the items table that are transfers."""

from typing import NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import counted
from .cells import Cell, each, is_error_value, shown, unreadable
from .codes import Code, Codes, Stock, likeness
from .rows import SheetRows, note_two_spellings
from .words import is_total


class Locations(NamedTuple):
    """What the columns `location` and `supplied_from` say, beside the stocks that they make."""

    names: list[Cell]
    """The locations of the items table. The list is empty if each item has one stock, which its code names."""
    general_rows: set[int]
    """The rows of the items table that name no location, and so hold for each of their item's."""
    transfer_rows: set[int]
    """The rows of the items table whose supplier is another location."""
    faults: dict[Code, str]


def split_by_location(items: SheetRows, demand: SheetRows) -> Locations:
    """Groups the rows of both tables by stock, and puts the source of each transfer into the column of suppliers."""
    own = dict.fromkeys(items.sheet.columns.get("location", ()))
    sources = dict.fromkeys(items.sheet.columns.get("supplied_from", ()))
    demanded = dict.fromkeys(demand.sheet.columns.get("location", ()))
    if not own.keys() - {None}:
        _check_unlocated(
            items, demand, has_sources=bool(sources.keys() - {None}), demanded=len(demanded.keys() - {None})
        )
        return Locations([], set(), set(), {})

    codes = Codes(own, sources, demanded)
    for sheet in (items.sheet, demand.sheet):
        for name in sheet.columns.keys() & {"location", "supplied_from"}:
            sheet.columns[name] = each(codes.items.__getitem__, sheet.columns[name])
    names = [name for name in dict.fromkeys(items.sheet.columns["location"]) if _is_place(name)]
    locations = Locations(names, set(), set(), {})
    only_stocks = _split_items(items, locations)
    _split_demand(demand, only_stocks)
    _find_transfers(items, locations)
    note_two_spellings(items.sheet, "location", names)
    for stock in items.by_item | demand.by_item:
        if isinstance(stock, Stock) and stock.location in codes.faults:
            locations.faults[stock] = codes.faults[stock.location]
    return locations


def _check_unlocated(items: SheetRows, demand: SheetRows, *, has_sources: bool, demanded: int) -> None:
    """Refuses what needs locations, where the items table names none. `demanded` counts those of the demand."""
    if has_sources:
        fault = f"{items.sheet.name} says where items are supplied from, but not where they are"
        raise Error(ErrorCode.VALUE, f"{fault}; give it a column 'location'")
    if demanded > 1:
        heading = shown(demand.sheet.headings["location"])
        fault = f"{demand.sheet.name} has several locations under {heading}, but {items.sheet.name} has none"
        remedy = (
            f"give that table a column 'location' too, or if one stock serves all, pass columns={{{heading}: None}}"
        )
        raise Error(ErrorCode.VALUE, f"{fault}; {remedy}")


def _is_place(location: Cell) -> bool:
    return location is not None and not is_error_value(location) and not is_total(location)


def _by_location(table: SheetRows, rows: list[int], unusable: list[int]) -> dict[Cell, list[int]]:
    """Groups an item's rows by their location. Rows of totals and of a spreadsheet's errors go to `unusable`."""
    cells = table.sheet.columns.get("location")
    groups: dict[Cell, list[int]] = {}
    for row in rows:
        groups.setdefault(cells[row] if cells else None, []).append(row)
    for location in [location for location in groups if location is not None and not _is_place(location)]:
        unusable += groups.pop(location)
    return groups


def _split_items(items: SheetRows, locations: Locations) -> dict[Code, Stock]:
    """Groups the items table by stock, and returns the stock of each item that has only one."""
    by_item = dict(items.by_item)
    items.by_item.clear()
    opening_stock = items.figures.get("opening_stock")
    only_stocks = {}
    unusable: list[int] = []
    for item, rows in by_item.items():
        groups = _by_location(items, rows, unusable)
        general = groups.pop(None, []) if len(groups) > 1 else []
        locations.general_rows.update(general)
        stocks = {Stock(item, location): sorted(general + own) for location, own in groups.items()}
        items.by_item.update(stocks.items())
        if len(stocks) == 1:
            (only_stocks[item],) = stocks
        elif stocked := [row for row in general if opening_stock and opening_stock[row]]:
            fault = "the opening stock has no location, but the item has several; give the row its location"
            locations.faults.update(dict.fromkeys(stocks, f"{items.sheet.place(stocked[0])}: {fault}"))
    _note_unusable(items, unusable)
    return only_stocks


def _split_demand(demand: SheetRows, only_stocks: dict[Code, Stock]) -> None:
    """Groups the demand table by stock. A row need not name the location if the item has only one."""
    by_item = dict(demand.by_item)
    demand.by_item.clear()
    unusable: list[int] = []
    for item, rows in by_item.items():
        for location, own in _by_location(demand, rows, unusable).items():
            stock = only_stocks[item] if location is None and item in only_stocks else Stock(item, location)
            demand.by_item[stock] = sorted(demand.by_item[stock] + own) if stock in demand.by_item else own
    _note_unusable(demand, unusable)


def _note_unusable(table: SheetRows, rows: list[int]) -> None:
    sheet = table.sheet
    errors = sorted(row for row in rows if is_error_value(sheet.columns["location"][row]))
    if errors:
        fault = unreadable(sheet.columns["location"][errors[0]], "is not a location")
        sheet.notes.append(f"left out {counted(len(errors), 'row')}, such as {sheet.place(errors[0])}: {fault}")
    if totals := sorted(set(rows) - set(errors)):
        example = f"{shown(sheet.columns['location'][totals[0]])} in {sheet.place(totals[0])}"
        remedy = "delete them to be rid of this note, or if that is a location, give it another name"
        sheet.notes.append(f"left out the rows of totals, such as {example}; {remedy}")


def _find_transfers(items: SheetRows, locations: Locations) -> None:
    """Makes the source of each transfer its row's supplier. A location that is its own source is supplied locally."""
    sheet = items.sheet
    if "supplied_from" not in sheet.columns:
        return
    sources = sheet.columns["supplied_from"]
    suppliers = sheet.columns["supplier"] = sheet.column("supplier")
    for stock, rows in items.by_item.items():
        for row in rows:
            if sources[row] is None or sources[row] == sheet.columns["location"][row]:
                continue
            if row in locations.general_rows or sheet.columns["location"][row] is None:
                fault = "supplied_from is set, but the row has no location; give the location that is supplied"
            elif suppliers[row] is not None and likeness(suppliers[row]) != likeness(sources[row]):
                fault = "the row has both a supplier and supplied_from; give each a row of its own"
            else:
                suppliers[row] = sources[row]
                locations.transfer_rows.add(row)
                continue
            locations.faults.setdefault(stock, f"{sheet.place(row)}: {fault}")
