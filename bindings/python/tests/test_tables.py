"""A catalogue from two tables: what their columns mean, and what comes back."""

import datetime
import pickle
import random
import signal
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import gridflow
from gridflow import Calendar, Error, Plan, Status

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def rows(frame):
    return list(frame.itertuples(index=False, name=None))


def test_the_sample_files_give_the_plans_that_one_would_write_by_hand(solver, samples):
    small = Plan(demand=[0, 18, 22.5, 0, 0, 0, 30, 0], opening_stock=30, holding_cost=0.25)
    small.set(lead_time=1, order_multiple=12, setup_cost=20, unit_cost=8.5)
    bolt = Plan(demand=[180, 120, 140, 0, 260, 150, 310, 1200], opening_stock=150, safety_stock=100, best_effort=True)
    bolt.set(holding_cost=0.02, lead_time=4, order_multiple=100, setup_cost=40, unit_cost=0.3)
    bolt.add_supplier(lead_time=1, order_multiple=50, setup_cost=15, unit_cost=0.55)
    hinge = Plan(demand=[40, 45, 0, 0, 70, 55, 0, 80], receipts=[0, 60, *[0] * 6], opening_stock=90, safety_stock=20)
    hinge.set(holding_cost=0.1, lead_time=2, minimum_order=50, setup_cost=35, all_units_prices=[(0, 4.2), (200, 3.9)])
    by_hand = {"007": small, "Bolt M6": bolt, "Hinge": hinge}

    run = solver.solve_tables(samples / "items.csv", str(samples / "demand.csv"))
    assert list(run) == list(by_hand) and run.problems == []
    for item, plan in by_hand.items():
        expected = solver.solve_plan(plan)
        assert (run[item].orders, run[item].costs) == (expected.orders, expected.costs)


