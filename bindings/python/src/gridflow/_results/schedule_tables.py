"""Lays out a plan's orders and stock as a table: in text, in HTML or as a DataFrame."""

from collections.abc import Iterator
from typing import Any

from .. import _text
from .._input import frames
from .._model.schedule import Schedule
from .._text import Column

# A table shows these fields of a stage before its orders and its stock.
FIELDS_BEFORE = ("demand", "receipts")


def lines(schedule: Schedule) -> list[str]:
    """Returns the lines of a text table of the orders and the stock."""
    shown = [column for sort, column in _columns(schedule) if sort in ("order", "stock")]
    return _text.table("period", schedule.snapshot.period_texts(), shown)


def html(schedule: Schedule) -> str:
    """Returns an HTML table of the orders, the stock, and each other column that is not all 0."""
    shown = [column for sort, column in _columns(schedule) if sort in ("order", "stock") or any(column.values)]
    return _text.html_table("period", schedule.snapshot.period_texts(), shown)


def frame(schedule: Schedule) -> Any:
    """Returns a DataFrame with every column, on the plan's index."""
    pandas = frames.pandas()
    columns = [column for _, column in _columns(schedule)]
    rows = list(zip(*(column.values for column in columns), strict=True))
    index = frames.index(schedule.snapshot.period_labels())
    return pandas.DataFrame(rows, index, [column.heading for column in columns], dtype=float)


def _columns(schedule: Schedule) -> Iterator[tuple[str, Column]]:
    """Yields each column with its sort, such as "order", which is its heading without the stage or the supplier."""
    snapshot = schedule.snapshot
    for stage in range(snapshot.stages if schedule.orders else 0):
        supplying_rows = snapshot.supplying_rows(stage)
        suffix = snapshot.stage_suffix(stage)

        for field in FIELDS_BEFORE:
            yield field, Column(field + suffix, snapshot.values(stage, field))
        if "taken" in snapshot.fields[stage]:
            yield "taken", Column(f"taken{suffix}", snapshot.values(stage, "taken"))
        for row in supplying_rows:
            yield "order", Column(snapshot.order_heading(row), schedule.orders[row])
        arrivals = [sum(parts) for parts in zip(*map(schedule.arrivals, supplying_rows), strict=True)]
        yield "arrivals", Column(f"arrivals{suffix}", arrivals)
        yield "stock", Column(f"stock{suffix}", schedule.stock[stage])
        yield "safety_stock", Column(f"safety_stock{suffix}", snapshot.values(stage, "safety_stock"))
