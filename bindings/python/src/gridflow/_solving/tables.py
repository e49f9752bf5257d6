"""Solves the catalogue of some tables: each lone item as a plan, and the linked items together, within one budget."""

import math
import time
from array import array
from collections.abc import Callable
from typing import Any, Protocol

from .._library.enums import ErrorCode, Status
from .._library.errors import Error
from .._model.network import Network
from .._model.network_snapshot import NetworkSnapshot
from .._model.plan import Plan
from .._results.classes import ItemResult
from .._results.comparison import compare
from .._results.networks import NetworkResult
from .._tables.answers.result import TablesResult
from .._tables.catalogue import Catalogue
from .._tables.codes import Code
from .._tables.starts import note_ignored_starts
from .catalogue import interrupted_result, keep_interrupted
from .networks import NetworkRun
from .progress import Bar, ignore_progress

# Planning item by item only serves a comparison. It may take this share of the network's time, and so long an item.
SHARE_FOR_COMPARISON = 0.2
SECONDS_FOR_COMPARISON = 0.05


class Solves(Protocol):
    """The calls of a solver that a run needs. After an interruption, each leaves its result to `interrupted_result`."""

    @property
    def time_limit(self) -> float: ...

    def _run_catalogue(
        self, plans: list[Plan], starts: list["array[float]"], seconds: float, progress: Callable[..., object]
    ) -> list[ItemResult]: ...

    def _run_network(
        self, run: NetworkRun, start: "array[float]", seconds: float, progress: Callable[..., object]
    ) -> NetworkResult: ...


