"""Plans a Tryton warehouse's purchases and productions with gridflow, in place of Tryton's own supply run.

Call `supply` inside a Tryton transaction that has a company in its context. Its steps are:

1. `access` checks that the user may supply the stock, and `policy` that the costs make sense.
2. `stock` reads each product into one of the `items`. It takes what is due in and out from `movements` and `days`, each
   supplier's terms from `suppliers`, `prices` and `units`, and the bill of materials from `recipes`.
3. `components` links the made items to their inputs, and `networks` groups the items that depend on each other.
4. `solving` solves the items' `plans`, each alone or in the network of its group.
5. `booking` makes up for Tryton's rounding. `writing` then stores each group's `purchases` and `productions` under a
   `savepoint`, with the `origins` of a supply run.

`faults` keeps a fault in any of the last four steps from reaching the other products.
"""

from dataclasses import dataclass, field

import gridflow

from .access import supply_rights
from .components import link_components
from .days import count_kept_requests, reach_last_delivery
from .faults import giving_up_on_fault
from .items import Item, Record
from .networks import groups_of
from .plans import leave_out_refused_sources, make_plan
from .policy import Policy, check_policy
from .solving import solve
from .stock import read_items
from .writing import write_group

__all__ = ["Outcome", "Policy", "supply"]


@dataclass
class Outcome:
    """What became of one item. If the item has a fault, its requests in Tryton are as they were before the run."""

    item: Item
    plan: gridflow.Plan | None = None
    """The item's plan, unless a fault came before it was made. It knows nothing of the other items."""
    result: gridflow.ItemResult | None = None
    """The item's status, orders, cost and exceptions, if it was solved. The cost leaves out the shared orders'."""
    requests: list[Record] = field(default_factory=list)
    """The purchase requests that this run wrote."""
    productions: list[Record] = field(default_factory=list)
    """The production requests that this run wrote."""


def supply(warehouse: Record, policy: Policy) -> list[Outcome]:
    """Replaces the requests of the warehouse's last supply run by cheap ones, and returns each product's outcome."""
    check_policy(policy)
    with supply_rights():
        outcomes = {item: Outcome(item) for item in read_items(warehouse.id, policy.horizon)}
        waiting = [item for item in outcomes if item.fault is None]
        for item in waiting:
            leave_out_refused_sources(item, policy)
        # Each round that leaves items waiting has given up on another, so the rounds come to an end.
        while waiting:
            groups = _prepare(waiting, outcomes, policy)
            waiting = _solve_and_write(groups, outcomes, policy)
    return list(outcomes.values())


def _prepare(waiting: list[Item], outcomes: dict[Item, Outcome], policy: Policy) -> list[list[Item]]:
    """Groups the waiting items, and makes their plans."""
    link_components(waiting)
    count_kept_requests(list(outcomes))
    groups = groups_of([item for item in waiting if item.fault is None], policy)
    for group in groups:
        reach_last_delivery(group, policy.horizon, policy.lookahead)
        for item in group:
            with giving_up_on_fault(item):
                outcomes[item].plan = make_plan(item, policy)
    return groups


def _solve_and_write(groups: list[list[Item]], outcomes: dict[Item, Outcome], policy: Policy) -> list[Item]:
    """Returns the items that must be planned again, because another item of their group had a fault."""
    sound_groups = [group for group in groups if _is_sound(group)]
    share = sum(len(group) for group in sound_groups) / len(outcomes)
    results = solve(sound_groups, policy, policy.time_budget * share)
    for item, result in results.items():
        outcomes[item].result = result

    for group in filter(_is_sound, sound_groups):
        for item, written in write_group({item: results[item] for item in group}, policy).items():
            outcomes[item].requests = written.purchases
            outcomes[item].productions = written.productions
    return [item for group in groups if not _is_sound(group) for item in group if item.fault is None]


def _is_sound(group: list[Item]) -> bool:
    return all(item.fault is None for item in group)
