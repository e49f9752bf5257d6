"""Implausible values, rows that are no items of their own, and the report that names them."""

import io

import pandas as pd
import pytest
from exports import FOUR_PERIODS, demand_of, only_problem

from gridflow import Calendar, Error

TWO_ITEMS = FOUR_PERIODS + "B,1,4\n"


@pytest.mark.parametrize(
    ("items", "words"),
    [
        ("item,supplier,unit_cost\nA,Known,4\nA,Unquoted,\n", "line 3, unit_cost: 'Unquoted' has no price"),
        ("item,supplier,unit_cost\nA,Known,4\nA,Unquoted,0\n", "line 3, unit_cost: 'Unquoted' has no price"),
        ("item,supplier,all_units_prices\nA,X,\nA,Y,0: 4\n", "line 2, unit_cost: 'X' has no price"),
        ("item,unit_cost,all_units_prices\nA,4,0: 4; 100: 3.5\n", "line 2, unit_cost: it is added to the prices"),
        ("item,unit_cost,incremental_prices\nA,4,0: 4; 100: 3.5\n", "line 2, unit_cost: it is added to the prices"),
        ("item,all_units_prices,incremental_prices\nA,0: 4,0: 4\n", "they are added to all_units_prices"),
        ("item,supplier,price_from,unit_cost\nA,Bulk,100,2\nA,Shop,1,3\n", "line 2, price_from: the first price is"),
        ("item,all_units_prices,minimum_order\nA,100: 2,50\n", "a minimum_order of 100"),
        ("item,maximum_stock\nA,0\n", "line 2, maximum_stock: it is 0"),
        ("item,backlog_cost\nA,0\n", "line 2, backlog_cost: it is 0"),
        ("item,holding_cost\nA,0\n", "line 2, holding_cost: it is 0"),
        ("item,capacity\nA,0\n", "line 2, capacity: it is 0, so nothing can be ordered; leave the cell blank"),
        ("item,vehicle_size\nA,0\n", "(items.csv, line 2); leave the cell blank"),
        ("item,capacity,minimum_order\nA,5,10\n", "line 2, capacity: it is less than the minimum order"),
        ("item,safety_stock,maximum_stock\nA,10,5\n", "line 2, maximum_stock: it is less than the safety stock"),
        ("item,lead_time\nA,4\n", "line 2, lead_time: it is 4 periods, so no order can arrive within the horizon"),
        ("item,opening_stock\nA,40\nA,40\n", "line 3 repeats the opening stock of items.csv, line 2"),
    ],
)
def test_a_doubtful_value_is_named_with_its_place(items, words, exports):
    run = exports.plan(items)
    assert words in only_problem(run) and run.summary.problem.tolist() == run.problems


@pytest.mark.parametrize(
    "items",
    [
        "item,supplier,lead_time\nA,X,3\nA,Y,0\n",
        "item,supplier,unit_cost,opening_stock\nA,X,3,40\nA,Y,4,40\n",
        "item,price_from,unit_cost,minimum_order,opening_stock\nA,100,2,100,5\nA,200,1,100,5\n",
        "item,all_units_prices,order_multiple,unit_cost\nA,12: 2,12,0\n",
        "item,opening_stock,safety_stock,lead_time,minimum_order,order_multiple,setup_cost\nA,0,0,0,0,0,0\n",
        "item,holding_cost\nA,\n",
    ],
)
def test_plausible_values_get_no_note(items, exports):
    assert exports.plan(items).problems == []


def test_a_blank_holding_cost_is_named_where_other_items_have_one(exports):
    run = exports.plan("item,holding_cost,setup_cost\nA,,5\nB,0.01,5\n", TWO_ITEMS)
    assert only_problem(run).startswith("A: items.csv, line 2, holding_cost: it is blank, so it is 1")


def test_a_zero_in_some_periods_is_meant(exports):
    demand = "item,period,demand,capacity,maximum_stock\nA,1,0,0,{}\nA,2,4,9,0\n"
    assert not exports.plan("item,capacity\nA,0\n", demand.format(50)).problems
    assert "demand.csv, line 2, maximum_stock: it is 0" in only_problem(exports.plan(demand=demand.format(0)))


