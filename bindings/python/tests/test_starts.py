"""Starts, in every form that a solve returns. With no time to search, a solve has only its start to give."""

import datetime
import math

import numpy as np
import pandas as pd
import pytest

from gridflow import CancelToken, Error, Grid, Kind, Plan, Solver, Stage, Supplier

WEEKS = pd.date_range("2031-01-06", periods=16, freq="7D")
DEMAND = [(37 * period**2 + 11) % 83 for period in range(16)]
SUPPLIERS = {
    "Acme": {"capacity": 97, "setup_cost": 200, "unit_cost": 1},
    "Express": {"capacity": 61, "setup_cost": 70, "unit_cost": 2},
}
LOT_FOR_LOT = [[[7, 4, 0], [0, 0, 0]], [[2, 3, 4], [0, 0, 0]]]


@pytest.fixture
def hurried():
    return Solver(time_limit=0)


def bolt(own="Acme", further="Express", index=WEEKS):
    plant = Stage(name="plant", **SUPPLIERS[own])
    shop = Stage(name="shop", demand=DEMAND, setup_cost=90, holding_cost=2, capacity=131)
    suppliers = [Supplier(name=further, **SUPPLIERS[further])]
    return Plan(plant, shop, name="Bolt", supplier_name=own, suppliers=suppliers, index=index)


@pytest.mark.parametrize(
    "form",
    [
        lambda result: result,
        lambda result: result.flow,
        lambda result: np.asfortranarray(result.flow, dtype=float),
        lambda result: np.array(result.flow, dtype=np.int32).repeat(2, axis=2)[:, :, ::2],
        lambda result: map(pd.DataFrame, result.flow),
    ],
)
def test_a_cancelled_solve_of_a_grid_has_its_start(form, hard_grid):
    token = CancelToken()
    solver = Solver(cancel_token=token)
    first = solver.solve(hard_grid, progress=lambda seconds, best, bound: token.cancel() if best < math.inf else None)
    started = solver.solve(hard_grid, start=form(first))
    assert started.objective <= first.objective < math.inf and not started.statistics.start_ignored
    assert solver.solve(hard_grid).objective > first.objective


def test_a_start_serves_a_branch_that_has_opened_another_kind(hurried, small_grid):
    small_grid.set_bounds(Kind.BACKWARD, 1, 0, capacity=5)
    started = hurried.solve(small_grid, start=LOT_FOR_LOT)
    assert started.objective <= 18 and not started.statistics.start_ignored


@pytest.mark.parametrize("index", [None, WEEKS, list(WEEKS.date), WEEKS.to_period("W"), list("abcdefghijklmnop")])
@pytest.mark.parametrize(
    "form",
    [
        lambda result: result,
        lambda result: result.orders,
        lambda result: np.asfortranarray(result.orders, dtype=np.float32),
        lambda result: result.to_frame(),
        lambda result: result.to_frame().iloc[::-1, ::-1],
    ],
)
def test_a_stopped_solve_of_a_plan_has_its_start(form, index, solver, hurried):
    plan = bolt(index=index)
    best = solver.solve_plan(plan)
    start = form(best)
    if index is None and isinstance(start, pd.DataFrame):
        start = start.sort_index()
    assert hurried.solve_plan(plan, start=start).objective == best.objective
    assert hurried.solve_plan(plan).objective > best.objective


def test_one_series_starts_a_plan_of_one_row(solver, small_plan):
    frame = solver.solve_plan(small_plan).to_frame()
    for start in ([5, 0, 4], frame, frame["order"], frame[["order"]]):
        assert not solver.solve_plan(small_plan, start=start).statistics.start_ignored


def test_orders_follow_their_supplier_to_another_row(solver, hurried):
    best = solver.solve_plan(bolt())
    for start in (best, best.to_frame()):
        assert hurried.solve_plan(bolt("Express", "Acme"), start=start).objective == best.objective


def test_a_start_that_breaks_a_rule_is_ignored(solver, small_grid, small_plan):
    for result in (solver.solve(small_grid, start=np.ones((2, 2, 3))), solver.solve_plan(small_plan, start=[1, 1, 1])):
        assert result.objective == 15 and result.statistics.start_ignored


