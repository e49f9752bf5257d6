"""Seeded networks, with no lead times and no opening stock. Every item comes before its components.

The costs leave out the prices that all orders pay alike, because those would make every gap look smaller.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

PERIODS = 18
# Economic orders would fill this share of a machine's capacity.
UTILISATION = 0.9


class Load(NamedTuple):
    setup: float
    unit: float


@dataclass
class Item:
    """`usages` gives the quantity that a unit takes of each component, by the component's number."""

    demand: list[float]
    holding_cost: float
    setup_cost: float = 0
    usages: dict[int, float] = field(default_factory=dict)


@dataclass
class Resource:
    """`loads` gives the load of each item that uses the resource, by the item's number."""

    loads: dict[int, Load]
    capacity: float = math.inf
    overtime_cost: float = math.inf
    minimum_order: float = 0
    setup_cost: float = 0
    vehicle_size: float = math.inf
    vehicle_cost: float = 0


@dataclass
class Instance:
    items: list[Item]
    resources: list[Resource] = field(default_factory=list)

    def echelon_demands(self) -> list[list[float]]:
        """Returns each item's demand in each period, with what the demand for its parents takes of it."""
        demands = [list(item.demand) for item in self.items]
        for item, demand in zip(self.items, demands, strict=True):
            for component, quantity in item.usages.items():
                for period in range(PERIODS):
                    demands[component][period] += quantity * demand[period]
        return demands


def _item_for_sale(rng: random.Random, holding_cost: float, first_sale: int = 0) -> Item:
    level = rng.uniform(20, 150)
    sells = [period >= first_sale and rng.random() > 0.08 for period in range(PERIODS)]
    return Item([round(level * rng.uniform(0.5, 1.5)) if is_sold else 0 for is_sold in sells], holding_cost)


def _with_setup_costs(rng: random.Random, items: list[Item]) -> Instance:
    """Gives each item the setup cost at which an economic order lasts for a few periods."""
    instance = Instance(items)
    for item, demand in zip(items, instance.echelon_demands(), strict=True):
        item.setup_cost = round(item.holding_cost * fmean(demand) * rng.uniform(1.5, 4.5) ** 2 / 2)
    return instance


def _machine(rng: random.Random, instance: Instance, numbers: range) -> Resource:
    demands = instance.echelon_demands()
    loads = {}
    hours = 0.0
    for number in numbers:
        item = instance.items[number]
        need = fmean(demands[number])
        load = Load(round(rng.uniform(1, 4), 1), round(rng.uniform(2, 8) / need, 4))
        cover = math.sqrt(2 * item.setup_cost / (item.holding_cost * need))
        hours += load.setup / cover + load.unit * need
        loads[number] = load
    return Resource(loads, capacity=math.ceil(hours / UTILISATION))


def _shops(rng: random.Random) -> Instance:
    shops = [_item_for_sale(rng, rng.uniform(0.5, 1)) for _ in range(30)]
    for shop in shops:
        shop.usages[len(shops)] = 1
    return _with_setup_costs(rng, [*shops, Item([0] * PERIODS, holding_cost=0.4)])


def _buyer(rng: random.Random) -> Instance:
    prices = [round(rng.uniform(5, 60), 2) for _ in range(20)]
    instance = _with_setup_costs(rng, [_item_for_sale(rng, price / 200) for price in prices])
    line_costs = sum(item.setup_cost for item in instance.items)
    order = Resource({number: Load(0, price) for number, price in enumerate(prices)})
    trucks = Resource({number: Load(0, round(rng.uniform(0.05, 0.6), 2)) for number in range(len(prices))})

    def mean_load(resource: Resource) -> float:
        return sum(load.unit * fmean(instance.items[number].demand) for number, load in resource.loads.items())

    order.setup_cost = round(line_costs * rng.uniform(0.2, 0.5))
    order.minimum_order = round(mean_load(order) * rng.uniform(1.2, 2.2))
    trucks.vehicle_size = round(mean_load(trucks) * rng.uniform(1, 2))
    trucks.vehicle_cost = round(line_costs * rng.uniform(0.15, 0.3))
    instance.resources = [order, trucks]
    return instance


def _one_machine(rng: random.Random) -> Instance:
    # The items' sales begin in turn, since the machine cannot set up for all of them in one period.
    items = [_item_for_sale(rng, rng.uniform(0.2, 1), first_sale=number % 4) for number in range(20)]
    instance = _with_setup_costs(rng, items)
    instance.resources = [_machine(rng, instance, range(len(items)))]
    return instance


def _factory(rng: random.Random) -> Instance:
    products = range(6)
    assemblies = range(6, 14)
    parts = range(14, 24)
    items = [_item_for_sale(rng, 0, first_sale=1 + number % 3) for number in products]
    items += [Item([0] * PERIODS, 0) for _ in (*assemblies, *parts)]
    for parents, components in ((products, assemblies), (assemblies, parts)):
        for component in components:
            for parent in (parents[component % len(parents)], rng.choice(parents)):
                items[parent].usages[component] = rng.choice([1, 1, 2])
    for item in reversed(items):
        material = sum(quantity * items[component].holding_cost for component, quantity in item.usages.items())
        item.holding_cost = material * rng.uniform(1.1, 1.5) + rng.uniform(0.05, 0.2)

    instance = _with_setup_costs(rng, items)
    for level in (products, assemblies, parts):
        machine = _machine(rng, instance, level)
        machine.overtime_cost = round(2 * sum(items[number].setup_cost for number in level) / machine.capacity)
        instance.resources.append(machine)
    return instance


FAMILIES: dict[str, Callable[[random.Random], Instance]] = {
    "shops": _shops,
    "buyer": _buyer,
    "one-machine": _one_machine,
    "factory": _factory,
}


def generate(family: str, seed: str) -> Instance:
    return FAMILIES[family](random.Random(f"{family} {seed}"))
