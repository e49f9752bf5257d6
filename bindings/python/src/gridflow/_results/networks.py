"""Defines the result of solving or pricing a network. It is plain data, which can be pickled."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

from .. import _text
from .._input import frames
from .._library.enums import Rule, Status
from .._model.network_snapshot import NetworkSnapshot, name_text
from .._model.schedule import StockException
from .._text import Column
from .classes import Figure, ItemResult, Statistics, _BoundedOutcome
from .resources import Bottleneck, ResourceUse, bottleneck_of, by_busyness

# A printed result has a column for at most this many rows of orders, and lists at most this many exceptions.
MOST_SHOWN = 10


@dataclass(frozen=True)
class NetworkException(StockException):
    """A run of periods in which an item of a network misses one kind of limit. This is data, never raised."""

    item: Any
    cause: Any
    """For late demand, the name of the component or the resource that held it up the longest, or else None."""


@dataclass(frozen=True)
class NetworkConflict:
    """A place at which an infeasible network cannot be met. It names an item, a resource or both."""

    item: Any
    resource: Any
    period: int
    rule: Rule
    shortfall: float
    """The least by which a stock or a load must miss its limit, or 0 where that is not known."""


@dataclass(frozen=True, eq=False)
class PartOutcome:
    """The cost and the bound of one part of a network, with any lookahead. The part's items share one such object."""

    cost: float
    bound: float


@dataclass(frozen=True)
class NetworkResult(_BoundedOutcome):
    """The orders of a network. `result[name]` is one item's result. With no orders, there are no items or resources."""

    status: Status
    """`Status.UNPROVED` if the search ended by itself with no proof, as it mostly does."""
    statistics: Statistics
    gap: float
    """The most that other orders could save, as a share of the cost, with any lookahead.

    With best effort, this is the most among the orders that miss no more in any part of the network.
    """
    items: dict[Any, ItemResult]
    """Each item's orders, stock and exceptions, with its own costs and the status of its part of the network."""
    resources: dict[Any, ResourceUse]
    conflict: NetworkConflict | None

    @property
    def index(self) -> list[Hashable]:
        """The label of each period, or else its number."""
        return list(self._network().horizon().period_labels())

    @property
    def exceptions(self) -> list[NetworkException]:
        """The limits that a best-effort network misses, item by item."""
        misses = (miss for item in self.items.values() for miss in item.exceptions)
        return [miss for miss in misses if isinstance(miss, NetworkException)]

    @property
    def bottleneck(self) -> Bottleneck | None:
        """The resource and the period that hold up the most demand or cost the most, or None if none is nearly full."""
        return bottleneck_of(self.resources, self._held_up(), self._network().horizon().period_texts())

    def __getitem__(self, item: Hashable) -> ItemResult:
        if item not in self.items:
            raise KeyError(f"there is no item {item!r}" if self.items else f"there are no orders ({self._headline()})")
        return self.items[item]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def to_frame(self) -> Any:
        """Returns a pandas DataFrame of the orders on the network's index, with a column for each item and supplier."""
        columns = list(self._order_columns())
        index = frames.index(self._network().horizon().period_labels())
        rows = list(zip(*(column.values for column in columns), strict=True)) or None
        return frames.pandas().DataFrame(rows, index, [column.heading for column in columns], dtype=float)

    def plot(self) -> Figure:
        """Draws the load of each resource that has a capacity. Plotting needs matplotlib."""
        bottleneck = self.bottleneck
        uses = {name: self.resources[name] for name in by_busyness(self.resources, bottleneck)}
        if not uses:
            raise ValueError(f"there is no load on a capacity to plot ({self._headline()}); plot an item's result")
        from .._plots.loads import Panel, plot_loads

        marked = {bottleneck.resource: bottleneck.period} if bottleneck else {}
        panels = [Panel(name_text(name), use.load, use.capacity, marked.get(name)) for name, use in uses.items()]
        return plot_loads(panels, self._network().horizon(), "load")

    def __str__(self) -> str:
        table = _text.table("period", self._network().horizon().period_texts(), self._shown_columns())
        return "\n".join([self._title(), *table, *self._remarks()])

    def _repr_html_(self) -> str:
        table = _text.html_table("period", self._network().horizon().period_texts(), self._shown_columns())
        return _text.html_block(_text.element("p", self._title()), _text.html_list(self._remarks()), table)

    def _headline(self) -> str:
        return self._summary(self.bound, self.explanation)

    def _title(self) -> str:
        gap = f", gap {_text.share_above(self.gap)}" if 0 < self.gap < math.inf else ""
        exceptions = self.exceptions
        return self._headline() + gap + (f", {_text.counted(len(exceptions), 'exception')}" if exceptions else "")

    def _remarks(self) -> list[str]:
        exceptions = list(map(str, self.exceptions))
        remarks = exceptions[:MOST_SHOWN]
        if len(exceptions) > MOST_SHOWN:
            remarks.append(f"and {len(exceptions) - MOST_SHOWN:,} more, in the result's exceptions")
        if sum(len(item.orders) for item in self.items.values()) > MOST_SHOWN:
            remarks.append("to_frame() has the orders of every item")
        bottleneck = self.bottleneck
        return [*remarks, f"bottleneck: {bottleneck}"] if bottleneck else remarks

    def _order_columns(self) -> Iterator[Column]:
        for item in self.items.values():
            plan = item._schedule().snapshot
            for row, orders in enumerate(item.orders):
                supplier = plan.supplier(row) or (f"row {row}" if row else None)
                yield Column(f"{plan.item} from {supplier}" if supplier and plan.rows > 1 else str(plan.item), orders)

    def _shown_columns(self) -> list[Column]:
        return [column for _, column in zip(range(MOST_SHOWN), self._order_columns(), strict=False)]

    # The attributes that these methods read are no fields, so that `dataclasses.asdict` and `==` leave them out.

    def _network(self) -> NetworkSnapshot:
        snapshot: NetworkSnapshot = vars(self)["_snapshot"]
        return snapshot

    def _held_up(self) -> dict[tuple[Hashable, int], float]:
        """Returns the late demand that each resource causes, by the resource and the period in which it is full."""
        held_up: dict[tuple[Hashable, int], float] = vars(self)["_late_by_resource"]
        return held_up

    def _parts(self) -> dict[Hashable, PartOutcome]:
        """Returns the outcome of each item's part of the network."""
        parts: dict[Hashable, PartOutcome] = vars(self)["_part_outcomes"]
        return parts
