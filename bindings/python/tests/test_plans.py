import copy
import itertools
import math
import pickle
import random
from decimal import Decimal

import numpy as np
import pytest

from gridflow import Conflict, Costs, Error, ErrorCode, Plan, Rule, Solver, Stage, Status


def wagner_whitin(demand, setup, holding):
    best = [0]
    for end in range(1, len(demand) + 1):
        carried = [sum(holding * age * need for age, need in enumerate(demand[start:end])) for start in range(end)]
        best.append(min(best[start] + setup + carried[start] for start in range(end)))
    return best[-1]


def random_demands(count):
    rng = random.Random(1)
    return [[rng.randint(1, 90) for _ in range(rng.randint(1, 20))] for _ in range(count)]


@pytest.fixture
def chain():
    return Plan(
        Stage(lead_time=1, setup_cost=30, all_units_prices=[(0, 3), (20, 2)], vehicle_size=15, vehicle_cost=4),
        Stage(demand=[0, 8.5, 6, 9], holding_cost=2, incremental_prices=np.array([(0, 2), (10, 1)]), backlog_cost=9),
    )


def test_plans_have_the_optimum_of_a_dynamic_program(solver):
    for demand in random_demands(30):
        result = solver.solve_plan(Plan(demand=np.array(demand), setup_cost=120, holding_cost=np.float32(1.5)))
        assert result.objective == result.costs.total == wagner_whitin(demand, 120, 1.5)
        assert result.stock == [list(itertools.accumulate(np.subtract(result.orders[0], demand)))]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_catalogue_of_mixed_lengths_has_each_item_s_own_answer(threads, chain):
    demands = random_demands(200)
    heard = []
    solver = Solver(threads=threads)
    plans = [chain, *(Plan(demand=demand, setup_cost=120) for demand in demands)]
    results = solver.solve_catalogue(iter(plans), progress=lambda *counts: heard.append(counts))
    assert [result.objective for result in results[1:]] == [wagner_whitin(demand, 120, 1) for demand in demands]
    assert [(r.orders, r.stock) for r in results] == [(r.orders, r.stock) for r in map(solver.solve_plan, plans)]
    assert heard[-1] == (201, 201)


def test_a_bad_item_does_not_stop_the_rest_of_a_catalogue(solver):
    too_large = Plan(demand=[9e15] * 9, setup_cost=1)
    plans = [Plan(demand=[5, 5], lead_time=1), too_large, Plan(demand=[2, 3])]
    infeasible, refused, good = solver.solve_catalogue(plans)
    assert (infeasible.status, infeasible.error, infeasible.orders) == (Status.INFEASIBLE, None, [])
    assert (refused.status, refused.error, refused.objective) == (Status.UNSOLVED, ErrorCode.TOO_LARGE, math.inf)
    assert (good.status, good.orders) == (Status.OPTIMAL, [[2, 3]])


def test_an_empty_catalogue_has_no_results(solver):
    assert solver.solve_catalogue([]) == []


def test_own_orders_are_priced_part_by_part(solver, chain):
    priced = solver.price_orders(chain, [[23.5, 0, 0, 0], [0, 7.5, 16, 0]])
    assert priced.stock == [[0, 16, 0, 0], [0, -1, 9, 0]]
    assert priced.costs == Costs(setups=30, purchases=47 + 15 + 26, vehicles=8, holding=16 + 18, backlog=9)


def test_own_orders_that_break_a_rule_are_refused(solver):
    with pytest.raises(Error, match="period 1") as caught:
        solver.price_orders(Plan(demand=[1, 2]), [[1, 1]])
    assert caught.value.code == ErrorCode.VIOLATION


def test_an_infeasible_plan_gives_its_conflict_as_values(solver):
    result = solver.solve_plan(Plan(demand=[10, 10, 10], opening_stock=15, lead_time=2))
    assert (result.status, result.orders, result.costs) == (Status.INFEASIBLE, [], None)
    assert result.conflict == Conflict(stage=0, period=1, rule=Rule.LEAD_TIME, shortfall=5)
    assert "lead time" in str(result)


def test_decimals_are_exact(solver):
    assert solver.solve_plan(Plan(demand=[Decimal("0.1"), 0.2], setup_cost=9)).orders == [[0.3, 0]]


def test_fields_can_be_changed_and_read_back():
    plan = Plan(Stage(), Stage(demand=4), periods=3)
    plan.set(1, capacity=[1, 2, 0.125])
    assert (plan.stages, plan.periods, plan.get("demand", 1), plan.get("demand")) == (2, 3, [4] * 3, [0] * 3)
    assert plan.get("capacity", stage=1) == [1, 2, 0.125]


def test_an_empty_price_list_removes_the_prices(solver):
    plan = Plan(demand=[5], all_units_prices=[(0, 3)])
    assert solver.solve_plan(plan).objective == 15
    plan.set(all_units_prices=[])
    assert solver.solve_plan(plan).objective == 0


@pytest.mark.parametrize(
    ("fields", "sort", "words"),
    [
        ({"demand": [1, -2]}, Error, "stage 0.*demand.*period 1"),
        ({"demand": [1, 2, 3], "capacity": [1, 2]}, Error, "capacity"),
        ({"lead_time": 1.5}, Error, "lead time"),
        ({"all_units_prices": [(5, 1), (0, 2)]}, Error, "price"),
        ({"periods": 0}, Error, "0 periods"),
        ({"setup": 5}, TypeError, "no field 'setup'"),
        ({"demand": "12"}, TypeError, "demand"),
        ({"demand": np.ones((2, 2))}, TypeError, "demand"),
    ],
)
def test_a_wrong_field_is_named(fields, sort, words):
    with pytest.raises(sort, match=words):
        Plan(**fields)


def test_stages_and_loose_fields_do_not_mix():
    with pytest.raises(TypeError, match="not both"):
        Plan(Stage(), demand=[1])


@pytest.mark.parametrize("duplicate", [copy.copy, lambda plan: pickle.loads(pickle.dumps(plan))])
def test_a_copy_of_a_plan_has_its_accepted_changes_and_then_goes_its_own_way(duplicate, solver, chain):
    demand = np.array([0.0, 30, 2, 11])
    chain.set(1, demand=demand)
    demand[:] = 0
    with pytest.raises(Error):
        chain.set(1, demand=-1)
    twin = duplicate(chain)
    expected = Solver().solve_plan(chain)
    chain.set(1, demand=0)
    assert Solver().solve_plan(twin) == expected
    assert solver.solve_plan(duplicate(twin)).objective == expected.objective > 0


def test_results_and_errors_survive_pickling(solver, chain):
    results = [solver.solve_plan(chain), solver.solve_plan(Plan(demand=1, capacity=0)), solver.solve_catalogue([chain])]
    assert pickle.loads(pickle.dumps(results)) == results
    error = pickle.loads(pickle.dumps(Error(ErrorCode.VALUE, "why")))
    assert (error.code, str(error)) == (ErrorCode.VALUE, "why")


@pytest.mark.parametrize("keyword", ["demand", "index"])
def test_a_range_past_the_limit_is_refused_before_it_takes_memory(keyword):
    with pytest.raises(Error, match="more values than the limit of 10,000,000 periods"):
        Plan(**{keyword: range(10**9)})
