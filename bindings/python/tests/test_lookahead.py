"""The lookahead and the safety cost of a plan."""

import copy
import pickle

import pytest

import gridflow
from gridflow import Plan, Solver, Supplier


def steady(**more):
    return Plan(demand=[10, 10], setup_cost=80, **more)


def test_a_lookahead_is_given_assigned_and_read():
    plan = steady(lookahead=10)
    assert (plan.lookahead, plan.periods, Solver().solve_plan(plan).orders) == (10, 2, [[40, 0]])
    plan.lookahead = 0
    assert Solver().solve_plan(plan).orders == [[20, 0]]
    assert steady(lookahead=None).lookahead == 0


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan))])
def test_a_copy_keeps_the_lookahead_and_the_safety_cost(duplicate):
    twin = duplicate(steady(lookahead=10, safety_cost=[2, 3]))
    assert (twin.lookahead, twin.get("safety_cost")) == (10, [2, 3])


@pytest.mark.parametrize(("periods", "words"), [(-1, "not be negative"), (2.5, "whole number"), (10**9, "the limit")])
def test_a_bad_lookahead_is_refused(periods, words):
    plan = steady(lookahead=3)
    with pytest.raises(gridflow.Error, match=words):
        plan.lookahead = periods
    assert plan.lookahead == 3


def test_an_order_that_arrives_after_the_horizon_is_in_no_period_s_arrivals():
    result = Solver().solve_plan(Plan(demand=[10] * 3, opening_stock=20, lead_time=2, lookahead=8))
    frame = result.to_frame()
    assert (list(frame.order), list(frame.arrivals), list(frame.stock)) == ([10, 10, 10], [0, 0, 10], [10, 0, 0])


def test_a_safety_stock_with_a_price_is_used_before_a_dear_supplier():
    express = Supplier(capacity=[10] * 3, unit_cost=50)
    plan = Plan(demand=[10] * 3, opening_stock=30, safety_stock=20, lead_time=3, holding_cost=0.01, suppliers=[express])
    assert Solver().solve_plan(plan).orders[1] == [0, 10, 10]
    plan.set(safety_cost=0.1)
    result = Solver().solve_plan(plan)
    assert (result.orders[1], result.stock[0], result.costs.backlog) == ([0, 0, 0], [20, 10, 0], 3)
    assert result.exceptions == []
