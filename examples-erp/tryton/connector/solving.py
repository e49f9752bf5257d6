"""Solves groups of items within a time budget: the lone items as a catalogue, and each other group as a network."""

import time

import gridflow

from .components import parents_first, with_components
from .faults import cause_of, giving_up_on_fault
from .items import Item
from .networks import make_network, stands_alone
from .plans import make_plan
from .policy import Policy

Results = dict[Item, gridflow.ItemResult]


def solve(groups: list[list[Item]], policy: Policy, budget: float) -> Results:
    """Each item's result. If a network is refused, its items have none, and at least one of them has a fault."""
    deadline = time.monotonic() + budget
    waiting = sum(len(group) for group in groups)

    def time_for(items: list[Item]) -> float:
        """The items' share of the time that is left."""
        return max(deadline - time.monotonic(), 0.0) * len(items) / waiting

    results: Results = {}
    lone_items = [group[0] for group in groups if stands_alone(group, policy)]
    if lone_items:
        results |= _solve_apart(lone_items, policy, time_for(lone_items))
        waiting -= len(lone_items)
    # The small networks go first, since they end by themselves and leave their time to the large ones.
    for group in sorted(groups, key=len):
        if not stands_alone(group, policy):
            results |= _solve_together(group, policy, time_for(group))
            waiting -= len(group)
    return results


def _solve_apart(items: list[Item], policy: Policy, seconds: float) -> Results:
    plans = [make_plan(item, policy) for item in items]
    return dict(zip(items, gridflow.Solver().solve_catalogue(plans, budget=seconds), strict=True))


def _solve_together(items: list[Item], policy: Policy, seconds: float) -> Results:
    try:
        result = gridflow.Solver(time_limit=seconds).solve_network(make_network(items, policy))
    except gridflow.Error as fault:
        _blame(items, policy, cause_of(fault))
        return {}
    return {item: result[item] for item in items}


def _blame(items: list[Item], policy: Policy, cause: str) -> None:
    """Gives up on each item that is refused with only its own components or, if there is none, on all the items."""
    for item in reversed(parents_first(items)):
        family = with_components(item)
        if all(member.fault is None for member in family):
            with giving_up_on_fault(item):
                gridflow.Solver(time_limit=0).solve_network(make_network(family, policy))
    if all(item.fault is None for item in items):
        for item in items:
            item.give_up(cause)
