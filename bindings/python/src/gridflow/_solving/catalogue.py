"""Runs a catalogue, which is a list of plans solved in one call, and keeps its results after an interruption."""

import ctypes
import gc
import math
import struct
import threading
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from .._input.arrays import doubles, series
from .._input.containers import is_container, opened
from .._library import F64, HANDLE, I32, I64, lib
from .._library.constants import GRIDFLOW_COST_COUNT, GRIDFLOW_OK, GRIDFLOW_ORDERS_SOLVED, GRIDFLOW_STATISTIC_ENDED_BY
from .._library.enums import EndedBy, ErrorCode, Status
from .._library.handle import pointer_of
from .._library.loading import keeping_the_gil
from .._model import messages
from .._model.plan import Plan
from .._model.snapshot import PlanSnapshot
from .._results.classes import ItemResult, with_snapshot
from . import last_solve

T = TypeVar("T")

STATUSES = {status.value: status for status in Status}
DOUBLE_SIZE = ctypes.sizeof(F64)
# The layout of one plan's cost parts in the array that the library fills.
COST_PARTS = struct.Struct(f"{GRIDFLOW_COST_COUNT}d")

# These two functions are called for every plan of a catalogue.
_select_plan = keeping_the_gil("gridflow_solver_select_plan")
_statistic = keeping_the_gil("gridflow_solver_statistic")

# Each thread keeps here the result of its last catalogue, if that was interrupted.
_interrupted = threading.local()


def interrupted_result() -> Any:
    """Returns what this thread's last `solve_catalogue`, `solve_network` or `solve_tables` had when interrupted.

    An interruption is Ctrl-C, or an exception in the progress callback. The value has the form that the call would have
    returned: items that were done have their results, a network has its best orders, and the rest are
    `Status.CANCELLED`. The value is None if the call returned, or had not begun to solve.
    """
    return getattr(_interrupted, "result", None)


def forget_interruption() -> None:
    _interrupted.result = None


def keep_interrupted(result: object, cause: BaseException, content: str) -> None:
    """Keeps a result for `interrupted_result`, and adds a note on its `content` to a KeyboardInterrupt."""
    is_noted = interrupted_result() is not None
    _interrupted.result = result
    if isinstance(cause, KeyboardInterrupt) and hasattr(cause, "add_note") and not is_noted:
        cause.add_note(f"gridflow.interrupted_result() has {content}.")


def with_collector_paused(make: Callable[..., T], *arguments: object) -> T:
    """Returns `make(*arguments)`, which makes a catalogue's plans or results, with the garbage collector paused.

    They hold no cycles, and the collector's searches among so many lists take as long as simple solves.
    """
    if not gc.isenabled():
        # Another thread may have paused the collector. Were it switched off here too, it could stay off for good.
        return make(*arguments)
    try:
        gc.disable()
        return make(*arguments)
    finally:
        gc.enable()


def plans_of(given: Any) -> list[Plan]:
    """Returns a catalogue's plans as a list. They may come in any series, or in a table of one row or column."""
    if isinstance(given, Mapping) or not is_container(given):
        raise TypeError(f"a catalogue is a list of plans, not {type(given).__name__}")
    plans = opened(given, "the catalogue")
    return series(plans, "the catalogue") if plans and isinstance(plans[0], list) else plans


