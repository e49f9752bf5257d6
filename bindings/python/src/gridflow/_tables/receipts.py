"""Reads a table of open orders, whose receipts add to those in the demand table."""

from .._text import counted
from . import Fault
from .cells import Cell, each
from .codes import Code, Names, Stock, as_stock
from .demand import DemandRows, PastDue
from .items import Item
from .rows import SheetRows, group_by_key
from .subtotals import leave_out_subtotals
from .timeline import NO_PERIOD, Timeline
from .years import join_years


class ReceiptRows:
    """The rows of the receipts table. Unlike the demand table, it has no say in the horizon or in the list of items."""

    def __init__(self, table: SheetRows, codes: list[Code], timeline: Timeline, past_due: PastDue) -> None:
        """`codes` are those of the items table."""
        group_by_key(table)
        sheet, figures, by_item = table
        hints = timeline.hints_for(sheet, "period")
        join_years(sheet, hints)
        leave_out_subtotals(sheet, figures, by_item.values(), hints)
        positions: dict[Cell, int | Fault] = {None: NO_PERIOD, **timeline.positions_in(sheet)}
        own_timeline = timeline._replace(positions=each(positions.__getitem__, sheet.columns["period"]))
        self._rows = DemandRows(sheet, figures | {"demand": [None] * sheet.height}, own_timeline, past_due)
        self._by_code = _by_code(table, codes)

    def fill(self, code: Code, item: Item) -> None:
        """Adds an item's receipts to its fields, or raises the `Fault` of a row that is unreadable."""
        if code not in self._by_code:
            return
        earlier = item.stock_fields.pop("receipts", None)
        self._rows.fill(item, self._by_code[code])
        if earlier:
            own = item.stock_fields.get("receipts", [0.0] * len(earlier))
            item.stock_fields["receipts"] = list(map(sum, zip(earlier, own, strict=True)))


def _by_code(table: SheetRows, codes: list[Code]) -> dict[Code, list[int]]:
    """Groups the rows by their item or stock, and notes those that are of none. An only stock needs no location."""
    sheet = table.sheet
    stocks: dict[Cell, dict[Cell, Code]] = {}
    for code in codes:
        stocks.setdefault(as_stock(code).item, {})[as_stock(code).location] = code
    items = Names(stocks, sheet.keys)
    cells = sheet.column("location") if isinstance(next(iter(codes), None), Stock) else [None] * sheet.height
    locations = Names((as_stock(code).location for code in codes), cells)

    by_code: dict[Code, list[int]] = {}
    strays = []
    for row in sorted(row for rows in table.by_item.values() for row in rows):
        own = stocks.get(items.find(sheet.keys[row]), {})
        if cells[row] is None and len(own) == 1:
            by_code.setdefault(next(iter(own.values())), []).append(row)
        elif (location := locations.find(cells[row])) in own and location is not None:
            by_code.setdefault(own[location], []).append(row)
        elif table.figures["receipts"][row]:
            strays.append(row)
    if strays:
        example = sheet.place(strays[0])
        remedy = "give each row an item of the items table, and its location if it has several"
        sheet.notes.append(f"left out {counted(len(strays), 'receipt')} of no known stock, such as {example}; {remedy}")
    return by_code
