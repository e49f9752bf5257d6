import copy
import itertools
import math
import pickle
import random

import numpy as np
import pytest

from gridflow import Arc, ComplexityClass, Error, ErrorCode, Grid, Kind, Method, Solver, Status, Terminals


def cheapest_by_enumeration(demand, order_cost, holding):
    """Tries every way to order the total demand."""
    best = math.inf
    for orders in itertools.product(range(sum(demand) + 1), repeat=len(demand)):
        stock = list(itertools.accumulate(order - need for order, need in zip(orders, demand, strict=True)))
        if min(stock) >= 0 and stock[-1] == 0:
            best = min(best, sum(map(order_cost, orders)) + holding * sum(stock))
    return best


def one_stage(demand, holding=1):
    grid = Grid([[sum(demand)] + [0] * (len(demand) - 1), [-need for need in demand]])
    grid.set_row_linear_costs(Kind.FORWARD, 0)
    grid.set_row_linear_costs(Kind.FORWARD, 1, unit=holding)
    return grid


def with_rules(grid, *arc):
    grid.set_linear_cost(*arc, setup=2)
    grid.set_order_rules(*arc, minimum=3, multiple=2)


COSTS = {
    "linear": (lambda grid, *arc: grid.set_linear_cost(*arc, setup=4, unit=2), lambda x: 4 + 2 * x),
    "tiered": (
        lambda grid, *arc: grid.set_tiered_cost(*arc, [(0, 3), (2, 1)], setup=1),
        lambda x: 1 + 3 * min(x, 2) + max(x - 2, 0),
    ),
    "power": (
        lambda grid, *arc: grid.set_power_cost(*arc, setup=1, unit=2, scale=5, power=0.5),
        lambda x: 1 + 2 * x + 5 * math.sqrt(x),
    ),
    "piecewise": (
        lambda grid, *arc: grid.set_piecewise_cost(*arc, np.array([(0, 3, 1), (4, 9, 0.5)])),
        lambda x: 3 + x if x < 4 else 9 + x / 2,
    ),
    "order rules": (with_rules, lambda x: 2 if x >= 3 and x % 2 == 0 else math.inf),
    "oracle": (Grid.set_oracle_cost, lambda x: 6 * math.sqrt(x)),
    "breaks": (lambda grid, *arc: grid.set_oracle_breaks(*arc, [4]), lambda x: 3 + x if x < 4 else 8 + x),
    "shapeless": (Grid.set_oracle_shapeless, lambda x: x * x % 7 + 1),
}


@pytest.mark.parametrize("name", COSTS)
def test_each_sort_of_cost_gives_the_optimum_of_enumeration(name, solver):
    setter, cost = COSTS[name]
    rng = random.Random(name)

    def oracle(kind, row, column, flow):
        assert kind is Kind.DOWN
        return cost(flow) if flow else 0

    for _ in range(10):
        demand = [rng.randint(0, 4) for _ in range(3)]
        grid = one_stage(demand)
        grid.set_row_linear_costs(Kind.DOWN, unit=1000)
        for column in range(3):
            setter(grid, Kind.DOWN, 0, column)
        result = solver.solve(grid, oracle)
        assert result.objective == pytest.approx(cheapest_by_enumeration(demand, lambda x: cost(x) if x else 0, 1))
        if result.flow:
            assert solver.price_flow(grid, np.array(result.flow), oracle) == pytest.approx(result.objective)


@pytest.mark.parametrize("method", Method)
def test_a_flow_is_indexed_by_kind_row_and_column(method):
    grid = Grid([[5, 0, 0], [0, -2, -3]])
    grid.set_row_linear_costs(Kind.DOWN, setup=[9, 1, 9])
    result = Solver(method=method).solve(grid)
    assert (result.status, result.objective, result.bound) == (Status.OPTIMAL, 1, pytest.approx(1))
    assert result.flow == [[[5, 0, 0], [0, 3, 0]], [[0, 5, 0], [0, 0, 0]]]
    assert result.arcs() == {(Kind.FORWARD, 0, 0): 5, (Kind.FORWARD, 1, 1): 3, (Kind.DOWN, 0, 1): 5}
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "convert",
    [np.array, np.asfortranarray, lambda rows: np.array(rows, ">i2"), lambda rows: np.array(rows, "f4"), iter],
)
def test_arrays_of_any_type_and_layout_are_read_row_by_row(convert):
    rows = [[1, 2, 3], [-4, 0, -2]]
    assert Grid(convert(rows)).supplies() == rows


@pytest.mark.parametrize("kind", Kind)
def test_bulk_setters_take_a_number_a_row_or_a_matrix(kind):
    height = 3 if kind in (Kind.FORWARD, Kind.BACKWARD) else 2
    width = 4 if kind in (Kind.DOWN, Kind.UP) else 3
    grid = Grid(np.zeros((3, 4)))
    capacities = np.arange(10, 10 + height * width).reshape(height, width)
    grid.set_row_bounds(kind, lower=range(width), capacity=capacities)
    grid.set_row_linear_costs(kind, setup=7, unit=capacities)
    assert grid.bounds(kind, 1, 2) == (2, capacities[1, 2])
    assert grid.cost(kind, 1, 2, 3) == 7 + 3 * capacities[1, 2]
    grid.set_row_bounds(kind, 1, capacity=np.inf)
    assert (grid.bounds(kind, 0, 2), grid.bounds(kind, 1, 2)) == ((2, 12), (0, math.inf))


def test_order_rules_can_be_read_back():
    grid = Grid([[0, 0]])
    grid.set_order_rules(Kind.FORWARD, 0, 0, minimum=7, multiple=3)
    assert grid.order_rules(Kind.FORWARD, 0, 0) == (7, 3)