@pytest.mark.parametrize("seed", range(3))
def test_shuffled_rows_give_each_item_the_optimum_of_its_own_plan(seed, solver):
    rng = random.Random(seed)
    demands = {f"A{item}": [rng.choice([0, rng.randint(1, 50)]) for _ in range(11)] + [5] for item in range(40)}
    items = [{"item": item, "setup_cost": 10 + len(item) * 30} for item in demands]
    lines = [
        {"item": item, "period": period + 1, "demand": part}
        for item, demand in demands.items()
        for period, need in enumerate(demand)
        for part in (need // 3, need - need // 3)
        if part
    ]
    rng.shuffle(items)
    rng.shuffle(lines)
    run = solver.solve_tables(items, lines)
    expected = [Plan(demand=demand, setup_cost=10 + len(item) * 30) for item, demand in demands.items()]
    assert rows(run.summary[["item", "cost"]]) == [
        (item, solver.solve_plan(plan).objective) for item, plan in zip(demands, expected, strict=True)
    ]


def test_orders_exceptions_and_the_summary_are_tables(solver):
    items = {"item": ["a", "a"], "supplier": ["Slow", "Fast"], "lead_time": [2, 1], "unit_cost": [1, 3]}
    days = [pd.Timestamp(2031, 1, day) for day in (6, 13, 20)]
    run = solver.solve_tables(items, {"item": ["a"] * 3, "period": days, "demand": [4, 5, 6]})
    assert rows(run.orders) == [("a", "Fast", days[0], days[1], 9), ("a", "Slow", days[0], days[2], 6)]
    message = "a, period 2031-01-06: demand is late by 4"
    assert rows(run.exceptions) == [("a", "late demand", days[0], days[0], 4, message)]
    assert rows(run.summary) == [("a", "optimal", 33, pytest.approx(33), 0, 33, 0, 0, 0, 2, 15, 1, "")]
    assert pickle.loads(pickle.dumps(run)).orders.equals(run.orders)


def test_tables_with_no_rows_keep_their_columns_and_types(solver):
    run = solver.solve_tables([{"item": "a"}], [{"item": "a", "period": "2031-01-06", "demand": 0}])
    assert run.orders.release.dt.month.tolist() == run.exceptions["first"].dt.month.tolist() == []
    assert run.orders.quantity.dtype == float


def test_without_best_effort_an_infeasible_item_is_named_with_its_reason(solver):
    with pytest.warns(UserWarning, match="a, period 1: 4 short"):
        run = solver.solve_tables(
            [{"item": "a", "lead_time": 1}], [{"item": "a", "period": 1, "demand": 4}], best_effort=False
        )
    assert run.summary.status.tolist() == ["infeasible"] and run.summary.cost.isna().all()


@pytest.mark.parametrize(
    "prices",
    [
        {"all_units_prices": ["0: 5.0; 100: 4.125"]},
        {"all_units_prices": ["100 = 4,125 | 0 = 5,0"]},
        {"all_units_prices": ["0:5.0, 100:4.125"]},
        {"all_units_prices": ["[(0, 5), (100, 4.125)]"]},
        {"all_units_prices": ["{0: 5, 100: 4.125}"]},
        {"all_units_prices": [[(0, 5), (100, 4.125)]]},
        {"all_units_prices": [{0: 5, 100: 4.125}]},
        {"all_units_prices": [np.array([(0, 5), (100, 4.125)])]},
        {"price_from": [100, None], "unit_cost": [4.125, 5], "lead_time": [0, 0]},
    ],
)
def test_a_price_list_stands_in_a_cell_or_on_several_rows(prices, solver):
    demand = [{"item": "a", "period": 1, "demand": 4}]
    run = solver.solve_tables(pd.DataFrame(prices).assign(item="a"), demand)
    assert run.plans["a"].get("all_units_prices") == [(0, 5), (100, 4.125)]


def test_the_demand_table_sets_fields_by_period_over_the_item_s_own(solver):
    items = {"item": ["a", "a"], "supplier": ["X", "Y"], "capacity": [50, None], "safety_stock": [None, 3]}
    demand = [
        {"item": "a", "period": 1, "demand": 4, "receipts": 2, "supplier": "Y", "capacity": 0},
        {"item": "a", "period": 1, "receipts": 5, "safety_stock": 0},
        {"item": "a", "period": 3, "supplier": "X", "capacity": 20},
    ]
    plan = solver.solve_tables(items, demand, step=1).plans["a"]
    assert (plan.get("receipts"), plan.get("safety_stock")) == ([7, 0, 0], [0, 3, 3])
    assert (plan.get("capacity", "X"), plan.get("capacity", "Y")) == ([50, 50, 20], [0, float("inf"), float("inf")])


def test_a_calendar_counts_lead_times_in_working_days(solver):
    items = [{"item": "a", "lead_time": 1}]
    demand = [{"item": "a", "period": "2031-01-14", "demand": 4}]
    calendar = Calendar(holidays=["2031-01-13"])
    run = solver.solve_tables(items, demand, start="2031-01-09", step="day", calendar=calendar)
    assert rows(run.orders[["release", "arrival"]]) == [(pd.Timestamp("2031-01-10"), pd.Timestamp("2031-01-14"))]
    with pytest.raises(Error, match="periods that are dates"):
        solver.solve_tables(items, [{"item": "a", "period": 1, "demand": 4}], calendar=calendar)


@pytest.mark.parametrize(
    ("items", "demand", "words"),
    [
        ([{"lead_time": "two"}], [{}], "bad: the items table, row 1, lead_time: 'two' is not a number"),
        ([{"lead_time": True}], [{}], "'True' is not a number"),
        ([{"unit_cost": "#N/A"}], [{}], "'#N/A' is not a number"),
        ([{"unit_cost": datetime.date(2031, 5, 1)}], [{}], "is a date, where a number is needed"),
        ([{"unit_cost": "1,234"}], [{}], "could be 1.234 or 1234; pass decimal="),
        ([{"lead_time": 1.5, "supplier": "X"}], [{}], "bad, supplier X, lead time"),
        ([{"all_units_prices": 5}], [{}], "5 is not a price list"),
        ([{"price_from": 5}], [{}], "price_from needs a unit_cost"),
        ([{"unit_cost": 1}, {"unit_cost": 2}], [{}], r"unit_cost is both 1 \(.*row 1\) and 2 \(.*row 2\)"),
        ([{"supplier": "X", "safety_stock": 1}, {"supplier": "Y", "safety_stock": 2}], [{}], "safety_stock is both"),
        ([{"supplier": "X"}, {"lead_time": 1}], [{}], "row 2: lead_time is set for no supplier"),
        ([{"supplier": "Acme"}, {"supplier": "ACME."}], [{}], "'Acme' and 'ACME.' look like one"),
        ([{}], [{"receipts": -3}], r"bad, receipts.*the value is -3.* \(the demand table, row 1\); correct the cell"),
        ([{}], [{"demand": "12 pcs"}], "the demand table, row 1, demand: '12 pcs' is not a number"),
        ([{}], [{"period": None}], "row 1, period: the cell is blank"),
        ([{}], [{"period": "soon"}], "'soon' is neither a date nor a period's number"),
        ([{}], [{"capacity": 1}, {"capacity": 2}], "capacity is both 1"),
        ([{"supplier": "X"}, {"supplier": "Y"}], [{"capacity": 1}], "capacity needs a supplier"),
        ([{"supplier": "X"}], [{"supplier": "Z", "capacity": 1}], "'Z' is not one of the item's suppliers"),
        ([], [{}], "bad: it is in the demand table, row 1, but not in the items table"),
    ],
)
def test_a_bad_item_is_named_and_the_rest_are_planned(items, demand, words, solver):
    line = {"period": 1, "demand": 4}
    with pytest.warns(UserWarning, match=words):
        run = solver.solve_tables(
            [{"item": "good"}, *({"item": "bad"} | row for row in items)],
            [{"item": "good"} | line, *({"item": "bad"} | line | row for row in demand)],
        )
    assert rows(run.orders[["item", "quantity"]]) == [("good", 4)]
    assert rows(run.summary[["item", "status", "problem"]]) == [
        ("bad", "unsolved", *run.problems),
        ("good", "optimal", ""),
    ]


def test_an_item_with_no_demand_is_planned_and_named_beside_its_likely_twin(solver):
    with pytest.warns(UserWarning):
        run = solver.solve_tables([{"item": "AB-1", "safety_stock": 3}], [{"item": "ab1", "period": 1, "demand": 4}])
    assert run["AB-1"].orders == [[3]]
    assert run.problems == [
        "AB-1: it is not in the demand table, so it has no demand (is it 'ab1'?)",
        "ab1: it is in the demand table, row 0, but not in the items table (is it 'AB-1'?)",
    ]


def test_a_repeated_item_row_is_one_and_a_repeated_demand_row_is_added_and_named(solver):
    with pytest.warns(UserWarning, match="row 1 repeats the demand table, row 0, and was added"):
        run = solver.solve_tables([{"item": "a", "unit_cost": 2}] * 2, [{"item": "a", "period": 1, "demand": 4}] * 2)
    assert (run["a"].orders, run["a"].objective) == ([[8]], 16)


def test_ctrl_c_keeps_the_items_that_are_done_as_tables(solver, samples, ctrl_c):
    def press_at_the_end(done, count):
        if done == count:
            signal.raise_signal(signal.SIGINT)

    tables = samples / "items.csv", samples / "demand.csv"
    with pytest.raises(KeyboardInterrupt):
        solver.solve_tables(*tables, progress=press_at_the_end)
    assert gridflow.interrupted_result().orders.equals(solver.solve_tables(*tables, budget=60).orders)


def test_a_cancelled_run_lists_its_items_as_cancelled(solver, samples):
    solver.cancel_token = gridflow.CancelToken()
    solver.cancel_token.cancel()
    run = solver.solve_tables(samples / "items.csv", samples / "demand.csv")
    assert {result.status for result in run.results.values()} == {Status.CANCELLED} and "3 cancelled" in repr(run)


def test_one_item_can_be_plotted_and_a_notebook_gets_a_table(solver):
    run = solver.solve_tables([{"item": 7}, {"item": "<b>"}], {"item": [7, "<b>"], "period": [1, 1], "demand": [4, 5]})
    figure = run.plot("007")
    assert [bar.get_height() for bar in figure.axes[0].patches] == [4]
    pyplot.close(figure)
    with pytest.raises(KeyError, match="neither table has the item 8"):
        run.plot(8)
    assert [row[0].text for row in ElementTree.fromstring(run._repr_html_()).find("table/tbody")] == ["7", "<b>"]


def test_files_are_planned_without_pandas_and_a_frame_asks_for_it(samples):
    program = (
        "import sys; sys.modules['pandas'] = sys.modules['numpy'] = None; import gridflow;"
        "run = gridflow.Solver().solve_tables('items.csv', 'demand.csv'); print(run, run['Hinge']); run.orders"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=samples, capture_output=True, text=True)
    assert "3 optimal" in done.stdout and done.stderr.endswith("a DataFrame needs pandas: pip install pandas\n")


def test_a_table_s_plans_are_like_any_other_and_change_apart(solver):
    items = [
        {"item": "a", "supplier": "X", "unit_cost": 2},
        {"item": "a", "supplier": "Y", "all_units_prices": "0: 3; 5: 1"},
        {"item": "b", "unit_cost": 2},
    ]
    run = solver.solve_tables(items, {"item": ["a", "a", "b"], "period": [1, 2, 1], "demand": [4, 5, 6]}, lookahead=3)
    further = [{"name": "Y", "all_units_prices": [(0, 3), (5, 1)]}]
    options = {"index": [1, 2], "best_effort": True, "lookahead": 3}
    by_hand = Plan(demand=[4, 5], unit_cost=2, name="a", supplier_name="X", suppliers=further, **options)
    plan = run.plans["a"]
    assert vars(plan).keys() == vars(by_hand).keys() and plan.__reduce__() == by_hand.__reduce__()
    assert solver.solve_plan(pickle.loads(pickle.dumps(plan))).orders == run["a"].orders
    plan.set(unit_cost=pd.Series([7, 8], [1, 2]))
    assert run.plans["b"].get("unit_cost") == [2, 2] and len(run.plans["b"].__reduce__()[2]["_axes"]) == 1
