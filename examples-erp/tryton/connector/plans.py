"""States an item as a gridflow plan with a period for each day, and reads the plan's orders."""

from dataclasses import dataclass

import gridflow

from .faults import cause_of
from .items import Item, Order, Source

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
    lookahead: int = 0
    """In days after the horizon, for which the demand is taken to go on. Leave it at 0 to buy only for firm demand."""


def check_policy(policy: Policy) -> None:
    """Raises a `gridflow.Error` if a plan refuses the policy, so that no product or supplier is blamed for it."""
    if policy.horizon < 1:
        message = f"the policy's horizon is {policy.horizon} days, but must be at least 1"
        raise gridflow.Error(gridflow.ErrorCode.VALUE, message)
    stage = gridflow.Stage(demand=[0.0], setup_cost=policy.order_cost, holding_cost=policy.yearly_carrying_rate)
    gridflow.Plan(stage, name="the policy", lookahead=policy.lookahead)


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
    """The plan's rows are the item's sources, in their order."""
    suppliers = [_supplier(source, policy) for source in item.sources]
    # An item that cannot be bought still has exceptions to report.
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
        for source, row in zip(item.sources, rows, strict=True)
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
