"""States an item as a gridflow plan with a period for each day, and reads the plan's orders."""

from dataclasses import dataclass

import gridflow

from .items import Item, Order, Source
from .suppliers import in_stock_units

DAYS_IN_A_YEAR = 365


@dataclass(frozen=True)
class Policy:
    """What Tryton has no field for."""

    horizon: int
    """In days, from today."""
    order_cost: float
    """For each purchase request, in the company's currency."""
    yearly_carrying_rate: float
    """What it costs to hold stock for a year, as a share of its value."""
    time_budget: float = 60
    """In seconds, for the solves of all items."""


def make_plan(item: Item, policy: Policy) -> gridflow.Plan:
    """The plan's rows are the item's sources, in their order."""
    suppliers = [_supplier(item, source, policy) for source in item.sources]
    # An item that cannot be bought still has exceptions to report.
    first, *further = suppliers or [gridflow.Supplier(capacity=0)]

    # The order point's target only sizes the lots of Tryton's rule, which is the job that the plan takes over.
    order_point = item.order_point
    stage = gridflow.Stage(
        demand=item.demand,
        receipts=item.receipts,
        opening_stock=item.on_hand,
        safety_stock=order_point.min_quantity if order_point else None,
        maximum_stock=order_point.max_quantity if order_point else None,
        holding_cost=item.value * policy.yearly_carrying_rate / DAYS_IN_A_YEAR,
    )
    return gridflow.Plan({**stage, **first}, suppliers=further, name=item.name, index=item.days, best_effort=True)


def orders_of(item: Item, rows: list[list[float]]) -> list[Order]:
    """A result's orders, by day."""
    return [
        Order(source, day, row[period])
        for period, day in enumerate(item.days)
        for source, row in zip(item.sources, rows, strict=True)
        if row[period] > 0
    ]


def _supplier(item: Item, source: Source, policy: Policy) -> gridflow.Supplier:
    smallest_priced_order, _ = source.prices[0]
    return gridflow.Supplier(
        lead_time=source.lead_times,
        minimum_order=smallest_priced_order,
        order_multiple=in_stock_units(item.product, item.product.purchase_uom.rounding),
        setup_cost=policy.order_cost,
        all_units_prices=source.prices,
    )
