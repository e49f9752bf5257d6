"""Holds what results and messages need to know of a network: its names, items, links and resources."""

import graphlib
import math
import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from .._input.containers import Labels
from . import messages
from .snapshot import PlanSnapshot

# This pattern finds the words with which the library's messages name an item, one of its rows, or a resource.
MEMBERS = re.compile(r"\bitem (?P<item>\d+)(?:, row (?P<row>\d+))?|\bresource (?P<resource>\d+)")


class Usage(NamedTuple):
    """The quantity of a component that each unit of an order takes."""

    component: int
    quantity: float


class Load(NamedTuple):
    """The load that an order puts on a resource: `setup`, and `unit` for each unit."""

    resource: int
    setup: float
    unit: float


class NetworkItem(NamedTuple):
    """One item of a network, with the usages and the loads of each of its rows."""

    name: Hashable
    plan: PlanSnapshot
    usages: list[list[Usage]]
    loads: list[list[Load]]


class NetworkResource(NamedTuple):
    """One resource of a network, with the value of each of its fields in each period."""

    name: Hashable
    fields: dict[str, list[float]]

    def hard_limit(self, period: int) -> float:
        """Returns the load that may not be exceeded in a period, which is infinite where overtime is allowed."""
        return self.fields["capacity"][period] if self.fields["overtime_cost"][period] == math.inf else math.inf


class NetworkSnapshot(NamedTuple):
    """A network at one moment, as plain data. Links name items and resources by their positions."""

    periods: int
    labels: Labels | None
    items: Sequence[NetworkItem]
    resources: Sequence[NetworkResource]

    def horizon(self) -> PlanSnapshot:
        """Returns the snapshot of a plan that has only the network's periods, for naming those."""
        return horizon_of(self.periods, self.labels)

    def reworded(self, message: str) -> str:
        """Puts the network's names and labels into one of the library's messages."""
        plans = [item.plan for item in self.items] if MEMBERS.search(message) else []
        return with_names(messages.sentence(self.horizon(), message), plans, [own.name for own in self.resources])

    def levels(self) -> list[list[int]]:
        """Returns the items in groups, each of which is taken only by items of earlier groups."""
        sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
        for parent, item in enumerate(self.items):
            sorter.add(parent)
            for component in {usage.component for usages in item.usages for usage in usages}:
                sorter.add(component, parent)
        sorter.prepare()
        levels = []
        while level := sorted(sorter.get_ready()):
            levels.append(level)
            sorter.done(*level)
        return levels

    def add_taken(self, item: int, orders: list[list[float]], taken: dict[int, list[float]]) -> None:
        """Adds what one item's orders take of each component, in each period, to `taken`."""
        for usages, quantities in zip(self.items[item].usages, orders, strict=True):
            placed = [(period, quantity) for period, quantity in enumerate(quantities) if quantity] if usages else []
            for component, share in usages:
                sums = taken.setdefault(component, [0.0] * self.periods)
                for period, quantity in placed:
                    sums[period] += share * quantity


def horizon_of(periods: int, labels: Labels | None) -> PlanSnapshot:
    return PlanSnapshot.unnamed(1, periods)._replace(labels=labels)


def name_text(name: Hashable) -> str:
    """Returns the words for an item or a resource. A plain tuple such as ("Bolt", "North") is "Bolt at North"."""
    return " at ".join(map(str, name)) if type(name) is tuple else str(name)


def with_names(message: str, plans: Sequence[PlanSnapshot], resources: Sequence[Hashable]) -> str:
    """Replaces the numbers of items, rows and resources in a message with their names, all in one pass."""

    def member(found: re.Match[str]) -> str:
        if found["resource"]:
            resource = int(found["resource"])
            return name_text(resources[resource]) if resource < len(resources) else found[0]
        if int(found["item"]) >= len(plans):
            return found[0]
        plan = plans[int(found["item"])]
        if not found["row"] or plan.rows == 1:
            return str(plan.item)
        row = int(found["row"])
        supplier = plan.supplier(row) if row < plan.rows else None
        return f"{plan.item}, supplier {supplier}" if supplier else f"{plan.item}, row {row}"

    return MEMBERS.sub(member, message)
