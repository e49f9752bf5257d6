"""Opens the tables that the caller gives, or finds them among the sheets of one workbook, and reads their numbers."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .figures import Figures
from .files import FileOptions, Files
from .headings import Headings
from .kinds import DEMAND, ITEMS, OPTIONAL_TABLES, RECEIPTS, TableKind
from .options import Options
from .rows import SheetRows
from .sheet import sheet_of
from .workbooks import Workbook, fitting_sheets, unread_sheets


class Tables(NamedTuple):
    """The opened tables. Their rows are not yet grouped."""

    items: list[SheetRows]
    """The tables that together describe the items."""
    demand: SheetRows
    receipts: SheetRows | None
    links: dict[TableKind, SheetRows]
    notes: list[str]
    """Remarks on the sheets of a workbook that were not read."""


def open_tables(given: Mapping[TableKind, Any], options: Options) -> Tables:
    """Opens each table that is not None. With no demand table, the items' workbook has all that are not given."""
    opener = _Opener(options)
    sources = {kind: table for kind, table in given.items() if table is not None}
    items = _several(sources.pop(ITEMS, None))
    book = opener.workbook(items[0])
    is_one_workbook = DEMAND not in sources
    if is_one_workbook and book is None:
        raise Error(ErrorCode.VALUE, "there is no demand table; give it too, or give one workbook that has both tables")

    notes = []
    for kind in (DEMAND, *OPTIONAL_TABLES):
        is_wanted = kind == DEMAND or kind.keyword in options.sheets
        fitting = fitting_sheets(book, opener.headings(kind)) if book and kind not in sources else []
        if kind not in sources and (is_wanted or (fitting and is_one_workbook)):
            sources[kind] = items[0]
        elif fitting:
            notes.append(
                f"{Path(items[0]).name}, sheet {fitting[0]!r} seems to be {kind.title}, but was not read; give the "
                "workbook alone, with no demand table, to have all its tables read, or else hide that sheet"
            )

    item_tables = opener.item_tables(items)
    demand = opener.table(sources.pop(DEMAND), DEMAND, options.sheets.get(DEMAND.keyword))
    links = {kind: opener.table(table, kind, options.sheets.get(kind.keyword)) for kind, table in sources.items()}
    if book and is_one_workbook:
        notes += [
            f"{Path(items[0]).name}, sheet {sheet!r} was not read; if it holds a table to plan from, give its headings "
            "known names with columns=, or name it in sheets=, and otherwise hide it"
            for sheet in unread_sheets(book)
        ]
    return Tables(item_tables, demand, links.pop(RECEIPTS, None), links, notes)


def _several(items: Any) -> list[Any]:
    """Returns the tables of items. A list is one table if it holds rows, and several if it holds files or frames."""
    frame = getattr(sys.modules.get("pandas"), "DataFrame", ())
    is_several = isinstance(items, list | tuple) and any(isinstance(one, (str, os.PathLike, frame)) for one in items)
    return list(items) if is_several else [items]


class _Opener:
    """Opens tables by the caller's keywords. A workbook that holds several tables is loaded once."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._files = Files()

    def headings(self, kind: TableKind) -> Headings:
        return Headings(kind, self._options.naming())

    def workbook(self, table: Any) -> Workbook | None:
        """Returns the workbook that a table is in, or None if it is in none."""
        return self._files.workbook(Path(table).expanduser()) if isinstance(table, str | os.PathLike) else None

    def item_tables(self, tables: list[Any]) -> list[SheetRows]:
        """Opens the tables of items. Any sheets that the caller names are those of the first."""
        named = self._options.sheets.get(ITEMS.keyword)
        sheets = named if isinstance(named, list | tuple) else [named]
        opened = [self.table(tables[0], ITEMS, sheet) for sheet in sheets]
        for number, table in enumerate(tables[1:], start=2):
            opened.append(self.table(table, ITEMS._replace(title=f"items table {number}"), None))
        return opened

    def table(self, table: Any, kind: TableKind, sheet_name: Any) -> SheetRows:
        file_options = FileOptions(self._files, self._options.encoding, sheet_name, kind.keyword)
        sheet = sheet_of(table, self.headings(kind), file_options)
        missing = [name for name in kind.needed if name not in sheet.columns]
        if kind.some_of and sheet.columns.keys().isdisjoint(kind.some_of):
            missing += kind.some_of[:1]
        if missing:
            remedy = f"name it, as in columns={{'Heading': {missing[0]!r}}}"
            raise Error(ErrorCode.VALUE, f"{sheet.name} has no column {missing[0]!r}; {remedy}")
        figures = Figures(sheet, self._options.decimal)
        sheet.notes.extend(figures.doubts())
        return SheetRows(sheet, figures.columns(), {})
