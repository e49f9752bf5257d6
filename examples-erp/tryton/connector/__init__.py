"""Plans a Tryton warehouse's purchases with gridflow, in place of Tryton's own supply run.

`stock` and `suppliers` read Tryton into `items`, `plans` states each item to gridflow, and `requests` writes the orders
back. Call `supply` inside a Tryton transaction that has a company in its context.
"""

from dataclasses import dataclass

import gridflow

from .items import Item, Record
from .plans import Policy, make_plan, orders_of
from .requests import replace_requests
from .stock import read_items

__all__ = ["Outcome", "Policy", "supply"]


@dataclass(frozen=True)
class Outcome:
    """What became of one item. The result has its status, cost and exceptions."""

    item: Item
    plan: gridflow.Plan
    result: gridflow.ItemResult
    requests: list[Record]


def supply(warehouse: Record, policy: Policy) -> list[Outcome]:
    """Replaces the warehouse's draft purchase requests by the cheapest ones."""
    items = read_items(warehouse, policy.horizon)
    plans = [make_plan(item, policy) for item in items]
    results = gridflow.Solver().solve_catalogue(plans, budget=policy.time_budget)

    outcomes = []
    for item, plan, result in zip(items, plans, results, strict=True):
        if result.status != gridflow.Status.OPTIMAL:
            item.notes.append(f"the solve ended with: {result.explanation or result.status}")
        if item.sources and result.orders:
            requests = replace_requests(item, orders_of(item, result.orders))
        else:
            requests = []
            item.notes.append("not planned, so its purchase requests are left as they are")
        outcomes.append(Outcome(item, plan, result, requests))
    return outcomes