def test_a_solve_that_fails_leaves_no_start_behind(solver):
    grid = Grid([[9, 0, 0], [-2, -3, -4]])
    with pytest.raises(ZeroDivisionError):
        solver.solve(grid, lambda *_: 1 / 0, start=LOT_FOR_LOT)
    assert not solver.solve(Grid([[1, -1]])).statistics.start_ignored


def test_a_result_with_nothing_in_it_is_no_start(solver, small_grid, small_plan):
    no_flow = Solver(cutoff=0).solve(small_grid)
    no_orders = Solver(cutoff=0).solve_plan(small_plan)
    for start in (no_flow, no_flow.flow, np.array(no_flow.flow)):
        assert not solver.solve(small_grid, start=start).statistics.start_ignored
    for start in (no_orders, no_orders.orders):
        assert not solver.solve_plan(small_plan, start=start).statistics.start_ignored


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (np.zeros((2, 3, 2)), "kind 0: there are 3 entries where 2"),
        (np.zeros((7, 2, 3)), "2 to 6 kinds of arc, not 7"),
        (np.zeros((1, 2, 3)), "2 to 6 kinds of arc, not 1"),
        (np.zeros(12), "a single value"),
        (np.array(LOT_FOR_LOT) / 2, "kind 0, row 0, column 0: 3.5 is not a whole number"),
    ],
)
def test_a_flow_that_would_be_misread_is_refused(start, message, solver, small_grid):
    with pytest.raises(Error, match=message):
        solver.solve(small_grid, start=start)


def test_orders_that_would_be_misread_are_refused(solver, small_grid, small_plan):
    best = solver.solve_plan(bolt())
    frame = best.to_frame()
    other = Plan(Stage(), Stage(), index=WEEKS, suppliers=[Supplier(name="Other")])
    for plan, start, message in [
        (bolt(), np.transpose(best.orders), "16 entries where 3"),
        (bolt(), frame.drop(columns="order Express"), "but the plan's orders are"),
        (bolt(), frame.shift(-1), "supplier Acme, period 2031-04-21: the value is nan"),
        (bolt(index=WEEKS + datetime.timedelta(7)), best, "lacks the label 2031-04-28"),
        (other, best, "has orders for .*'Express'.*'Other'"),
    ]:
        with pytest.raises(Error, match=message):
            solver.solve_plan(plan, start=start)
    with pytest.raises(TypeError, match="not GridResult"):
        solver.solve_plan(small_plan, start=solver.solve(small_grid))
    with pytest.raises(TypeError, match="not PlanResult"):
        solver.solve(small_grid, start=best)


@pytest.mark.parametrize("threads", [1, 2])
def test_each_plan_of_a_catalogue_has_its_own_start(threads, solver, small_plan):
    plans = [small_plan, bolt(), small_plan]
    best = solver.solve_catalogue(plans)
    hurried = Solver(time_limit=0, threads=threads)
    assert [item.objective for item in hurried.solve_catalogue(plans, start=best)] == [15, best[1].objective, 15]
    assert hurried.solve_catalogue(plans)[1].objective > best[1].objective

    mixed = hurried.solve_catalogue(plans, start=[None, best[1].to_frame(), [1, 1, 1]])
    assert [item.start_ignored for item in mixed] == [False, False, True]
    assert mixed[1].objective == best[1].objective


def test_starts_for_another_catalogue_are_refused(solver):
    plans = [Plan(demand=[1], name="Bolt"), Plan(demand=[2], name="Nut")]
    best = solver.solve_catalogue(plans)
    for start, message in [
        (best[:1], "1 entries for 2 plans"),
        (best[::-1], "plan 0's start is the result of 'Nut'"),
        ([None, [1, 2]], "plan 1's start: there are 2 entries"),
    ]:
        with pytest.raises(Error, match=message):
            solver.solve_catalogue(plans, start=start)


