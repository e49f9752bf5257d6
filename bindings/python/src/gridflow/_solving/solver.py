"""Defines `Solver`, which solves grids, plans, networks and catalogues, and prices the caller's own answers."""

import ctypes
import functools
import math
import threading
import warnings
from array import array
from collections.abc import Callable, Iterable
from typing import Any, SupportsFloat, TypeAlias

from .._calendar.spans import DatedBy
from .._calendar.working_days import Calendar
from .._input.arrays import Matrix, Vector, doubles, int64s, split
from .._input.numbers import or_default, real
from .._library import F64, HANDLE, I32, I64, CatalogueCallback, CostOracle, ProgressCallback, lib
from .._library.constants import GRIDFLOW_COST_COUNT, GRIDFLOW_ORDERS_PRICED, GRIDFLOW_ORDERS_SOLVED
from .._library.enums import ErrorCode, Kind, Method
from .._library.errors import Error
from .._library.handle import pointer_of
from .._model import messages
from .._model.grid import Grid
from .._model.network import Network
from .._model.plan import Plan
from .._results.classes import GridResult, ItemResult, PlanResult, PricedOrders, with_snapshot
from .._results.networks import NetworkResult
from .._tables.answers.result import TablesResult, listed
from .._tables.demand import PastDue
from .._tables.headings import Renamed
from .._tables.kinds import INPUT_TABLES
from .._tables.options import Options, OtherColumns, Sheets
from .._tables.reader import Reader
from .._tables.sources import Table
from .._tables.starts import StartingOrders
from .._tables.timeline import Timing
from . import flows_and_orders, last_solve
from .callbacks import Callbacks
from .cancel_token import CancelToken
from .catalogue import CatalogueRun, forget_interruption, keep_interrupted, plans_of, with_collector_paused
from .network_orders import NetworkOrders, read_network_orders
from .networks import NetworkRun
from .progress import Bar, CatalogueProgress, Progress, ignore_progress, progress_callback
from .settings import Settings
from .shutdown import CALLS
from .starts import PlanStart, read_catalogue_starts, read_start_flow, read_start_orders
from .tables import TablesRun

Oracle: TypeAlias = Callable[[Kind, int, int, int], SupportsFloat]

KINDS = tuple(Kind)
NO_START = int64s()
NO_START_ORDERS = doubles()


def _on_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def _seconds(budget: float | None) -> float:
    seconds = real(or_default(budget, math.inf), "budget")
    if not seconds >= 0:
        raise Error(ErrorCode.VALUE, f"the budget is {seconds} seconds, but must be 0 or more")
    return seconds


