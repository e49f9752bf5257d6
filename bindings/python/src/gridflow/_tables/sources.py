"""Opens a DataFrame, a file or plain Python data as columns of cells, with the headings still among them."""

import codecs
import csv
import io
import itertools
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from .._input import frames
from .._input.containers import is_container, opened
from .._input.low_precision import low_precision_type
from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, cell, column_of

# A table is a DataFrame, a CSV or Excel file's path, a list of rows as mappings, or a mapping from heading to column.
Table: TypeAlias = str | os.PathLike[str] | Iterable[Any]
IsHeading: TypeAlias = Callable[[Cell], bool]

DELIMITERS = ",;\t|"
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
# A table's headings must stand within this many rows of its top, under any titles and blank rows.
MOST_TITLE_ROWS = 20


class Source(NamedTuple):
    """A table as columns of cells, from its top row down, with any titles and the headings among them."""

    name: str
    columns: list[list[Cell]]
    place: Callable[[int], str]
    """A function that gives the words for a position in a column, such as "line 7"."""
    decimal: str | None = None
    """The decimal mark to assume if no number shows it."""


def source_of(table: Any, name: str, is_item_heading: IsHeading) -> Source:
    if isinstance(table, str | os.PathLike):
        path = Path(table).expanduser()
        return _workbook(path) if path.suffix.lower() in WORKBOOKS else _text_file(path, is_item_heading)
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(table, pandas.DataFrame | pandas.Series):
        # A Series is what `groupby(["item", "period"]).demand.sum()` gives.
        return _frame(pandas.DataFrame(table), name)
    if isinstance(table, Mapping):
        return _mapping(table, name)
    if not is_container(table):
        raise TypeError(f"{name} is a DataFrame, a file's path or a list of rows, not {type(table).__name__}")
    return _records(opened(table, name), name)


def _frame(frame: Any, name: str) -> Source:
    """Opens a pandas DataFrame. A level of the index that has a name is a column like any other."""
    index = frame.index
    levels = [level for level in index.names if level is not None and level not in frame.columns]
    named = [*((level, index.get_level_values(level)) for level in levels), *frame.items()]
    columns = [[cell(heading), *_frame_column(column)] for heading, column in named]
    labels = range(len(index)) if levels else index
    return Source(name, columns, lambda position: f"row {labels[position - 1]}")


def _frame_column(column: Any) -> list[Cell]:
    """Returns the cells of a DataFrame's column, and converts each distinct value only once where it can."""
    if column.dtype == object:
        return column_of(column.tolist())
    try:
        codes, distinct = column.array.factorize()
    except NotImplementedError:
        # Arrow cannot find the distinct values among lists, records or maps.
        return column_of(opened(column.array, "a column"))
    # pandas gives a missing value the code -1, which picks the None at the end.
    cells = [*map(cell, opened(distinct, "a column")), None]
    return [cells[code] for code in codes.tolist()]


def _mapping(table: Mapping[Any, Any], name: str) -> Source:
    if not all(map(is_container, table.values())):
        raise TypeError(f"{name}: a mapping must give a column for each heading")
    columns = [column_of([heading, *_values(column, name)]) for heading, column in table.items()]
    if len(set(map(len, columns))) > 1:
        raise Error(ErrorCode.LENGTH, f"{name}: the columns differ in their length")
    return Source(name, columns, _numbered_row)


def _values(column: Any, name: str) -> Iterable[Any]:
    """Returns the values of a column. An array is opened, since a plain loop over one would widen its floats."""
    is_array = hasattr(column, "dtype") or low_precision_type(column) is not None
    return opened(column, name) if is_array else column


def _records(rows: list[Any], name: str) -> Source:
    records = [_record(row, name) for row in rows]
    headings = dict.fromkeys(itertools.chain.from_iterable(records))
    return _mapping({heading: [record.get(heading) for record in records] for heading in headings}, name)


def _record(row: Any, name: str) -> Mapping[Any, Any]:
    if isinstance(row, Mapping):
        return row
    headings = getattr(row, "labels", None) or getattr(row, "_fields", None)
    if not headings:
        raise TypeError(f"{name}: a row is a mapping from heading to value, not {type(row).__name__}")
    return dict(zip(headings, row, strict=True))


def _numbered_row(position: int) -> str:
    return f"row {position - 1}"


def _workbook(path: Path) -> Source:
    """Opens the first sheet of a spreadsheet file."""
    frame = frames.pandas().read_excel(path, header=None, dtype=object, keep_default_na=False)
    columns = [column_of(column.tolist()) for _, column in frame.items()]
    return Source(path.name, columns, lambda position: f"row {position + 1}")


def _text_file(path: Path, is_item_heading: IsHeading) -> Source:
    """Opens a CSV file, with the delimiter that splits its row of headings into the most cells."""
    text = _decoded(path.read_bytes())
    delimiter = max(DELIMITERS, key=lambda delimiter: _heading_count(text, delimiter, is_item_heading))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[Sequence[str]] = []
    first_lines = [1]
    try:
        for row in reader:
            rows.append(tuple(row))
            first_lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise Error(ErrorCode.VALUE, f"{path.name}, line {first_lines[-1]}: this is not CSV ({error})") from None
    columns = [column_of(column) for column in itertools.zip_longest(*rows)]
    # Where the comma is the decimal mark, spreadsheets separate cells with something else.
    decimal = "." if delimiter == "," else None
    return Source(path.name, columns, lambda position: f"line {first_lines[position]}", decimal)


def _decoded(data: bytes) -> str:
    """Decodes a file as UTF-8, or as Excel saves it: UTF-16 with a byte-order mark, or Windows' Western code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _heading_count(text: str, delimiter: str, is_item_heading: IsHeading) -> int:
    """Returns the number of cells in the row of headings, or 0 if this delimiter does not find that row."""
    for line in itertools.islice(io.StringIO(text, newline=""), MOST_TITLE_ROWS):
        parts = line.split(delimiter)
        if any(is_item_heading(cell(part)) for part in parts):
            return len(parts)
    return 0
