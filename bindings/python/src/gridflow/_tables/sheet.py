"""Finds a table's headings, and makes a sheet: the table's columns under the names that the package gives them."""

import itertools
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import counted
from .cells import Cell, is_error_value, rows_where, shown, unreadable
from .files import FileOptions
from .headings import Headings
from .kinds import AMOUNTS, CODE_COLUMNS, TableKind
from .labels import number_of_pair, reading_of
from .sources import MOST_TITLE_ROWS, Origin, Source, data_source
from .text_files import DELIMITERS
from .words import is_total_of_periods

# This pattern matches the name that pandas gives a column with no heading.
UNNAMED = re.compile(r"Unnamed: \d+")


class Sheet(NamedTuple):
    """A table's cells below its headings, by the package's name for each column."""

    name: str
    kind: TableKind
    columns: dict[str, list[Cell]]
    place: Callable[[int], str]
    """A function that gives the words for a row in a message, with the table's name."""
    origin: Origin
    decimal: str | None
    """The decimal mark to assume if no number shows it."""
    headings: dict[str, Cell]
    """The table's own heading for each column, or the caller's name for it where that gives the unit."""
    left_out: dict[Cell, list[Cell]]
    """The columns that the caller left out, by their headings."""
    notes: list[str]
    """Remarks on whatever was guessed or left out in reading the table."""
    own_headings: list[Cell]
    """The headings of the columns that are read, as the table has them."""
    period_headings: tuple[Cell, ...] = ()
    """If the table had a column for each period, their headings. The sheet has their cells one column after another."""

    @property
    def keys(self) -> list[Cell]:
        """The cells that say what each row is about, such as its item."""
        return self.columns[self.kind.key]

    @property
    def height(self) -> int:
        return len(self.keys)

    def two_values(self, name: str, first: int, second: int) -> str:
        """Returns the words for two rows that give a column different values."""
        cells = self.columns[name]
        return f"{name} is both {cells[first]} ({self.place(first)}) and {cells[second]} ({self.place(second)})"

    def column(self, name: str) -> list[Cell]:
        """Returns a column's cells, which are all blank if the table lacks that column."""
        return self.columns.get(name) or [None] * self.height


def sheet_of(table: Any, headings: Headings, options: FileOptions) -> Sheet:
    """Opens a table, and names its columns. A table with a column for each period gets a row for each instead."""
    source = _source(table, headings, options)
    top = _heading_row(source, headings)
    _blank_repeated_headings(source, top, headings)
    place = source.place
    title = source.name

    def row_place(row: int) -> str:
        return f"{title}, {place(top + 1 + row)}"

    sheet = Sheet(title, headings.kind, {}, row_place, source.origin, source.decimal, {}, {}, [], [])
    # These are the positions of the columns that are read, each with the package's name for it.
    names: dict[int, str] = {}
    others: dict[int, Cell] = {}
    for position, column in enumerate(source.columns):
        heading = column[top]
        if heading is None or UNNAMED.fullmatch(str(heading)):
            _check_unnamed(source, position, top)
        elif heading not in headings:
            others[position] = heading
        elif (known := headings.name(heading)) is None:
            sheet.left_out[heading] = column[top + 1 :]
        elif known in sheet.headings:
            raise _two_columns(title, known, sheet.headings[known], heading)
        else:
            names[position] = known
            sheet.own_headings.append(heading)
            sheet.headings[known] = headings.with_unit(heading)

    periods = _period_columns(source, top, others, headings, sheet)
    used = names | dict.fromkeys(periods, str(headings.kind.by_period))
    sheet.notes.extend([*source.notes, *_hidden_cells(source, top, used)])
    sheet.notes.extend(_fill_merged_cells(source, top, used, headings.kind.key))
    for position, known in names.items():
        for row, text in source.formatted.get(position, {}).items() if known in CODE_COLUMNS else ():
            source.columns[position][row] = text
        for row, percentage in source.percentages.get(position, {}).items() if known == "scrap" else ():
            source.columns[position][row] = percentage
        sheet.columns[known] = source.columns[position][top + 1 :]
    by_period = [(heading, source.columns[position][top + 1 :]) for position, heading in periods.items()]
    return _in_long_form(sheet, by_period) if periods else sheet


