"""One run of a catalogue: its buffers, its results, and what is left of it after an interruption."""

import ctypes
import math
import threading
from array import array
from collections.abc import Mapping
from typing import Any

from . import _readout, _wording
from ._arrays import series, split
from ._constants import GRIDFLOW_COST_COUNT, GRIDFLOW_ORDERS_SOLVED
from ._containers import is_container, opened
from ._enums import ErrorCode, Status
from ._handle import pointer_of
from ._library import F64, HANDLE, I32, I64, lib
from ._outline import Outline
from ._plan import Plan
from ._results import ItemResult, described

STATUSES = {status.value: status for status in Status}

_interrupted = threading.local()


def interrupted_result() -> Any:
    """What this thread's last `solve_catalogue` or `solve_tables` would have returned, had it not been interrupted.

    That is by Ctrl-C, or by an exception in its progress callback. Items that were done have their results, and the
    rest are `Status.CANCELLED`. This is None if that call returned, or if there was none.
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


class Run:
    """The arguments of `gridflow_plan_run_catalogue`, and the reading of what it leaves in them and in the solver."""

    def __init__(self, plans: list[Plan]) -> None:
        self._plans = plans
        self._pointers = (HANDLE * len(plans))()
        self._pointers[:] = [pointer_of(plan, Plan).value for plan in plans]
        self._outlines = [plan._described() for plan in plans]
        self._lengths = [len(outline.row_names) * outline.periods for outline in self._outlines]
        self._orders = (F64 * sum(self._lengths))()
        self._stock = (F64 * sum(self._lengths))()

    def arguments(self) -> tuple[object, ...]:
        return self._pointers, len(self._plans), self._orders, self._stock, len(self._orders)

    def results(self, solver: ctypes.c_void_p) -> list[ItemResult]:
        orders = _view(self._orders)
        stock = _view(self._stock)
        figures = zip(self._outlines, self._lengths, *self._figures(solver), strict=True)
        results = []
        start = 0
        for item, (outline, length, code, objective, bound, exception_count, parts) in enumerate(figures):
            has_orders = objective < math.inf
            written = slice(start, start + length if has_orders else start)
            fields = {
                "status": STATUSES.get(code, Status.UNSOLVED),
                "objective": objective,
                "orders": split(orders[written].tolist(), outline.periods),
                "stock": split(stock[written].tolist(), outline.periods),
                "error": None,
                "bound": bound,
                "explanation": "",
                "costs": _readout.costs(parts) if has_orders else None,
                "conflict": None,
                "exceptions": [],
            }
            if exception_count or (not has_orders and code != Status.CANCELLED):
                fields |= _details(solver, item, outline)
            results.append(described(ItemResult, fields, outline))
            start += length
        return results

    def _figures(self, solver: ctypes.c_void_p) -> tuple[list[Any], ...]:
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
        return codes[:], objectives[:], bounds[:], exception_counts[:], split(parts[:], GRIDFLOW_COST_COUNT)


def _view(buffer: "ctypes.Array[ctypes.c_double]") -> "memoryview[float]":
    """A view makes a list faster than ctypes does."""
    return memoryview(buffer).cast("B").cast("d") if len(buffer) else memoryview(b"").cast("d")


def _details(solver: ctypes.c_void_p, item: int, outline: Outline) -> dict[str, Any]:
    """A plan's exceptions, or the reason why it has no orders."""
    if code := lib.gridflow_solver_select_plan(solver, item):
        message = lib.gridflow_solver_error(solver).decode(errors="replace")
        return {"error": ErrorCode(code), "explanation": _wording.refusal(outline, message)}
    return {
        "explanation": _wording.sentence(outline, _readout.explanation(solver)),
        "conflict": _readout.conflict(solver),
        "exceptions": _readout.exceptions(solver, GRIDFLOW_ORDERS_SOLVED, outline),
    }
