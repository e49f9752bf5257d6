"""Defines the results of a solve. They are plain data, which outlives its solver and can be pickled."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from .. import _text
from .._library.enums import EndedBy, ErrorCode, Kind, Rule, Status
from .._model.grid import Arc
from .._model.schedule import Schedule, StockException
from .._model.snapshot import PlanSnapshot
from .._text import Column
from . import schedule_tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Figure
else:
    # This stand-in lets the annotations be read where matplotlib is not installed.
    Figure = Any

T = TypeVar("T")


@dataclass(frozen=True)
class Statistics:
    """Counts of the work that one solve did."""

    labels: int
    nodes: int
    oracle_calls: int
    peak_bytes: int
    start_ignored: bool = False
    """Whether the solve was given a start that it could not use."""
    ended_by: EndedBy = field(default=EndedBy.NO_SEARCH, compare=False)
    """The method that ended the solve. `==` ignores this field, since equal results may come from different methods."""


@dataclass(frozen=True)
class Cut:
    """The proof that a grid is infeasible.

    The `vertices`, as (row, column), need `shortfall` more than the `arcs` can bring them even when full.
    """

    shortfall: int
    vertices: list[tuple[int, int]]
    arcs: list[Arc]


@dataclass(frozen=True)
class Conflict:
    """The first period that an infeasible plan cannot meet, and the least by which its stock misses there.

    The `shortfall` is 0 where the rule is `Rule.ORDER_RULES`.
    """

    stage: int
    period: int
    rule: Rule
    shortfall: float


@dataclass(frozen=True)
class Costs:
    """The parts of a plan's cost."""

    setups: float
    purchases: float
    vehicles: float
    holding: float
    backlog: float
    """The cost of stock that is lacking, at the backlog cost and at the safety cost."""

    @property
    def total(self) -> float:
        """The sum of the parts."""
        return self.setups + self.purchases + self.vehicles + self.holding + self.backlog

    def __str__(self) -> str:
        return ", ".join(f"{name} {_text.cost(cost)}" for name, cost in vars(self).items() if cost)


@dataclass(frozen=True)
class _Outcome:
    """The fields that every result has."""

    status: Status
    objective: float
    """The true cost of the flow or orders, or infinity if there are none."""

    def _summary(self, bound: float, explanation: str) -> str:
        """Returns one line with the status and the cost, and with the bound or the explanation where they matter."""
        summary = str(self.status) + (f", cost {_text.cost(self.objective)}" if self.objective < math.inf else "")
        if self.status == Status.CUTOFF:
            return f"{summary}, nothing costs less than {_text.lower_bound(bound)}"
        if self.status in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED, Status.UNSOLVED):
            return summary + (f": {explanation}" if explanation else "")
        # An item of a network has no bound of its own, and nor have the caller's own orders.
        has_no_bound = bound == -math.inf and self.objective < math.inf
        return summary if has_no_bound else f"{summary}, bound {_text.lower_bound(bound)}"


@dataclass(frozen=True)
class _BoundedOutcome(_Outcome):
    """The fields that the result of a single grid or plan has."""

    bound: float
    """A lower bound on the optimal cost, which holds whatever the status."""
    explanation: str
    """The reason why the problem is infeasible or unbounded, or else an empty string."""
    statistics: Statistics


@dataclass(frozen=True)
class GridResult(_BoundedOutcome):
    """The result of solving a grid.

    `flow[kind][row][column]` covers every kind of arc up to the last that is open. `flow` is empty if the solve found
    no flow.
    """

    flow: list[list[list[int]]]
    cut: Cut | None
    unbounded_arc: Arc | None

    def arcs(self) -> dict[Arc, int]:
        """Returns the flow on each arc that carries any."""
        return {
            Arc(Kind(kind), row, column): flow
            for kind, rows in enumerate(self.flow)
            for row, flows in enumerate(rows)
            for column, flow in enumerate(flows)
            if flow
        }

    def _headline(self) -> str:
        return self._summary(self.bound, self.explanation)

    def __str__(self) -> str:
        used = [
            Column(f"{Kind(kind).name.lower()} {row}", rows[row])
            for row in range(len(self.flow[0]) if self.flow else 0)
            for kind, rows in enumerate(self.flow)
            if any(rows[row])
        ]
        columns = range(len(used[0].values) if used else 0)
        return "\n".join([self._headline(), *_text.table("column", map(str, columns), used)])

    def plot(self) -> Figure:
        """Draws the grid, with each arc as wide as its flow. Plotting needs matplotlib."""
        if not self.flow:
            raise ValueError(f"there is no flow to plot ({self._headline()})")
        from .._plots.flow import plot_flow

        return plot_flow(self._headline(), self.arcs(), len(self.flow[0]), len(self.flow[0][0]))


