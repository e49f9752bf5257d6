"""Finds what held up a network's late demand: a lead time, a capacity, a resource, or a component's own obstacle.

An obstacle is whatever keeps the smallest further order from arriving in time, while all other orders stay as they are.
"""

import bisect
import enum
import functools
import math
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from .._library.enums import ExceptionKind
from .._model.network_snapshot import NetworkItem, NetworkSnapshot, name_text
from .._model.schedule import NetworkException, Schedule, StockException

# A resource counts as full if less than this share of its capacity is left, since lots seldom fill it exactly.
LEAST_ROOM = 0.05
# Components are followed down through at most this many levels.
DEEPEST_LEVEL = 100
# A quantity may miss a limit by this much through rounding alone.
TOLERANCE = 1e-6
# The sentence on a run of late demand gives at most this many of its obstacles.
MOST_OBSTACLES = 3
NO_OBSTACLE = "no one cause was found, and a longer search may avoid it"


class Limit(enum.Enum):
    """The kinds of limit that hold an order up."""

    LEAD_TIME = enum.auto()
    CAPACITY = enum.auto()
    RESOURCE = enum.auto()


class Obstacle(NamedTuple):
    """The limit that keeps more of an item from arriving."""

    path: tuple[int, ...]
    """The item, then each component that it waits for. The last of them is the one that meets the limit."""
    limit: Limit
    period: int
    """The period of the release that meets the limit. For a lead time, it is the first period of any arrival."""
    resource: int | None = None

    def culprit(self) -> tuple[tuple[int, ...], Limit, int | None]:
        """Returns a key that is equal for obstacles which differ only in their period or in their path's middle."""
        return self.path[-1:] if self.resource is None else (), self.limit, self.resource


