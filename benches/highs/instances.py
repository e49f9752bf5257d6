"""Seeded lot-sizing instances. Row 0 is the supplier, row s holds stage s's stock, and a column is a period."""

import math
import random
from dataclasses import dataclass, field
from enum import Enum, auto

from gridflow import Grid, Kind

Vertex = tuple[int, int]


class Capacities(Enum):
    """Which orders are limited."""

    NONE = auto()
    FIRST_STAGE = auto()
    EACH_STAGE = auto()
    EACH_PERIOD = auto()


@dataclass(frozen=True)
class Family:
    """A sort of instance."""

    stages: int
    periods: int
    capacities: Capacities = Capacities.NONE
    limited_storage: bool = False
    backlog: bool = False
    discounts: bool = False
    staggered_supply: bool = False
    demand_at_every_stage: bool = False


FAMILIES = {
    "single": Family(1, 365),
    "single-capacity": Family(1, 104, Capacities.FIRST_STAGE),
    "single-varying": Family(1, 104, Capacities.EACH_PERIOD),
    "single-storage": Family(1, 104, Capacities.FIRST_STAGE, limited_storage=True),
    "single-backlog": Family(1, 104, Capacities.FIRST_STAGE, backlog=True),
    "single-tiers": Family(1, 52, Capacities.FIRST_STAGE, discounts=True),
    "serial": Family(5, 52),
    "serial-deliveries": Family(3, 52, staggered_supply=True),
    "serial-demands": Family(3, 52, demand_at_every_stage=True),
    "serial-backlog": Family(3, 52, backlog=True),
    "serial-tiers": Family(3, 24, discounts=True),
    "serial-plant-capacity": Family(3, 52, Capacities.FIRST_STAGE),
    "serial-capacities": Family(3, 36, Capacities.EACH_STAGE),
    "serial-hard": Family(3, 24, Capacities.EACH_PERIOD, limited_storage=True, demand_at_every_stage=True),
}


@dataclass(frozen=True)
class Link:
    """An open arc. Each unit costs the price of its tier: `price` at first, and then the (start, price) `discounts`."""

    tail: Vertex
    head: Vertex
    price: float
    setup: float = 0
    capacity: float = math.inf
    discounts: list[tuple[int, float]] = field(default_factory=list)


@dataclass(frozen=True)
class Instance:
    supplies: list[list[int]]
    links: list[Link]

    def to_grid(self) -> Grid:
        grid = Grid(self.supplies)
        for link in self.links:
            kind = (
                Kind.DOWN if link.head[0] > link.tail[0] else Kind.FORWARD if link.head > link.tail else Kind.BACKWARD
            )
            arc = (kind, *min(link.tail, link.head))
            grid.set_bounds(*arc, capacity=link.capacity)
            if link.discounts:
                grid.set_tiered_cost(*arc, [(0, link.price), *link.discounts], setup=link.setup)
            else:
                grid.set_linear_cost(*arc, setup=link.setup, unit=link.price)
        return grid


def generate(name: str, seed: str) -> Instance:
    family = FAMILIES[name]
    rng = random.Random(f"{name}/{seed}")
    supplies = _supplies(family, rng)
    waiting = 0.1 if family.staggered_supply else 0
    links = [Link((0, period - 1), (0, period), waiting) for period in range(1, family.periods)]
    for stage in range(1, family.stages + 1):
        links += _orders(family, stage, rng) + _stocks(family, stage, rng)
    return Instance(supplies, links)


def _supplies(family: Family, rng: random.Random) -> list[list[int]]:
    """One period in ten has no demand. Staggered supply comes up to 12 periods before it is needed."""
    rows = [[0] * family.periods for _ in range(family.stages + 1)]
    for stage, row in enumerate(rows):
        is_last = stage == family.stages
        if is_last or (stage and family.demand_at_every_stage):
            for period in range(family.periods):
                if rng.random() >= 0.1:
                    row[period] = -rng.randint(1, 200 if is_last else 80)
    for period in range(family.periods):
        arrival = max(period - rng.randint(0, 12), 0) if family.staggered_supply else 0
        rows[0][arrival] -= sum(row[period] for row in rows[1:])
    return rows


def _orders(family: Family, stage: int, rng: random.Random) -> list[Link]:
    usual = 300 + 80 * (family.stages - 1) * family.demand_at_every_stage
    steady = usual + rng.randint(0, 150)
    usual_setup = rng.randint(300, 900)
    is_steady = family.capacities == Capacities.EACH_STAGE or (family.capacities, stage) == (Capacities.FIRST_STAGE, 1)
    links = []
    for period in range(family.periods):
        price = rng.randint(80, 120) / 10
        setup = round(usual_setup * rng.uniform(0.8, 1.2))
        capacity = steady if is_steady else math.inf
        if family.capacities == Capacities.EACH_PERIOD:
            capacity = usual + rng.randint(-60, 150)
        discounts = [(start, round(price * share, 2)) for start, share in ((150, 0.9), (280, 0.75)) if family.discounts]
        links.append(Link((stage - 1, period), (stage, period), price, setup, capacity, discounts))
    return links


def _stocks(family: Family, stage: int, rng: random.Random) -> list[Link]:
    """Holding costs more at each stage, and backlog three times as much as holding."""
    links = []
    for period in range(1, family.periods):
        earlier, later = (stage, period - 1), (stage, period)
        price = round(0.3 * stage + 0.3 * rng.random(), 2)
        links.append(
            Link(earlier, later, price, capacity=rng.randint(200, 600) if family.limited_storage else math.inf)
        )
        if family.backlog and stage == family.stages:
            links.append(Link(later, earlier, round(3 * price, 2)))
    return links
