"""Further suppliers, usage, lead times by period and best effort."""

import copy
import itertools
import math
import pickle
import random

import pytest

from gridflow import Error, ErrorCode, ExceptionKind, Plan, Stage, Status, Supplier

DUPLICATES = [copy.copy, copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan))]


def cheapest_by_enumeration(demand, suppliers):
    """Each period's demand is bought whole, from one supplier in one period, which is optimal for such costs."""
    releases = [(row, period) for row in range(len(suppliers)) for period in range(len(demand))]

    def arrival(release):
        return release[1] + suppliers[release[0]]["lead_time"][release[1]]

    def cost(sources):
        setups = sum(suppliers[row]["setup_cost"] for row, _ in set(sources))
        prices = (suppliers[source[0]]["unit_cost"] + period - arrival(source) for period, source in enumerate(sources))
        return setups + sum(need * price for need, price in zip(demand, prices, strict=True))

    in_time = [[release for release in releases if arrival(release) <= period] for period in range(len(demand))]
    return min(map(cost, itertools.product(*in_time)), default=math.inf)


@pytest.fixture
def bridged():
    """The fast supplier must bridge two periods."""
    express = Supplier(name="Express", unit_cost=5, incremental_prices=[(10, 1), (100, 0.5)])
    return Plan(demand=[10, 20, 30, 40], lead_time=2, unit_cost=3, supplier_name="Acme", suppliers=[express])


def test_suppliers_with_lead_times_by_period_have_the_optimum_of_an_enumeration(solver):
    rng = random.Random(1)

    def supplier():
        arrivals = itertools.accumulate((period + rng.choice([0, 0, 1, 2]) for period in range(4)), max)
        lead_times = [arrival - period for period, arrival in enumerate(arrivals)]
        return Supplier(lead_time=lead_times, setup_cost=rng.randint(0, 40), unit_cost=rng.randint(1, 6))

    for _ in range(30):
        demand = [rng.randint(1, 20) for _ in range(4)]
        own, further = supplier(), supplier()
        result = solver.solve_plan(Plan(demand=demand, suppliers=[further], **own))
        assert result.objective == cheapest_by_enumeration(demand, [own, further])


def test_a_supplier_s_row_follows_the_stages_in_results_and_in_priced_orders(solver, bridged):
    result = solver.solve_plan(bridged)
    assert (result.orders, result.stock) == ([[30, 40, 0, 0], [10, 20, 0, 0]], [[0] * 4] * 2)
    assert solver.solve_catalogue([bridged, bridged])[1].orders == result.orders
    assert solver.price_orders(bridged, result.orders).costs.total == result.objective == 3 * 70 + 6 * 30
    with pytest.raises(Error, match="2 are needed"):
        solver.price_orders(bridged, [10, 20, 30, 40])


def test_a_supplier_can_be_added_later_and_is_found_by_row_or_name(solver, bridged):
    assert bridged.add_supplier(name="Corner shop", unit_cost=9, capacity=(size for size in [4, 0, 0, 0])) == 2
    bridged.set("Corner shop", unit_cost=1)
    bridged.set("Acme", setup_cost=2)
    assert (bridged.get("unit_cost", 2), bridged.get("setup_cost")) == ([1] * 4, [2] * 4)
    assert solver.solve_plan(bridged).orders[1:] == [[6, 20, 0, 0], [4, 0, 0, 0]]
    with pytest.raises(Error, match=r"named 'Expres'.*'Express'"):
        bridged.get("capacity", "Expres")


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"name": "Slow", "unit_cost": 1, "capacity": -1}, "supplier Slow, capacity"),
        ({"safety_stock": 5}, "supplier in row 2, safety_stock"),
        ({"lead_time": [3, 0, 0, 0]}, "supplier in row 2, lead time"),
        ({"name": "Acme"}, "two stages or suppliers are named 'Acme'"),
    ],
)
def test_a_refused_supplier_is_named_and_not_added(fields, words, solver, bridged):
    before = solver.solve_plan(bridged)
    with pytest.raises(Error, match=words):
        bridged.add_supplier(**fields)
    assert solver.solve_plan(bridged).orders == before.orders


