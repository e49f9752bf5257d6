"""Finds the items that must be planned together, and states them as a gridflow network."""

from collections import defaultdict

import gridflow

from .items import Item, Record
from .plans import make_plan
from .policy import Policy


def groups_of(items: list[Item], policy: Policy) -> list[list[Item]]:
    """Splits the items into groups that share no component and no supplier's order."""
    neighbours: dict[Item, list[Item]] = defaultdict(list)
    first_item_of: dict[Record, Item] = {}
    for item in items:
        partners = [first_item_of.setdefault(party, item) for party in _sharing_parties(item, policy)]
        for other in [*item.components, *partners]:
            neighbours[item].append(other)
            neighbours[other].append(item)

    groups = []
    seen = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            groups.append(_grow([item], neighbours, seen))
    return groups


def stands_alone(group: list[Item], policy: Policy) -> bool:
    """Whether the group is one item, whose plan states all of its costs and rules."""
    return len(group) == 1 and not _sharing_parties(group[0], policy)


def make_network(items: list[Item], policy: Policy) -> gridflow.Network:
    """The items must have the same days. Each item is its own name, and a supplier's order is named by its party."""
    network = gridflow.Network(index=items[0].days, best_effort=True, lookahead=policy.lookahead)
    for item in items:
        network.add_item(item, make_plan(item, policy))
    for party in dict.fromkeys(party for item in items for party in _sharing_parties(item, policy)):
        network.add_resource(party, setup_cost=policy.shared_order_cost, minimum_order=policy.least_order_value(party))

    for item in items:
        for row, source in enumerate(item.sources):
            if policy.least_order_value(source.party) > 0:
                # A load has one price for all quantities. At the lowest, no order is worth less than its load.
                network.set_load(item, source.party, unit=source.lowest_price, supplier=row)
            elif policy.shares_orders(source.party):
                network.set_load(item, source.party, supplier=row)
        for component, quantity in item.components.items():
            network.set_usage(item, component, quantity, supplier=len(item.sources))
    return network


def _sharing_parties(item: Item, policy: Policy) -> list[Record]:
    return [source.party for source in item.sources if policy.shares_orders(source.party)]


def _grow(group: list[Item], neighbours: dict[Item, list[Item]], seen: set[Item]) -> list[Item]:
    """Adds all items that can be reached from the group. The loop also visits the items that it appends."""
    for item in group:
        for other in neighbours[item]:
            if other not in seen:
                seen.add(other)
                group.append(other)
    return group
