"""Reads series, matrices and price lists, and packs them for C, with no silent rounding, wrapping or reshaping."""

import ctypes
from array import array
from collections.abc import Callable, ItemsView, Iterable, Mapping
from typing import Any, SupportsFloat, TypeAlias, TypeVar

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import label as text
from . import arrow
from .containers import Entries, is_container, labelled, opened
from .low_precision import unwidened
from .numbers import real, whole

# These aliases annotate public arguments. `Values` is one number, a series, a matrix, or None for "not set".
Vector: TypeAlias = Iterable[SupportsFloat]
Matrix: TypeAlias = Iterable[Vector]
Values: TypeAlias = SupportsFloat | Vector | Matrix | None
PriceList: TypeAlias = Matrix | Iterable[Mapping[str, SupportsFloat]] | Mapping[Any, Any]
T = TypeVar("T")

# Values of exactly these types can go into an array without being read one by one.
PLAIN_TYPES = frozenset([int, float])
# For each column of a price list, these are the words that suggest that a label means that column.
HINTS = {
    "start": ("start", "from", "min", "break", "quantity", "qty"),
    "fixed": ("fixed", "setup"),
    "price": ("price", "cost", "rate"),
}


def is_table(entries: Entries) -> bool:
    """Whether the entries are rows, and not single values."""
    return bool(entries) and is_container(entries[0])


def sized(values: Any, length: int, name: str) -> Entries:
    """Returns the entries of a container, and refuses one that does not have exactly `length` of them."""
    if not is_container(values):
        raise Error(ErrorCode.LENGTH, f"{name}: there is a single value where a list of {length} is needed")
    entries = opened(values, name)
    if len(entries) != length:
        raise Error(ErrorCode.LENGTH, f"{name}: there are {len(entries)} entries where {length} are needed")
    return entries


def rows_of(table: Entries, name: str) -> Entries:
    """Returns a table in which each row has been opened as `Entries`."""
    return labelled((opened(row, name) if is_container(row) else row for row in table), table.labels)


def as_series(table: Entries) -> Entries | None:
    """Returns the only column or row of a table from `rows_of`, or None if the table is larger."""
    if all(isinstance(row, Entries) and len(row) == 1 for row in table):
        return labelled((row[0] for row in table), table.labels)
    return table[0] if len(table) == 1 else None


def series(values: Any, name: str) -> Entries:
    """Returns the values of a series, or of a table of one row or one column. A single value is a series of one."""
    if not is_container(values):
        return Entries([values])
    entries = opened(values, name)
    if not is_table(entries):
        return entries
    if isinstance(values, ItemsView):
        raise TypeError(f"{name}: a mapping's items are no series; give a list")
    table = rows_of(entries, name)
    line = as_series(table)
    if line is None:
        raise TypeError(f"{name}: one row or one column is needed, not {_shape(table)}")
    return line


def _shape(table: Entries) -> str:
    width = len(table[0])
    is_even = all(isinstance(row, Entries) and len(row) == width for row in table)
    return f"a table of {len(table)} x {width}" if is_even else "rows of different lengths"


def columns(table: Any, name: str, *headings: str) -> list[list[Any]]:
    """Returns a price list's columns, in the order of `headings`.

    The price list is a list of rows, a mapping from start to price, or a mapping from heading to column.
    """
    table = arrow.plain(table)
    if isinstance(table, Mapping):
        table = _mapped_rows(table, name, headings)
    rows = opened(table, name) if is_container(table) else [table]
    cells = [_cells(row, name, headings) for row in rows]
    return [[unwidened(row[column]) for row in cells] for column in range(len(headings))]


