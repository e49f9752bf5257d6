"""Reads a start, which is a flow or orders for a solve to improve on, in any form that a solve returns.

An empty array stands for no start.
"""

import datetime
import math
from array import array
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from .._input.arrays import Matrix, Vector
from .._input.containers import Entries, Labels, is_container, labelled, opened
from .._library import lib
from .._library.enums import ErrorCode, Kind
from .._library.errors import Error
from .._library.handle import pointer_of
from .._model import messages
from .._model.grid import Grid
from .._model.plan import Plan
from .._model.snapshot import PlanSnapshot
from .._results.classes import GridResult, ItemResult, PlanResult
from .flows_and_orders import flow_rows, order_matrix, order_rows

PlanStart: TypeAlias = PlanResult | ItemResult | Matrix | Vector | None

# The words with which an error names a start.
NAME = "the start"
# Every flow has a matrix for the forward arcs and one for the down arcs.
FEWEST_KINDS = Kind.DOWN + 1


def read_start_flow(grid: Grid, start: Any) -> "array[int]":
    """Reads a grid's start. Kinds of arc that it lacks get no flow, as where a backward arc was opened since."""
    values = array("q")
    start = start.flow if isinstance(start, GridResult) else start
    if _is_absent(start):
        return values

    rows = flow_rows(grid, start, NAME)
    kinds = len(rows) // grid.rows
    if not FEWEST_KINDS <= kinds <= len(Kind):
        needed = f"{FEWEST_KINDS} to {len(Kind)}"
        raise Error(ErrorCode.LENGTH, f"{NAME}: a flow has a matrix for each of {needed} kinds of arc, not {kinds}")
    for row in rows:
        values += row
    values.extend([0] * (lib.gridflow_grid_flow_length(grid._pointer) - len(values)))
    return values


def read_start_orders(plan: Plan, start: Any, name: str = NAME) -> "array[float]":
    """Reads a plan's start as one array of orders, row after row."""
    values = array("d")
    if _is_absent(start.orders if isinstance(start, PlanResult | ItemResult) else start):
        return values

    snapshot = plan._current_snapshot()
    rows = [_on_dates_of(snapshot, row) for row in order_matrix(snapshot, _by_row(snapshot, start, name), name)]
    for row in order_rows(plan, snapshot, rows, name):
        values += row
    _check_finite(snapshot, values, name)
    return values


def read_catalogue_starts(plans: list[Plan], starts: Any) -> list["array[float]"]:
    """Returns the start of each plan in a catalogue, or an empty list if `starts` is None."""
    if starts is None:
        return []
    if isinstance(starts, Mapping) or not is_container(starts):
        raise TypeError(f"a catalogue's start is a list with an entry for each plan, not {type(starts).__name__}")
    entries = opened(starts, NAME)
    if len(entries) != len(plans):
        raise Error(ErrorCode.LENGTH, f"{NAME}: there are {len(entries)} entries for {len(plans)} plans")

    values = []
    for index, (plan, start) in enumerate(zip(plans, entries, strict=True)):
        name = f"plan {index}'s start"
        pointer_of(plan, Plan)
        item = plan._current_snapshot().item
        if isinstance(start, PlanResult | ItemResult) and item and start.name and start.name != item:
            raise Error(ErrorCode.VALUE, f"{name} is the result of {start.name!r}, but the plan is {item!r}")
        values.append(read_start_orders(plan, start, name))
    return values


def _is_absent(start: Any) -> bool:
    """Whether a start is None or empty. A solve that found nothing has an empty list, or an array made of that."""
    return start is None or (isinstance(start, list) and not start) or getattr(start, "shape", None) == (0,)


def _by_row(snapshot: PlanSnapshot, start: Any, name: str) -> Any:
    """Returns a start's orders row by row, from a result, a table that `to_frame` made, or the rows themselves."""
    if isinstance(start, PlanResult | ItemResult):
        return _rows_of_result(snapshot, start, name)
    if not is_container(start):
        raise TypeError(f"{name} is a plan's result or its orders, not {type(start).__name__}")
    table = opened(start, name)
    headings = (table[0].labels or ()) if table and isinstance(table[0], Entries) else ()
    given = [heading for heading in headings if isinstance(heading, str) and heading.split(" ")[0] == "order"]
    if not given:
        return table

    needed = _headings(snapshot)
    if sorted(given) != sorted(needed) or len(set(needed)) < len(needed):
        raise Error(ErrorCode.VALUE, f"{name} has the columns {given}, but the plan's orders are {needed}")
    return [labelled((row[column] for row in table), table.labels) for column in map(headings.index, needed)]


def _rows_of_result(snapshot: PlanSnapshot, result: PlanResult | ItemResult, name: str) -> list[Entries]:
    """Returns a result's orders in the order of the plan's rows.

    Rows are matched by position where no names disagree, and by name where the names differ only in their order.
    """
    solved = result._schedule().snapshot
    rows = [labelled(row, solved.labels) for row in result.orders]
    given = _row_names(solved)
    needed = _row_names(snapshot)
    if all(one == other or None in (one, other) for one, other in zip(given, needed, strict=False)):
        return rows
    if None in given or len(given) != len(needed) or set(given) != set(needed):
        raise Error(ErrorCode.VALUE, f"{name} has orders for {given}, but the plan's rows are {needed}")
    return [rows[given.index(row_name)] for row_name in needed]


def _headings(snapshot: PlanSnapshot) -> list[str]:
    return [snapshot.order_heading(row) for row in range(snapshot.rows)]


def _row_names(snapshot: PlanSnapshot) -> list[str | None]:
    return [snapshot.supplier(row) or snapshot.row_names[row] for row in range(snapshot.rows)]


def _on_dates_of(snapshot: PlanSnapshot, row: Entries) -> Entries:
    """Relabels orders with plain dates if the plan has those, since a DataFrame's midnights do not equal them."""
    if not row.labels or not snapshot.labels or type(snapshot.labels[0]) is not datetime.date:
        return row
    labels: Labels = tuple(map(_date_if_midnight, row.labels))
    return labelled(row, labels)


def _date_if_midnight(label: Hashable) -> Hashable:
    return label.date() if isinstance(label, datetime.datetime) and label.time() == datetime.time() else label


def _check_finite(snapshot: PlanSnapshot, values: Sequence[float], name: str) -> None:
    """Refuses a start with a missing or infinite value, which the library would ignore without saying where it is."""
    for position, value in enumerate(values):
        if not math.isfinite(value):
            row, period = divmod(position, snapshot.periods)
            place = f"{name} of {messages.orderer_name(snapshot, row)}, period {snapshot.period_text(period)}"
            raise Error(ErrorCode.VALUE, f"{place}: the value is {value}, but must be a finite number")
