"""A plan's orders and stock as tables: text, HTML and a DataFrame."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .. import _text
from .._input import frames as _frames
from .._model.snapshot import Outline
from .._text import Column

# The fields that a table shows beside the orders and the stock.
FIELDS_BEFORE = ("demand", "receipts")


class Schedule(NamedTuple):
    outline: Outline
    orders: list[list[float]]
    stock: list[list[float]]

    def arrivals(self, row: int) -> list[float]:
        """A row's orders, by the period in which they arrive."""
        arrivals = [0.0] * self.outline.periods
        for period, quantity in zip(self.outline.arrival_periods(row), self.orders[row], strict=True):
            if quantity:
                arrivals[period] += quantity
        return arrivals

    def lines(self) -> list[str]:
        shown = [column for sort, column in self._columns() if sort in ("order", "stock")]
        return _text.table("period", self.outline.period_texts(), shown)

    def html(self) -> str:
        shown = [column for sort, column in self._columns() if sort in ("order", "stock") or any(column.values)]
        return _text.html_table("period", self.outline.period_texts(), shown)

    def frame(self) -> Any:
        pandas = _frames.pandas()
        columns = [column for _, column in self._columns()]
        rows = list(zip(*(column.values for column in columns), strict=True))
        index = _frames.index(self.outline.period_labels())
        return pandas.DataFrame(rows, index, [column.heading for column in columns], dtype=float)

    def _columns(self) -> Iterator[tuple[str, Column]]:
        """Each with its sort, which is its heading without the stage or the supplier."""
        outline = self.outline
        for stage in range(outline.stages if self.orders else 0):
            feeders = outline.feeders(stage)
            suffix = outline.stage_suffix(stage)

            for field in FIELDS_BEFORE:
                yield field, Column(field + suffix, outline.values(stage, field))
            for row in feeders:
                yield "order", Column(outline.order_heading(row), self.orders[row])
            arrivals = [sum(parts) for parts in zip(*map(self.arrivals, feeders), strict=True)]
            yield "arrivals", Column(f"arrivals{suffix}", arrivals)
            yield "stock", Column(f"stock{suffix}", self.stock[stage])
            yield "safety_stock", Column(f"safety_stock{suffix}", outline.values(stage, "safety_stock"))
