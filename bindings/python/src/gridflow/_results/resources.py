"""Defines the use of a network's resources, and finds the bottleneck among them."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from .. import _text
from .._model.network_snapshot import name_text
from .causes import TOLERANCE

Name = TypeVar("Name", bound=Hashable)

# A resource is a bottleneck only in a period in which its load is at least this share of its capacity.
NEARLY_FULL = 0.9


@dataclass(frozen=True)
class ResourceUse:
    """The use of one resource. Each attribute has a value for each period."""

    load: list[float]
    capacity: list[float]
    overtime: list[float]
    """The load that is over the capacity."""
    vehicles: list[int]
    """The number of vehicles that are started, which is 0 if the resource has no vehicle size."""
    setup_costs: list[float]
    vehicle_costs: list[float]
    overtime_costs: list[float]
    prices: list[float]
    """An estimate of what one more unit of capacity would save."""

    @property
    def cost(self) -> float:
        """The resource's whole cost."""
        return math.fsum([*self.setup_costs, *self.vehicle_costs, *self.overtime_costs])

    def share(self, period: int) -> float:
        """Returns a period's load as a share of its capacity. Any load on a capacity of 0 is an infinite share."""
        load = self.load[period]
        return load / self.capacity[period] if self.capacity[period] else math.inf if load else 0.0


@dataclass(frozen=True)
class Bottleneck:
    """The resource and the period in which more capacity would help the most."""

    resource: Any
    period: int
    """The period's position, counted from 0."""
    sentence: str

    def __str__(self) -> str:
        return self.sentence


def vehicles_for(load: float, size: float) -> int:
    """Returns the number of vehicles that a load starts. An excess from rounding alone starts none."""
    return max(0, math.ceil((load - TOLERANCE) / size))


def by_busyness(uses: Mapping[Name, ResourceUse], bottleneck: Bottleneck | None) -> list[Name]:
    """Returns the resources that have a capacity: the bottleneck, and then the others by their whole share of load."""

    def busyness(name: Name) -> tuple[bool, float]:
        capacity = sum(value for value in uses[name].capacity if value < math.inf)
        is_bottleneck = bottleneck is not None and bottleneck.resource == name
        return is_bottleneck, sum(uses[name].load) / capacity if capacity else math.inf

    return sorted((name for name, use in uses.items() if has_capacity(use)), key=busyness, reverse=True)


def has_capacity(use: ResourceUse) -> bool:
    return min(use.capacity) < math.inf


def bottleneck_of(
    uses: Mapping[Any, ResourceUse], held_up: Mapping[tuple[Hashable, int], float], periods: list[str], unit: str = ""
) -> Bottleneck | None:
    """Returns the bottleneck, or None if no resource is ever nearly full.

    `held_up` is the late demand that each resource causes in each period. The bottleneck holds up the most. If none
    holds up any, it has the dearest overtime, or else the highest price, or else the highest share of load.
    """

    def pressure(place: tuple[Hashable, int]) -> tuple[float, ...]:
        name, period = place
        use = uses[name]
        return held_up.get(place, 0.0), use.overtime_costs[period], use.prices[period], use.share(period)

    places = ((name, period) for name, use in uses.items() if has_capacity(use) for period in range(len(periods)))
    tight = [(name, at) for name, at in places if (name, at) in held_up or uses[name].share(at) >= NEARLY_FULL]
    if not tight:
        return None
    name, period = place = max(tight, key=pressure)
    use = uses[name]
    load = f"a load of {_text.amount(use.load[period])}{unit} on a capacity of {_text.amount(use.capacity[period])}"
    if place in held_up:
        effect = ", where it holds up the most demand"
    elif use.overtime_costs[period]:
        effect = f", and overtime that costs {_text.cost(use.overtime_costs[period])}"
    else:
        effect = ""
    return Bottleneck(name, period, f"{name_text(name)} in period {periods[period]}, with {load}{effect}")