class Causes:
    """Traces obstacles through one network's orders, with the stock and the loads that they lead to."""

    def __init__(
        self,
        network: NetworkSnapshot,
        orders: list[list[list[float]]],
        stock: list[list[float]],
        loads: list[list[float]],
    ) -> None:
        """`orders` are by item, row and period, `stock` by item and period, and `loads` by resource and period."""
        self._network = network
        self._orders = orders
        self._stock = stock
        self._loads = loads
        self._known: dict[tuple[int, int], Obstacle | None] = {}
        self._arrivals = functools.cache(lambda item, row: network.items[item].plan.arrival_periods(row))
        self._values = functools.cache(lambda item, *field: network.items[item].plan.values(*field))
        self.held_up: dict[tuple[Hashable, int], float] = {}
        """Of the late demand that was explained, what each resource causes in each period in which it is full."""

    @classmethod
    def of_lone_item(cls, name: Hashable, schedule: Schedule) -> "Causes":
        """Returns the causes in a plan of one stage, as item 0 of a network that has no other."""
        plan = schedule.snapshot
        item = NetworkItem(name, plan, [[]] * plan.rows, [[]] * plan.rows)
        return cls(NetworkSnapshot(plan.periods, plan.labels, [item], []), [schedule.orders], schedule.stock[:1], [])

    def explained(self, item: int, miss: StockException) -> NetworkException:
        """Returns an item's exception. One of late demand gets its cause, and its obstacles in the order of time."""
        fields: dict[str, Any] = {**vars(miss), "stage": 0, "item": self._network.items[item].name, "cause": None}
        if miss.kind != ExceptionKind.LATE_DEMAND:
            return NetworkException(**fields)

        first_obstacles: dict[object, Obstacle] = {}
        counts: Counter[object] = Counter()
        for period in range(miss.first_period, miss.last_period + 1):
            if obstacle := self._obstacle(item, period):
                first_obstacles.setdefault(obstacle.culprit(), obstacle)
                counts[obstacle.culprit()] += 1
                if obstacle.resource is not None:
                    place = self._name_of(obstacle), obstacle.period
                    self.held_up[place] = self.held_up.get(place, 0.0) - self._stock[item][period]
        longest = [culprit for culprit, _ in counts.most_common(MOST_OBSTACLES)]
        clauses = [self._words(obstacle) for culprit, obstacle in first_obstacles.items() if culprit in longest]
        fields["sentence"] += f"; {'; later, '.join(clauses) or NO_OBSTACLE}"
        fields["cause"] = self._name_of(first_obstacles[longest[0]]) if longest else None
        return NetworkException(**fields)

    def _name_of(self, obstacle: Obstacle) -> Hashable:
        """Returns the resource or the component that is an obstacle, or None if it is the item's own limit."""
        if obstacle.resource is not None:
            return self._network.resources[obstacle.resource].name
        return self._network.items[obstacle.path[-1]].name if len(obstacle.path) > 1 else None

    def _obstacle(self, item: int, period: int, level: int = 0) -> Obstacle | None:
        """Returns what keeps more of an item from being there in a period, or None if nothing is found to."""
        if (item, period) not in self._known and level <= DEEPEST_LEVEL:
            rows = range(len(self._orders[item]))
            found = [self._of_row(item, row, period, level) for row in rows]
            obstacles = [obstacle for obstacle in found if obstacle]
            # Every supplier must be held up. One that is merely too slow says less than one that could deliver.
            obstacles.sort(key=lambda obstacle: (obstacle.limit == Limit.LEAD_TIME, obstacle.period))
            self._known[item, period] = obstacles[0] if len(obstacles) == len(found) else None
        return self._known.get((item, period))

    def _words(self, obstacle: Obstacle) -> str:
        """Returns a clause such as "it waits for Leg, and Saw has no capacity left in period 3"."""
        network = self._network
        _, *components = (str(network.items[item].plan.item) for item in obstacle.path)
        if obstacle.period < network.periods:
            period = f"period {network.horizon().period_text(obstacle.period)}"
        else:
            period = "the horizon's end"
        if obstacle.resource is not None:
            full = f"{name_text(network.resources[obstacle.resource].name)} has no capacity left in {period}"
            limit = f", and {full}" if components else full
        elif obstacle.limit == Limit.LEAD_TIME:
            limit = f"{', of which ' if components else ''}no order can arrive before {period}"
        else:
            limit = f"{', whose' if components else 'its'} capacity allows no further order in {period}"
        return (f"it waits for {', which waits for '.join(components)}" if components else "") + limit

    def _of_row(self, item: int, row: int, period: int, level: int) -> Obstacle | None:
        """Returns what holds up the last order to one supplier that would arrive by a period."""
        arrivals = self._arrivals(item, row)
        in_time = range(bisect.bisect_right(arrivals, period))
        if not in_time:
            return Obstacle((item,), Limit.LEAD_TIME, arrivals[0])
        capacities = self._values(item, row, "capacity", math.inf)
        release = next((release for release in reversed(in_time) if capacities[release] > 0), in_time[-1])
        ordered = self._orders[item][row][release]
        more = self._values(item, row, "order_multiple")[release] or 1
        more = more if ordered else max(more, self._values(item, row, "minimum_order")[release])

        # A component that is lacking at this release is lacking at every earlier one too, so it comes first.
        if waiting := self._first(self._of_components(item, row, range(release, release + 1), more, level)):
            return waiting
        if ordered + more > capacities[release] + TOLERANCE:
            return Obstacle((item,), Limit.CAPACITY, release)
        for resource, setup, unit in self._network.items[item].loads[row]:
            limit = self._network.resources[resource].hard_limit(release)
            further_load = unit * more + (0 if ordered else setup)
            room = limit - self._loads[resource][release]
            if further_load and room < max(further_load - TOLERANCE, LEAST_ROOM * limit):
                return Obstacle((item,), Limit.RESOURCE, release, resource)
        return self._first(self._of_components(item, row, range(release + 1, self._network.periods), more, level))

    def _of_components(self, item: int, row: int, periods: range, more: float, level: int) -> Iterator[Obstacle]:
        """Yields the obstacle of each component whose stock, in one of these periods, is too low for `more` units."""
        for component, quantity in self._network.items[item].usages[row]:
            stock = self._stock[component]
            short = next((period for period in periods if stock[period] < quantity * more - TOLERANCE), None)
            if short is not None and (obstacle := self._obstacle(component, short, level + 1)):
                yield obstacle._replace(path=(item, *obstacle.path))

    @staticmethod
    def _first(obstacles: Iterator[Obstacle]) -> Obstacle | None:
        """Returns the surest obstacle. No other orders could remove a lead time, and the longest one binds."""
        return max(obstacles, key=lambda obstacle: (obstacle.limit == Limit.LEAD_TIME, obstacle.period), default=None)