def test_a_calendar_hides_no_doubt_and_adds_none(exports):
    demand = "item,date,demand\nA,2031-01-06,0\nA,2031-01-13,4\n"
    assert not exports.plan("item,lead_time\nA,5\n", demand, calendar=Calendar()).problems
    run = exports.plan("item,lead_time,capacity\nA,6,0\n", demand, calendar=Calendar())
    assert "capacity: it is 0" in only_problem(run) and "no order can arrive" in only_problem(run)


@pytest.mark.parametrize("returned", ["-2", "(2)", "2-", "\N{MINUS SIGN}2"])
def test_a_net_return_is_a_receipt(returned, exports):
    run = exports.plan(demand=f"item,date,demand\nA,2031-01-06,12\nA,2031-01-07,{returned}\nA,2031-01-08,6\n")
    assert run["A"].orders == [[12, 0, 4]] and "line 3: negative demand was taken as a return" in only_problem(run)


def test_a_return_is_first_set_against_its_period_s_demand(exports):
    run = exports.plan(demand="item,period,demand\nA,1,12\nA,1,-2\nA,2,0.3\nA,2,-0.1\nA,2,-0.2\n")
    assert demand_of(run) == [10, 0] and not run.problems
    run = exports.plan(demand="item,period,demand,receipts\nA,1,1,5\nA,1,-2,\nA,1,-3,\n")
    assert run.plans["A"].get("receipts") == [9]


def test_prices_may_be_in_one_currency(exports):
    assert exports.plan("item;unit_cost;setup_cost\nA;2,50 €;€1\n")["A"].objective == 44
    assert "convert them to one" in only_problem(exports.plan("item,unit_cost,setup_cost\nA,$2,€1\n"))
    assert "is money" in only_problem(exports.plan("item,opening_stock\nA,$2\n"))


LOCATED_ITEMS = "item,location,opening_stock\nA,North,40\nA,South,{}\n"
LOCATED_DEMAND = "item,location,period,demand\nA,North,1,30\nA,South,1,35\n"


@pytest.mark.parametrize("heading", ["Plant", "Warehouse code", "Lagerort"])
def test_a_location_is_never_advised_away(heading, exports):
    with pytest.raises(Error, match=f"name it, as in columns={{{heading!r}: 'location'}}") as caught:
        exports.plan(LOCATED_ITEMS.format(40).replace("location", heading), LOCATED_DEMAND)
    assert "None" not in str(caught.value)


def test_only_a_description_is_advised_away(exports):
    with pytest.raises(Error, match="is it 'minimum_order'") as caught:
        exports.plan("item,MOQ,Unit,Item name\nA,5,kg,Bolt\n")
    assert str(caught.value).count("None") == 1 and "{'Item name': None}" in str(caught.value)


@pytest.mark.parametrize("stock", [40, 25])
def test_the_stocks_of_left_out_locations_are_pooled_and_named(stock, exports):
    run = exports.plan(LOCATED_ITEMS.format(stock), LOCATED_DEMAND, columns={"location": None})
    assert run["A"].orders == [[0]] and "line 3 repeats the item of items.csv, line 2" in only_problem(run)


def test_a_supplier_s_location_adds_no_stock(exports):
    run = exports.plan("item,supplier,site,opening_stock\nA,X,Bern,4\nA,Y,Oslo,4\n", columns={"site": None})
    assert run.plans["A"].get("opening_stock")[0] == 4 and "counted once" in only_problem(run)


def test_order_lines_that_differ_in_a_left_out_column_are_no_copies(exports):
    run = exports.plan(demand="item,order,period,demand\nA,1,1,4\nA,2,1,4\n", columns={"order": None})
    assert demand_of(run) == [8] and not run.problems


