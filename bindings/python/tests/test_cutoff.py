"""The cutoff, on a problem whose best orders are 5, 0 and 4, at 6 + 3 + 6."""

import math

import pytest

from gridflow import Error, Plan, Solver, Status


@pytest.mark.parametrize("cutoff", [14, 15])
def test_nothing_is_found_at_or_above_the_cutoff(cutoff, small_grid, small_plan):
    solver = Solver(cutoff=cutoff)
    grid_result = solver.solve(small_grid)
    plan_results = [solver.solve_plan(small_plan), *solver.solve_catalogue([small_plan])]
    for result in (grid_result, *plan_results):
        assert (result.status, result.objective) == (Status.CUTOFF, math.inf)
        assert cutoff <= result.bound <= 15
    assert grid_result.flow == [] and grid_result.arcs() == {}
    assert [(result.orders, result.costs) for result in plan_results] == [([], None)] * 2


@pytest.mark.parametrize("cutoff", [15.5, math.inf, None])
def test_an_optimum_below_the_cutoff_is_found(cutoff, small_grid, small_plan):
    solver = Solver(cutoff=0)
    solver.cutoff = cutoff
    assert solver.cutoff == (cutoff or math.inf)
    assert solver.solve(small_grid).objective == solver.solve_plan(small_plan).objective == 15


def test_a_refused_cutoff_changes_nothing(small_plan):
    solver = Solver(cutoff=15)
    with pytest.raises(Error, match="cutoff"):
        solver.cutoff = math.nan
    assert solver.cutoff == 15 and solver.solve_plan(small_plan).status == Status.CUTOFF


def test_a_result_says_what_the_cutoff_means(small_grid):
    solver = Solver(cutoff=15)
    said = "cutoff, nothing costs less than 15"
    flow = solver.solve(small_grid)
    orders = solver.solve_plan(Plan(demand=[2, 3, 4], setup_cost=6, name="Bolt"))
    assert (str(flow), str(orders)) == (said, f"Bolt: {said}") and said in orders._repr_html_()
    for show in (flow.plot, orders.plot, orders.to_frame):
        with pytest.raises(ValueError, match=said):
            show()


def test_tables_name_the_items_that_are_cut_off():
    items = [{"item": "dear", "setup_cost": 20}, {"item": "cheap", "setup_cost": 5}]
    demand = {"item": ["dear", "cheap"], "period": [1, 1], "demand": [3, 3]}
    with pytest.warns(UserWarning, match="dear: no orders cost less than the cutoff"):
        run = Solver(cutoff=20).solve_tables(items, demand)
    assert "1 optimal, 1 cutoff" in repr(run) and list(run.orders.item) == ["cheap"]
    assert list(run.summary.status) == ["optimal", "cutoff"] and list(run.summary.bound) == pytest.approx([5, 20])
