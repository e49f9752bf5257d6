"""Finds the item, or other key, of each row of a table. A row may continue the one above, be a total, or have none."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._text import counted
from .cells import Cell, is_error_value, rows_where, shown, unreadable
from .codes import Code, Codes, likeness
from .figures import NumericCell
from .kinds import CODE_COLUMNS
from .sheet import Sheet
from .words import TOTALS, is_total

# A code can be the label of a total only if it holds one of these words.
TOTAL_WORD = re.compile("|".join(TOTALS))
# A spreadsheet shortens a long number to this form, in which different codes may become equal.
SHORTENED = re.compile(r"^\d[.,]\d+E\+\d\d$", re.MULTILINE)


class SheetRows(NamedTuple):
    """One table with its numbers read, and with its rows grouped by their key, which for most is an item."""

    sheet: Sheet
    figures: dict[str, list[NumericCell]]
    by_item: dict[Code, list[int]]


def continue_keys(sheet: Sheet) -> None:
    """Fills the blank keys of a file that names each key once, above its further rows, and notes that it did."""
    further_rows = {"items": _further_supplier_rows, "demand": _further_period_rows, "receipts": _further_period_rows}
    _continue_keys(sheet, further_rows.get(sheet.kind.keyword, _further_rows)(sheet))


def group_by_key(table: SheetRows) -> None:
    """Fills `by_item` of one of the optional tables, and notes the rows that were given a key or were left out."""
    continue_keys(table.sheet)
    codes = Codes(dict.fromkeys(table.sheet.keys))
    for row, value in enumerate(table.sheet.keys):
        table.by_item.setdefault(codes.items[value], []).append(row)
    table.sheet.notes.extend(_without_a_key(table))


def find_items(items: SheetRows, demand: SheetRows) -> Codes:
    """Fills `by_item` of both tables, and notes in each sheet the rows that were left out."""
    item_rows = _rows_by_cell(items.sheet.columns["item"])
    demand_rows = _rows_by_cell(demand.sheet.columns["item"])
    codes = Codes(item_rows, demand_rows)
    for table, cell_rows in ((items, item_rows), (demand, demand_rows)):
        for value, rows in cell_rows.items():
            # An item may be spelled in several ways, whose rows are then joined.
            if (earlier := table.by_item.setdefault(codes.items[value], rows)) is not rows:
                earlier[:] = sorted(earlier + rows)
        table.sheet.notes.extend(_without_a_key(table))
    _leave_out_totals(items, demand)
    return codes


def note_two_spellings(sheet: Sheet, column: str, names: Iterable[Cell]) -> None:
    """Notes two of a column's names that look like one, as "North" and "NORTH" do."""
    first_spellings: dict[object, Cell] = {}
    for name in names:
        if (first := first_spellings.setdefault(likeness(name), name)) != name:
            fault = f"{shown(first)} and {shown(name)} look like one {column}, but were planned as two"
            place = sheet.place(sheet.columns[column].index(name))
            sheet.notes.append(f"{place}: {fault}; spell it one way if it is one")


def _rows_by_cell(cells: list[Cell]) -> dict[Cell, list[int]]:
    rows: dict[Cell, list[int]] = defaultdict(list)
    for row, value in enumerate(cells):
        rows[value].append(row)
    return rows


def _rows_under_a_key(sheet: Sheet) -> list[int]:
    """Returns the rows with no key in a file that names each key only once, at the first of its rows.

    In a DataFrame a blank may be the code NA, so no row there is taken to continue another.
    """
    cells = sheet.keys
    if sheet.origin != "file" or None not in cells:
        return []
    if any(above is not None and above == value for above, value in itertools.pairwise(cells)):
        return []
    # A table that had a column for each period now has its rows once for each.
    height = len(cells) // (len(sheet.period_headings) or 1)
    return [row for row in rows_where(lambda value: value is None, cells) if row % height]


def _is_other_location(sheet: Sheet, row: int) -> bool:
    """Whether a row names a location, and another than the row above does."""
    locations = sheet.columns.get("location")
    return locations is not None and locations[row] not in (None, locations[row - 1]) and not is_total(locations[row])


def _further_supplier_rows(sheet: Sheet) -> list[int]:
    """Returns the rows with no item that give a location, or a supplier or a price break but no stock."""
    terms = [sheet.columns[name] for name in ("supplier", "supplied_from", "price_from") if name in sheet.columns]
    stock = sheet.column("opening_stock")
    return [
        row
        for row in _rows_under_a_key(sheet)
        if _is_other_location(sheet, row)
        or (any(cells[row] not in (None, cells[row - 1]) for cells in terms) and stock[row] in (None, stock[row - 1]))
    ]