def _source(table: Any, headings: Headings, options: FileOptions) -> Source:
    name = headings.kind.title
    if isinstance(table, str | os.PathLike):
        return options.files.source(Path(table).expanduser(), headings, options)
    if options.sheet is not None:
        raise Error(ErrorCode.VALUE, f"sheets= names {options.sheet!r}, but {name} is not the path of a workbook")
    return data_source(table, name)


def _heading_row(source: Source, headings: Headings) -> int:
    """Returns the position of the first row that names the key's column. A title that is only that word is skipped."""
    key = headings.kind.key
    rows = list(itertools.islice(zip(*source.columns, strict=True), MOST_TITLE_ROWS))
    found = [position for position, row in enumerate(rows) if any(map(headings.is_key, row))]
    if found:
        top = next((position for position in found if len(set(rows[position]) - {None}) > 1), found[0])
        return _last_of_merged_headings(source, top, headings)

    # A title has fewer cells than the headings below it.
    likely = max(([cell for cell in row if cell is not None] for row in rows), key=len, default=[])
    if not likely:
        raise Error(ErrorCode.VALUE, f"{source.name} has no headings; one must be {key!r}")
    is_unsplit = len(likely) == 1 and any(delimiter in str(likely[0]) for delimiter in DELIMITERS)
    remedy = f"name it, as in columns={{{'Article' if key == 'item' else 'Heading'!r}: {key!r}}}"
    if is_unsplit and source.origin == "DataFrame":
        remedy = "give read_csv the file's separator as sep=, or pass the file's path"
    raise Error(ErrorCode.VALUE, f"{source.name} has no column {key!r} among {', '.join(map(shown, likely))}; {remedy}")


def _last_of_merged_headings(source: Source, top: int, headings: Headings) -> int:
    """Returns the lowest row of headings where the key's heading is merged over several, and moves them down to it."""
    height = len(source.columns[0])
    merges = [merge for merge in source.merges if merge.rows[0] == top and merge.columns[0] < len(source.columns)]
    ends = (merge.rows[-1] for merge in merges if headings.is_key(source.columns[merge.columns[0]][top]))
    last = min(next(ends, top), height - 1)
    for column in source.columns:
        if column[last] is None:
            column[last] = column[top]
    return last


def _blank_repeated_headings(source: Source, top: int, headings: Headings) -> None:
    """Blanks the rows that repeat the headings, as a report does on each page."""
    keys = next(column for column in source.columns if headings.is_key(column[top]))
    if len(source.columns) == 1 or keys.count(keys[top]) == 1:
        return
    for row in rows_where(lambda value: value == keys[top], keys):
        if row > top and all(column[row] == column[top] for column in source.columns):
            for column in source.columns:
                column[row] = None


def _check_unnamed(source: Source, position: int, top: int) -> None:
    """Refuses a column with no heading, unless it is blank or holds the row numbers that `to_csv` writes first."""
    filled = [(row, value) for row, value in enumerate(source.columns[position]) if row > top and value is not None]
    if not filled or (position == 0 and all(str(value).isdigit() for _, value in filled)):
        return
    row, value = filled[0]
    fault = f"{shown(value)} stands in column {position + 1}, which has no heading"
    remedy = "give the column a heading, or check the row for a cell that was split in two"
    raise Error(ErrorCode.VALUE, f"{source.name}, {source.place(row)}: {fault}; {remedy}")


def _two_columns(table: str, name: str, first: Cell, second: Cell) -> Error:
    remedy = "add them up if both count" if name in AMOUNTS else "make one column of them"
    if first != second:
        remedy += ", or give columns= the heading of one that does not count, with None"
    return Error(ErrorCode.VALUE, f"{table} has two columns for {name!r}, {shown(first)} and {shown(second)}; {remedy}")


def _period_columns(
    source: Source, top: int, others: dict[int, Cell], headings: Headings, sheet: Sheet
) -> dict[int, Cell]:
    """Returns those columns with `others` headings that each hold a period or a total, and disposes of the rest."""
    for position, heading in others.items():
        if is_error_value(heading):
            fault = unreadable(heading, "is not a heading")
            raise Error(ErrorCode.VALUE, f"{source.name}, {source.place(top)}, column {position + 1}: {fault}")
    by_period = headings.kind.by_period
    may_be_wide = by_period is not None and sheet.headings.keys().isdisjoint(("period", by_period))
    known = {heading for heading in others.values() if may_be_wide and (reading_of(heading) or number_of_pair(heading))}
    if known:
        known |= set(filter(is_total_of_periods, others.values()))
    unknown = {position: heading for position, heading in others.items() if heading not in known}
    may_be_periods = [heading for heading in unknown.values() if by_period and _may_be_period(heading, sheet, known)]
    if refused := may_be_periods if headings.naming.leaves_out_others else list(unknown.values()):
        raise Error(ErrorCode.VALUE, headings.advice(source.name, refused))
    sheet.left_out.update((heading, source.columns[position][top + 1 :]) for position, heading in unknown.items())
    return {position: heading for position, heading in others.items() if heading in known}


