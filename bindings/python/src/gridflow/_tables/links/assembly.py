"""Prepares linked items for a network, and makes the network once they have their plans."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ..._library.errors import Error
from ..._model.fields import PRICE_LISTS
from ..._model.network import Network
from ..._text import counted
from .. import Fault
from ..catalogue import Catalogue
from ..cells import Cell
from ..codes import Code, Stock, as_stock
from ..doubts import least
from ..items import Item
from . import measures
from .cycles import cycles_among
from .linker import ItemLinks, Linker
from .machines import Machine
from .plausibility import doubt_item, doubt_machines
from .resources import Resource
from .terms import Terms

# A sentence names at most this many items, and counts the rest.
MOST_NAMED = 5


class Assembly:
    """The links of all items. `prepare` comes before their plans are made, and `finish` after."""

    def __init__(self, linker: Linker, items: dict[Code, Item | Fault], codes: Iterable[Code]) -> None:
        """`codes` are those of the `items` that are in the items table."""
        self._linker = linker
        self._items = items
        self._links: dict[Code, ItemLinks] = {}
        self._parents: dict[Code, list[Code]] = defaultdict(list)
        for code in filter(set(codes).__contains__, items):
            item = items[code]
            self._links[code] = linker.links(code, item if isinstance(item, Item) else None)
            for component in self._components(code):
                self._parents[component].append(code)

    def is_component(self, code: Code) -> bool:
        return code in self._parents

    def prepare(self) -> None:
        """Turns the items of each cycle into faults, and gives the others their doubts and the rules of a network."""
        readable = {code: item for code, item in self._items.items() if isinstance(item, Item)}
        for cycle in cycles_among(readable, lambda code: filter(readable.__contains__, self._components(code))):
            self._items.update(dict.fromkeys(cycle, self._fault_of(cycle)))

        fractional = {as_stock(code).item for code, item in readable.items() if _has_fractions(item)}
        usages = (usage for links in self._links.values() for usage in links.usages)
        fractional |= {as_stock(usage.component).item for usage in usages if usage.is_fraction}
        for code, item in readable.items():
            item.doubts += self._links[code].doubts
            if not self._is_linked(code):
                continue
            is_counted = measures.is_counted(self._linker.stocks.unit_of(code))
            if is_counted or (is_counted is None and as_stock(code).item not in fractional):
                for fields in item.suppliers.values():
                    fields.setdefault("order_multiple", 1.0)
            if self.is_component(code) and item.stock_fields.pop("backlog_cost", None) is not None:
                fault = "its backlog_cost was left out, since other orders take it, and can take only what is there"
                item.doubts.append(f"{fault}; leave the cell blank")

    def finish(self, catalogue: Catalogue, *, best_effort: bool) -> None:
        """Gives the catalogue a network of its linked items that have plans, and names what depends on the others."""
        self._name_dependents(catalogue)
        members = {code: item for code, item in self._items.items() if isinstance(item, Item)}
        members = {code: item for code, item in members.items() if code in catalogue.plans and self._is_linked(code)}
        catalogue.table_notes += self._linker.notes()
        if not members:
            return
        lookaheads = {catalogue.plans[code].lookahead for code in members}
        if len(lookaheads) > 1:
            fault = "the items that are planned together have different lookaheads, and all got the longest"
            catalogue.table_notes.append(f"{fault}, of {counted(max(lookaheads), 'period')}; give them one")

        network = Network(index=catalogue.periods, best_effort=best_effort, lookahead=max(lookaheads))
        for code in members:
            network.add_item(code, catalogue.plans[code])
        for code, item in members.items():
            links = self._links[code]
            doubts = [
                *self._link(network, code, item, members),
                *doubt_item(item, links, members),
            ]
            if doubts:
                catalogue.add_doubts(code, doubts)
        catalogue.table_notes += doubt_machines(network._snapshot())
        catalogue.network = network

    def _components(self, code: Code) -> list[Code]:
        return list(dict.fromkeys(usage.component for usage in self._links[code].usages))

    def _is_linked(self, code: Code) -> bool:
        links = self._links[code]
        return bool(links.usages or links.operations or links.terms or self.is_component(code))

    def _fault_of(self, cycle: list[Code]) -> Fault:
        steps = []
        for parent, component in list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))[: 2 * MOST_NAMED]:
            usage = next(usage for usage in self._links[parent].usages if usage.component == component)
            steps.append(f"takes {component} ({usage.place})")
        rest = f", and so on through {len(cycle):,} items" if len(cycle) > len(steps) else ""
        return Fault(f"it is in a cycle: {cycle[0]} {', which '.join(steps)}{rest}; delete the line that is wrong")

    def _name_dependents(self, catalogue: Catalogue) -> None:
        """Adds to each fault the items that depend on the lost item, and gives each of those a doubt."""
        for code in filter(self._links.__contains__, catalogue.faults):
            parents = [parent for parent in self._parents.get(code, ()) if parent in catalogue.plans]
            components = [component for component in self._components(code) if component in catalogue.plans]
            if parents:
                catalogue.faults[code] += f". The orders of {_listed(parents)} take it, and assume that it is at hand"
            if components:
                catalogue.faults[code] += f". Its need is missing from the orders of {_listed(components)}"
            for parent in parents:
                catalogue.add_doubts(
                    parent, [f"it takes '{code}', which is not planned, and was assumed to be at hand"]
                )
            for component in components:
                catalogue.add_doubts(component, [f"its orders lack the need of '{code}', which is not planned"])

    def _link(self, network: Network, code: Code, item: Item, members: dict[Code, Item]) -> list[str]:
        """States an item's usages and loads, and returns a doubt for any that the network refuses."""
        links = self._links[code]
        rows = {supplier: row for row, supplier in enumerate(item.suppliers)}
        quantities: dict[tuple[int, Code], float] = defaultdict(float)
        for usage in links.usages:
            if usage.component in members:
                quantities[rows[usage.supplier], usage.component] += usage.quantity
        loads: dict[tuple[int, Resource], tuple[float, float]] = {}
        for name, machine, setup, unit, _ in links.operations:
            for resource in _machine_resources(network, name, machine):
                earlier_setup, earlier_unit = loads.get((rows[None], resource), (0.0, 0.0))
                loads[rows[None], resource] = earlier_setup + setup, earlier_unit + unit
        for supplier, terms in links.terms.items():
            for resource in _order_resources(network, terms, as_stock(code).location):
                is_value = resource.kind == "order" and terms.minimum_value
                loads[rows[supplier], resource] = (
                    0.0,
                    _lowest_price(item.suppliers[supplier]) if is_value else item.volume,
                )

        try:
            for (row, component), quantity in quantities.items():
                network.set_usage(code, component, quantity, supplier=row)
            for (row, resource), (setup, unit) in loads.items():
                network.set_load(code, resource, setup=setup, unit=unit, supplier=row)
        except Error as error:
            return [f"{error}, so that link and its further ones were left out"]
        return []


