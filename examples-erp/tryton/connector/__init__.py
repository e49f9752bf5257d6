"""Plans a Tryton warehouse's purchases with gridflow, in place of Tryton's own supply run.

Call `supply` inside a Tryton transaction that has a company in its context. Its steps are:

1. `access` checks that the user may supply the stock.
2. `stock` reads each product into one of the `items`. It takes what is due in and out from `movements`, and each
   supplier's terms from `suppliers`, `prices` and `units`.
3. `plans` states each item to gridflow.
4. `booking` makes up for Tryton's rounding of deliveries, and `requests` writes the orders back, under a `savepoint`.

`faults` keeps a fault in any of the last three steps from reaching the other products.
"""

from dataclasses import dataclass, field

import gridflow

from .access import supply_rights
from .booking import cover_rounding
from .faults import giving_up_on_fault
from .items import Item, Record
from .plans import Policy, check_policy, leave_out_refused_sources, make_plan, orders_of
from .requests import replace_requests
from .stock import read_items

__all__ = ["Outcome", "Policy", "supply"]


@dataclass
class Outcome:
    """What became of one item. If the item has a fault, its requests in Tryton are as they were before the run."""

    item: Item
    plan: gridflow.Plan | None = None
    """The item's plan, unless a fault came before it was made."""
    result: gridflow.ItemResult | None = None
    """The status, cost and exceptions of the plan, if there is a plan."""
    requests: list[Record] = field(default_factory=list)
    """The purchase requests that this run wrote."""


def supply(warehouse: Record, policy: Policy) -> list[Outcome]:
    """Replaces the warehouse's draft purchase requests by the cheapest ones, and returns each product's outcome."""
    check_policy(policy)
    with supply_rights():
        items = read_items(warehouse.id, policy.horizon, policy.lookahead)
        outcomes = [Outcome(item, _plan(item, policy)) for item in items]
        planned = [(outcome, outcome.plan) for outcome in outcomes if outcome.plan is not None]
        results = gridflow.Solver().solve_catalogue([plan for _, plan in planned], budget=policy.time_budget)
        for (outcome, _), result in zip(planned, results, strict=True):
            outcome.result = result
            outcome.requests = _write(outcome.item, result)
    return outcomes


def _plan(item: Item, policy: Policy) -> gridflow.Plan | None:
    if item.fault is None:
        with giving_up_on_fault(item):
            leave_out_refused_sources(item, policy)
            return make_plan(item, policy)
    return None


def _write(item: Item, result: gridflow.ItemResult) -> list[Record]:
    ending = f"the solve ended with: {result.explanation or result.status}"
    if not result.orders:
        item.give_up(ending)
    elif not item.sources:
        item.give_up("it has no supplier to plan with")
    else:
        if result.status != gridflow.Status.OPTIMAL:
            item.notes.append(ending)
        with giving_up_on_fault(item):
            orders = cover_rounding(item, orders_of(item, result.orders), result.stock[0])
            return replace_requests(item, orders)
    return []
