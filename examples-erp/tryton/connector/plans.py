"""States an item as a gridflow plan with a period for each day, and reads the plan's orders."""

import gridflow

from .faults import cause_of
from .items import Item, Order, Recipe, Source
from .policy import Policy

DAYS_IN_A_YEAR = 365


def leave_out_refused_sources(item: Item, policy: Policy) -> None:
    """Drops each source with a value that a plan refuses, such as a negative price, so that the others can serve."""
    accepted = []
    for source in item.sources:
        supplier = _supplier(source, policy)
        supplier["name"] = source.name
        try:
            gridflow.Plan(gridflow.Stage(), suppliers=[supplier], index=item.days)
        except gridflow.Error as fault:
            item.notes.append(f"{source.name} is left out: {cause_of(fault)}")
        else:
            accepted.append(source)
    item.sources = accepted


def make_plan(item: Item, policy: Policy) -> gridflow.Plan:
    """The plan's rows are the item's `rows`: its suppliers, and then its recipe."""
    suppliers = [_supplier(source, policy) for source in item.sources]
    if item.recipe:
        suppliers.append(_workshop(item, item.recipe, policy))
    # An item that can be neither bought nor made still has exceptions to report.
    first, *further = suppliers or [gridflow.Supplier(capacity=0)]

    # The order point's target only sizes the lots of Tryton's rule, which is the job that the plan takes over.
    stage = gridflow.Stage(
        demand=item.demand,
        receipts=item.receipts,
        opening_stock=item.on_hand,
        safety_stock=item.safety_stock,
        holding_cost=item.value * policy.yearly_carrying_rate / DAYS_IN_A_YEAR,
    )
    return gridflow.Plan(
        {**stage, **first},
        suppliers=further,
        name=item.name,
        index=item.days,
        best_effort=True,
        lookahead=policy.lookahead,
    )


def orders_of(item: Item, rows: list[list[float]]) -> list[Order]:
    """A result's orders, by day."""
    return [
        Order(source, day, row[period])
        for period, day in enumerate(item.days)
        for source, row in zip(item.rows, rows, strict=True)
        if row[period] > 0
    ]


def _supplier(source: Source, policy: Policy) -> gridflow.Supplier:
    return gridflow.Supplier(
        lead_time=source.lead_times,
        minimum_order=source.minimum,
        order_multiple=source.multiple,
        setup_cost=policy.order_cost,
        all_units_prices=source.prices,
    )


def _workshop(item: Item, recipe: Recipe, policy: Policy) -> gridflow.Supplier:
    """The components are paid for in their own plans, so making a unit costs only the rest of its value."""
    return gridflow.Supplier(
        lead_time=recipe.lead_time,
        order_multiple=recipe.multiple,
        setup_cost=policy.cost_of_a_production,
        unit_cost=max(item.value - item.value_of_components, 0.0),
    )
