"""One run of a catalogue: its buffers, its results, and what is left of it after an interruption."""

import ctypes
import gc
import math
import struct
import threading
from array import array
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._input.arrays import doubles, series
from .._input.containers import is_container, opened
from .._library import F64, HANDLE, I32, I64, lib
from .._library.constants import GRIDFLOW_COST_COUNT, GRIDFLOW_OK, GRIDFLOW_ORDERS_SOLVED
from .._library.enums import ErrorCode, Status
from .._library.handle import pointer_of
from .._model import messages
from .._model.plan import Plan
from .._model.snapshot import PlanSnapshot
from .._results.classes import ItemResult, with_snapshot
from . import last_solve

STATUSES = {status.value: status for status in Status}
DOUBLE_SIZE = ctypes.sizeof(F64)
COST_PARTS = struct.Struct(f"{GRIDFLOW_COST_COUNT}d")

_interrupted = threading.local()


def interrupted_result() -> Any:
    """What this thread's last `solve_catalogue` or `solve_tables` would have returned, had it not been interrupted.

    That is by Ctrl-C, or by an exception in its progress callback. Items that were done have their results, and the
    rest are `Status.CANCELLED`. This is None if that call returned, or had not begun to solve.
    """
    return getattr(_interrupted, "result", None)


def forget_interruption() -> None:
    _interrupted.result = None


def keep_interrupted(result: object, cause: BaseException) -> None:
    _interrupted.result = result
    if isinstance(cause, KeyboardInterrupt) and hasattr(cause, "add_note"):
        cause.add_note("gridflow.interrupted_result() has the items that were done.")


def plans_of(given: Any) -> list[Plan]:
    if isinstance(given, Mapping) or not is_container(given):
        raise TypeError(f"a catalogue is a list of plans, not {type(given).__name__}")
    plans = opened(given, "the catalogue")
    return series(plans, "the catalogue") if plans and isinstance(plans[0], list) else plans


class CatalogueRun:
    """The arguments of `gridflow_plan_run_catalogue`, and the reading of what it leaves in them and in the solver."""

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
        return self._pointers, len(self._plans), self._orders, self._stock, len(self._orders)

    def start(self) -> "ctypes.Array[ctypes.c_double]":
        """The plans' starts, end to end. A plan that has none gets orders below 0, which it ignores."""
        if not any(self._starts):
            return doubles()
        pairs = zip(self._starts, self._snapshots, strict=True)
        return doubles(*(start or array("d", [-1]) * (snapshot.rows * snapshot.periods) for start, snapshot in pairs))

    def results(self, solver: ctypes.c_void_p) -> list[ItemResult]:
        # The results hold no cycles, and the collector's searches among so many lists take as long as simple solves.
        if not gc.isenabled():
            # Another thread may have paused the collector. Were it switched off here too, it could stay off.
            return self._read(solver)
        try:
            gc.disable()
            return self._read(solver)
        finally:
            gc.enable()

    def _read(self, solver: ctypes.c_void_p) -> list[ItemResult]:
        orders = _matrices(self._orders, self._snapshots)
        stock = _matrices(self._stock, self._snapshots)
        items = zip(self._snapshots, orders, stock, *self._figures(solver), strict=True)
        results: list[ItemResult] = []
        for snapshot, own_orders, own_stock, code, objective, bound, exception_count, parts in items:
            fields = {
                "status": STATUSES[code if code > 0 else 0],
                "objective": objective,
                "orders": own_orders,
                "stock": own_stock,
                "error": None,
                "bound": bound,
                "costs": last_solve.costs(parts),
                "exceptions": [],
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
        """Each plan's status, objective, bound, number of exceptions and cost parts."""
        count = len(self._plans)
        # If the run was interrupted before it began, the solver has no results, and these stand.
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
    """Each plan's rows, which lie end to end. A view makes lists faster than ctypes does."""
    # An empty buffer cannot be cast.
    view = memoryview(buffer).cast("B") if snapshots else memoryview(b"")
    end = 0
    for snapshot in snapshots:
        rows = len(snapshot.row_names)
        start = end
        end += rows * snapshot.periods * DOUBLE_SIZE
        yield view[start:end].cast("d", (rows, snapshot.periods)).tolist()


def _was_start_ignored(solver: ctypes.c_void_p, item: int) -> bool:
    return lib.gridflow_solver_select_plan(solver, item) == GRIDFLOW_OK and last_solve.was_start_ignored(solver)


def _details(solver: ctypes.c_void_p, item: int, snapshot: PlanSnapshot) -> dict[str, Any]:
    """A plan's exceptions, or the reason why it has no orders."""
    if code := lib.gridflow_solver_select_plan(solver, item):
        message = lib.gridflow_solver_error(solver).decode(errors="replace")
        return {"error": ErrorCode(code), "explanation": messages.refusal(snapshot, message)}
    return {
        "explanation": messages.sentence(snapshot, last_solve.explanation(solver)),
        "conflict": last_solve.conflict(solver),
        "exceptions": last_solve.exceptions(solver, GRIDFLOW_ORDERS_SOLVED, snapshot),
    }