def test_an_infeasible_grid_names_its_cut(solver):
    grid = Grid([[0, 0, 0], [0, 5, -5]])
    grid.set_bounds(Kind.FORWARD, 1, 1, capacity=3)
    result = solver.solve(grid)
    assert (result.status, result.flow, result.objective) == (Status.INFEASIBLE, [], math.inf)
    assert (result.cut.shortfall, result.cut.arcs) == (2, [Arc(Kind.FORWARD, 1, 1)])
    assert (1, 2) in result.cut.vertices and (1, 1) not in result.cut.vertices
    assert result.explanation and str(result) == f"infeasible: {result.explanation}"


def test_an_unbounded_grid_names_an_arc_of_its_cycle(solver):
    grid = Grid([[0, 0, 0], [0, 0, 0]])
    grid.set_bounds(Kind.BACKWARD, 1, 1)
    grid.set_linear_cost(Kind.BACKWARD, 1, 1, unit=-1)
    result = solver.solve(grid)
    assert result.status == Status.UNBOUNDED
    assert result.unbounded_arc in [(Kind.BACKWARD, 1, 1), (Kind.FORWARD, 1, 1)]


def test_complexity_describes_the_grid():
    grid = one_stage([3, 4, 5, 6, 7])
    grid.set_row_bounds(Kind.DOWN, capacity=9)
    found = grid.complexity()
    assert (found.category, found.rows, found.columns, found.transposed) == (ComplexityClass.POLYNOMIAL, 2, 5, False)
    assert (found.capacities, found.down_capacities, found.terminals) == (1, 1, [Terminals.SOURCES, Terminals.SINKS])
    assert found.reason


def test_statistics_count_the_calls_of_the_oracle(solver):
    calls = []
    result = solver.solve(one_stage([3, 4, 5]), lambda *call: calls.append(call) or min(call[3], 1))
    assert result.statistics.oracle_calls == len(calls) > 0


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ({"time_limit": 0.05}, Status.TIME_LIMIT),
        ({"memory_limit": 10_000}, Status.MEMORY_LIMIT),
        ({"gap": 0.9}, Status.WITHIN_GAP),
    ],
)
def test_a_limit_is_a_status(hard_grid, settings, status):
    result = Solver(**{"time_limit": 20, **settings}).solve(hard_grid)
    assert result.status == status and result.bound <= result.objective


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        (lambda grid: Grid([]), ErrorCode.LENGTH, "rows"),
        (lambda grid: Grid([1, -1]), ErrorCode.LENGTH, "rows"),
        (lambda grid: Grid([[]]), ErrorCode.VALUE, "1 x 0"),
        (lambda grid: Grid([[1, 2], [3], [4, 5, 6]]), ErrorCode.LENGTH, "supplies"),
        (lambda grid: grid.set_supplies(np.zeros((3, 2))), ErrorCode.LENGTH, "supplies"),
        (lambda grid: grid.set_supplies([[0.5, 0, 0], [0, 0, 0]]), ErrorCode.VALUE, "0.5"),
        (lambda grid: grid.set_supplies([[2**64, 0, 0], [0, 0, 0]]), ErrorCode.TOO_LARGE, "64 bits"),
        (lambda grid: grid.set_bounds(Kind.DOWN, 2**64, 0), ErrorCode.TOO_LARGE, "64 bits"),
        (lambda grid: grid.set_bounds(Kind.DOWN, 0, 0, capacity=math.nan), ErrorCode.VALUE, "nan"),
        (lambda grid: grid.set_bounds(Kind.DOWN, 1, 0), ErrorCode.OUTSIDE, "down"),
        (lambda grid: grid.set_row_bounds(Kind.DOWN, -1), ErrorCode.OUTSIDE, "-1"),
        (lambda grid: grid.set_row_bounds(Kind.FORWARD, capacity=[1, 2, 3]), ErrorCode.LENGTH, "capacities"),
        (lambda grid: grid.set_tiered_cost(Kind.DOWN, 0, 0, [(0, 1), (5, 2)]), ErrorCode.NOT_CONCAVE, "down"),
        (lambda grid: grid.set_tiered_cost(Kind.DOWN, 0, 0, [0, 1]), ErrorCode.LENGTH, "start, price"),
        (lambda grid: grid.cost(Kind.DOWN, 0, 0, 1), ErrorCode.ORACLE, "built-in cost"),
        (lambda grid: Solver().solve(Grid([[1, 0]])), ErrorCode.UNBALANCED, "sum"),
        (lambda grid: Solver().solve(grid, lambda *_: math.nan), ErrorCode.ORACLE, "NaN"),
        (lambda grid: Solver().price_flow(grid, np.zeros((2, 2, 3))), ErrorCode.VIOLATION, "vertex"),
        (lambda grid: Solver(threads=0), ErrorCode.VALUE, "threads"),
    ],
)
def test_bad_input_is_an_error_that_names_its_cause(call, code, words):
    grid = one_stage([1, 2, 3])
    with pytest.raises(Error, match=words) as caught:
        call(grid)
    assert caught.value.code == code
    assert grid.supplies() == [[6, 0, 0], [-1, -2, -3]]


def test_one_sort_of_handle_is_never_passed_as_another(solver):
    grid = Grid([[0]])
    for call in (solver.solve_plan, lambda it: solver.solve_catalogue([it]), lambda it: Solver(cancel_token=it)):
        with pytest.raises(TypeError, match="not Grid"):
            call(grid)


def test_a_handle_cannot_get_a_second_owner():
    with pytest.raises(TypeError, match="copied"):
        copy.copy(Solver())
    with pytest.raises(TypeError, match="not pickled"):
        pickle.dumps(Grid([[0]]))
