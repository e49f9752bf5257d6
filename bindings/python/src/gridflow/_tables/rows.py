"""Finds the item of each row of the two tables. A row may continue the one above, or be a total, or have no item."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .._text import counted
from .cells import Cell, is_error_value, rows_where, shown, unreadable
from .codes import Codes
from .figures import NumericCell
from .sheet import Sheet
from .words import BESIDE_TOTALS, TOTALS, words_in

# A code can be the label of a total only if it holds one of these words.
TOTAL_WORD = re.compile("|".join(TOTALS))
# A spreadsheet shortens a long number to this form, in which different codes may become equal.
SHORTENED = re.compile(r"^\d[.,]\d+E\+\d\d$", re.MULTILINE)


class SheetRows(NamedTuple):
    """One table with its numbers read, and with its rows grouped by item."""

    sheet: Sheet
    figures: dict[str, list[NumericCell]]
    by_item: dict[Cell, list[int]]


def find_items(items: SheetRows, demand: SheetRows) -> Codes:
    """Fills `by_item` of both tables, and notes in each sheet the rows that were given an item or were left out."""
    _continue_items(items.sheet, _further_supplier_rows(items.sheet))
    _continue_items(demand.sheet, _further_period_rows(demand.sheet))
    item_rows = _rows_by_cell(items.sheet.columns["item"])
    demand_rows = _rows_by_cell(demand.sheet.columns["item"])
    codes = Codes(item_rows, demand_rows)
    for table, cell_rows in ((items, item_rows), (demand, demand_rows)):
        for value, rows in cell_rows.items():
            # An item may be spelled in several ways, whose rows are then joined.
            if (earlier := table.by_item.setdefault(codes.items[value], rows)) is not rows:
                earlier[:] = sorted(earlier + rows)
        table.sheet.notes.extend(_without_an_item(table))
    _leave_out_totals(items, demand)
    return codes


def _rows_by_cell(cells: list[Cell]) -> dict[Cell, list[int]]:
    rows: dict[Cell, list[int]] = defaultdict(list)
    for row, value in enumerate(cells):
        rows[value].append(row)
    return rows


def _rows_under_an_item(sheet: Sheet) -> list[int]:
    """Returns the rows with no item in a file that names each item only once, at the first of its rows.

    In a DataFrame a blank may be the code NA, so no row there is taken to continue another.
    """
    cells = sheet.columns["item"]
    if sheet.origin != "file" or sheet.period_headings or None not in cells:
        return []
    if any(above is not None and above == value for above, value in itertools.pairwise(cells)):
        return []
    return [row for row in rows_where(lambda value: value is None, cells) if row]


def _further_supplier_rows(sheet: Sheet) -> list[int]:
    """Returns the rows with no item that give a supplier or a price break, but no stock of their own."""
    terms = [sheet.columns[name] for name in ("supplier", "price_from") if name in sheet.columns]
    stock = sheet.column("opening_stock")
    return [
        row
        for row in _rows_under_an_item(sheet)
        if any(cells[row] not in (None, cells[row - 1]) for cells in terms) and stock[row] in (None, stock[row - 1])
    ]


def _further_period_rows(sheet: Sheet) -> list[int]:
    """Returns the rows with no item that give a period other than that of the row above."""
    periods = sheet.columns["period"]
    rows = [row for row in _rows_under_an_item(sheet) if periods[row] not in (None, periods[row - 1])]
    items = [value for value in sheet.columns["item"] if value is not None] if rows else []
    # If an item is named twice, the table is sorted by period, and a blank item is just missing.
    return rows if len(set(items)) == len(items) else []


def _continue_items(sheet: Sheet, rows: list[int]) -> None:
    """Gives each of these rows the item of the row above, and its supplier if the row is a further price break."""
    cells = sheet.columns["item"]
    suppliers = sheet.column("supplier")
    continued = []
    for row in rows:
        cells[row] = cells[row - 1]
        if "price_from" in sheet.columns and cells[row] is not None and suppliers[row] is None:
            suppliers[row] = suppliers[row - 1]
        if cells[row] is not None and _has_data(sheet, row):
            continued.append(row)
    if continued:
        example = f"{sheet.place(continued[0])}, which went to {shown(cells[continued[0]])}"
        remedy = "write the item in every row to leave no doubt"
        count = counted(len(continued), "row")
        sheet.notes.append(f"gave {count} with no item to the item above, such as {example}; {remedy}")


def _has_data(sheet: Sheet, row: int) -> bool:
    """Whether a row has more than an item and a period. A row with only a period just states the horizon."""
    others = (cells for name, cells in sheet.columns.items() if name not in ("item", "period", "year"))
    return any(cells[row] is not None for cells in others)


def _without_an_item(table: SheetRows) -> Iterator[str]:
    """Removes the rows whose item is blank or a spreadsheet's error, and yields notes on them and on damaged codes."""
    sheet = table.sheet
    if filled := [row for row in table.by_item.pop(None, []) if _has_data(sheet, row)]:
        remedy = "write the item in every row, and delete a row of totals"
        if sheet.origin == "DataFrame":
            remedy += "; pandas reads a code such as NA as blank, unless it has keep_default_na=False"
        yield f"left out {counted(len(filled), 'row')} with no item, such as {sheet.place(filled[0])}; {remedy}"
    for code in [code for code in table.by_item if is_error_value(code)]:
        rows = table.by_item.pop(code)
        fault = unreadable(code, "is not a code")
        yield f"left out {counted(len(rows), 'row')} with no item, such as {sheet.place(rows[0])}, item: {fault}"
    for code in SHORTENED.findall("\n".join(map(str, table.by_item)))[:1]:
        if code in table.by_item:
            fault = f"{code!r} seems to be a long code that a spreadsheet has shortened, so it may be several items"
            yield f"{sheet.place(table.by_item[code][0])}, item: {fault}; export the codes again as text"


