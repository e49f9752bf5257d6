"""Solving and pricing."""

import ctypes
import math
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any, SupportsFloat, TypeAlias

from . import _readout
from ._arrays import Matrix, Vector, doubles, int64s, reals, series, split, wholes
from ._constants import GRIDFLOW_COST_COUNT
from ._containers import is_container, opened
from ._enums import ErrorCode, Kind, Method, Status
from ._grid import Grid
from ._handle import pointer_of
from ._labels import aligned, common_axis
from ._library import F64, HANDLE, I32, I64, CostOracle, ProgressCallback, lib
from ._matrices import matrix, matrix_or_row
from ._plan import Plan
from ._relay import Relay
from ._results import GridResult, ItemResult, PlanResult, PricedOrders
from ._settings import Settings
from ._shutdown import CALLS
from ._token import CancelToken

Oracle: TypeAlias = Callable[[Kind, int, int, int], SupportsFloat]
Progress: TypeAlias = Callable[[float, float, float], object]

KINDS = tuple(Kind)


def _ignore(*_: object) -> None:
    """Stands in for a progress callback, since Python can handle a signal only while it is running."""


def _on_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def _flow(grid: Grid, flow: Any) -> "ctypes.Array[ctypes.c_int64]":
    if not is_container(flow):
        raise TypeError(f"a flow is a matrix for each kind of arc, not {type(flow).__name__}")
    kinds = {f"the flow of kind {kind}": rows for kind, rows in enumerate(opened(flow, "the flow"))}
    given = {name: matrix(rows, grid.rows, grid.columns, name) for name, rows in kinds.items()}
    parts = []
    for name, rows in zip(given, grid._labels.aligned(given), strict=True):
        parts += [wholes(row, f"{name}, row {index}, column") for index, row in enumerate(rows)]
    return int64s(*parts)


def _orders(plan: Plan, orders: Any) -> "ctypes.Array[ctypes.c_double]":
    read = matrix_or_row if plan.stages == 1 and is_container(orders) else matrix
    rows = read(orders, plan.stages, plan.periods, "the orders")
    named = [(f"the orders of stage {stage}", row) for stage, row in enumerate(rows)]
    axis = plan._axis() or common_axis(named)
    return doubles(*(reals(aligned(row, name, axis), f"{name}, period") for name, row in named))