class CatalogueRun:
    """Holds the arguments of one C call that solves a catalogue, and reads that call's results."""

    def __init__(self, plans: list[Plan], starts: list["array[float]"]) -> None:
        self._plans = plans
        self._starts = starts
        self._pointers = (HANDLE * len(plans))()
        self._pointers[:] = [pointer_of(plan, Plan).value for plan in plans]
        self._snapshots = [plan._current_snapshot() for plan in plans]
        length = sum(len(snapshot.row_names) * snapshot.periods for snapshot in self._snapshots)
        self._orders = (F64 * length)()
        self._stock = (F64 * length)()

    def arguments(self) -> tuple[object, ...]:
        """Returns the C call's arguments for the plans, and for the buffers of their orders and stock."""
        return self._pointers, len(self._plans), self._orders, self._stock, len(self._orders)

    def start(self) -> "ctypes.Array[ctypes.c_double]":
        """Returns the plans' starts, end to end. A plan with none gets negative orders, which the library ignores."""
        if not any(self._starts):
            return doubles()
        pairs = zip(self._starts, self._snapshots, strict=True)
        return doubles(*(start or array("d", [-1]) * (snapshot.rows * snapshot.periods) for start, snapshot in pairs))

    def results(self, solver: ctypes.c_void_p) -> list[ItemResult]:
        """Returns each plan's result."""
        return with_collector_paused(self._read, solver)

    def _read(self, solver: ctypes.c_void_p) -> list[ItemResult]:
        orders = _matrices(self._orders, self._snapshots)
        stock = _matrices(self._stock, self._snapshots)
        items = zip(self._snapshots, orders, stock, *self._figures(solver), strict=True)
        results: list[ItemResult] = []
        for snapshot, own_orders, own_stock, code, objective, bound, exception_count, parts in items:
            fields = {
                # The library gives a plan's error as a negative code, and the plan's status is then UNSOLVED.
                "status": STATUSES[code if code > 0 else 0],
                "objective": objective,
                "orders": own_orders,
                "stock": own_stock,
                "error": None,
                "bound": bound,
                "costs": last_solve.costs(parts),
                "exceptions": [],
                "ended_by": _ended_by(solver, len(results)),
            }
            has_orders = objective < math.inf
            if not has_orders:
                fields |= {"orders": [], "stock": [], "costs": None}
            if exception_count or (not has_orders and code != Status.CANCELLED):
                fields |= _details(solver, len(results), snapshot)
            if self._starts and self._starts[len(results)]:
                fields["start_ignored"] = _was_start_ignored(solver, len(results))
            results.append(with_snapshot(ItemResult, fields, snapshot))
        return results

    def _figures(self, solver: ctypes.c_void_p) -> tuple[Iterable[Any], ...]:
        """Returns five series, with each plan's status, objective, bound, number of exceptions and cost parts."""
        count = len(self._plans)
        # If the run was interrupted before it began, the solver has no results, and these first values remain.
        codes = (I32 * count).from_buffer(array("i", [Status.CANCELLED]) * count)
        objectives = (F64 * count).from_buffer(array("d", [math.inf]) * count)
        bounds = (F64 * count).from_buffer(array("d", [-math.inf]) * count)
        exception_counts = (I64 * count)()
        parts = (F64 * (GRIDFLOW_COST_COUNT * count))()
        lib.gridflow_solver_catalogue_results(
            solver, codes, objectives, bounds, exception_counts, count, parts, len(parts)
        )
        return codes[:], objectives[:], bounds[:], exception_counts[:], COST_PARTS.iter_unpack(bytes(parts))


def _matrices(buffer: "ctypes.Array[ctypes.c_double]", snapshots: list[PlanSnapshot]) -> Iterator[Any]:
    """Yields each plan's rows from a buffer in which they lie end to end. A view makes lists faster than ctypes."""
    # An empty catalogue is a special case, because a view of its empty buffer cannot be cast.
    view = memoryview(buffer).cast("B") if snapshots else memoryview(b"")
    end = 0
    for snapshot in snapshots:
        rows = len(snapshot.row_names)
        start = end
        end += rows * snapshot.periods * DOUBLE_SIZE
        yield view[start:end].cast("d", (rows, snapshot.periods)).tolist()


def _ended_by(solver: ctypes.c_void_p, item: int) -> EndedBy:
    """Returns the method that ended a plan's solve, or `NO_SEARCH` if the plan was refused or the run never began."""
    if _select_plan(solver, item) != GRIDFLOW_OK:
        return EndedBy.NO_SEARCH
    return last_solve.ended_by(_statistic(solver, GRIDFLOW_STATISTIC_ENDED_BY))


def _was_start_ignored(solver: ctypes.c_void_p, item: int) -> bool:
    return lib.gridflow_solver_select_plan(solver, item) == GRIDFLOW_OK and last_solve.was_start_ignored(solver)


def _details(solver: ctypes.c_void_p, item: int, snapshot: PlanSnapshot) -> dict[str, Any]:
    """Returns the result's fields for a plan's exceptions, or for the reason why the plan has no orders."""
    if code := lib.gridflow_solver_select_plan(solver, item):
        message = lib.gridflow_solver_error(solver).decode(errors="replace")
        return {"error": ErrorCode(code), "explanation": messages.refusal(snapshot, message)}
    return {
        "explanation": messages.sentence(snapshot, last_solve.explanation(solver)),
        "conflict": last_solve.conflict(solver),
        "exceptions": last_solve.exceptions(solver, GRIDFLOW_ORDERS_SOLVED, messages.sentences_of(snapshot)),
    }