class TablesRun:
    """One call of `solve_tables`, from its catalogue to its result."""

    def __init__(
        self, solver: Solves, catalogue: Catalogue, starts: dict[Code, "array[float]"], progress: Callable[..., object]
    ) -> None:
        self._solver = solver
        self._catalogue = catalogue
        self._starts = starts
        self._progress = progress
        linked = set(catalogue.network.items) if catalogue.network else set()
        self._lone = [code for code in catalogue.plans if code not in linked] if linked else list(catalogue.plans)
        self._results: dict[Code, ItemResult] = {}
        self._networks: list[NetworkResult] = []
        self._alone: tuple[NetworkSnapshot, list[ItemResult]] | None = None
        """The network, and the result of each of its items when it is planned alone, once all have one."""

    def solve(self, budget: float) -> TablesResult:
        """Returns the result. After an interruption, keeps what there is for `interrupted_result`, and raises."""
        deadline = time.monotonic() + budget
        try:
            self._solve_lone_items(budget * (len(self._lone) or 1) / (len(self._catalogue.plans) or 1))
            if self._catalogue.network:
                limit = time.monotonic() + self._solver.time_limit
                self._solve_linked_items(self._catalogue.network, min(deadline, limit))
        except BaseException as cause:
            keep_interrupted(self._result(), cause, "the orders so far")
            raise
        return self._result()

    def _solve_lone_items(self, seconds: float) -> None:
        count = len(self._catalogue.plans)
        plans = [self._catalogue.plans[code] for code in self._lone]
        starts = [self._starts[code] for code in self._lone] if self._starts else []
        if self._catalogue.network and not plans:
            return
        progress = (lambda done, _: self._progress(done, count)) if self._catalogue.network else self._progress
        try:
            solved = self._solver._run_catalogue(plans, starts, seconds, progress)
        except BaseException:
            self._results.update(zip(self._lone, interrupted_result() or (), strict=False))
            raise
        self._results.update(zip(self._lone, solved, strict=True))

    def _solve_linked_items(self, network: Network, deadline: float) -> None:
        whole = NetworkRun(network)
        seconds = SHARE_FOR_COMPARISON * _left_until(deadline)
        self._plan_item_by_item(whole, min(seconds, 1 + SECONDS_FOR_COMPARISON * len(whole.snapshot.items)))

        # Without best effort, a part that is infeasible or refused would cost all the others their orders.
        runs = [whole] if network.best_effort else list(map(NetworkRun, network.split()))
        waiting = len(whole.snapshot.items)
        for run in runs:
            self._solve_network(run, _left_until(deadline) * len(run.snapshot.items) / waiting)
            waiting -= len(run.snapshot.items)
        if not isinstance(self._progress, Bar):
            self._progress(len(self._catalogue.plans), len(self._catalogue.plans))

    def _solve_network(self, run: NetworkRun, seconds: float) -> None:
        items: Any = run.snapshot.items
        start = array("d")
        for code, plan, _, _ in items if any(self._starts.get(item.name) for item in items) else ():
            start += self._starts[code] or array("d", [0]) * (plan.rows * plan.periods)
        done = len(self._results), len(self._catalogue.plans)
        progress = self._progress if isinstance(self._progress, Bar) else lambda *_: self._progress(*done)
        try:
            self._keep(self._solver._run_network(run, start, seconds, progress))
        except BaseException as cause:
            if isinstance(stopped := interrupted_result(), NetworkResult):
                self._keep(stopped)
            elif isinstance(cause, Error) and cause.code == ErrorCode.TOO_LARGE:
                self._lose(run.snapshot, Status.UNSOLVED, str(cause), cause.code)
                return
            raise

    def _keep(self, network: NetworkResult) -> None:
        self._networks.append(network)
        self._results.update(network.items)
        if not network.items:
            self._lose(network._network(), network.status, network.explanation)

    def _lose(self, network: NetworkSnapshot, status: Status, reason: str, error: ErrorCode | None = None) -> None:
        """Gives each item of a network that has no orders a result with the reason."""
        for item in network.items:
            code: Any = item.name
            explanation = reason and f"{code}: it is planned together with others, which have no orders: {reason}"
            self._results[code] = ItemResult(status, math.inf, [], [], error, explanation=explanation)

    def _plan_item_by_item(self, run: NetworkRun, seconds: float) -> None:
        """Plans each item alone, parents first, so that an item's demand includes what its parents' orders take."""
        snapshot = run.snapshot
        deadline = time.monotonic() + seconds
        results: dict[int, ItemResult] = {}
        taken: dict[int, list[float]] = {}
        for level in snapshot.levels():
            if not _left_until(deadline):
                return
            try:
                plans = [_plan_alone(run.network.plan(snapshot.items[item].name), taken.get(item)) for item in level]
            except Error:
                # The need of a component is past a plan's limits, and the network's own solve will say so.
                return
            share = _left_until(deadline) * len(level) / (len(snapshot.items) - len(results))
            results.update(zip(level, self._solver._run_catalogue(plans, [], share, ignore_progress), strict=True))
            if not all(results[item].orders for item in level):
                return
            for item in level:
                snapshot.add_taken(item, results[item].orders, taken)
        self._alone = snapshot, [results[item] for item in range(len(results))]

    def _result(self) -> TablesResult:
        catalogue = self._catalogue
        not_begun = ItemResult(Status.CANCELLED, math.inf, [], [], None)
        results = {code: self._results.get(code, not_begun) for code in catalogue.plans}
        note_ignored_starts(catalogue, results, self._networks)
        comparison = None
        if catalogue.network and self._alone and all(results[code].orders for code in catalogue.network.items):
            snapshot, alone = self._alone
            comparison = compare(snapshot, dict(results.items()), alone, goes_on=catalogue.network.lookahead > 0)
        return TablesResult(catalogue, results, self._networks, comparison)


def _plan_alone(plan: Plan, taken: list[float] | None) -> Plan:
    """Gives an item's plan best effort, and adds to its demand what other items take of it."""
    plan.best_effort = True
    if taken:
        plan.set(demand=list(map(sum, zip(plan.get("demand"), taken, strict=True))))
    return plan


def _left_until(deadline: float) -> float:
    return max(0, deadline - time.monotonic())