class Solver(Settings):
    """Solves grids and plans. It keeps its workspace, so reuse it, and give each thread its own.

    `time_limit` is in seconds, and `memory_limit` in bytes, by default one that suits the machine. A solve may end
    once objective - bound <= gap * |objective|. A limit reached is a status of the result, not an exception. Each
    keyword is also an attribute, which can be changed between solves. None stands for the default.

    Callbacks run on the calling thread, and what they return as progress is ignored. An exception from a callback or
    from a signal handler, such as KeyboardInterrupt, stops the call and is raised from it.
    """

    _free = lib.gridflow_solver_free
    _message = lib.gridflow_solver_error

    def __init__(
        self,
        *,
        time_limit: float | None = math.inf,
        memory_limit: float | None = None,
        gap: float | None = 0,
        threads: int | None = 1,
        method: Method | None = Method.AUTOMATIC,
        cancel_token: CancelToken | None = None,
    ) -> None:
        super().__init__(lib.gridflow_solver_new, subject="a new solver")
        self._relay = Relay()
        self.time_limit = time_limit
        self.memory_limit = memory_limit
        self.gap = gap
        self.threads = threads
        self.method = method
        self.cancel_token = cancel_token

    def solve(self, grid: Grid, oracle: Oracle | None = None, *, progress: Progress | None = None) -> GridResult:
        """Finds the cheapest flow.

        `oracle(kind, row, column, flow)` prices the open arcs that have no built-in cost; without it they are free.
        `progress(seconds, best, bound)` is called at the first flow that is not yet proved, and about every 20 ms.
        """
        pointer = pointer_of(grid, Grid)
        rows, columns = grid.rows, grid.columns
        flow = (I64 * lib.gridflow_grid_flow_length(pointer))()
        with self._lock:
            self._watch(progress, lib.gridflow_solve, pointer, *self._asking(oracle), flow, len(flow))
            return GridResult(
                **_readout.outcome(self._pointer),
                flow=split(self._written(flow, columns), rows),
                cut=_readout.cut(self._pointer, rows, columns),
                unbounded_arc=_readout.unbounded_arc(self._pointer),
            )

    def price_flow(self, grid: Grid, flow: Iterable[Matrix], oracle: Oracle | None = None) -> float:
        """The cost of the caller's own `flow[kind][row][column]`. One that breaks a rule is an `Error`."""
        pointer = pointer_of(grid, Grid)
        values = _flow(grid, flow)
        cost = F64()
        self._call(lib.gridflow_price_flow, pointer, *self._asking(oracle), values, len(values), cost)
        return cost.value

    def solve_plan(self, plan: Plan, *, progress: Progress | None = None) -> PlanResult:
        """Finds the cheapest orders."""
        pointer = pointer_of(plan, Plan)
        stages, periods = plan._shape
        orders = (F64 * (stages * periods))()
        stock = (F64 * (stages * periods))()
        with self._lock:
            self._watch(progress, lib.gridflow_plan_solve, pointer, orders, stock, len(orders))
            return PlanResult(
                **_readout.outcome(self._pointer),
                orders=self._written(orders, periods),
                stock=self._written(stock, periods),
                costs=_readout.plan_costs(self._pointer),
                conflict=_readout.conflict(self._pointer),
            )

    def price_orders(self, plan: Plan, orders: Matrix | Vector) -> PricedOrders:
        """The cost of the caller's own `orders[stage][period]`. Orders that break a rule are an `Error`.

        For a plan of one stage, one series is enough.
        """
        pointer = pointer_of(plan, Plan)
        values = _orders(plan, orders)
        stock = (F64 * len(values))()
        parts = (F64 * GRIDFLOW_COST_COUNT)()
        self._change(lib.gridflow_plan_price, pointer, values, stock, len(values), parts, len(parts))
        return PricedOrders(_readout.costs(parts[:]), split(stock[:], plan.periods))

    def solve_catalogue(
        self, plans: Iterable[Plan], *, progress: Callable[[int, int], object] | None = None
    ) -> list[ItemResult]:
        """Solves many plans on the solver's threads. One bad plan does not stop the rest.

        The time limit holds for each plan. `progress(done, count)` is called about every 20 ms, and at the end.
        """
        if isinstance(plans, Mapping) or not is_container(plans):
            raise TypeError(f"a catalogue is a list of plans, not {type(plans).__name__}")
        plans = opened(plans, "the catalogue")
        if plans and isinstance(plans[0], list):
            plans = series(plans, "the catalogue")

        count = len(plans)
        pointers = (HANDLE * count)()
        for item, plan in enumerate(plans):
            pointers[item] = pointer_of(plan, Plan).value

        length = sum(math.prod(plan._shape) for plan in plans)
        orders = (F64 * length)()
        stock = (F64 * length)()
        codes = (I32 * count)()
        objectives = (F64 * count)()
        buffers = orders, stock, length, codes, objectives
        report = _ignore if progress is None else progress
        self._call(lib.gridflow_plan_solve_catalogue, pointers, count, *buffers, self._relay.catalogue, report)

        results = []
        start = 0
        for plan, code, objective in zip(plans, codes, objectives, strict=True):
            stages, periods = plan._shape
            end = start + stages * periods
            written = slice(start, end if objective < math.inf else start)
            result = ItemResult(
                status=Status(max(code, 0)),
                objective=objective,
                orders=split(orders[written], periods),
                stock=split(stock[written], periods),
                error=ErrorCode(-code) if code < 0 else None,
            )
            results.append(result)
            start = end
        return results

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
        """Makes a call that may call back."""
        with self._lock:
            self._relay.run(self._change if _on_main_thread() else self._change_until_exit, function, *arguments)

    def _change_until_exit(self, function: Callable[..., int], *arguments: object) -> None:
        with CALLS.stopped_at_exit(self):
            self._change(function, *arguments)

    def _stop_for_exit(self) -> None:
        self._relay.interrupt(SystemExit())
        # A solve may have no callback, and a catalogue's workers must stop even if its callback is blocked.
        self._watched_token.cancel()

    def _is_in_callback(self) -> bool:
        return self._relay.is_in_callback

    def _forget_lock_holder(self) -> None:
        """After a fork. The library then answers that the solver is busy, where the lock would wait for ever."""
        self._lock = threading.RLock()

    def _watch(self, progress: Progress | None, function: Callable[..., int], *arguments: object) -> None:
        """Runs a solve with a progress callback. Every solve sets its own, so C never calls an earlier one."""
        # Signals are handled on the main thread alone, so no other need wait for the GIL to look for them.
        is_heard = progress is not None or _on_main_thread()
        report = _ignore if progress is None else progress
        self._change(lib.gridflow_solver_set_progress, self._relay.progress if is_heard else ProgressCallback(), report)
        self._call(function, *arguments)

    def _asking(self, oracle: Oracle | None) -> tuple[object, object]:
        """An oracle as C takes it, with its `user_data`."""
        if oracle is None:
            return CostOracle(), None

        def ask(kind: int, row: int, column: int, flow: int, cost: Any) -> None:
            cost[0] = oracle(KINDS[kind], row, column, flow)

        return self._relay.oracle, ask

    def _written(self, buffer: "ctypes.Array[Any]", width: int) -> list[list[Any]]:
        return split(buffer[:], width) if lib.gridflow_solver_has_flow(self._pointer) else []
