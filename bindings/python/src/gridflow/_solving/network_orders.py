"""Reads the orders of a network that the caller gives, to be priced or to start from, into the layout that C takes."""

from array import array
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

from .._input.instants import instants
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._model.network import Network
from .._model.network_snapshot import NetworkSnapshot
from .._model.snapshot import PlanSnapshot
from .._results.classes import ItemResult
from .._results.networks import NetworkResult
from .starts import PlanStart, read_start_orders

NetworkOrders: TypeAlias = NetworkResult | Mapping[Any, PlanStart]


def read_network_orders(network: Network, snapshot: NetworkSnapshot, given: Any, name: str) -> "array[float]":
    """Returns the orders of all items, end to end, or an empty array for a result that has none.

    An item that is not given has no orders. `name` is the word for the orders in an error.
    """
    values = array("d")
    if isinstance(given, NetworkResult):
        positions = _positions(given._network(), snapshot, name)
        for item in snapshot.items if given.items else ():
            values += _carried_over(given.items.get(item.name), item.plan, positions)
        return values

    if not isinstance(given, Mapping):
        fault = f"is a network's result, or a mapping from each item to its orders, and not {type(given).__name__}"
        raise TypeError(f"{name} {fault}")
    for stray in given.keys() - network._items.keys():
        raise Error(ErrorCode.OUTSIDE, f"{name}: the network has no item {stray!r}")
    for key, plan, _, _ in snapshot.items:
        own = read_start_orders(network.plan(key), given[key], f"{plan.item}: {name}") if key in given else None
        values += own or array("d", [0]) * (plan.rows * plan.periods)
    return values


def _positions(earlier: NetworkSnapshot, now: NetworkSnapshot, name: str) -> list[int | None]:
    """Returns where each period of a network was in an earlier result, whose horizon may have begun sooner."""
    if earlier.labels is None or now.labels is None:
        if earlier.periods != now.periods:
            fault = f"it has {earlier.periods} periods, but the network has {now.periods}"
            raise Error(ErrorCode.LENGTH, f"{name}: {fault}; give both an index, so that periods can be matched")
        return list(range(now.periods))
    before: dict[Hashable, int] = {label: period for period, label in enumerate(instants(earlier.labels))}
    positions = list(map(before.get, instants(now.labels)))
    if positions.count(None) == len(positions):
        raise Error(ErrorCode.VALUE, f"{name}: none of its periods has the label of one of the network's")
    return positions


def _carried_over(earlier: ItemResult | None, plan: PlanSnapshot, positions: list[int | None]) -> "array[float]":
    """Returns an item's earlier orders in the rows and periods that it has now. A supplier is known by its name."""
    by_supplier: dict[object, list[float]] = {}
    if earlier:
        solved = earlier._schedule().snapshot
        by_supplier = {solved.supplier(row) or row: orders for row, orders in enumerate(earlier.orders)}
    values = array("d")
    for row in range(plan.rows):
        orders = by_supplier.get(plan.supplier(row) or row)
        values.extend(orders[period] if orders and period is not None else 0 for period in positions)
    return values