# Without the packs, a solve would prove its optimum before it looked at the clock.
ITEMS = [
    {"item": "007", "supplier": "Acme", "order_multiple": 7, **SUPPLIERS["Acme"]},
    {"item": "007", "supplier": "Express", "order_multiple": 11, **SUPPLIERS["Express"]},
]
DEMAND_TABLE = pd.DataFrame({"item": "007", "period": WEEKS, "demand": DEMAND})


def test_tables_start_from_a_run_its_orders_or_their_file(solver, hurried, tmp_path):
    best = solver.solve_tables(ITEMS, DEMAND_TABLE)
    path = tmp_path / "orders.csv"
    best.orders.to_csv(path)
    for start in (best, best.orders[::-1], path, pd.read_csv(path)):
        run = hurried.solve_tables(ITEMS[::-1], DEMAND_TABLE, start_orders=start)
        assert run["007"].objective == best["007"].objective and not run.problems
    assert hurried.solve_tables(ITEMS[::-1], DEMAND_TABLE)["007"].objective > best["007"].objective


def test_tables_start_from_the_orders_that_are_left_when_the_horizon_moves_on(solver, hurried):
    best = solver.solve_tables(ITEMS, DEMAND_TABLE)
    items = [ITEMS[0] | {"opening_stock": best["007"].stock[0][0]}, ITEMS[1]]
    optimum = solver.solve_tables(items, DEMAND_TABLE[1:])["007"].objective
    assert hurried.solve_tables(items, DEMAND_TABLE[1:], start_orders=best)["007"].objective == optimum
    assert hurried.solve_tables(items, DEMAND_TABLE[1:])["007"].objective > optimum


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"item": "Nut"}, "left out 1 starting order of no known item"),
        ({"supplier": "Other"}, "supplier: the item does not have 'Other'"),
        ({"supplier": None}, "supplier: it is blank"),
        ({"release": "2031-01-07"}, "release: 2031-01-07 is not one of the periods"),
        ({"release": 3}, "release: 3 is not one of the periods"),
        ({"quantity": "some"}, "quantity: 'some' is not a number"),
    ],
)
def test_tables_name_a_starting_order_that_they_cannot_place(change, message, solver):
    order = {"item": "007", "supplier": "Acme", "release": "2031-01-06", "quantity": 20} | change
    with pytest.warns(UserWarning, match=message):
        run = solver.solve_tables(ITEMS, DEMAND_TABLE, start_orders=[order])
    assert run["007"].objective == solver.solve_tables(ITEMS, DEMAND_TABLE)["007"].objective


def test_tables_take_a_run_with_no_orders_but_not_as_the_horizon_s_start(solver):
    idle = solver.solve_tables(ITEMS, DEMAND_TABLE.assign(demand=0))
    for start in (idle, idle.orders):
        assert not solver.solve_tables(ITEMS, DEMAND_TABLE, start_orders=start).problems
        with pytest.raises(TypeError, match="start_orders"):
            solver.solve_tables(ITEMS, DEMAND_TABLE, start=start)
    with pytest.raises(Error, match="no column 'release'"):
        solver.solve_tables(ITEMS, DEMAND_TABLE, start_orders=[{"item": "007", "quantity": 1}])


def test_a_start_changes_nothing_about_what_is_legal(solver):
    plan = Plan(demand=[0, 19], holding_cost=0, all_units_prices=[(0, 1), (10, 5)])
    result = solver.solve_plan(plan, start=[[9.5, 9.5]])
    assert (result.objective, result.statistics.start_ignored) == (59, True)
    assert solver.solve_plan(Plan(demand=[100]), start=[[99.9999996]]).orders == [[100]]


def test_a_start_comes_back_with_its_exceptions_at_a_memory_limit(solver):
    demand = [period * 37 % 50 for period in range(365)]
    rules = {"capacity": 30, "order_multiple": 7, "safety_stock": 10, "maximum_stock": 20}
    plan = Plan(demand=demand, setup_cost=90, best_effort=True, **rules)
    best = solver.solve_plan(plan)
    again = Solver(memory_limit=380_000).solve_plan(plan, start=best)
    assert (again.orders, again.exceptions) == (best.orders, best.exceptions)
