"""A flow problem on a grid."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsFloat

from . import _constants as c
from ._arrays import Matrix, Values, Vector, columns, doubles, flatten, int64s, limit, plain, real, split, whole
from ._enums import ComplexityClass, ErrorCode, Kind, Terminals
from ._errors import Error, check
from ._handle import Handle
from ._library import F64, I32, I64, lib


class Arc(NamedTuple):
    """Names an arc."""

    kind: Kind
    row: int
    column: int


@dataclass(frozen=True)
class Complexity:
    """A grid's class, and the figures that decide it. They describe the grid after it is trimmed and oriented."""

    category: ComplexityClass
    reason: str
    rows: int
    columns: int
    capacities: int
    down_capacities: int
    transposed: bool
    terminals: list[Terminals]


def _arc(kind: Kind, row: int, column: int) -> Arc:
    return Arc(Kind(kind), whole(row), whole(column))


class Grid(Handle):
    """A supply at each vertex, and bounds and a cost on each arc.

    `supplies[row][column]` is positive at a source and negative at a sink. At first the forward and down arcs are
    open and unlimited, and the oracle prices them. Every built-in cost is 0 at flow 0.
    """

    _free = lib.gridflow_grid_free
    _message = lib.gridflow_grid_error

    def __init__(self, supplies: Matrix) -> None:
        rows = [plain(row) for row in plain(supplies)]
        if not rows or not isinstance(rows[0], list):
            raise Error(ErrorCode.LENGTH, "the supplies must be a list of rows")
        shape = len(rows), len(rows[0])
        super().__init__(lib.gridflow_grid_new, *shape, subject=f"a grid of {shape[0]} x {shape[1]}")
        self.set_supplies(rows)

    def __repr__(self) -> str:
        return f"<gridflow.Grid of {self.rows} x {self.columns}>"

    @property
    def rows(self) -> int:
        """The number of rows."""
        return int(lib.gridflow_grid_rows(self._pointer))

    @property
    def columns(self) -> int:
        """The number of columns."""
        return int(lib.gridflow_grid_columns(self._pointer))

    def set_supplies(self, supplies: Matrix) -> None:
        """Replaces the supplies. They must sum to 0 by the time of a solve."""
        values = int64s(flatten(supplies, (self.rows, self.columns), "supplies"))
        self._change(lib.gridflow_grid_set_supplies, values, len(values))

    def set_bounds(self, kind: Kind, row: int, column: int, *, lower: int = 0, capacity: float = math.inf) -> None:
        """Opens an arc within these bounds, or closes it with capacity 0."""
        self._change(lib.gridflow_grid_set_bounds, *_arc(kind, row, column), whole(lower), limit(capacity))

    def set_order_rules(self, kind: Kind, row: int, column: int, *, minimum: int = 0, multiple: int = 1) -> None:
        """Allows only flows that are 0 or at least `minimum`, and are a multiple of `multiple`."""
        self._change(lib.gridflow_grid_set_order_rules, *_arc(kind, row, column), whole(minimum), whole(multiple))

    def set_linear_cost(self, kind: Kind, row: int, column: int, *, setup: float = 0, unit: float = 0) -> None:
        """A flow x > 0 costs setup + unit * x."""
        self._change(lib.gridflow_grid_set_linear_cost, *_arc(kind, row, column), real(setup), real(unit))

    def set_tiered_cost(self, kind: Kind, row: int, column: int, tiers: Matrix, *, setup: float = 0) -> None:
        """Each unit costs the price of its tier. `tiers` are (start, price), from 0, and prices must not rise."""
        starts, prices = columns(tiers, "start", "price")
        arguments = real(setup), int64s(starts), doubles(prices), len(starts)
        self._change(lib.gridflow_grid_set_tiered_cost, *_arc(kind, row, column), *arguments)

    def set_power_cost(
        self, kind: Kind, row: int, column: int, *, scale: float, power: float, setup: float = 0, unit: float = 0
    ) -> None:
        """A flow x > 0 costs setup + unit * x + scale * x**power, with 0 < power <= 1."""
        terms = map(real, (setup, unit, scale, power))
        self._change(lib.gridflow_grid_set_power_cost, *_arc(kind, row, column), *terms)

    def set_piecewise_cost(self, kind: Kind, row: int, column: int, pieces: Matrix) -> None:
        """A flow x > 0 costs fixed + price * x, by the last (start, fixed, price) with start <= x. It may jump."""
        starts, fixed, prices = columns(pieces, "start", "fixed", "price")
        arguments = int64s(starts), doubles(fixed), doubles(prices), len(starts)
        self._change(lib.gridflow_grid_set_piecewise_cost, *_arc(kind, row, column), *arguments)

    def set_oracle_cost(self, kind: Kind, row: int, column: int) -> None:
        """Hands an arc back to the oracle, whose cost on it is concave."""
        self._change(lib.gridflow_grid_set_oracle_cost, *_arc(kind, row, column))

    def set_oracle_breaks(self, kind: Kind, row: int, column: int, breaks: Vector) -> None:
        """Hands an arc to the oracle. Each break is the first flow of a new concave stretch."""
        values = int64s(list(breaks))
        self._change(lib.gridflow_grid_set_oracle_breaks, *_arc(kind, row, column), values, len(values))

    def set_oracle_shapeless(self, kind: Kind, row: int, column: int) -> None:
        """Hands an arc to the oracle, and promises nothing of its cost. It is asked for every feasible flow."""
        self._change(lib.gridflow_grid_set_oracle_shapeless, *_arc(kind, row, column))

    def set_row_bounds(
        self, kind: Kind, row: int | None = None, *, lower: Values | Matrix = 0, capacity: Values | Matrix = math.inf
    ) -> None:
        """Sets the bounds of a kind in one row, or in all. Each is a number, one for each arc of a row, or a matrix."""
        index, (lowers, capacities) = self._spread(kind, row, {"lower bounds": lower, "capacities": capacity})
        arguments = int64s(lowers), int64s(list(map(limit, capacities))), len(lowers)
        self._change(lib.gridflow_grid_set_row_bounds, kind, index, *arguments)

    def set_row_linear_costs(
        self, kind: Kind, row: int | None = None, *, setup: Values | Matrix = 0, unit: Values | Matrix = 0
    ) -> None:
        """Sets linear costs in the way of `set_row_bounds`."""
        index, (setups, units) = self._spread(kind, row, {"setups": setup, "unit costs": unit})
        self._change(lib.gridflow_grid_set_row_linear_costs, kind, index, doubles(setups), doubles(units), len(units))

    def supplies(self) -> list[list[int]]:
        """The supplies, row by row."""
        values = (I64 * (self.rows * self.columns))()
        check(lib.gridflow_grid_get_supplies(self._pointer, values, len(values)), "the supplies")
        return split(values[:], self.columns)

    def bounds(self, kind: Kind, row: int, column: int) -> tuple[int, float]:
        """An arc's lower bound and capacity, which is `math.inf` if it has no limit."""
        lower, capacity = self._pair(lib.gridflow_grid_get_bounds, _arc(kind, row, column))
        return lower, math.inf if capacity == c.GRIDFLOW_UNLIMITED else capacity

    def order_rules(self, kind: Kind, row: int, column: int) -> tuple[int, int]:
        """An arc's minimum and multiple."""
        return self._pair(lib.gridflow_grid_get_order_rules, _arc(kind, row, column))

    def cost(self, kind: Kind, row: int, column: int, flow: SupportsFloat) -> float:
        """The built-in cost of a flow on an arc. An arc that the oracle prices gives `ErrorCode.ORACLE`."""
        arc, cost = _arc(kind, row, column), F64()
        check(lib.gridflow_grid_get_cost(self._pointer, *arc, whole(flow), cost), f"the built-in cost of {arc}")
        return cost.value

    def complexity(self) -> Complexity:
        """Classifies the grid without solving it."""
        figures = (I64 * c.GRIDFLOW_FIGURE_COUNT)()
        check(lib.gridflow_grid_complexity(self._pointer, figures, len(figures)), "the grid's complexity")
        terminals = (I32 * figures[c.GRIDFLOW_FIGURE_ROWS])()
        check(lib.gridflow_grid_terminal_rows(self._pointer, terminals, len(terminals)), "the grid's terminal rows")
        return Complexity(
            category=ComplexityClass(figures[c.GRIDFLOW_FIGURE_CLASS]),
            reason=lib.gridflow_grid_complexity_reason(self._pointer).decode(),
            rows=figures[c.GRIDFLOW_FIGURE_ROWS],
            columns=figures[c.GRIDFLOW_FIGURE_COLUMNS],
            capacities=figures[c.GRIDFLOW_FIGURE_CAPACITIES],
            down_capacities=figures[c.GRIDFLOW_FIGURE_DOWN_CAPACITIES],
            transposed=bool(figures[c.GRIDFLOW_FIGURE_TRANSPOSED]),
            terminals=[Terminals(bits) for bits in terminals],
        )

    def _pair(self, getter: Callable[..., int], arc: Arc) -> tuple[int, int]:
        first, second = I64(), I64()
        check(getter(self._pointer, *arc, first, second), str(arc))
        return first.value, second.value

    def _spread(self, kind: Kind, row: int | None, named: dict[str, Any]) -> tuple[int, list[list[Any]]]:
        """The row as C takes it, and each of the named values for every arc that a bulk setter covers."""
        width = self.columns - (Kind(kind) not in (Kind.DOWN, Kind.UP))
        if row is None:
            index, height = c.GRIDFLOW_ALL_ROWS, self.rows - (kind not in (Kind.FORWARD, Kind.BACKWARD))
        elif (index := whole(row)) < 0:
            raise Error(ErrorCode.OUTSIDE, f"the row is {row}, but they count from 0")
        shape = (height, width) if row is None else (width,)
        return index, [flatten(values, shape, name, broadcast=True) for name, values in named.items()]
