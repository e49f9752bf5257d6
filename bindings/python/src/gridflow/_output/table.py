"""Defines the tables that the writers take."""

import enum
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

Row: TypeAlias = tuple[Any, ...]

# A spreadsheet keeps this many significant digits of a number.
SPREADSHEET_DIGITS = 15


class Holds(enum.Enum):
    """The sort of value in a column. A name that is None, and a quantity or cost that is not finite, are blanks."""

    NAME = enum.auto()
    """An item's code, a supplier's name, or a word such as a status."""
    SENTENCE = enum.auto()
    PERIOD = enum.auto()
    """A date or a whole number."""
    QUANTITY = enum.auto()
    COST = enum.auto()


NUMERIC = (Holds.QUANTITY, Holds.COST)


class Chart(NamedTuple):
    """A chart of some of a table's rows, which only a workbook shows. The other fields are headings of the table."""

    title: str
    rows: range
    categories: str
    bars: str
    line: str


class OutputTable(NamedTuple):
    """The content of one sheet, or of one CSV file."""

    name: str
    columns: Mapping[str, Holds]
    """The sort of value under each heading."""
    rows: Sequence[Row]
    charts: Sequence[Chart] = ()
