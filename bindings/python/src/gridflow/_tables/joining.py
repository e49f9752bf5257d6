"""Joins several tables of items, such as a list of products, their suppliers and their stock, into one."""

import bisect
import itertools
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from .rows import SheetRows
from .units import Clock, convert_lead_times

Name = TypeVar("Name")


class JoinedItems:
    """The rows of the tables of items, one table after another. A column that a table lacks is blank in its rows."""

    def __init__(self, parts: list[SheetRows]) -> None:
        self._parts = parts
        self._heights = [part.sheet.height for part in parts]
        self._first_rows = list(itertools.accumulate(self._heights[:-1], initial=0))
        self.table = parts[0] if len(parts) == 1 else self._joined()

    def rows_for_any_supplier(self) -> set[int]:
        """Returns the rows of the tables that say nothing of suppliers, where another table does."""
        rows: set[int] = set()
        for part, first in zip(self._parts, self._first_rows, strict=True):
            if len(self._parts) > 1 and part.sheet.columns.keys().isdisjoint(("supplier", "supplied_from")):
                rows.update(range(first, first + part.sheet.height))
        return rows

    def convert_lead_times(self, clock: Clock) -> dict[int, str]:
        """Converts each part's lead times from its own unit, and returns a remark for each row that was rounded up."""
        remarks: dict[int, str] = {}
        for part, first in zip(self._parts, self._first_rows, strict=True):
            remarks |= {first + row: remark for row, remark in convert_lead_times(part, clock).items()}
        if len(self._parts) > 1:
            self.table.figures.update(self._columns([part.figures for part in self._parts]))
        return remarks

    def _joined(self) -> SheetRows:
        sheets = [part.sheet for part in self._parts]

        def place(row: int) -> str:
            part = bisect.bisect_right(self._first_rows, row) - 1
            return sheets[part].place(row - self._first_rows[part])

        joined = sheets[0]._replace(
            name=" or ".join(sheet.name for sheet in sheets),
            columns=self._columns([sheet.columns for sheet in sheets]),
            place=place,
            headings={name: heading for sheet in reversed(sheets) for name, heading in sheet.headings.items()},
            left_out=self._columns([sheet.left_out for sheet in sheets]),
            notes=[],
        )
        return SheetRows(joined, self._columns([part.figures for part in self._parts]), {})

    def _columns(self, tables: Sequence[Mapping[Name, list[Any]]]) -> dict[Name, list[Any]]:
        joined: dict[Name, list[Any]] = {name: [] for table in tables for name in table}
        for table, height in zip(tables, self._heights, strict=True):
            for name, cells in joined.items():
                cells += table.get(name) or [None] * height
        return joined