def _mapped_rows(table: Mapping[Any, Any], name: str, headings: tuple[str, ...]) -> Iterable[Any]:
    """Returns the rows of a price list that is a mapping, from heading to column or from start to price."""
    if all(heading in table for heading in headings):
        given = [series(table[heading], name) for heading in headings]
        indexes = {column.labels for column in given} - {None}
        if len(indexes) > 1 or len(set(map(len, given))) > 1:
            raise Error(ErrorCode.LENGTH, f"{name}: the columns differ in their length or index")
        return zip(*given, strict=True)
    if len(headings) > 2 or any(map(is_container, table.values())):
        raise TypeError(f"{name}: the meaning of this mapping is not plain; give a list of ({', '.join(headings)})")
    return sorted(table.items(), key=lambda tier: real(tier[0], f"{name}, start"))


def _cells(row: Any, name: str, headings: tuple[str, ...]) -> list[Any]:
    """Returns the cells of a price list's row: by label if its labels include the headings, and else by position."""
    wanted = f"each entry must be ({', '.join(headings)})"
    row = arrow.plain(row)
    if not is_container(row):
        raise Error(ErrorCode.LENGTH, f"{name}: {wanted}")
    cells = labelled(row.values(), tuple(row)) if isinstance(row, Mapping) else opened(row, name)
    # A named tuple's field names count as labels.
    labels = [str(label).lower() for label in cells.labels or getattr(row, "_fields", ())]
    if all(labels.count(heading) == 1 for heading in headings):
        return [cells[labels.index(heading)] for heading in headings]
    if len(cells) != len(headings):
        raise Error(ErrorCode.LENGTH, f"{name}: {wanted}")
    if isinstance(row, Mapping) or _is_out_of_place(labels, headings):
        raise Error(ErrorCode.VALUE, f"{name}: {wanted}, not ({', '.join(labels)})")
    return cells


def _is_out_of_place(labels: list[str], headings: tuple[str, ...]) -> bool:
    """Whether a label such as "unit_price" shows that a price list's columns are not in the order of `headings`."""
    for position, heading in enumerate(headings):
        hinted = [index for index, label in enumerate(labels) if any(hint in label for hint in HINTS[heading])]
        if hinted and position not in hinted:
            return True
    return False


def _each(read: Callable[[Any, str], T], values: list[Any], place: str) -> list[T]:
    """Reads each value with `read`. The error for a refused value gives its position and its label."""
    try:
        return [read(value, place) for value in values]
    except (Error, TypeError):
        pass
    # Naming every position would slow the reading of good values, so it is done only once a value is refused.
    labels = getattr(values, "labels", None) or range(len(values))
    positions = (f"{index}" if label == index else f"{index} ({text(label)})" for index, label in enumerate(labels))
    return [read(value, f"{place} {position}") for value, position in zip(values, positions, strict=True)]


def reals(values: list[Any], place: str) -> "array[float]":
    """Reads values as doubles. `place`, such as "demand, period", is followed by a value's position in an error."""
    if PLAIN_TYPES.issuperset(map(type, values)):
        try:
            return array("d", values)
        except OverflowError:
            pass
    return array("d", _each(real, values, place))


def wholes(values: list[Any], place: str, read: Callable[[Any, str], int] = whole) -> "array[int]":
    """Reads values as 64-bit integers. `place`, such as "break", is followed by a value's position in an error."""
    if PLAIN_TYPES.issuperset(map(type, values)):
        try:
            return array("q", values)
        except (TypeError, OverflowError):
            pass
    return array("q", _each(read, values, place))


def int64s(*parts: "array[int]") -> "ctypes.Array[ctypes.c_int64]":
    """Joins arrays of 64-bit integers end to end, in one C array."""
    packed = b"".join(parts)
    return (ctypes.c_int64 * (len(packed) // 8)).from_buffer_copy(packed)


def doubles(*parts: "array[float]") -> "ctypes.Array[ctypes.c_double]":
    """Joins arrays of doubles end to end, in one C array."""
    packed = b"".join(parts)
    return (ctypes.c_double * (len(packed) // 8)).from_buffer_copy(packed)


def split(values: list[T], width: int) -> list[list[T]]:
    """Cuts a flat list into rows of `width` values."""
    return [values[start : start + width] for start in range(0, len(values), width)]
