"""Fixed setups, on a grid whose best orders are 5, 0 and 4, at 6 + 3 + 6."""

import pytest

from gridflow import Error, Kind, SetupFixing, Solver, Status

SECOND_ORDER = (Kind.DOWN, 0, 1)


def test_an_idle_setup_counts_in_the_objective_the_bound_and_the_cutoff(small_grid):
    small_grid.set_setup_fixing(*SECOND_ORDER, SetupFixing.OPEN)
    small_grid.set_linear_cost(*SECOND_ORDER, setup=2, unit=5)
    result = Solver().solve(small_grid.copy())
    assert (result.objective, result.flow[Kind.DOWN][0]) == (17, [5, 0, 4])
    assert result.bound == pytest.approx(17)
    assert Solver(cutoff=17).solve(small_grid).status == Status.CUTOFF
    assert small_grid.cost(*SECOND_ORDER, 1) == 7


@pytest.mark.parametrize(
    ("fixing", "orders"),
    [(SetupFixing.FREE, [5, 0, 4]), (SetupFixing.OPEN, [2, 7, 0]), (SetupFixing.CLOSED, [5, 0, 4])],
)
def test_only_an_open_setup_must_make_its_minimum(fixing, orders, small_grid):
    small_grid.set_order_rules(*SECOND_ORDER, minimum=4)
    small_grid.set_setup_fixing(*SECOND_ORDER, fixing)
    assert small_grid.setup_fixing(*SECOND_ORDER) is fixing
    assert Solver().solve(small_grid).flow[Kind.DOWN][0] == orders


def test_a_fixing_that_contradicts_its_arc_is_infeasible(small_grid):
    small_grid.set_setup_fixing(*SECOND_ORDER, SetupFixing.CLOSED)
    small_grid.set_bounds(*SECOND_ORDER, lower=1, capacity=9)
    result = Solver().solve(small_grid)
    assert result.status == Status.INFEASIBLE and "down arc (0, 1) is fixed closed" in result.explanation
    assert small_grid.bounds(*SECOND_ORDER) == (1, 9)


def test_a_value_of_y_is_not_taken_for_a_fixing(small_grid):
    for value in (0, 1, False, None, "open"):
        with pytest.raises(TypeError, match="SetupFixing"):
            small_grid.set_setup_fixing(*SECOND_ORDER, value)
    with pytest.raises(Error, match=r"down arc \(0, 3\)"):
        small_grid.set_setup_fixing(Kind.DOWN, 0, 3, SetupFixing.OPEN)
    assert small_grid.setup_fixing(*SECOND_ORDER) is SetupFixing.FREE
