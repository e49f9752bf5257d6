"""A plan's orders and stock, and the limits that they miss. Both the results and the plots are made from these."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .._library.enums import ExceptionKind
from .snapshot import PlanSnapshot


@dataclass(frozen=True)
class StockException:
    """A run of periods in which a stage of a best-effort plan misses one kind of limit. This is data, never raised."""

    stage: int
    first_period: int
    last_period: int
    kind: ExceptionKind
    amount: float
    """The largest miss in the run, in the stage's own unit."""
    sentence: str
    """The exception in words, with the plan's names and labels."""

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True)
class NetworkException(StockException):
    """A run of periods in which an item of a network misses one kind of limit. This is data, never raised."""

    item: Any
    cause: Any
    """For late demand, the name of the component or the resource that held it up the longest, or else None."""


class Schedule(NamedTuple):
    """A plan's snapshot, with the orders and the stock of a result, each by row and period."""

    snapshot: PlanSnapshot
    orders: list[list[float]]
    stock: list[list[float]]

    def arrivals(self, row: int) -> list[float]:
        """Returns a row's orders by the period in which they arrive, less any that arrive after the horizon."""
        arrivals = [0.0] * self.snapshot.periods
        for period, quantity in zip(self.snapshot.arrival_periods(row), self.orders[row], strict=True):
            if period < len(arrivals):
                arrivals[period] += quantity
        return arrivals
