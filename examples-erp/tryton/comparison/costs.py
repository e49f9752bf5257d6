"""Prices any orders by the rules of the items' network."""

from typing import NamedTuple

import gridflow
from connector.items import Item, Order


class Bill(NamedTuple):
    """What one rule's orders cost over the horizon, and how well they keep the stock."""

    suppliers_orders: float
    lines_and_setups: float
    holding: float
    goods: float
    """The price of what is bought, and the work in what is made."""
    closing_stock: float
    """Its value. Without this credit, a rule would pay for goods that only serve the days after the horizon."""
    days_late: int
    days_under_minimum: int

    @property
    def net(self) -> float:
        return self.suppliers_orders + self.lines_and_setups + self.holding + self.goods - self.closing_stock


def price(network: gridflow.Network, orders: dict[Item, list[Order]]) -> Bill:
    """The bill for those of the orders that arrive within the horizon."""
    priced = gridflow.Solver().price_network(network, {item: _rows(item, orders[item]) for item in orders})
    results = [priced[item] for item in orders]
    costs = [result.costs for result in results if result.costs is not None]
    misses = [miss for result in results for miss in result.exceptions]

    def days_with(kind: gridflow.ExceptionKind) -> int:
        return sum(miss.last_period - miss.first_period + 1 for miss in misses if miss.kind == kind)

    return Bill(
        suppliers_orders=sum(sum(use.setup_costs) for use in priced.resources.values()),
        lines_and_setups=sum(each.setups for each in costs),
        holding=sum(each.holding for each in costs),
        goods=sum(each.purchases for each in costs),
        closing_stock=sum(priced[item].stock[0][-1] * item.value for item in orders),
        days_late=days_with(gridflow.ExceptionKind.LATE_DEMAND),
        days_under_minimum=days_with(gridflow.ExceptionKind.UNDER_SAFETY_STOCK),
    )


def _rows(item: Item, orders: list[Order]) -> list[list[float]]:
    rows = [[0.0] * len(item.days) for _ in item.rows]
    for order in orders:
        if order.arrival <= item.days[-1]:
            rows[item.rows.index(order.source)][item.days.index(order.day)] += order.quantity
    return rows
