"""Defines `Grid`, a flow problem on a grid, and the types that describe one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsFloat

from .._input.arrays import (
    Matrix,
    PriceList,
    Values,
    Vector,
    columns,
    doubles,
    int64s,
    is_table,
    reals,
    rows_of,
    series,
    split,
    wholes,
)
from .._input.containers import Entries, is_container, opened
from .._input.matrices import GridLabels, matrix, spread
from .._input.numbers import limit, or_default, real, whole
from .._library import F64, I32, I64, lib
from .._library import constants as c
from .._library.copyable import Copyable
from .._library.enums import ComplexityClass, ErrorCode, Kind, SetupFixing, Terminals
from .._library.errors import Error, check


class Arc(NamedTuple):
    """The name of one arc of a grid: its kind and its position."""

    kind: Kind
    row: int
    column: int


@dataclass(frozen=True)
class Complexity:
    """A grid's complexity class, and the figures that decide it, measured after the grid is trimmed and oriented."""

    category: ComplexityClass
    reason: str
    rows: int
    columns: int
    capacities: int
    down_capacities: int
    transposed: bool
    terminals: list[Terminals]


def _arc(kind: Kind, row: int, column: int) -> Arc:
    return Arc(Kind(kind), whole(row, "the row"), whole(column, "the column"))


def _cost(value: float | None, name: str) -> float:
    return real(or_default(value, 0), name)


