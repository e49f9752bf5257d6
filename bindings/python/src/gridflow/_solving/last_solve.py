"""Reads what a solver's handle holds about its last solve, as the parts of a result."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

from .._library import F64, I32, I64, lib
from .._library import constants as c
from .._library.enums import EndedBy, ExceptionKind, Kind, Rule, Status
from .._library.errors import check
from .._model.grid import Arc
from .._model.schedule import StockException
from .._results.classes import Conflict, Costs, Cut, Statistics, from_fields

ENDED_BY = {method.value: method for method in EndedBy}


def outcome(solver: ctypes.c_void_p) -> dict[str, Any]:
    """Returns the fields that the results of grids and plans share."""
    return {
        "status": Status(lib.gridflow_solver_status(solver)),
        "objective": lib.gridflow_solver_objective(solver),
        "bound": lib.gridflow_solver_bound(solver),
        "explanation": explanation(solver),
        "statistics": Statistics(
            labels=lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_LABELS),
            nodes=lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_NODES),
            oracle_calls=lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_ORACLE_CALLS),
            peak_bytes=lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_PEAK_BYTES),
            start_ignored=was_start_ignored(solver),
            ended_by=ended_by(lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_ENDED_BY)),
        ),
    }


def was_start_ignored(solver: ctypes.c_void_p) -> bool:
    return bool(lib.gridflow_solver_statistic(solver, c.GRIDFLOW_STATISTIC_START_IGNORED) == 1)


def ended_by(code: int) -> EndedBy:
    """Names the method that ended a solve. A later library may give a code that this package lacks."""
    return ENDED_BY.get(code, EndedBy.UNKNOWN)


def explanation(solver: ctypes.c_void_p) -> str:
    return str(lib.gridflow_solver_explanation(solver).decode(errors="replace"))


def cut(solver: ctypes.c_void_p, rows: int, columns: int) -> Cut | None:
    """Returns the cut that proves a grid of this shape infeasible, or None if the solver has none."""

    def part(which: int) -> list[int]:
        indices = (I64 * lib.gridflow_solver_cut_length(solver, which))()
        check(lib.gridflow_solver_cut(solver, which, indices, len(indices)), "the cut")
        return list(indices)

    shortfall = lib.gridflow_solver_cut_shortfall(solver)
    if not shortfall:
        return None
    cells = rows * columns
    vertices = [divmod(index, columns) for index in part(c.GRIDFLOW_CUT_VERTICES)]
    arcs = [Arc(Kind(index // cells), *divmod(index % cells, columns)) for index in part(c.GRIDFLOW_CUT_ARCS)]
    return Cut(shortfall, vertices, arcs)


def unbounded_arc(solver: ctypes.c_void_p) -> Arc | None:
    kind = I32()
    row = I64()
    column = I64()
    if lib.gridflow_solver_unbounded_arc(solver, kind, row, column) != c.GRIDFLOW_OK:
        return None
    return Arc(Kind(kind.value), row.value, column.value)


def conflict(solver: ctypes.c_void_p) -> Conflict | None:
    stage = I64()
    period = I64()
    rule = I32()
    shortfall = F64()
    if lib.gridflow_solver_conflict(solver, stage, period, rule, shortfall) != c.GRIDFLOW_OK:
        return None
    return Conflict(stage.value, period.value, Rule(rule.value), shortfall.value)


def exceptions(solver: ctypes.c_void_p, orders: int, reword: Callable[[str], str]) -> list[StockException]:
    """Returns the limits missed by the solved or by the priced orders. `orders` is the library's code for which.

    `reword` puts names and labels into the library's sentences.
    """
    count = lib.gridflow_solver_exception_count(solver, orders)
    return [_exception(solver, orders, index, reword) for index in range(count)]


def _exception(solver: ctypes.c_void_p, orders: int, index: int, reword: Callable[[str], str]) -> StockException:
    stage = I64()
    first = I64()
    last = I64()
    kind = I32()
    amount = F64()
    check(lib.gridflow_solver_exception(solver, orders, index, stage, first, last, kind, amount), "an exception")
    message = lib.gridflow_solver_exception_sentence(solver, orders, index).decode(errors="replace")
    sentence = reword(message)
    return StockException(stage.value, first.value, last.value, ExceptionKind(kind.value), amount.value, sentence)


def plan_costs(solver: ctypes.c_void_p) -> Costs | None:
    parts = (F64 * c.GRIDFLOW_COST_COUNT)()
    return costs(parts[:]) if lib.gridflow_solver_plan_costs(solver, parts, len(parts)) == c.GRIDFLOW_OK else None


def costs(parts: Sequence[float]) -> Costs:
    """Makes `Costs` of the cost parts in the library's order."""
    fields = {
        "setups": parts[c.GRIDFLOW_COST_SETUPS],
        "purchases": parts[c.GRIDFLOW_COST_PURCHASES],
        "vehicles": parts[c.GRIDFLOW_COST_VEHICLES],
        "holding": parts[c.GRIDFLOW_COST_HOLDING],
        "backlog": parts[c.GRIDFLOW_COST_BACKLOG],
    }
    return from_fields(Costs, fields)
