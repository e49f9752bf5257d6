"""Reads a flow or orders that the caller gives, to be priced or to start from, into the layout that C takes."""

from array import array
from typing import Any

from .._input.arrays import reals, wholes
from .._input.containers import Entries, is_container, opened
from .._input.labels import aligned, common_axis
from .._input.matrices import matrix, matrix_or_row
from .._model import messages
from .._model.grid import Grid
from .._model.plan import Plan
from .._model.snapshot import PlanSnapshot


def flow_rows(grid: Grid, flow: Any, name: str) -> list["array[int]"]:
    """Reads `flow[kind][row][column]` as one array for each row of each kind, aligned to the grid's labels."""
    if not is_container(flow):
        raise TypeError(f"a flow is a matrix for each kind of arc, not {type(flow).__name__}")
    kinds = {f"{name} of kind {kind}": rows for kind, rows in enumerate(opened(flow, name))}
    given = {place: matrix(rows, grid.rows, grid.columns, place) for place, rows in kinds.items()}
    parts = []
    for place, rows in zip(given, grid._labels.aligned(given), strict=True):
        parts += [wholes(row, f"{place}, row {index}, column") for index, row in enumerate(rows)]
    return parts


def order_matrix(snapshot: PlanSnapshot, orders: Any, name: str) -> Entries:
    """Reads orders as a matrix of exactly the plan's shape. For a plan of one row, one series is enough."""
    read = matrix_or_row if snapshot.rows == 1 and is_container(orders) else matrix
    return read(orders, snapshot.rows, snapshot.periods, name)


def order_rows(plan: Plan, snapshot: PlanSnapshot, rows: list[Entries], name: str) -> list["array[float]"]:
    """Turns the rows from `order_matrix` into arrays of doubles, aligned to the plan's periods."""
    named = [(f"{name} of {messages.orderer_name(snapshot, index)}", row) for index, row in enumerate(rows)]
    axis = plan._axis() or common_axis(named)
    return [reals(aligned(row, place, axis), f"{place}, period") for place, row in named]