def _may_be_period(heading: Cell, sheet: Sheet, periods: set[Cell]) -> bool:
    """Whether an unknown heading may be a misspelt period, or a period in a table that cannot have such columns."""
    if periods:
        return re.search(r"\d|due", str(heading).lower()) is not None
    return "period" not in sheet.headings and reading_of(heading) is not None


def _hidden_cells(source: Source, top: int, used: dict[int, str]) -> Iterator[str]:
    """Yields a note on the hidden rows that hold data, and one on the hidden columns. They are read like any other."""
    columns = [source.columns[position] for position in used]
    below = (row for row in source.hidden_rows if top < row < len(columns[0]))
    if rows := [row for row in below if any(column[row] is not None for column in columns)]:
        remedy = "delete a row that is not to be planned, and unhide the others"
        yield f"read {counted(len(rows), 'hidden row')}, such as {source.name}, {source.place(rows[0])}; {remedy}"
    if hidden := [position for position in used if any(position in span for span in source.hidden_columns)]:
        heading = shown(source.columns[hidden[0]][top])
        remedy = "delete a column that is not to be planned, and unhide the others"
        yield f"read {counted(len(hidden), 'hidden column')}, such as {source.name}, column {heading}; {remedy}"


def _fill_merged_cells(source: Source, top: int, used: dict[int, str], key: str) -> list[str]:
    """Gives a merged cell's value to each of its rows, unless it is a quantity, which would then count several times.

    Returns a note on the merged cells whose value counts only in the first of their rows or columns.
    """
    doubted = []
    for rows, columns in source.merges:
        if columns[0] not in used or not top < rows[0] < len(cells := source.columns[columns[0]]):
            continue
        name = used[columns[0]]
        spans_columns = name != key and not used.keys().isdisjoint(columns[1:])
        if cells[rows[0]] is not None and (spans_columns or name in AMOUNTS):
            doubted.append(f"{source.name}, {source.place(rows[0])}, column {shown(cells[top])}")
        formatted = source.formatted.get(columns[0], {})
        for row in range(rows.start + 1, min(rows.stop, len(cells))) if name not in AMOUNTS else ():
            cells[row] = formatted.get(rows[0], cells[rows[0]]) if name in CODE_COLUMNS else cells[rows[0]]
    if not doubted:
        return []
    fault = f"counted {counted(len(doubted), 'merged value')} in the first cell only, such as {doubted[0]}"
    return [f"{fault}; unmerge the cells, and give each its own value"]


def _in_long_form(sheet: Sheet, periods: list[tuple[Cell, list[Cell]]]) -> Sheet:
    """Turns a table with a column for each period into one with a row for each of its rows and each period."""
    height = sheet.height
    further = [name for name in sheet.columns if name not in ("item", "year", "location")]
    if further and sheet.kind.key == "item":
        fault = f"{sheet.name} has a column for each period, so it cannot have {further[0]!r}"
        remedy = "move that column to the items table, or give this table a row for each item and period"
        raise Error(ErrorCode.VALUE, f"{fault}; {remedy}")
    headings = tuple(heading for heading, _ in periods)
    columns = {name: cells * len(periods) for name, cells in sheet.columns.items()}
    columns["period"] = [heading for heading in headings for _ in range(height)]
    columns[str(sheet.kind.by_period)] = list(itertools.chain.from_iterable(cells for _, cells in periods))
    left_out = {heading: cells * len(periods) for heading, cells in sheet.left_out.items()}
    row_place = sheet.place

    def place(row: int) -> str:
        return f"{row_place(row % height)}, column {shown(headings[row // height])}"

    return sheet._replace(columns=columns, place=place, left_out=left_out, period_headings=headings)