def _has_fractions(item: Item) -> bool:
    """Whether an item's demand or minimum orders show that it is measured, and not counted."""
    minimums = (fields.get("minimum_order", 0.0) for fields in item.suppliers.values())
    series = (
        values if isinstance(values, list) else [values] for values in (item.stock_fields.get("demand", []), *minimums)
    )
    return not all(all(map(float.is_integer, values)) for values in series)


def _lowest_price(fields: dict[str, Any]) -> float:
    """Returns the least that a unit from one supplier can cost, which is what counts towards a minimum value."""
    listed = sum(min(price for _, price in fields[name]) for name in PRICE_LISTS if name in fields)
    return float(least(fields.get("unit_cost", 0.0)) + listed)


def _machine_resources(network: Network, name: Stock, machine: Machine) -> list[Resource]:
    """Returns the resources of a machine, and adds them to the network at their first use."""
    resources = [Resource("machine", *name)]
    is_limited = any(0 < hours < math.inf for hours in machine.overtime_hours)
    if is_limited:
        resources.append(Resource("overtime limit", *name))
    if resources[0] not in network._resources:
        network.add_resource(resources[0], capacity=machine.hours, overtime_cost=machine.overtime_cost)
        if is_limited:
            network.add_resource(resources[1], capacity=machine.most_hours())
    return resources


def _order_resources(network: Network, terms: Terms, location: Cell) -> list[Resource]:
    """Returns the resources of the orders to a supplier for a location, and adds them at their first use."""
    order = Resource("order", terms.supplier, location)
    trucks = order._replace(kind="trucks") if terms.minimum_value and terms.truck_size else order
    if order not in network._resources:
        network.add_resource(order, setup_cost=terms.order_cost, minimum_order=terms.minimum_value)
        if trucks != order:
            network.add_resource(trucks)
        if terms.truck_size:
            network.set_resource(trucks, vehicle_size=terms.truck_size, vehicle_cost=terms.truck_cost)
    return list(dict.fromkeys([order, trucks]))


def _listed(codes: list[Code]) -> str:
    """Lists items in quotes, which keep alike sentences alike."""
    named = ", ".join(f"'{code}'" for code in codes[:MOST_NAMED])
    return named + (f" and {len(codes) - MOST_NAMED:,} more" if len(codes) > MOST_NAMED else "")
