"""Reads a table of open orders, whose receipts add to those in the demand table."""

from collections import Counter

from .._text import counted
from . import Fault
from .cells import Cell, each
from .codes import Code
from .demand import DemandRows, PastDue
from .items import Item
from .rows import SheetRows, group_by_key
from .stocks import Stocks
from .timeline import NO_PERIOD, Timeline


class ReceiptRows:
    """The rows of the receipts table. Unlike the demand table, it has no say in the horizon or in the list of items."""

    def __init__(self, table: SheetRows, items: SheetRows, timeline: Timeline, past_due: PastDue) -> None:
        group_by_key(table)
        timeline.prepare_periods(table)
        sheet, figures, _ = table
        positions: dict[Cell, int | Fault] = {None: NO_PERIOD, **timeline.positions_in(sheet)}
        own_timeline = timeline._replace(positions=each(positions.__getitem__, sheet.columns["period"]))
        self._rows = DemandRows(sheet, figures | {"demand": [None] * sheet.height}, own_timeline, past_due)
        self._by_code = _by_code(table, Stocks(items, [table]))

    def fill(self, code: Code, item: Item) -> None:
        """Adds an item's receipts to its fields, or raises the `Fault` of a row that is unreadable."""
        if code not in self._by_code:
            return
        earlier = item.stock_fields.pop("receipts", None)
        self._rows.fill(item, self._by_code[code])
        if earlier:
            own = item.stock_fields.get("receipts", [0.0] * len(earlier))
            item.stock_fields["receipts"] = list(map(sum, zip(earlier, own, strict=True)))


def _by_code(table: SheetRows, stocks: Stocks) -> dict[Code, list[int]]:
    """Groups the rows by their stock. Those that could be for several are left out, and noted."""
    by_code = stocks.rows_by_stock(table)
    counts = Counter(row for rows in by_code.values() for row in rows)
    if unplaced := {row for row, count in counts.items() if count > 1}:
        fault = (
            f"left out {counted(len(unplaced), 'receipt')} with no location, such as {table.sheet.place(min(unplaced))}"
        )
        table.sheet.notes.append(f"{fault}; give the location, since the item has several")
    return {code: [row for row in rows if row not in unplaced] for code, rows in by_code.items()}
