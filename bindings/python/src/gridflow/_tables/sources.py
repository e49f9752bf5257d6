"""Defines `Source`, which is a table as columns of cells, and opens a DataFrame or plain Python data as one."""

import itertools
import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from .._input.containers import is_container, opened
from .._input.low_precision import low_precision_type
from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, FormattedNumber, cell, column_of

# A table is a DataFrame, a CSV or Excel file's path, a list of rows as mappings, or a mapping from heading to column.
Table: TypeAlias = str | os.PathLike[str] | Iterable[Any]
Origin: TypeAlias = Literal["file", "DataFrame", "Python data"]

# A table's headings must stand within this many rows of its top, under any titles and blank rows.
MOST_TITLE_ROWS = 20


class Merge(NamedTuple):
    """The positions of a workbook's cells that are merged into one. Only the first of them holds the value."""

    rows: range
    columns: range


@dataclass
class Source:
    """A table as columns of cells, from its top row down, with any titles and the headings among them."""

    name: str
    columns: list[list[Cell]]
    place: Callable[[int], str]
    """A function that gives the words for a position in a column, such as "line 7"."""
    origin: Origin = "file"
    decimal: str | None = None
    """The decimal mark to assume if no number shows it."""
    notes: list[str] = field(default_factory=list)
    """Remarks on whatever was guessed in opening the table."""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    formatted: dict[int, dict[int, FormattedNumber]] = field(default_factory=dict)
    """By column and then by row, the numbers that a workbook shows with leading zeros."""
    percentages: dict[int, dict[int, str]] = field(default_factory=dict)
    """By column and then by row, the numbers that a workbook shows as percentages, each as a text such as "5e+00%"."""


def columns_of(rows: Iterable[Sequence[Any]]) -> list[list[Cell]]:
    """Turns rows of any values, which may differ in their length, into columns of cells."""
    return [column_of(column) for column in itertools.zip_longest(*rows)]


def data_source(table: Any, name: str) -> Source:
    """Opens a table that is not a file."""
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
    return Source(name, columns, lambda position: f"row {labels[position - 1]}", "DataFrame")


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
    return Source(name, columns, _numbered_row, "Python data")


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