def _leave_out_totals(items: SheetRows, demand: SheetRows) -> None:
    """Removes the rows of totals. A code such as "Total" is an item if both tables have it, and it sums up nothing."""
    codes = items.by_item | demand.by_item
    worded = [code for code in codes if isinstance(code, str) and TOTAL_WORD.search(code.casefold())]
    totals = {code: parts for code in worded if (parts := _summed_by(code, codes)) is not None}
    in_both = [code for code in totals if code in items.by_item and code in demand.by_item]
    everything = [code for code in demand.by_item if code not in totals] if in_both else []
    for code in in_both:
        parts_demand = sum(_demand_of(demand, part) for part in totals[code] or everything)
        if not math.isclose(_demand_of(demand, code), parts_demand, rel_tol=0.01):
            del totals[code]
            fault = f"{code!r} was planned as an item, since its demand is not the sum of others"
            demand.sheet.notes.append(f"{demand.sheet.place(codes[code][0])}: {fault}; delete it if it is a total")
    for table in (items, demand):
        if rows := sorted(row for code in totals for row in table.by_item.pop(code, [])):
            sheet = table.sheet
            example = f"{shown(sheet.columns['item'][rows[0]])} in {sheet.place(rows[0])}"
            remedy = "delete them to be rid of this note, or if that is an item, give it another code"
            sheet.notes.append(f"left out the rows of totals, such as {example}; {remedy}")


def _summed_by(code: str, codes: dict[Cell, list[int]]) -> list[Cell] | None:
    """Returns the one item that a code such as "A-1 Total" sums up, no item for "Grand total", and otherwise None."""
    words = set(words_in(code))
    if words & TOTALS and words <= TOTALS | BESIDE_TOTALS and not re.search(r"\d", code):
        return []
    first, _, after_first = code.partition(" ")
    before_last, _, last = code.rpartition(" ")
    for word, rest in ((first, after_first), (last, before_last)):
        if word.casefold().strip(":") in TOTALS and rest in codes:
            return [rest]
    return None


def _demand_of(demand: SheetRows, code: Cell) -> float:
    figures = demand.figures["demand"]
    return sum(figure for row in demand.by_item.get(code, ()) if isinstance(figure := figures[row], float))