@pytest.mark.parametrize("suppliers", [Supplier(unit_cost=1), "Acme", ["Acme"]])
def test_suppliers_come_in_a_list(suppliers):
    with pytest.raises(TypeError, match=r"suppliers=\[Supplier"):
        Plan(suppliers=suppliers)


def test_price_lists_are_read_back(bridged):
    assert bridged.get("incremental_prices", "Express") == [(0, 1), (100, 0.5)]
    assert bridged.get("all_units_prices", 1) == bridged.get("incremental_prices") == []
    with pytest.raises(Error) as caught:
        bridged.get("all_units_prices", 2)
    assert caught.value.code == ErrorCode.OUTSIDE


def test_each_stage_counts_in_its_own_unit(solver):
    plan = Plan(Stage(name="wheels", order_multiple=10), Stage(name="cars", demand=[3], usage=4, holding_cost=9))
    assert (solver.solve_plan(plan).orders, solver.solve_plan(plan).stock) == ([[20], [3]], [[8], [0]])
    with pytest.raises(Error, match="cars, usage"):
        plan.set("cars", usage=0)
    plan.set(1, usage=None)
    plan.set(0, usage=None)
    assert solver.solve_plan(plan).orders == [[10], [3]]


def test_best_effort_gives_orders_and_exceptions_where_a_plan_is_infeasible(solver):
    plan = Plan(demand=[10, 10, 10], opening_stock=15, lead_time=2, safety_stock=8)
    assert (plan.best_effort, solver.solve_plan(plan).status) == (False, Status.INFEASIBLE)
    plan.best_effort = True
    result = solver.solve_plan(plan)
    assert (result.orders, result.stock) == ([[23, 0, 0]], [[5, -5, 8]])
    assert [
        (miss.stage, miss.first_period, miss.last_period, miss.kind, miss.amount) for miss in result.exceptions
    ] == [
        (0, 1, 1, ExceptionKind.LATE_DEMAND, 5),
        (0, 0, 1, ExceptionKind.UNDER_SAFETY_STOCK, 8),
    ]
    assert str(result.exceptions[0]) == "stage 0, period 1: demand is late by 5"
    with pytest.raises(TypeError, match="True or False"):
        Plan(best_effort="no")


def test_priced_orders_have_exceptions_of_their_own(solver):
    plan = Plan(demand=[10, 10], maximum_stock=20, best_effort=True)
    assert solver.solve_plan(plan).exceptions == []
    (miss,) = solver.price_orders(plan, [45, 0]).exceptions
    assert (miss.kind, miss.first_period, miss.last_period, miss.amount) == (ExceptionKind.OVER_MAXIMUM, 0, 1, 15)
    assert solver.solve_plan(plan).exceptions == []


@pytest.mark.parametrize("duplicate", DUPLICATES)
def test_a_copy_has_suppliers_usage_names_and_best_effort(duplicate, solver):
    plan = Plan(
        Stage(name="Store", lead_time=[3, 2, 2, 2]),
        Stage(name="Line", demand=[4, 5, 6, 7], usage=2.5),
        name="Bolt",
        supplier_name="Acme",
        index=["a", "b", "c", "d"],
        best_effort=True,
    )
    plan.add_supplier(name="Express", lead_time=1, all_units_prices=[(0, 5), (20, 4)])
    twin = duplicate(plan)
    expected = solver.solve_plan(plan)
    plan.set("Express", lead_time=0)
    plan.add_supplier()
    result = duplicate(solver.solve_plan(twin))
    assert (result.orders, result.exceptions, str(result)) == (expected.orders, expected.exceptions, str(expected))
    assert (twin.name, twin.best_effort, len(result.exceptions)) == ("Bolt", True, 1)
