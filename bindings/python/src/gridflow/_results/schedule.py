"""A plan's orders and stock as tables: text, HTML and a DataFrame."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .. import _text
from .._input import frames
from .._model.snapshot import PlanSnapshot
from .._text import Column

# The fields that a table shows beside the orders and the stock.
FIELDS_BEFORE = ("demand", "receipts")


class Schedule(NamedTuple):
    snapshot: PlanSnapshot
    orders: list[list[float]]
    stock: list[list[float]]

    def arrivals(self, row: int) -> list[float]:
        """A row's orders, by the period in which they arrive."""
        arrivals = [0.0] * self.snapshot.periods
        for period, quantity in zip(self.snapshot.arrival_periods(row), self.orders[row], strict=True):
            if quantity:
                arrivals[period] += quantity
        return arrivals

    def lines(self) -> list[str]:
        shown = [column for sort, column in self._columns() if sort in ("order", "stock")]
        return _text.table("period", self.snapshot.period_texts(), shown)

    def html(self) -> str:
        shown = [column for sort, column in self._columns() if sort in ("order", "stock") or any(column.values)]
        return _text.html_table("period", self.snapshot.period_texts(), shown)

    def frame(self) -> Any:
        pandas = frames.pandas()
        columns = [column for _, column in self._columns()]
        rows = list(zip(*(column.values for column in columns), strict=True))
        index = frames.index(self.snapshot.period_labels())
        return pandas.DataFrame(rows, index, [column.heading for column in columns], dtype=float)

    def _columns(self) -> Iterator[tuple[str, Column]]:
        """Each with its sort, which is its heading without the stage or the supplier."""
        snapshot = self.snapshot
        for stage in range(snapshot.stages if self.orders else 0):
            supplying_rows = snapshot.supplying_rows(stage)
            suffix = snapshot.stage_suffix(stage)

            for field in FIELDS_BEFORE:
                yield field, Column(field + suffix, snapshot.values(stage, field))
            for row in supplying_rows:
                yield "order", Column(snapshot.order_heading(row), self.orders[row])
            arrivals = [sum(parts) for parts in zip(*map(self.arrivals, supplying_rows), strict=True)]
            yield "arrivals", Column(f"arrivals{suffix}", arrivals)
            yield "stock", Column(f"stock{suffix}", self.stock[stage])
            yield "safety_stock", Column(f"safety_stock{suffix}", snapshot.values(stage, "safety_stock"))
