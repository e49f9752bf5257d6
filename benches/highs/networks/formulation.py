"""A network as a mixed-integer program, with a facility-location formulation of each item's orders."""

import math
from enum import Enum, auto

from ..program import Program, Terms
from .instances import PERIODS, Instance, Resource

# An order under this size is the rounding error of a linear program.
LEAST_ORDER = 1e-7


class Strengthening(Enum):
    """The orders are split by the needs that they serve, which implies every (l,S) inequality on echelon stock."""

    # An item has one need in each period, which is its echelon demand.
    ECHELON = auto()
    # Each customer's demand is followed through the bill of materials, which is tighter and larger.
    MULTI_COMMODITY = auto()


class NetworkFormulation(Program):
    """Each item has an order, a setup and a stock in each period. The orders also say which demand they serve."""

    def __init__(self, instance: Instance, strengthening: Strengthening) -> None:
        super().__init__()
        self._instance = instance
        self._orders = [[self._add_column(0, math.inf) for _ in range(PERIODS)] for _ in instance.items]
        self._setups = [
            [self._add_integer_column(item.setup_cost, 1) for _ in range(PERIODS)] for item in instance.items
        ]
        self._served: list[list[Terms]] = [[[] for _ in range(PERIODS)] for _ in instance.items]
        if strengthening is Strengthening.ECHELON:
            serve = self._serve
            demands = instance.echelon_demands()
        else:
            serve = self._serve_through_components
            demands = [item.demand for item in instance.items]
        for number, demand in enumerate(demands):
            for period, quantity in enumerate(demand):
                if quantity:
                    serve(number, period, quantity)
        for number in range(len(instance.items)):
            self._balance_stock(number)
            self._add_up_orders(number)
        for resource in instance.resources:
            for period in range(PERIODS):
                self._load_resource(resource, period)

    def best_orders(self) -> list[float]:
        """Returns the orders that HiGHS has found, item after item."""
        values = self.polished_values()
        return [values[order] if values[order] > LEAST_ORDER else 0 for orders in self._orders for order in orders]

    def _balance_stock(self, number: int) -> None:
        items = self._instance.items
        parents = {parent: item.usages[number] for parent, item in enumerate(items) if number in item.usages}
        carried: Terms = []
        for period, demand in enumerate(items[number].demand):
            stock = self._add_column(items[number].holding_cost, math.inf)
            taken = [(self._orders[parent][period], -quantity) for parent, quantity in parents.items()]
            self._add_row([*carried, (self._orders[number][period], 1), *taken, (stock, -1)], demand, demand)
            carried = [(stock, 1)]

    def _serve(self, number: int, period: int, quantity: float) -> list[int]:
        """Splits a need among the item's orders up to its period, and returns the column of each order's share."""
        shares = [self._add_column(0, 1) for _ in range(period + 1)]
        self._add_row([(share, 1) for share in shares], 1, 1)
        for release, share in enumerate(shares):
            self._add_row([(share, 1), (self._setups[number][release], -1)], -math.inf, 0)
            self._served[number][release].append((share, quantity))
        return shares

    def _serve_through_components(self, number: int, period: int, quantity: float) -> list[int]:
        """Serves a need, and then each need that it makes for a component, which must be ordered no later."""
        shares = self._serve(number, period, quantity)
        for component, usage in self._instance.items[number].usages.items():
            supplies = self._serve_through_components(component, period, quantity * usage)
            carried: Terms = []
            for share, supply in zip(shares[:-1], supplies[:-1], strict=True):
                waiting = self._add_column(0, 1)
                self._add_row([*carried, (supply, 1), (share, -1), (waiting, -1)], 0, 0)
                carried = [(waiting, 1)]
        return shares

    def _add_up_orders(self, number: int) -> None:
        most_surplus = self._most_surplus(number)
        for order, setup, served in zip(self._orders[number], self._setups[number], self._served[number], strict=True):
            parts = list(served)
            if most_surplus:
                surplus = self._add_column(0, most_surplus)
                self._add_row([(surplus, 1), (setup, -most_surplus)], -math.inf, 0)
                parts.append((surplus, 1))
            self._add_row([*parts, (order, -1)], 0, 0)

    def _most_surplus(self, number: int) -> float:
        """Only a resource's minimum can make it pay to order more than is needed, and only bought items have one."""
        resources = (resource for resource in self._instance.resources if number in resource.loads)
        return max((resource.minimum_order / resource.loads[number].unit for resource in resources), default=0)

    def _load_resource(self, resource: Resource, period: int) -> None:
        load: Terms = [(self._orders[number][period], unit) for number, (_, unit) in resource.loads.items()]
        load += [(self._setups[number][period], setup) for number, (setup, _) in resource.loads.items() if setup]
        if math.isfinite(resource.capacity):
            has_overtime = math.isfinite(resource.overtime_cost)
            overtime: Terms = [(self._add_column(resource.overtime_cost, math.inf), -1)] if has_overtime else []
            self._add_row([*load, *overtime], -math.inf, resource.capacity)
        if resource.setup_cost or resource.minimum_order:
            is_used = self._add_integer_column(resource.setup_cost, 1)
            self._require_for_setups(is_used, resource, period)
            spare = [(column, -factor) for column, factor in load]
            self._add_row([*spare, (is_used, resource.minimum_order)], -math.inf, 0)
        if resource.vehicle_cost:
            vehicles = self._add_integer_column(resource.vehicle_cost, math.inf)
            self._require_for_setups(vehicles, resource, period)
            self._add_row([*load, (vehicles, -resource.vehicle_size)], -math.inf, 0)

    def _require_for_setups(self, column: int, resource: Resource, period: int) -> None:
        for number in resource.loads:
            self._add_row([(self._setups[number][period], 1), (column, -1)], -math.inf, 0)