def _further_period_rows(sheet: Sheet) -> list[int]:
    """Returns the rows with no item that give a period or a location other than that of the row above."""
    periods = sheet.columns["period"]
    blank = _rows_under_a_key(sheet)
    rows = [row for row in blank if periods[row] not in (None, periods[row - 1]) or _is_other_location(sheet, row)]
    # If an item is named twice, the table is sorted by period, and a blank item is just missing.
    return rows if rows and _names_each_once(sheet) else []


def _further_rows(sheet: Sheet) -> list[int]:
    """Returns the rows with no key of a table that links items. A sum under a column for each period is none."""
    rows = _rows_under_a_key(sheet) if not sheet.period_headings else []
    others = [cells for name, cells in sheet.columns.items() if name in (*CODE_COLUMNS, "period")]
    rows = [row for row in rows if any(cells[row] is not None for cells in others)]
    return rows if rows and _names_each_once(sheet) else []


def _names_each_once(sheet: Sheet) -> bool:
    """Whether no two rows of the table, as it was given, name the same key at the same location."""
    height = sheet.height // (len(sheet.period_headings) or 1)
    pairs = zip(sheet.keys[:height], sheet.column("location"), strict=False)
    named = [pair for pair in pairs if pair[0] is not None]
    return len(set(named)) == len(named)


def _continue_keys(sheet: Sheet, rows: list[int]) -> None:
    """Gives each of these rows the key of the row above, any location it lacks, and a price break its supplier."""
    cells = sheet.keys
    key = sheet.kind.key
    suppliers = sheet.column("supplier")
    locations = sheet.column("location")
    continued = []
    for row in rows:
        cells[row] = cells[row - 1]
        if cells[row] is not None and locations[row] is None:
            locations[row] = locations[row - 1]
        is_price_break = "price_from" in sheet.columns and locations[row] == locations[row - 1]
        if is_price_break and cells[row] is not None and suppliers[row] is None and not _has_source(sheet, row):
            suppliers[row] = suppliers[row - 1]
        if cells[row] is not None and _has_data(sheet, row):
            continued.append(row)
    if continued:
        example = f"{sheet.place(continued[0])}, which went to {shown(cells[continued[0]])}"
        remedy = f"write the {key} in every row to leave no doubt"
        count = counted(len(continued), "row")
        sheet.notes.append(f"gave {count} with no {key} to the {key} above, such as {example}; {remedy}")


def _has_source(sheet: Sheet, row: int) -> bool:
    return "supplied_from" in sheet.columns and sheet.columns["supplied_from"][row] is not None


def _has_data(sheet: Sheet, row: int) -> bool:
    """Whether a row has more than a key and a period. A row with only a period just states the horizon."""
    others = (cells for name, cells in sheet.columns.items() if name not in (sheet.kind.key, "period", "year"))
    return any(cells[row] is not None for cells in others)


def _without_a_key(table: SheetRows) -> Iterator[str]:
    """Removes the rows whose key is blank or a spreadsheet's error, and yields notes on them and on damaged codes."""
    sheet = table.sheet
    key = sheet.kind.key
    if filled := [row for row in table.by_item.pop(None, []) if _has_data(sheet, row)]:
        remedy = f"write the {key} in every row, and delete a row of totals"
        if sheet.origin == "DataFrame":
            remedy += "; pandas reads a code such as NA as blank, unless it has keep_default_na=False"
        yield f"left out {counted(len(filled), 'row')} with no {key}, such as {sheet.place(filled[0])}; {remedy}"
    for code in [code for code in table.by_item if is_error_value(code)]:
        rows = table.by_item.pop(code)
        fault = unreadable(code, "is not a code")
        yield f"left out {counted(len(rows), 'row')} with no {key}, such as {sheet.place(rows[0])}, {key}: {fault}"
    for code in SHORTENED.findall("\n".join(map(str, table.by_item)))[:1]:
        if code in table.by_item:
            fault = f"{code!r} seems to be a long code that a spreadsheet has shortened, so it may be several items"
            yield f"{sheet.place(table.by_item[code][0])}, {key}: {fault}; export the codes again as text"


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


def _summed_by(code: str, codes: dict[Code, list[int]]) -> list[Code] | None:
    """Returns the one item that a code such as "A-1 Total" sums up, no item for "Grand total", and otherwise None."""
    if is_total(code):
        return []
    first, _, after_first = code.partition(" ")
    before_last, _, last = code.rpartition(" ")
    for word, rest in ((first, after_first), (last, before_last)):
        if word.casefold().strip(":") in TOTALS and rest in codes:
            return [rest]
    return None


def _demand_of(demand: SheetRows, code: Code) -> float:
    figures = demand.figures["demand"]
    return sum(figure for row in demand.by_item.get(code, ()) if isinstance(figure := figures[row], float))
