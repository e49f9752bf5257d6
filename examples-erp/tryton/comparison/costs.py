"""Prices any orders for an item by the rules of its plan."""

from typing import NamedTuple

import gridflow
from connector.items import Item, Order


class Bill(NamedTuple):
    """What one rule's orders cost over the horizon, and how well they keep the stock."""

    ordering: float
    purchases: float
    holding: float
    closing_stock: float
    """Its value. Without this credit, a rule would pay for goods that only serve the days after the horizon."""
    days_late: int
    days_under_minimum: int

    @property
    def net(self) -> float:
        return self.ordering + self.purchases + self.holding - self.closing_stock


def price(item: Item, plan: gridflow.Plan, orders: list[Order]) -> Bill:
    """The bill for those of the orders that arrive within the item's days."""
    rows = [[0.0] * len(item.days) for _ in item.sources]
    for order in orders:
        if order.arrival <= item.days[-1]:
            rows[item.sources.index(order.source)][item.days.index(order.day)] += order.quantity
    priced = gridflow.Solver().price_orders(plan, rows)

    def days_with(kind: gridflow.ExceptionKind) -> int:
        return sum(miss.last_period - miss.first_period + 1 for miss in priced.exceptions if miss.kind == kind)

    return Bill(
        ordering=priced.costs.setups,
        purchases=priced.costs.purchases,
        holding=priced.costs.holding,
        closing_stock=priced.stock[0][-1] * item.value,
        days_late=days_with(gridflow.ExceptionKind.LATE_DEMAND),
        days_under_minimum=days_with(gridflow.ExceptionKind.UNDER_SAFETY_STOCK),
    )


def total(bills: list[Bill]) -> Bill:
    return Bill._make(sum(parts) for parts in zip(*bills, strict=True))
