"""Finds links whose numbers suggest a wrong unit, or a missing value. The network is planned with them as they are."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ..._model.network_snapshot import NetworkSnapshot
from ..._text import amount, number
from ..cells import shown
from ..codes import Code
from ..doubts import has_price, least, most, smallest_order
from ..items import Item
from .linker import ItemLinks
from .resources import Resource

# A quantity is doubted if so much of the component costs this many times more to hold than the parent does.
MOST_TIMES_HOLDING = 50
# Times are doubted if one order, or the whole demand, takes this many times a machine's hours.
MOST_TIMES_HOURS = 4
IN_MINUTES = "times count in hours, unless a heading such as 'unit_time (min)' says otherwise"


def doubt_item(item: Item, links: ItemLinks, members: Mapping[Code, Item]) -> Iterator[str]:
    """Yields the doubts on one item's links. `members` are all the items of the network."""
    holding_cost = most(item.stock_fields.get("holding_cost", 0))
    for usage in links.usages if holding_cost else ():
        component = members[usage.component].stock_fields if usage.component in members else {}
        times = usage.quantity * least(component.get("holding_cost", 0)) / holding_cost
        if usage.supplier is None and times > MOST_TIMES_HOLDING:
            fault = (
                f"{number(usage.quantity)} of '{usage.component}' cost {times:,.0f} times as much to hold as the item"
            )
            yield f"{usage.place}: {fault}; check the unit of that quantity, and both holding costs"

    for name, machine, setup, unit, place in links.operations:
        hours = setup + unit * (smallest_order(item.suppliers[None]) or 0)
        longest = min(max(machine.most_hours()), MOST_TIMES_HOURS * max(machine.hours))
        if hours > longest > 0:
            fault = f"the smallest order takes {amount(hours)} hours, but '{name}' has {amount(max(machine.hours))}"
            yield f"{place}: {fault} in a period, and an order must fit into one; {IN_MINUTES}"

    for supplier, terms in links.terms.items():
        if terms.truck_size and not item.volume:
            yield f"it has no volume, so it takes no room in the trucks of {shown(supplier)} ({terms.place}); give one"
        elif item.volume > terms.truck_size > 0:
            fault = f"its volume of {number(item.volume)} is more than a truck of {shown(supplier)} holds"
            yield f"{fault} ({terms.place}); give the volume and the truck_size in one unit"
        if terms.minimum_value and not has_price(item.suppliers[supplier]):
            fault = f"it has no price, so it adds nothing to the minimum value of {shown(supplier)} ({terms.place})"
            yield f"{fault}; give its unit_cost"


def doubt_machines(network: NetworkSnapshot) -> Iterator[str]:
    """Yields a note on each machine that has far fewer hours than the demand needs, even with no setups."""
    needs: dict[int, float] = defaultdict(float)
    hours: dict[int, float] = defaultdict(float)
    for position in (position for level in network.levels() for position in level):
        _, plan, usages, loads = network.items[position]
        supply = plan.values(0, "opening_stock")[0] + sum(plan.values(0, "receipts"))
        # An item with several suppliers may get all that it needs from another.
        need = max(0.0, needs[position] + sum(plan.values(0, "demand")) - supply) if plan.rows == 1 else 0.0
        for component, quantity in usages[0]:
            needs[component] += quantity * need
        for resource, _, unit in loads[0]:
            hours[resource] += unit * need
    for resource, needed in hours.items():
        name, fields = network.resources[resource]
        available = math.fsum(fields["capacity"])
        if isinstance(name, Resource) and name.kind == "machine" and needed > MOST_TIMES_HOURS * available > 0:
            fault = f"the demand needs {needed:,.0f} hours of it, but it has {amount(available)}"
            yield f"{name}: {fault}; check the routings and its hours, since {IN_MINUTES}"