class Grid(Copyable):
    """A flow problem on a grid, with a supply at each vertex, and bounds and a cost on each arc.

    `supplies[row][column]` is positive at a source and negative at a sink. At first the forward and down arcs are
    open and unlimited, and the oracle prices them. Every built-in cost is 0 at flow 0. A keyword that is None has its
    default.
    """

    _free = lib.gridflow_grid_free
    _copy = lib.gridflow_grid_copy
    _message = lib.gridflow_grid_error
    _settable = (
        "supplies",
        "bounds",
        "lower",
        "capacity",
        "capacities",
        "order_rules",
        "setup_fixing",
        "cost",
        "setup",
        "unit",
        "oracle",
    )
    _remedy = "use its set_ methods"

    def __init__(self, supplies: Matrix) -> None:
        rows = opened(supplies, "the supplies") if is_container(supplies) else Entries()
        if not is_table(rows):
            raise Error(ErrorCode.LENGTH, "the supplies must be a list of rows")
        rows = rows_of(rows, "the supplies")
        shape = len(rows), len(rows[0])
        super().__init__(lib.gridflow_grid_new, *shape, subject=f"a grid of {shape[0]} x {shape[1]}")
        self._labels = GridLabels()
        self.set_supplies(rows)

    def __repr__(self) -> str:
        return f"<gridflow.Grid of {self.rows} x {self.columns}>"

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} can be copied, but not pickled")

    @property
    def rows(self) -> int:
        """The number of rows of vertices."""
        return int(lib.gridflow_grid_rows(self._pointer))

    @property
    def columns(self) -> int:
        """The number of columns of vertices."""
        return int(lib.gridflow_grid_columns(self._pointer))

    def set_supplies(self, supplies: Matrix) -> None:
        """Replaces the supplies. They must sum to 0 by the time of a solve."""
        given = matrix(supplies, self.rows, self.columns, "the supplies")
        labels = self._labels.after(given)
        (rows,) = labels.aligned({"the supplies": given})
        values = int64s(*(wholes(row, f"the supplies, row {index}, column") for index, row in enumerate(rows)))
        self._change(lib.gridflow_grid_set_supplies, values, len(values))
        self._labels = labels

    def set_bounds(
        self, kind: Kind, row: int, column: int, *, lower: int | None = 0, capacity: float | None = math.inf
    ) -> None:
        """Opens an arc within these bounds, or closes it with capacity 0."""
        least = whole(or_default(lower, 0), "lower")
        most = limit(or_default(capacity, math.inf), "capacity")
        self._change(lib.gridflow_grid_set_bounds, *_arc(kind, row, column), least, most)

    def set_order_rules(
        self, kind: Kind, row: int, column: int, *, minimum: int | None = 0, multiple: int | None = 1
    ) -> None:
        """Allows an arc only flows that are 0 or at least `minimum`, and are a multiple of `multiple`."""
        least = whole(or_default(minimum, 0), "minimum")
        step = whole(or_default(multiple, 1), "multiple")
        self._change(lib.gridflow_grid_set_order_rules, *_arc(kind, row, column), least, step)

    def set_setup_fixing(self, kind: Kind, row: int, column: int, fixing: SetupFixing) -> None:
        """Fixes an arc's setup open or closed, or frees it. The fixing outlasts new bounds, order rules and costs.

        An open setup is paid whatever the flow, and the flow is at least the minimum order. A closed one has no flow.
        """
        arc = _arc(kind, row, column)
        # A MIP's y = 0 means closed, whereas the code 0 means free, so a bare number is refused.
        if not isinstance(fixing, SetupFixing):
            raise TypeError(f"the fixing is {fixing!r}, but must be SetupFixing.FREE, OPEN or CLOSED")
        self._change(lib.gridflow_grid_set_setup_fixing, *arc, fixing)

    def set_linear_cost(
        self, kind: Kind, row: int, column: int, *, setup: float | None = 0, unit: float | None = 0
    ) -> None:
        """Gives an arc the cost setup + unit * x for a flow x > 0."""
        setup = _cost(setup, "setup")
        unit = _cost(unit, "unit")
        self._change(lib.gridflow_grid_set_linear_cost, *_arc(kind, row, column), setup, unit)

    def set_tiered_cost(self, kind: Kind, row: int, column: int, tiers: PriceList, *, setup: float | None = 0) -> None:
        """Gives an arc a setup cost, and charges each unit the price of its tier.

        `tiers` are (start, price). The first starts at 0, and prices must not rise.
        """
        starts, prices = columns(tiers, "the tiers", "start", "price")
        arrays = int64s(wholes(starts, "the start of tier")), doubles(reals(prices, "the price of tier"))
        arc = _arc(kind, row, column)
        self._change(lib.gridflow_grid_set_tiered_cost, *arc, _cost(setup, "setup"), *arrays, len(starts))

    def set_power_cost(
        self,
        kind: Kind,
        row: int,
        column: int,
        *,
        scale: float,
        power: float,
        setup: float | None = 0,
        unit: float | None = 0,
    ) -> None:
        """Gives an arc the cost setup + unit * x + scale * x**power for a flow x > 0, with 0 < power <= 1."""
        setup = _cost(setup, "setup")
        unit = _cost(unit, "unit")
        scale = real(scale, "scale")
        power = real(power, "power")
        self._change(lib.gridflow_grid_set_power_cost, *_arc(kind, row, column), setup, unit, scale, power)

    def set_piecewise_cost(self, kind: Kind, row: int, column: int, pieces: PriceList) -> None:
        """Gives an arc a piecewise linear cost, which may jump.

        A flow x > 0 costs fixed + price * x, by the last (start, fixed, price) in `pieces` that has start <= x.
        """
        starts, fixed, prices = columns(pieces, "the pieces", "start", "fixed", "price")
        arrays = (
            int64s(wholes(starts, "the start of piece")),
            doubles(reals(fixed, "the fixed cost of piece")),
            doubles(reals(prices, "the price of piece")),
        )
        self._change(lib.gridflow_grid_set_piecewise_cost, *_arc(kind, row, column), *arrays, len(starts))

    def set_oracle_cost(self, kind: Kind, row: int, column: int) -> None:
        """Lets the oracle price an arc again. The oracle's cost on the arc must be concave."""
        self._change(lib.gridflow_grid_set_oracle_cost, *_arc(kind, row, column))

    def set_oracle_breaks(self, kind: Kind, row: int, column: int, breaks: Vector | Matrix) -> None:
        """Lets the oracle price an arc whose cost is concave in stretches. A break is a stretch's first flow."""
        values = int64s(wholes(series(breaks, "the breaks"), "break"))
        self._change(lib.gridflow_grid_set_oracle_breaks, *_arc(kind, row, column), values, len(values))

    def set_oracle_shapeless(self, kind: Kind, row: int, column: int) -> None:
        """Lets the oracle price an arc whose cost may have any shape. The oracle is asked about every feasible flow."""
        self._change(lib.gridflow_grid_set_oracle_shapeless, *_arc(kind, row, column))

    def set_row_bounds(
        self, kind: Kind, row: int | None = None, *, lower: Values = 0, capacity: Values = math.inf
    ) -> None:
        """Sets the bounds of the arcs of one kind, in one row or, if `row` is None, in all.

        `lower` and `capacity` are each a number, a series with one for each arc of a row, or a matrix.
        """
        named = {"the lower bounds": or_default(lower, 0), "the capacities": or_default(capacity, math.inf)}
        index, (lower_rows, capacity_rows) = self._spread(kind, row, named)
        lowers = int64s(*(wholes(values, place) for place, values in lower_rows))
        capacities = int64s(*(wholes(values, place, limit) for place, values in capacity_rows))
        self._change(lib.gridflow_grid_set_row_bounds, Kind(kind), index, lowers, capacities, len(lowers))

    def set_row_linear_costs(self, kind: Kind, row: int | None = None, *, setup: Values = 0, unit: Values = 0) -> None:
        """Sets the linear costs of the arcs of one kind, in one row or, if `row` is None, in all.

        `setup` and `unit` are each a number, a series with one for each arc of a row, or a matrix.
        """
        named = {"the setups": or_default(setup, 0), "the unit costs": or_default(unit, 0)}
        index, (setup_rows, unit_rows) = self._spread(kind, row, named)
        setups = doubles(*(reals(values, place) for place, values in setup_rows))
        units = doubles(*(reals(values, place) for place, values in unit_rows))
        self._change(lib.gridflow_grid_set_row_linear_costs, Kind(kind), index, setups, units, len(units))

    def supplies(self) -> list[list[int]]:
        """Returns the supplies, row by row."""
        values = (I64 * (self.rows * self.columns))()
        check(lib.gridflow_grid_get_supplies(self._pointer, values, len(values)), "the supplies")
        return split(values[:], self.columns)

    def bounds(self, kind: Kind, row: int, column: int) -> tuple[int, float]:
        """Returns an arc's lower bound and its capacity, which is `math.inf` if there is no limit."""
        lower, capacity = self._pair(lib.gridflow_grid_get_bounds, _arc(kind, row, column))
        return lower, math.inf if capacity == c.GRIDFLOW_UNLIMITED else capacity

    def order_rules(self, kind: Kind, row: int, column: int) -> tuple[int, int]:
        """Returns an arc's minimum and multiple."""
        return self._pair(lib.gridflow_grid_get_order_rules, _arc(kind, row, column))

    def setup_fixing(self, kind: Kind, row: int, column: int) -> SetupFixing:
        """Returns how an arc's setup is fixed."""
        arc = _arc(kind, row, column)
        fixing = I32()
        check(lib.gridflow_grid_get_setup_fixing(self._pointer, *arc, fixing), str(arc))
        return SetupFixing(fixing.value)

    def cost(self, kind: Kind, row: int, column: int, flow: SupportsFloat) -> float:
        """Returns the built-in cost of a flow on an arc. An arc that the oracle prices raises `ErrorCode.ORACLE`."""
        arc = _arc(kind, row, column)
        cost = F64()
        code = lib.gridflow_grid_get_cost(self._pointer, *arc, whole(flow, "the flow"), cost)
        check(code, f"the built-in cost of {arc}")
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

    def _copied_state(self) -> dict[str, Any]:
        return {"_labels": self._labels.copy()}

    def _pair(self, getter: Callable[..., int], arc: Arc) -> tuple[int, int]:
        """Returns the two integers that a C function writes about an arc."""
        first = I64()
        second = I64()
        check(getter(self._pointer, *arc, first, second), str(arc))
        return first.value, second.value

    def _spread(
        self, kind: Kind, row: int | None, named: dict[str, Any]
    ) -> tuple[int, list[list[tuple[str, Entries]]]]:
        """Expands the arguments of a `set_row_` method to one value for each arc.

        Returns the row's index as C takes it and, for each argument in `named`, the place and the values of each row
        that is set.
        """
        width = self.columns - (Kind(kind) not in (Kind.DOWN, Kind.UP))
        if row is None:
            index = c.GRIDFLOW_ALL_ROWS
            rows = range(self.rows - (kind not in (Kind.FORWARD, Kind.BACKWARD)))
        else:
            index = whole(row, "the row")
            if index < 0:
                raise Error(ErrorCode.OUTSIDE, f"the row is {row}, but they count from 0")
            rows = range(index, index + 1)
        given = {name: spread(values, len(rows), width, name) for name, values in named.items()}
        return index, [
            [(f"{name}, row {number}, column", values) for number, values in zip(rows, table, strict=True)]
            for name, table in zip(named, self._labels.aligned(given), strict=True)
        ]
