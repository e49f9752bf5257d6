"""Chooses the sheet of a workbook that holds a table, and opens the older kinds of workbook, .xls and .ods."""

import functools
import io
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from .._input import frames
from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, cell
from .headings import Headings
from .kinds import NETWORK_COLUMNS, ORDERS
from .sources import MOST_TITLE_ROWS, Source, columns_of

# A written workbook has all its orders on this sheet, and may have some of them again on others.
ORDERS_SHEET = "Orders"


class Workbook(Protocol):
    """A workbook of any kind."""

    sheets: list[str]
    hidden_sheets: set[str]
    read_sheets: set[str]
    """The sheets that have been read as a table, or named as another place for one."""

    @property
    def top_rows(self) -> Callable[[str], Sequence[Sequence[Any]]]:
        """A function that returns the rows of a sheet among which its headings may stand."""

    def source(self, sheet: str, name: str) -> Source:
        """Opens a sheet, which messages will call `name`."""


def workbook_source(name: str, book: Workbook, headings: Headings, stated: str | None, key: str | None) -> Source:
    """Opens the `stated` sheet, or else the first visible one that holds the table. `key` is its key in `sheets=`."""
    sheet, *rivals = _candidates(name, book, headings, key) if stated is None else [_named(name, book, stated)]
    book.read_sheets.update([sheet, *rivals])
    source = book.source(sheet, name if len(book.sheets) == 1 else f"{name}, sheet {sheet!r}")
    if rivals:
        others = " or ".join(map(repr, rivals))
        source.notes.append(f"{source.name} was read, but the table could also be {others}; {_remedy(key, sheet)}")
    return source


def fitting_sheets(book: Workbook, headings: Headings) -> list[str]:
    """Returns the visible sheets that have a table's headings."""
    visible = (sheet for sheet in book.sheets if sheet not in book.hidden_sheets)
    return [sheet for sheet in visible if any(map(headings.fit, _top_cells(book, sheet)))]


def unread_sheets(book: Workbook) -> list[str]:
    """Returns the visible sheets that have not been read, although they have rows of several cells, as a table has."""

    def is_table(sheet: str) -> bool:
        return sum(len(row) - row.count(None) > 1 for row in _top_cells(book, sheet)) > 1

    return [sheet for sheet in book.sheets if sheet not in book.hidden_sheets | book.read_sheets and is_table(sheet)]


def _top_cells(book: Workbook, sheet: str) -> list[list[Cell]]:
    return [list(map(cell, row)) for row in book.top_rows(sheet)]


def row_place(position: int) -> str:
    return f"row {position + 1}"


def _remedy(key: str | None, sheet: str) -> str:
    return f"choose one, as in sheets={{{key!r}: {sheet!r}}}" if key else "keep only the right sheet visible"


def _named(name: str, book: Workbook, stated: str) -> str:
    alike = [sheet for sheet in book.sheets if sheet.strip().casefold() == stated.strip().casefold()]
    if not alike:
        sheets = ", ".join(map(repr, book.sheets))
        raise Error(ErrorCode.VALUE, f"{name} has no sheet {stated!r}; give sheets= one of {sheets}")
    return stated if stated in alike else alike[0]


def _candidates(name: str, book: Workbook, headings: Headings, key: str | None) -> list[str]:
    """Returns the visible sheets that hold the table. If none does, returns the one whose faults are worth naming."""
    tops = {sheet: _top_cells(book, sheet) for sheet in book.sheets}
    visible = [sheet for sheet in book.sheets if sheet not in book.hidden_sheets]
    fitting = [sheet for sheet, rows in tops.items() if any(map(headings.fit, rows))]
    found = [sheet for sheet in fitting if sheet in visible]
    if headings.kind == ORDERS and ORDERS_SHEET in found:
        return [ORDERS_SHEET]
    if found:
        # A sheet that only lists items, or has notes on them, gives way to a sheet that has further known columns.
        return [sheet for sheet in found if any(_known_count(row, headings) > 1 for row in tops[sheet])] or found
    if fitting:
        fault = f"{name} has the table only in the hidden sheet {fitting[0]!r}"
        raise Error(ErrorCode.VALUE, f"{fault}; if that sheet is up to date, unhide it or name it in sheets=")

    filled = [sheet for sheet in visible if any(value is not None for row in tops[sheet] for value in row)]
    if not filled:
        fault = f"{name} has no headings, since its visible sheets are empty"
        raise Error(ErrorCode.VALUE, f"{fault}; one must be {headings.kind.key!r}")
    return [max(filled, key=lambda sheet: max(_known_count(row, headings) for row in tops[sheet]))]


def _known_count(row: list[Cell], headings: Headings) -> int:
    """Returns the number of a row's cells that are known headings. In a table of demand, periods are known too.

    A location or a unit does not count, since a sheet that only lists items may well have those.
    """
    has_periods = headings.kind.by_period is not None and headings.fit(row)
    names = (headings.name(heading) for heading in row if heading is not None)
    return sum(has_periods or name not in (None, *NETWORK_COLUMNS) for name in names)


class OtherWorkbook:
    """An .xls or .ods workbook, which pandas reads. pandas does not show merged cells, hidden rows or formats."""

    def __init__(self, data: bytes, engine: str) -> None:
        self._file = frames.pandas().ExcelFile(io.BytesIO(data), engine=engine)
        self.sheets: list[str] = self._file.sheet_names
        self.read_sheets: set[str] = set()
        self.top_rows = functools.cache(lambda sheet: self._rows(sheet, MOST_TITLE_ROWS))
        book = self._file.book
        if engine == "xlrd":
            self.hidden_sheets = {sheet.name for sheet in book.sheets() if sheet.visibility}
        else:
            self.hidden_sheets = _hidden_ods_sheets(book)

    def source(self, sheet: str, name: str) -> Source:
        return Source(name, columns_of(self._rows(sheet, None)), row_place)

    def _rows(self, sheet: str, count: int | None) -> list[list[Any]]:
        frame = self._file.parse(sheet, header=None, dtype=object, keep_default_na=False, nrows=count)
        # With these options pandas gives "" for a blank cell, and NaN only for a formula that failed.
        return [["#ERROR!" if value != value else value for value in row] for row in frame.to_numpy().tolist()]


def _hidden_ods_sheets(document: Any) -> set[str]:
    """Returns the sheets of odfpy's document whose style says that they are not displayed."""
    hiding_styles = {
        style.getAttribute("name")
        for style in document.automaticstyles.childNodes
        for part in style.childNodes
        if part.tagName == "style:table-properties" and part.getAttribute("display") == "false"
    }
    tables = (node for node in document.spreadsheet.childNodes if node.tagName == "table:table")
    return {table.getAttribute("name") for table in tables if table.getAttribute("stylename") in hiding_styles}