class Solver(Settings):
    """Solves grids, plans and networks. A solver keeps its workspace, so reuse it, and give each thread its own.

    `time_limit` is in seconds, and `memory_limit` in bytes, by default a limit that suits the machine. A solve may end
    once objective - bound <= gap * |objective|. Where nothing costs less than `cutoff`, the status is `Status.CUTOFF`.
    Reaching a limit gives a status too, not an exception. Each keyword is also an attribute, which can be changed
    between solves. None stands for the default.

    Callbacks run on the calling thread, and the value that a progress callback returns is ignored. An exception from a
    callback or from a signal handler, such as KeyboardInterrupt, stops the call and is raised from it.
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
        cutoff: float | None = math.inf,
    ) -> None:
        super().__init__(lib.gridflow_solver_new, subject="a new solver")
        self._callbacks = Callbacks()
        self._has_had_start = False
        self.time_limit = time_limit
        self.memory_limit = memory_limit
        self.gap = gap
        self.threads = threads
        self.method = method
        self.cancel_token = cancel_token
        self.cutoff = cutoff

    def solve(
        self,
        grid: Grid,
        oracle: Oracle | None = None,
        *,
        progress: Progress | None = None,
        start: GridResult | Iterable[Matrix] | None = None,
    ) -> GridResult:
        """Finds the cheapest flow on a grid.

        `oracle(kind, row, column, flow)` prices the open arcs that have no built-in cost; without it they are free.

        `progress(seconds, best, bound)` is called at the first flow that is not yet proved, and about every 20 ms.

        `start` is an earlier result, or a flow like a result's. If the start breaks no rule, no dearer flow is
        returned.
        """
        pointer = pointer_of(grid, Grid)
        start_flow = NO_START if start is None else int64s(read_start_flow(grid, start))
        rows, columns = grid.rows, grid.columns
        flow = (I64 * lib.gridflow_grid_flow_length(pointer))()
        with self._lock:
            self._set_start(lib.gridflow_solver_set_start, start_flow)
            self._solve_with_progress(
                progress, lib.gridflow_solve, pointer, *self._oracle_arguments(oracle), flow, len(flow)
            )
            return GridResult(
                **last_solve.outcome(self._pointer),
                flow=split(self._written(flow, columns), rows),
                cut=last_solve.cut(self._pointer, rows, columns),
                unbounded_arc=last_solve.unbounded_arc(self._pointer),
            )

    def price_flow(self, grid: Grid, flow: Iterable[Matrix], oracle: Oracle | None = None) -> float:
        """Returns the cost of the caller's own `flow[kind][row][column]`. A flow that breaks a rule raises `Error`."""
        pointer = pointer_of(grid, Grid)
        values = int64s(*flows_and_orders.flow_rows(grid, flow, "the flow"))
        cost = F64()
        self._call(lib.gridflow_price_flow, pointer, *self._oracle_arguments(oracle), values, len(values), cost)
        return cost.value

    def solve_plan(self, plan: Plan, *, progress: Progress | None = None, start: PlanStart = None) -> PlanResult:
        """Finds the cheapest orders for a plan.

        `start` is an earlier result, its `to_frame()`, or orders as `price_orders` takes them. If the start breaks no
        rule, no dearer orders are returned.
        """
        pointer = pointer_of(plan, Plan)
        start_orders = NO_START_ORDERS if start is None else doubles(read_start_orders(plan, start))
        snapshot = plan._current_snapshot()
        orders = (F64 * (snapshot.rows * snapshot.periods))()
        stock = (F64 * len(orders))()
        with self._lock:
            self._set_start(lib.gridflow_solver_set_start_orders, start_orders)
            try:
                self._solve_with_progress(progress, lib.gridflow_plan_solve, pointer, orders, stock, len(orders))
            except Error as error:
                self._reword(error, functools.partial(messages.refusal, snapshot))
                raise
            fields = last_solve.outcome(self._pointer)
            fields |= {
                "explanation": messages.sentence(snapshot, fields["explanation"]),
                "orders": self._written(orders, snapshot.periods),
                "stock": self._written(stock, snapshot.periods),
                "costs": last_solve.plan_costs(self._pointer),
                "conflict": last_solve.conflict(self._pointer),
                "exceptions": last_solve.exceptions(
                    self._pointer, GRIDFLOW_ORDERS_SOLVED, messages.sentences_of(snapshot)
                ),
            }
        return with_snapshot(PlanResult, fields, snapshot)

    def price_orders(self, plan: Plan, orders: Matrix | Vector) -> PricedOrders:
        """Prices the caller's own `orders[row][period]`. For a plan of one row, one series is enough.

        Orders that break a rule raise `Error`. With best effort, missed limits on stock are listed in the result's
        `exceptions` instead.
        """
        pointer = pointer_of(plan, Plan)
        snapshot = plan._current_snapshot()
        rows = flows_and_orders.order_matrix(snapshot, orders, "the orders")
        values = doubles(*flows_and_orders.order_rows(plan, snapshot, rows, "the orders"))
        stock = (F64 * len(values))()
        parts = (F64 * GRIDFLOW_COST_COUNT)()
        with self._lock:
            try:
                self._change(lib.gridflow_plan_price, pointer, values, stock, len(values), parts, len(parts))
            except Error as error:
                self._reword(error, functools.partial(messages.refusal, snapshot))
                raise
            exceptions = last_solve.exceptions(self._pointer, GRIDFLOW_ORDERS_PRICED, messages.sentences_of(snapshot))
        return PricedOrders(last_solve.costs(parts[:]), split(stock[:], snapshot.periods), exceptions)

    def solve_network(
        self, network: Network, *, progress: Progress | bool | None = None, start: NetworkOrders | None = None
    ) -> NetworkResult:
        """Finds legal orders for a network, and a true bound on their cost. A proof is seldom reached.

        `progress` is as for `solve`, and `progress=True` shows a bar with the cost and the bound. After Ctrl-C or an
        exception in that callback, `gridflow.interrupted_result()` returns the best orders so far.

        `start` is an earlier result, whose horizon may have begun sooner, or orders as `price_network` takes them.
        """
        forget_interruption()
        pointer_of(network, Network)
        run = NetworkRun(network)
        start_orders = array("d") if start is None else read_network_orders(network, run.snapshot, start, "the start")
        with progress_callback(progress) as report:
            return self._run_network(run, start_orders, self.time_limit, report)

    def price_network(self, network: Network, orders: NetworkOrders) -> NetworkResult:
        """Prices the caller's own orders: a mapping from each item's name to its orders, as `price_orders` takes them.

        An item that is left out has no orders. Orders that break a rule raise `Error`. The result's status is
        `Status.UNPROVED`, and it has no bound.
        """
        pointer = pointer_of(network, Network)
        run = NetworkRun(network)
        values = read_network_orders(network, run.snapshot, orders, "the orders")
        run.orders = doubles(values) if values else run.orders
        cost = F64()
        with self._lock:
            try:
                self._change(lib.gridflow_network_price, pointer, run.orders, run.stock, len(run.orders), cost)
            except Error as error:
                self._reword(error, run.snapshot.reworded)
                raise
            return run.priced(self._pointer, cost.value)

    def solve_catalogue(
        self,
        plans: Iterable[Plan],
        *,
        budget: float | None = None,
        progress: CatalogueProgress | bool | None = None,
        start: Iterable[PlanStart] | None = None,
    ) -> list[ItemResult]:
        """Solves many plans on the solver's threads. One bad plan does not stop the rest.

        The time limit holds for each plan, and `budget`, in seconds, for them all: each plan gets a short try, and the
        time left goes to the plans that are still open. `progress(done, count)` is called about every 20 ms, and at the
        end; `progress=True` shows a bar. After Ctrl-C or an exception in that callback, `gridflow.interrupted_result()`
        returns the list of results.

        `start` has an entry for each plan: a start as `solve_plan` takes it, or None.
        """
        forget_interruption()
        listed_plans = plans_of(plans)
        starts = read_catalogue_starts(listed_plans, start)
        with progress_callback(progress) as report:
            return self._run_catalogue(listed_plans, starts, _seconds(budget), report)

    def solve_tables(
        self,
        items: Table,
        demand: Table | None = None,
        *,
        receipts: Table | None = None,
        bom: Table | None = None,
        machines: Table | None = None,
        routings: Table | None = None,
        suppliers: Table | None = None,
        columns: Renamed | None = None,
        other_columns: OtherColumns = "refuse",
        sheets: Sheets | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        day_first: bool | None = None,
        start: object = None,
        end: object = None,
        step: str | int | None = None,
        dated_by: DatedBy | None = None,
        past_due: PastDue = "leave out",
        lookahead: int = 0,
        calendar: Calendar | None = None,
        best_effort: bool = True,
        budget: float | None = None,
        progress: CatalogueProgress | bool | None = None,
        start_orders: TablesResult | Table | None = None,
    ) -> TablesResult:
        """Plans from tables, each a DataFrame, a file's path or a list of rows, or from one workbook that has them all.

        `items` has the columns item, supplier and any of a plan's fields, with a row for each of an item's suppliers.
        It may be a list of several files or DataFrames. `demand` has item, period, demand and any field that changes by
        period. `receipts` has the open orders, as item, arrival and quantity. A blank cell is not set.

        Items are planned together if they are linked: by the columns location and supplied_from of `items`, by `bom`
        (parent, component, quantity, scrap), by `machines` (machine, period, hours, overtime_hours, overtime_cost) and
        `routings` (item, machine, setup_time, unit_time), or by the terms in `suppliers` (supplier, order_cost,
        minimum_value, truck_size, truck_cost). The solver's time limit holds for all linked items together.

        `columns` maps other headings to these names, or to None to leave them out, and `other_columns="leave out"`
        leaves out all that are still unknown. `sheets` maps a table's keyword to the name of a workbook's sheet, and
        `encoding` is that of CSV files that are not UTF-8.

        Some keywords are needed only where the tables leave a doubt: the `decimal` mark, whether dates have their
        `day_first`, the horizon's `start`, `end` and `step` ("day", "week", "month", "quarter" or a number), and
        `dated_by`, which says whether a period's date is its "first day" or its "last day". With a `calendar`, lead
        times and capacities count in working days. `budget`, `progress` and an interruption are as for
        `solve_catalogue`.

        `lookahead` is the number of periods that are planned past the horizon, unless an item has its own. Demand and
        receipts before the start are left out, or with `past_due="first period"` count in the first period.

        `start_orders` is an earlier run, or a table like its `orders`. Orders released outside the horizon are left
        out.

        An item that cannot be planned does not stop the rest. A warning and the result's `problems` name that item.
        """
        forget_interruption()
        if isinstance(start, TablesResult) or getattr(start, "ndim", 0) == 2:
            raise TypeError("start= is the horizon's first period; pass an earlier run or its orders as start_orders=")
        seconds = _seconds(budget)
        timing = Timing(start, end, step, day_first, dated_by)
        naming = or_default(columns, {}), other_columns, or_default(sheets, {})
        options = Options(*naming, encoding, decimal, timing, past_due, lookahead, calendar)
        tables = dict(zip(INPUT_TABLES, (items, demand, receipts, bom, machines, routings, suppliers), strict=True))
        catalogue = with_collector_paused(lambda: Reader(tables, options).catalogue(best_effort=best_effort))
        starts = {} if start_orders is None else StartingOrders(start_orders, options).starts(catalogue)
        with self._lock, progress_callback(progress) as report:
            result = TablesRun(self, catalogue, starts, report).solve(seconds)
        if result.problems:
            warnings.warn("\n".join(["the tables have problems:", *listed(result.problems)]), stacklevel=2)
        return result

    def _run_catalogue(
        self, plans: list[Plan], starts: list["array[float]"], seconds: float, progress: Callable[..., object]
    ) -> list[ItemResult]:
        """Solves the plans within a budget. After an interruption, keeps their results and raises."""
        run = CatalogueRun(plans, starts)
        with self._lock:
            self._drop_catalogue()
            self._set_start(lib.gridflow_solver_set_start_orders, run.start())
            try:
                self._call(
                    lib.gridflow_plan_run_catalogue, *run.arguments(), seconds, self._callbacks.catalogue, progress
                )
                return run.results(self._pointer)
            except BaseException as cause:
                keep_interrupted(run.results(self._pointer), cause, "the items that were done")
                raise

    def _run_network(
        self, run: NetworkRun, start: "array[float]", seconds: float, progress: Callable[..., object]
    ) -> NetworkResult:
        """Solves a network with this time limit. After an interruption, keeps its result and raises."""
        report = progress.of_search(seconds) if isinstance(progress, Bar) else progress
        arguments = run.network._pointer, run.orders, run.stock, len(run.orders)
        with self._lock:
            self._drop_catalogue()
            self._set_start(lib.gridflow_solver_set_start_orders, doubles(start))
            try:
                self._change(lib.gridflow_solver_set_time_limit, seconds)
                self._solve_with_progress(report, lib.gridflow_network_solve, *arguments)
                return run.solved(self._pointer)
            except BaseException as cause:
                if not (isinstance(cause, Error) and self._reword(cause, run.snapshot.reworded)):
                    keep_interrupted(run.solved(self._pointer), cause, "the best orders so far")
                raise
            finally:
                lib.gridflow_solver_set_time_limit(self._pointer, self.time_limit)

    def _drop_catalogue(self) -> None:
        """Solves an empty catalogue, so that the results of an earlier run cannot pass for those of the next."""
        no_values = (F64 * 0)()
        buffers = no_values, no_values, 0, (I32 * 0)(), no_values
        self._change(lib.gridflow_plan_solve_catalogue, (HANDLE * 0)(), 0, *buffers, CatalogueCallback(), None)

    def _set_start(self, setter: Callable[..., int], values: "ctypes.Array[Any]") -> None:
        """Sets the next solve's start, which may be empty.

        A solve that fails leaves its start behind, so once a solver has had a start, every solve sets its own.
        """
        if len(values):
            self._has_had_start = True
        if self._has_had_start:
            self._change(setter, values, len(values))

    def _reword(self, error: Error, with_names: Callable[[str], str]) -> bool:
        """Puts the caller's names into the solver's own error, and returns whether it is one, and not a callback's."""
        is_own: bool = str(error) == self._message(self._pointer).decode(errors="replace")
        if is_own:
            error.args = error.code, with_names(str(error))
        return is_own

    def _call(self, function: Callable[..., int], *arguments: object) -> None:
        """Calls a C function that may call back into Python, and raises any exception that a callback raised."""
        with self._lock:
            self._callbacks.run(self._change if _on_main_thread() else self._change_until_exit, function, *arguments)

    def _change_until_exit(self, function: Callable[..., int], *arguments: object) -> None:
        """Calls a C function from a thread other than the main one, so that the interpreter's exit can stop it."""
        with CALLS.stopped_at_exit(self):
            self._change(function, *arguments)

    def _stop_for_exit(self) -> None:
        self._callbacks.interrupt(SystemExit())
        # The token is needed too: a solve may have no callback, and a catalogue's workers must stop even if its
        # callback is blocked.
        self._watched_token.cancel()

    def _is_in_callback(self) -> bool:
        return self._callbacks.is_in_callback

    def _forget_lock_holder(self) -> None:
        """Replaces the lock after a fork, since it would be held for ever. The library then reports a busy solver."""
        self._lock = threading.RLock()

    def _solve_with_progress(self, progress: Progress | None, function: Callable[..., int], *arguments: object) -> None:
        """Runs a solve with a progress callback. Every solve sets its own callback, so C never calls an earlier one."""
        # Python handles signals on the main thread alone, and only while Python code runs. That thread always needs a
        # callback, while any other is spared the wait for the GIL.
        needs_callback = progress is not None or _on_main_thread()
        report = ignore_progress if progress is None else progress
        self._change(
            lib.gridflow_solver_set_progress, self._callbacks.progress if needs_callback else ProgressCallback(), report
        )
        self._call(function, *arguments)

    def _oracle_arguments(self, oracle: Oracle | None) -> tuple[object, object]:
        """Returns an oracle as C takes it: a function pointer and its `user_data`."""
        if oracle is None:
            return CostOracle(), None

        def ask(kind: int, row: int, column: int, flow: int, cost: Any) -> None:
            cost[0] = oracle(KINDS[kind], row, column, flow)

        return self._callbacks.oracle, ask

    def _written(self, buffer: "ctypes.Array[Any]", width: int) -> list[list[Any]]:
        """Returns an output buffer as rows of `width` values, or an empty list if the solve found no flow."""
        return split(buffer[:], width) if lib.gridflow_solver_has_flow(self._pointer) else []