@dataclass(frozen=True)
class _PlanOutcome(_Outcome):
    """The fields and methods that a plan's result has, whether it was solved alone or in a catalogue."""

    orders: list[list[float]]
    """The orders by row and period of release, or an empty list. The rows are the stages, then further suppliers."""
    stock: list[list[float]]
    """The stock of each row at the end of each period. A supplier's stock is 0."""
    exceptions: list[StockException] = field(default_factory=list, kw_only=True)
    """The limits that a best-effort plan misses, in order of stage, kind and period."""

    @property
    def name(self) -> str | None:
        """The name of the item that was planned, if it has one."""
        return self._schedule().snapshot.item

    @property
    def index(self) -> list[Hashable]:
        """The label of each period, or else its number."""
        return list(self._schedule().snapshot.period_labels())

    def to_frame(self) -> Any:
        """Returns a pandas DataFrame on the plan's index: demand, receipts, order, arrivals, stock and safety_stock.

        Where there are several stages or suppliers, a heading ends in the name or the number of the one that it is
        about. A component in a network also has the column "taken", with what the orders of other items take.
        """
        return schedule_tables.frame(self._schedule_to("tabulate"))

    def plot(self) -> Figure:
        """Draws each stage's demand, orders, stock, limits and exceptions. Plotting needs matplotlib."""
        schedule = self._schedule_to("plot")
        from .._plots.schedule import plot_schedule

        return plot_schedule(self._title(), schedule, self.exceptions)

    def __str__(self) -> str:
        return "\n".join([self._title(), *schedule_tables.lines(self._schedule()), *map(str, self.exceptions)])

    def _repr_html_(self) -> str:
        title = _text.element("p", self._title())
        table = schedule_tables.html(self._schedule())
        return _text.html_block(title, _text.html_list(map(str, self.exceptions)), table)

    def _headline(self) -> str:
        raise NotImplementedError

    def _title(self) -> str:
        exceptions = f", {_text.counted(len(self.exceptions), 'exception')}" if self.exceptions else ""
        # An explanation already names the item.
        name = f"{self.name}: " if self.name and not getattr(self, "explanation", "") else ""
        return name + self._headline() + exceptions

    def _schedule(self) -> Schedule:
        # A result that the caller made has no snapshot.
        snapshot = vars(self).get("_snapshot") or PlanSnapshot.unnamed(
            len(self.orders), max(map(len, self.orders), default=0)
        )
        return Schedule(snapshot, self.orders, self.stock)

    def _schedule_to(self, purpose: str) -> Schedule:
        """Returns the schedule, or raises a ValueError that names the verb `purpose` if there are no orders."""
        if not self.orders:
            raise ValueError(f"there are no orders to {purpose} ({self._title()})")
        return self._schedule()


@dataclass(frozen=True)
class PlanResult(_PlanOutcome, _BoundedOutcome):
    """The result of solving one plan."""

    costs: Costs | None
    conflict: Conflict | None

    def _headline(self) -> str:
        return self._summary(self.bound, self.explanation) + _parts(self.costs)


@dataclass(frozen=True)
class ItemResult(_PlanOutcome):
    """The result of one plan in a catalogue, or of one item in a network. With an `error`, it is `UNSOLVED`."""

    error: ErrorCode | None
    bound: float = -math.inf
    """A lower bound on the optimal cost, which holds whatever the status. An item of a network has none."""
    explanation: str = ""
    """The reason why the plan is infeasible, or the message of its error, or else an empty string."""
    costs: Costs | None = None
    conflict: Conflict | None = None
    start_ignored: bool = False
    """Whether the plan was given a start that it could not use."""
    ended_by: EndedBy = field(default=EndedBy.NO_SEARCH, compare=False)
    """The method that ended the solve. `==` ignores this field, since equal results may come from different methods."""

    def _headline(self) -> str:
        return self._summary(self.bound, self.explanation) + _parts(self.costs)


@dataclass(frozen=True)
class PricedOrders:
    """The cost of the caller's own orders, the stock that they lead to, and with best effort the limits they miss."""

    costs: Costs
    stock: list[list[float]]
    exceptions: list[StockException] = field(default_factory=list)


def _parts(costs: Costs | None) -> str:
    return f" ({costs})" if costs and costs.total else ""


def from_fields(sort: type[T], fields: dict[str, Any]) -> T:
    """Makes a frozen dataclass that takes over `fields` as its attributes.

    The class's `__init__` is bypassed, because it would take as long as a small plan's solve.
    """
    result = object.__new__(sort)
    object.__setattr__(result, "__dict__", fields)
    return result


def with_snapshot(sort: type[T], fields: dict[str, Any], snapshot: PlanSnapshot) -> T:
    """Makes a plan's result. The snapshot is no field, so that `dataclasses.asdict` and `==` see plain data alone."""
    fields["_snapshot"] = snapshot
    return from_fields(sort, fields)
