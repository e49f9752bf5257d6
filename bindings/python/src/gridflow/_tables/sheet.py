"""Finds a table's headings, and makes a sheet: the table's columns under the names that the package gives them."""

import difflib
import itertools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, cell, shown
from .periods import is_period
from .sources import DELIMITERS, MOST_TITLE_ROWS, Source, source_of

# These common headings are understood without being listed in `columns`.
OTHER_NAMES = {
    "sku": "item",
    **dict.fromkeys(("date", "day", "week", "month"), "period"),
    **dict.fromkeys(("quantity", "qty"), "demand"),
}
# This pattern matches the name that pandas gives a column with no heading.
UNNAMED = re.compile(r"Unnamed: \d+")
# UTF-8's byte-order mark turns into this text when a file is read in a Western code page.
MISREAD_MARK = "ï»¿"


class Sheet(NamedTuple):
    """A table's cells below its headings, by the package's name for each column."""

    name: str
    columns: dict[str, list[Cell]]
    place: Callable[[int], str]
    """A function that gives the words for a row in a message, with the table's name."""
    decimal: str | None
    """The decimal mark to assume if no number shows it."""

    def column(self, name: str) -> list[Cell]:
        """Returns a column's cells, which are all blank if the table lacks that column."""
        return self.columns.get(name) or [None] * len(self.columns["item"])


class Headings:
    """The columns that one table may have, and the caller's names for them."""

    def __init__(self, known: Iterable[str], renamed: Mapping[str, str | None]) -> None:
        self.known = list(known)
        self._names: dict[str, str | None] = {_key(name): name for name in self.known}
        self._names |= {other: name for other, name in OTHER_NAMES.items() if name in self.known}
        # The caller's one mapping serves every table, so it may hold names that this table has no use for.
        self._names |= {_key(own): name for own, name in renamed.items() if name is None or name in self.known}

    def __contains__(self, heading: Cell) -> bool:
        return _key(heading) in self._names

    def name(self, heading: Cell) -> str | None:
        """Returns the package's name for a heading, or None for a column that is to be left out."""
        return self._names[_key(heading)]

    def is_item(self, heading: Cell) -> bool:
        return self._names.get(_key(heading)) == "item"


def _key(heading: Cell) -> str:
    """Returns a key that is equal for headings such as "Lead time", "lead_time" and "LeadTime"."""
    return re.sub(r"[\W_]", "", str(cell(heading)).removeprefix(MISREAD_MARK).casefold())


def sheet_of(table: Any, name: str, headings: Headings) -> Sheet:
    """Opens a table, and names its columns. A table with a column for each period gets a row for each instead."""
    source = source_of(table, name, headings.is_item)
    top = _heading_row(source, headings)
    columns: dict[str, list[Cell]] = {}
    others: list[tuple[Cell, list[Cell]]] = []
    for position, column in enumerate(source.columns):
        heading = column[top]
        if heading is None or UNNAMED.fullmatch(str(heading)):
            _check_unnamed(source, position, top)
        elif heading not in headings:
            others.append((heading, column[top + 1 :]))
        elif (known := headings.name(heading)) in columns:
            remedy = f"leave one out, as in columns={{{shown(heading)}: None}}"
            raise Error(ErrorCode.VALUE, f"{source.name} has two columns for {known!r}; {remedy}")
        elif known:
            columns[known] = column[top + 1 :]

    sheet = Sheet(source.name, columns, lambda row: f"{source.name}, {source.place(top + 1 + row)}", source.decimal)
    may_be_wide = "period" in headings.known and "period" not in columns and "demand" not in columns
    periods = [(heading, cells) for heading, cells in others if may_be_wide and is_period(heading)]
    unknown = [heading for heading, _ in others if not (may_be_wide and is_period(heading))]
    if unknown:
        raise Error(ErrorCode.VALUE, _unknown_columns(source.name, unknown, headings.known))
    return _in_long_form(sheet, periods) if periods else sheet


def _heading_row(source: Source, headings: Headings) -> int:
    """Returns the position of the first row that names the item's column. A title that is only that word is skipped."""
    rows = list(itertools.islice(zip(*source.columns, strict=True), MOST_TITLE_ROWS))
    found = [position for position, row in enumerate(rows) if any(map(headings.is_item, row))]
    if found:
        return next((position for position in found if len(set(rows[position]) - {None}) > 1), found[0])

    first = [heading for heading in (rows[0] if rows else ()) if heading is not None]
    if not first:
        raise Error(ErrorCode.VALUE, f"{source.name} has no headings; one must be 'item'")
    is_unsplit = len(first) == 1 and any(delimiter in str(first[0]) for delimiter in DELIMITERS)
    remedy = "name it, as in columns={'Article': 'item'}"
    if is_unsplit:
        remedy = "give read_csv the file's separator as sep=, or pass the file's path"
    raise Error(ErrorCode.VALUE, f"{source.name} has no column 'item' among {', '.join(map(shown, first))}; {remedy}")


def _check_unnamed(source: Source, position: int, top: int) -> None:
    """Refuses a column with no heading, unless it is blank or holds the row numbers that `to_csv` writes first."""
    filled = [(row, value) for row, value in enumerate(source.columns[position]) if row > top and value is not None]
    if not filled or (position == 0 and all(str(value).isdigit() for _, value in filled)):
        return
    row, value = filled[0]
    place = f"{source.name}, {source.place(row)}"
    raise Error(ErrorCode.VALUE, f"{place}: {shown(value)} stands in column {position + 1}, which has no heading")


def _unknown_columns(table: str, unknown: list[Cell], known: list[str]) -> str:
    """Returns the error message for unknown headings, with a guess at what each was meant to be."""

    def with_guess(heading: Cell) -> str:
        guesses = difflib.get_close_matches(str(heading).lower(), known, n=1, cutoff=0.7)
        return shown(heading) + (f" (is it {guesses[0]!r}?)" if guesses else "")

    noun = "an unknown column" if len(unknown) == 1 else "unknown columns"
    return (
        f"{table} has {noun}: {', '.join(map(with_guess, unknown))}. Give each one of the known names, or None to "
        f"leave it out, as in columns={{{shown(unknown[0])}: None}}. The known ones are {', '.join(known)}"
    )


def _in_long_form(sheet: Sheet, periods: list[tuple[Cell, list[Cell]]]) -> Sheet:
    """Turns a table with a column of demand for each period into one with a row for each item and period."""
    height = len(sheet.columns["item"])
    if further := [name for name in sheet.columns if name != "item"]:
        raise Error(ErrorCode.VALUE, f"{sheet.name} has a column for each period, so it cannot have {further[0]!r}")
    columns = {
        "item": sheet.columns["item"] * len(periods),
        "period": [period for period, cells in periods for _ in cells],
        "demand": [value for _, cells in periods for value in cells],
    }

    def place(row: int) -> str:
        return f"{sheet.place(row % height)}, column {shown(periods[row // height][0])}"

    return sheet._replace(columns=columns, place=place)
