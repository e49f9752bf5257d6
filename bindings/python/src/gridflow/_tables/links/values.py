"""Reads and checks the values in the rows of a table that links items."""

import math
from collections.abc import Iterable

from .. import Fault
from ..cells import Cell, is_error_value, unreadable
from ..rows import SheetRows
from ..words import HOURS_IN, words_in

# These words follow the fault of a line.
LEFT_OUT = "so that line was left out"


def value_in(table: SheetRows, name: str, row: int) -> float | None:
    """Returns a cell's number, or None if it is blank. Raises a `Fault` unless it is finite and 0 or more."""
    figure = table.figures[name][row] if name in table.figures else None
    if figure is None or (isinstance(figure, float) and 0 <= figure < math.inf):
        return figure
    fault = figure if isinstance(figure, Fault) else f"it is {table.sheet.columns[name][row]}, but must be 0 or more"
    raise Fault(f"{table.sheet.place(row)}, {name}: {fault}")


def agreed_value(table: SheetRows, name: str, rows: Iterable[int]) -> float | None:
    """Returns the value that any of these rows gives. Raises a `Fault` if two of them disagree."""
    given = {value: row for row in rows if (value := value_in(table, name, row)) is not None}
    if len(given) > 1:
        first, second, *_ = sorted(given.values())
        raise Fault(table.sheet.two_values(name, first, second))
    return next(iter(given), None)


def code_in(table: SheetRows, name: str, row: int) -> Cell:
    """Returns a cell that must hold a code. Raises a `Fault` if it is blank, or a spreadsheet's error."""
    value = table.sheet.columns[name][row]
    if value is None or is_error_value(value):
        fault = "it is blank" if value is None else unreadable(value, "is not a code")
        raise Fault(f"{table.sheet.place(row)}, {name}: {fault}")
    return value


def hours_in_unit(table: SheetRows, name: str) -> float:
    """Returns the hours in one of a column's units of time. The unit is an hour, unless the heading names another."""
    words = words_in(table.sheet.headings.get(name))
    return next((HOURS_IN[word] for word in words if word in HOURS_IN), 1.0)
