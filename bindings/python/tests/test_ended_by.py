"""The method that ended a solve."""

import math

from gridflow import EndedBy, ItemResult, Kind, Plan, Statistics, Status
from gridflow._library import constants, lib
from gridflow._solving import catalogue


def test_the_shape_of_a_grid_decides_the_method(solver, small_grid):
    assert solver.solve(small_grid).statistics.ended_by is EndedBy.ONE_STAGE
    small_grid.set_bounds(Kind.BACKWARD, 0, 0, capacity=1)
    assert solver.solve(small_grid).statistics.ended_by is EndedBy.TWO_ROWS
    small_grid.set_bounds(Kind.DOWN, 0, 0, capacity=0)
    infeasible = solver.solve(small_grid)
    assert (infeasible.status, infeasible.statistics.ended_by) == (Status.INFEASIBLE, EndedBy.NO_SEARCH)


def test_a_plan_has_the_same_method_alone_and_in_a_catalogue(solver):
    extras = ({}, {"minimum_order": 3}, {"lead_time": 1})
    plans = [Plan(demand=[2, 3, 4], setup_cost=6, **fields) for fields in extras]
    expected = [EndedBy.ONE_STAGE, EndedBy.TWO_ROWS, EndedBy.NO_SEARCH]
    assert [solver.solve_plan(plan).statistics.ended_by for plan in plans] == expected
    assert [item.ended_by for item in solver.solve_catalogue(plans)] == expected


def test_a_refused_plan_has_no_method(solver, small_plan):
    solved, refused = solver.solve_catalogue([small_plan, Plan(demand=[9e15] * 9, setup_cost=1)])
    assert solved.ended_by is EndedBy.ONE_STAGE
    assert refused.error and refused.ended_by is EndedBy.NO_SEARCH


def test_each_method_has_the_name_of_its_constant():
    prefix = "GRIDFLOW_ENDED_BY_"
    codes = {name.removeprefix(prefix): code for name, code in vars(constants).items() if name.startswith(prefix)}
    assert {method.name: method.value for method in EndedBy} == codes | {"UNKNOWN": -1}
    assert str(EndedBy.TWO_ROWS) == "two rows"


def test_a_method_that_a_later_library_adds_is_unknown(solver, small_plan, monkeypatch):
    monkeypatch.setattr(lib, "gridflow_solver_statistic", lambda *_: 1000)
    monkeypatch.setattr(catalogue, "_statistic", lambda *_: 1000)
    assert solver.solve_plan(small_plan).statistics.ended_by is EndedBy.UNKNOWN
    assert solver.solve_catalogue([small_plan])[0].ended_by is EndedBy.UNKNOWN


def test_results_that_are_made_without_a_method_keep_their_positions_and_their_equality(solver, small_plan):
    found = solver.solve_plan(small_plan).statistics
    assert Statistics(found.labels, found.nodes, found.oracle_calls, found.peak_bytes, found.start_ignored) == found

    (item,) = solver.solve_catalogue([small_plan])
    assert ItemResult(Status.OPTIMAL, 15, item.orders, item.stock, None, item.bound, "", item.costs, None) == item
    assert ItemResult(Status.UNSOLVED, math.inf, [], [], None, -math.inf, "", None, None, True).start_ignored
