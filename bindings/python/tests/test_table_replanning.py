"""Planning again each week from tables: the lookahead, the safety cost, last week's orders and frozen periods."""

import datetime

import pandas as pd
import pytest
from exports import only_problem, workbook

from gridflow import Calendar, Error

ORDER_HEADINGS = ["item", "supplier", "release", "arrival", "quantity"]


def steady(periods, item="A"):
    return [{"item": item, "period": period, "demand": 10} for period in periods]


def mondays(first, count):
    return [datetime.date(2031, 1, 6) + datetime.timedelta(weeks=week) for week in range(first, first + count)]


@pytest.mark.parametrize(
    ("periods", "options", "arrivals"),
    [
        ([1, 2], {}, ["4", "5"]),
        ([10, 20], {"step": 10}, ["40", "50"]),
        (mondays(0, 2), {}, ["2031-01-27", "2031-02-03"]),
        (["2031-01-12", "2031-01-19"], {"dated_by": "last day"}, ["2031-02-02", "2031-02-09"]),
        (["2031-10-31", "2031-11-30"], {}, ["2032-01-31", "2032-02-29"]),
        (["2031-Q3", "2031-Q4"], {}, ["2032-04-01", "2032-07-01"]),
    ],
)
def test_with_a_lookahead_orders_arrive_past_the_horizon(periods, options, arrivals, exports):
    run = exports.plan("item,lead_time,opening_stock\nA,3,30\n", steady(periods), lookahead=8, **options)
    assert run.orders.arrival.astype(str).tolist() == arrivals and not run.problems


def test_a_late_receipt_that_stretches_the_horizon_past_the_demand_is_named(exports):
    rows = [*steady([1, 2, 3]), {"item": "A", "period": 6, "receipts": 40}]
    assert "no demand in the last 3 periods, from 4 on" in only_problem(exports.plan(demand=rows, lookahead=8))
    assert not exports.plan(demand=rows).problems
    assert not exports.plan(demand=[*rows, *steady([4])], lookahead=8).problems
    assert not exports.plan(demand=[*rows, {"item": "A", "period": 6, "demand": 0}], lookahead=8).problems


def test_arrivals_past_the_horizon_follow_the_calendar(exports):
    days = pd.bdate_range("2031-01-06", "2031-01-10")
    calendar = Calendar(holidays=["2031-01-13"])
    run = exports.plan("item,lead_time,opening_stock\nA,2,20\n", steady(days), lookahead=10, calendar=calendar)
    arrivals = dict(zip(run.orders.release.dt.day, run.orders.arrival.dt.day, strict=True))
    assert arrivals == {6: 8, 7: 9, 8: 10, 9: 14, 10: 15}


def test_an_item_s_own_lookahead_overrides_the_option(exports):
    items = "item,lead_time,lookahead\nA,5,\nB,5,0\nC,5,1\nD,5,1.5\n"
    run = exports.plan(items, [row for item in "ABCD" for row in steady([1, 2], item)], lookahead=4)
    assert {item: plan.lookahead for item, plan in run.plans.items()} == {"A": 4, "B": 0, "C": 1}
    assert [problem[0] for problem in run.problems] == ["B", "C", "D"]
    assert "the lookahead of 1; " in run.problems[1] and "line 5, lookahead: it is 1.5" in run.problems[2]


def test_a_lookahead_past_the_limit_is_refused_or_loses_its_item(exports):
    with pytest.raises(Error, match="to 1,000,000, not 1000000000"):
        exports.plan(lookahead=10**9)
    assert only_problem(exports.plan("item,lookahead\nA,1e9\n")).startswith("A: items.csv, line 2, lookahead: ")


def test_a_safety_cost_is_set_for_the_item_or_by_period(exports):
    items = "item,safety_stock,safety_cost,opening_stock,lead_time\nA,20,2,30,1\n"
    run = exports.plan(items, "item,period,demand,safety_cost\nA,1,15,\nA,2,0,3\n")
    assert run.plans["A"].get("safety_cost") == [2, 3] and run["A"].costs.backlog == 10
    assert not run.problems and not run["A"].exceptions


@pytest.mark.parametrize(
    ("stock", "cost", "words"),
    [
        (5, 0, "it is 0, so the safety stock is not kept"),
        (0, 2, "it has no effect"),
        (5, 0.5, "it is no more than the"),
    ],
)
def test_a_safety_cost_that_does_nothing_is_named(stock, cost, words, exports):
    run = exports.plan(f"item,safety_stock,safety_cost,holding_cost\nA,{stock},{cost},1\n")
    assert f"line 2, safety_cost: {words}" in only_problem(run)


def test_last_week_s_orders_stay_within_the_gap(exports):
    items = "item,opening_stock,setup_cost,holding_cost\nA,{},30,1\n"
    last_week = exports.plan(items.format(0), steady(mondays(0, 8)), lookahead=12)
    kept = last_week.orders[1:].reset_index(drop=True)
    tables = items.format(last_week["A"].stock[0][0]).replace(",30,", ",33,"), steady(mondays(1, 8))
    assert not exports.plan(*tables, lookahead=12).orders[: len(kept)].equals(kept)
    exports.solver.gap = 0.05
    for start in (last_week, last_week.orders, exports.saved("orders", last_week.orders.to_csv(index=False))):
        run = exports.plan(*tables, lookahead=12, start_orders=start)
        assert run.orders[: len(kept)].equals(kept) and not run.problems


@pytest.mark.parametrize("form", ["guarded text", "workbook"])
def test_a_file_of_orders_is_read_back_as_it_was_written(form, exports):
    rows = [["'=1+1", "'@Acme", "2031-01-06", "2031-01-06", 20], ["Gone", "X", "2030-12-30", "2031-01-06", 5]]
    table = "\n".join(",".join(map(str, row)) for row in [ORDER_HEADINGS, *rows])
    if form == "workbook":
        orders = [ORDER_HEADINGS, ["'=1+1", "@Acme", *[datetime.datetime(2031, 1, 6)] * 2, 20]]
        table = workbook(Summary=[["item", "orders", "quantity"], ["x", 1, 2]], Orders=orders)
        table["Orders"]["A2"] = "=1+1"
        table["Orders"]["A2"].data_type = "s"
    exports.solver.gap = 0.5
    items = "item,supplier,setup_cost,quantity\n=1+1,@Acme,8,3\n=1+1,B,99,3\n"
    demand = steady(mondays(0, 2), "=1+1")
    run = exports.plan(items, demand, columns={"quantity": None}, start_orders=exports.saved("orders", table))
    assert run.orders.quantity.tolist() == [20] and not run.problems


def test_a_start_that_cannot_serve_is_named(exports):
    run = exports.plan("item,order_multiple\nA,4\n", start_orders=[{"item": "A", "release": 1, "quantity": 17}])
    assert only_problem(run).startswith("A: its orders in start_orders= were not kept")
    run = exports.plan(start_orders=[{"item": "A", "release": 53, "quantity": 16}])
    assert "none of the orders in start_orders= is released within the horizon" in only_problem(run)


def test_firm_orders_as_receipts_and_no_capacity_freeze_the_first_periods(exports):
    demand = "item,period,demand,receipts,capacity\nA,1,10,15,0\nA,2,10,,0\nA,3,10,,\n"
    run = exports.plan(demand=demand, lookahead=4)
    assert run["A"].orders == [[0, 0, 15]] and not run.problems
