"""Holds the buffers of a network's solve or pricing, and reads its result from the solver."""

import ctypes
import math
from array import array
from collections import defaultdict
from typing import Any

from .._input.arrays import split
from .._library import F64, I32, lib
from .._library import constants as c
from .._library.enums import Status
from .._library.errors import check
from .._model import messages
from .._model.network import Network
from .._model.network_snapshot import with_names
from .._model.schedule import StockException
from .._results.causes import Causes
from .._results.classes import Costs, ItemResult, Statistics, from_fields, with_snapshot
from .._results.networks import NetworkConflict, NetworkResult, PartOutcome
from .._results.resources import ResourceUse, vehicles_for
from . import last_solve

# The library's code for each attribute of `ResourceUse` that it gives.
FIGURES = {
    "load": c.GRIDFLOW_USE_LOAD,
    "overtime": c.GRIDFLOW_USE_OVERTIME,
    "setup_costs": c.GRIDFLOW_USE_SETUP_COST,
    "vehicle_costs": c.GRIDFLOW_USE_VEHICLE_COST,
    "overtime_costs": c.GRIDFLOW_USE_OVERTIME_COST,
    "prices": c.GRIDFLOW_USE_PRICE,
}


class NetworkRun:
    """One call that solves or prices a network."""

    def __init__(self, network: Network) -> None:
        self.network = network
        with network._lock:
            self.snapshot = network._snapshot()
            self._parts = network._parts()
            self._first_rows = [
                lib.gridflow_network_first_row(network._pointer, item) for item in range(len(self.snapshot.items))
            ]
            length = lib.gridflow_network_rows(network._pointer) * network.periods
        self.orders = (F64 * length)()
        self.stock = (F64 * length)()

    def solved(self, solver: ctypes.c_void_p) -> NetworkResult:
        """Returns the result of the solver's last solve. One that was interrupted before it began is cancelled."""
        fields = last_solve.outcome(solver)
        fields |= {"explanation": self.snapshot.reworded(fields["explanation"]), "conflict": self._conflict(solver)}
        if not lib.gridflow_solver_has_flow(solver):
            fields["status"] = fields["status"] or Status.CANCELLED
            return self._result(fields | {"gap": math.inf}, {}, {}, {})

        members = {part: item for item, part in enumerate(self._parts)}
        part_results = {part: _part_result(solver, item) for part, item in members.items()}
        open_parts = [outcome for status, outcome in part_results.values() if status != Status.OPTIMAL]
        cost = math.fsum(outcome.cost for _, outcome in part_results.values())
        fields["gap"] = math.fsum(part.cost - part.bound for part in open_parts) / cost if cost else 0.0
        by_item = list(map(part_results.__getitem__, self._parts))
        return self._with_orders(solver, c.GRIDFLOW_ORDERS_SOLVED, fields, by_item)

    def priced(self, solver: ctypes.c_void_p, cost: float) -> NetworkResult:
        """Returns the result for the orders that were last priced, of which nothing is proved."""
        fields: dict[str, Any] = {"status": Status.UNPROVED, "objective": cost, "bound": -math.inf, "gap": math.inf}
        fields |= {"explanation": "", "statistics": Statistics(0, 0, 0, 0), "conflict": None}
        by_item = [(Status.UNPROVED, PartOutcome(cost, -math.inf))] * len(self._parts)
        return self._with_orders(solver, c.GRIDFLOW_ORDERS_PRICED, fields, by_item)

    def _result(
        self, fields: dict[str, Any], items: dict[Any, ItemResult], uses: dict[Any, ResourceUse], held_up: object
    ) -> NetworkResult:
        fields |= {"items": items, "resources": uses, "_snapshot": self.snapshot, "_late_by_resource": held_up}
        fields.setdefault("_part_outcomes", {})
        return from_fields(NetworkResult, fields)

    def _with_orders(
        self, solver: ctypes.c_void_p, which: int, fields: dict[str, Any], parts: list[tuple[Status, PartOutcome]]
    ) -> NetworkResult:
        """Completes a result. `which` is the library's code for the solved or for the priced orders."""
        network = self.snapshot
        orders = self._by_item(self.orders)
        stock = self._by_item(self.stock)
        uses = [self._use(solver, which, resource) for resource in range(len(network.resources))]
        taken: dict[int, list[float]] = {}
        for item, own_orders in enumerate(orders):
            network.add_taken(item, own_orders, taken)
        causes = Causes(network, orders, [rows[0] for rows in stock], [use.load for use in uses])
        misses = self._exceptions(solver, which, causes)

        items = {}
        for item, (name, plan, _, _) in enumerate(network.items):
            costs = _item_costs(solver, which, item)
            own = {"status": parts[item][0], "objective": costs.total, "costs": costs, "error": None}
            own |= {"orders": orders[item], "stock": stock[item], "exceptions": misses[item]}
            if item in taken:
                plan = plan._replace(fields=(plan.fields[0] | {"taken": array("d", taken[item])}, *plan.fields[1:]))
            items[name] = with_snapshot(ItemResult, own, plan)
        fields["_part_outcomes"] = {name: outcome for name, (_, outcome) in zip(items, parts, strict=True)}
        named_uses = {resource.name: use for resource, use in zip(network.resources, uses, strict=True)}
        return self._result(fields, items, named_uses, causes.held_up)

    def _exceptions(self, solver: ctypes.c_void_p, which: int, causes: Causes) -> dict[int, list[StockException]]:
        """Returns the exceptions of each item, with the causes of its late demand."""
        horizon = self.snapshot.horizon()
        plans = [item.plan for item in self.snapshot.items]

        def reword(message: str) -> str:
            return with_names(messages.sentence(horizon, message), plans, [])

        by_item: dict[int, list[StockException]] = defaultdict(list)
        for miss in last_solve.exceptions(solver, which, reword):
            # The library gives the item in place of the stage.
            by_item[miss.stage].append(causes.explained(miss.stage, miss))
        return by_item

    def _by_item(self, buffer: "ctypes.Array[ctypes.c_double]") -> list[list[list[float]]]:
        rows = split(buffer[:], self.snapshot.periods)
        places = zip(self._first_rows, self.snapshot.items, strict=True)
        return [rows[first : first + item.plan.rows] for first, item in places]

    def _use(self, solver: ctypes.c_void_p, which: int, resource: int) -> ResourceUse:
        buffer = (F64 * self.snapshot.periods)()
        figures: dict[str, Any] = {}
        for name, code in FIGURES.items():
            check(lib.gridflow_solver_resource_use(solver, which, resource, code, buffer, len(buffer)), "a resource")
            figures[name] = buffer[:]
        fields = self.snapshot.resources[resource].fields
        vehicles = list(map(vehicles_for, figures["load"], fields["vehicle_size"]))
        return ResourceUse(capacity=list(fields["capacity"]), vehicles=vehicles, **figures)

    def _conflict(self, solver: ctypes.c_void_p) -> NetworkConflict | None:
        conflict = last_solve.conflict(solver)
        if conflict is None:
            return None
        resource = lib.gridflow_solver_conflict_resource(solver)
        item_name = self.snapshot.items[conflict.stage].name if conflict.stage >= 0 else None
        resource_name = self.snapshot.resources[resource].name if resource >= 0 else None
        return NetworkConflict(item_name, resource_name, conflict.period, conflict.rule, conflict.shortfall)


def _part_result(solver: ctypes.c_void_p, item: int) -> tuple[Status, PartOutcome]:
    status = I32()
    cost = F64()
    bound = F64()
    check(lib.gridflow_solver_part_result(solver, item, status, cost, bound), "a part of the network")
    return Status(status.value), PartOutcome(cost.value, bound.value)


def _item_costs(solver: ctypes.c_void_p, which: int, item: int) -> Costs:
    parts = (F64 * c.GRIDFLOW_COST_COUNT)()
    check(lib.gridflow_solver_item_costs(solver, which, item, parts, len(parts)), "an item's costs")
    return last_solve.costs(parts[:])