def test_a_row_with_no_item_continues_the_item_above(exports):
    run = exports.plan("item,supplier,unit_cost,lead_time\nA,Slow,3,2\n,Fast,4,0\n")
    assert run["A"].objective == 56 and "items.csv, line 3, which went to 'A'" in only_problem(run)
    run = exports.plan("item,supplier,price_from,unit_cost\nA,X,0,3\n,,10,2\n")
    assert run.plans["A"].get("all_units_prices") == [(0, 3), (10, 2)]
    run = exports.plan("item\nA\nB\n", "item,period,demand\nA,1,1\n,2,2\n,Total,3\nB,1,3\n,2,4\n")
    assert (demand_of(run), demand_of(run, "B")) == ([1, 2], [3, 4])


@pytest.mark.parametrize(
    "demand",
    [
        "item,period,demand\nA,1,1\nA,2,2\n,1,9\n",
        "item,period,demand\nA,2,2\n\n,1,9\nA,1,1\n",
        "item,W1,W2\nA,1,2\n,1,2\n",
    ],
    ids=["other rows name their item", "after a blank row", "sums under columns"],
)
def test_any_other_row_with_no_item_is_left_out_and_named(demand, exports):
    run = exports.plan(demand=demand)
    assert demand_of(run) == [1, 2] and "with no item" in only_problem(run) and "pandas" not in only_problem(run)


def test_in_a_data_frame_a_blank_item_may_be_the_code_na(exports):
    run = exports.plan(pd.read_csv(io.StringIO("item,supplier,unit_cost\nA,X,3\nNA,Y,1\n")))
    assert run["A"].objective == 48 and "write the item in every row" in only_problem(run)


@pytest.mark.parametrize("label", ["Total", "Grand Total", "SUM:", "Gesamtergebnis", "Total général", "A Total"])
def test_a_row_of_totals_is_no_item_even_in_both_tables(label, exports):
    run = exports.plan(f"item,opening_stock\nA,1\n{label},1\n", f"item,W1,W2\nA,3,4\n{label},3,4\n")
    assert list(run) == ["A"] and [repr(label) in problem for problem in run.problems] == [True, True]


def test_an_item_may_be_called_total(exports):
    run = exports.plan("item\nA\nSUM\nTotal Quartz\n", "item,W1\nA,3\nSUM,50\nTotal Quartz,3\n")
    assert list(run.plans) == ["A", "SUM", "Total Quartz"] and "'SUM' was planned as an item" in only_problem(run)


def test_each_item_may_have_a_row_of_totals(exports):
    run = exports.plan("item\nA\nA Total\nB\nB Total\n", "item,W1\nA,3\nA Total,3\nB,5\nB Total,5\n")
    assert list(run) == ["A", "B"]


def test_a_code_that_a_spreadsheet_shortened_is_named(exports):
    run = exports.plan("item\n4.00638E+12\n", "item,W1\n4.00638E+12,3\n")
    assert "items.csv, line 2, item: '4.00638E+12' seems to be a long code" in run.problems[0]


def test_a_doubt_that_many_items_share_is_one_sentence_and_the_summary_has_each(exports):
    items = [{"item": f"P{number}", "capacity": 0} for number in range(2000)]
    items[7] |= {"maximum_stock": 0}
    run = exports.plan(items, [{"item": row["item"], "period": 1, "demand": 4} for row in items])
    shared, own = run.problems
    assert shared.startswith("P0: the items table, row 0, capacity: it is 0") and "1,999 more items" in shared
    assert own.startswith("P7: the items table, row 7, maximum_stock") and "capacity" not in own
    assert run.summary.problem.str.contains("capacity: it is 0").all()


def test_items_that_are_lost_alike_are_counted_first_and_listed_last(exports):
    items = [{"item": number, "lead_time": f"{number} d"} for number in range(50)] + [{"item": "Z", "capacity": 0}]
    run = exports.plan(items, [{"item": "Z", "period": 1, "demand": 4}])
    assert "49 more items could not be read" in run.problems[0] and run.problems[1].startswith("Z: ")
    assert [problem.split(":")[0] for problem in run.problems[2:]] == list(map(str, range(50)))
