"""Compares a network's orders with those that its items get when each is planned alone, parents first."""

import math
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from .._model.network_snapshot import NetworkSnapshot
from .causes import TOLERANCE
from .classes import ItemResult
from .resources import vehicles_for


class Comparison(NamedTuple):
    """What the orders that are planned item by item cost, and how often they break a rule of the network."""

    cost: float
    """The cost of the orders that were planned together."""
    saving: float
    """The amount by which the orders that are planned item by item cost more."""
    overloads: int
    """The number of periods in which a resource is loaded past all that it allows, summed over the resources."""
    small_orders: int
    """The same for loads under a resource's minimum."""
    shortages: int
    """The number of periods in which orders take more of a component than there is, summed over the components."""


def compare(
    network: NetworkSnapshot, together: Mapping[Hashable, ItemResult], alone: list[ItemResult], *, goes_on: bool
) -> Comparison:
    """Compares the orders of all items. `alone` has a result for each, whose demand includes what its parents take.

    If business `goes_on` after the horizon, each side is credited with the cost of its closing stock and of its orders
    on their way, since otherwise the side that happens to buy just before the end would seem the dearer.
    """
    own = [together[item.name] for item in network.items]
    cost = math.fsum(result.objective for result in own) + _Loads(network, own).cost()
    loads = _Loads(network, alone)
    saving = math.fsum(result.objective for result in alone) + loads.cost() - cost
    if goes_on:
        values = _unit_values(network, own, alone)
        saving -= math.fsum(value * (_closing(alone[item]) - _closing(own[item])) for item, value in values.items())

    taken: dict[int, list[float]] = {}
    for item, result in enumerate(alone):
        network.add_taken(item, result.orders, taken)
    periods = (pair for item, sums in taken.items() for pair in zip(sums, alone[item].stock[0], strict=True))
    shortages = sum(quantity > 0 and stock < -TOLERANCE for quantity, stock in periods)
    return Comparison(cost, saving, loads.overloads(), loads.small_orders(), shortages)


class _Loads:
    """The load of some orders on each resource, in each period in which they use it, whether or not that is legal."""

    def __init__(self, network: NetworkSnapshot, results: list[ItemResult]) -> None:
        self._resources = network.resources
        self._loads: dict[tuple[int, int], float] = {}
        for item, result in zip(network.items, results, strict=True):
            for loads, quantities in zip(item.loads, result.orders, strict=True):
                for period, quantity in enumerate(quantities) if loads else ():
                    for resource, setup, unit in loads if quantity else ():
                        place = resource, period
                        self._loads[place] = self._loads.get(place, 0.0) + setup + unit * quantity

    def cost(self) -> float:
        """Returns the resources' cost. A load past a limit costs nothing more, unless overtime has a price."""
        total = 0.0
        for (resource, period), load in self._loads.items():
            field = {name: values[period] for name, values in self._resources[resource].fields.items()}
            total += field["setup_cost"] + field["vehicle_cost"] * vehicles_for(load, field["vehicle_size"])
            if load > field["capacity"] + TOLERANCE and field["overtime_cost"] < math.inf:
                total += field["overtime_cost"] * (load - field["capacity"])
        return total

    def overloads(self) -> int:
        limits = ((self._resources[resource].hard_limit(at), load) for (resource, at), load in self._loads.items())
        return sum(load > limit + TOLERANCE for limit, load in limits)

    def small_orders(self) -> int:
        minimums = (self._resources[resource].fields["minimum_order"][at] for resource, at in self._loads)
        return sum(load < minimum - TOLERANCE for minimum, load in zip(minimums, self._loads.values(), strict=True))


def _closing(result: ItemResult) -> float:
    """Returns an item's stock at the horizon's end, with its orders that arrive later."""
    schedule = result._schedule()
    on_their_way = sum(sum(orders) - sum(schedule.arrivals(row)) for row, orders in enumerate(result.orders))
    return result.stock[0][-1] + on_their_way


def _unit_values(network: NetworkSnapshot, *sides: list[ItemResult]) -> dict[int, float]:
    """Returns what a unit of each item has cost on both sides together, in goods and in the value of its components."""
    values: dict[int, float] = {}
    for item in (item for level in reversed(network.levels()) for item in level):
        _, plan, usages, _ = network.items[item]
        contents = [sum(quantity * values[component] for component, quantity in row) for row in usages]
        results = [side[item] for side in sides]
        ordered = [sum(sum(result.orders[row]) for result in results) for row in range(plan.rows)]
        paid = sum(result.costs.purchases for result in results if result.costs)
        if sum(ordered):
            values[item] = (paid + sum(map(math.prod, zip(contents, ordered, strict=True)))) / sum(ordered)
        else:
            # Nothing was ordered, so the opening stock is worth what a first unit would cost.
            lists = (plan.fields[0].get(name) for name in ("all_units_prices", "incremental_prices"))
            values[item] = plan.values(0, "unit_cost")[0] + sum(tiers[0][1] for tiers in lists if tiers) + contents[0]
    return values
