"""Locations and transfers, items in several tables, and a table of open orders."""

import pytest
from exports import only_problem, orders_of, workbook

from gridflow import Error

ITEMS = """item,location,supplier,supplied_from,opening_stock,lead_time,holding_cost
A,Central,Acme,,10,1,1
A,North,,Central,4,1,2
A,South,,Central,6,1,2
"""
DEMAND = "item,location,period,demand\nA,North,1,4\nA,North,2,7\nA,North,3,5\nA,South,2,9\nA,South,3,1\n"
# The shops need 7 and 3 in period 2, which empty the warehouse, and 5 and 1 in period 3, for which it must buy.
ORDERS = [
    ("A", "Central", "Acme", 1, 2, 6),
    ("A", "North", "Central", 1, 2, 7),
    ("A", "North", "Central", 2, 3, 5),
    ("A", "South", "Central", 1, 2, 3),
    ("A", "South", "Central", 2, 3, 1),
]


def test_a_warehouse_buys_what_its_shops_take(exports):
    run = exports.plan(ITEMS, DEMAND)
    assert (orders_of(run), run.problems, run.exceptions.empty) == (ORDERS, [], True)
    assert run["A", "Central"].stock == [[0, 0, 0]] and ("A", "Central") in run
    assert run.transfers[["order", "from", "to", "release", "quantity"]].values.tolist() == [
        [1, "Central", "North", 1, 7],
        [2, "Central", "South", 1, 3],
        [3, "Central", "North", 2, 5],
        [4, "Central", "South", 2, 1],
    ]
    assert run.purchase_lines[["supplier", "location", "quantity"]].values.tolist() == [["Acme", "Central", 6]]
    with pytest.raises(KeyError, match="several locations"):
        run["A"]


def test_stock_in_two_warehouses_is_two_stocks(exports):
    items = "item,Warehouse,opening_stock\nA,North,40\nA,South,25\n"
    run = exports.plan(items, "item,Warehouse,period,demand\nA,North,1,30\nA,South,1,35\n")
    assert (orders_of(run), run.problems, run.network) == ([("A", "South", None, 1, 1, 10)], [], None)
    assert run.summary.status.tolist() == ["optimal", "optimal"]


@pytest.mark.parametrize(
    ("items", "demand"),
    [
        (ITEMS, "item,location,1,2,3\nA,North,4,7,5\nA,South,,9,1\n"),
        (ITEMS, "item,location,1,2,3\nA,North,4,7,5\n,South,,9,1\n"),
        (ITEMS, "item,location,1,2,3\nA,North,4,7,5\nA,South,,9,1\nA,Total,4,16,6\n"),
        (ITEMS, "item,location,period,demand\nA,North,1,4\n,,2,7\n,,3,5\n,South,2,9\n,,3,1\n"),
        (ITEMS, "item,location,period,demand\nA,North,1,4\n,,2,7\n,,3,5\nA,South,2,9\n,,3,1\n"),
        (ITEMS.replace("A,North", ",North").replace("A,South", ",South"), DEMAND),
        (ITEMS.replace("Acme,,", "Acme,Central,"), DEMAND),
        (ITEMS.replace(",,Central", ",Central,Central"), DEMAND),
        (
            "item,location,supplier,supplied_from,opening_stock,lead_time,holding_cost\nA,,Acme,,,1,1\n"
            "A,Central,,,10,,\nA,North,,Central,4,1,\nA,South,,Central,6,1,\n",
            DEMAND,
        ),
        (
            (
                "item,holding_cost,lead_time,unit_cost\nA,1,1,5\n",
                "item,location,opening_stock\nA,Central,10\nA,North,4\nA,South,6\n",
                "item;location;supplied_from;lead_time\nA;North;Central;1\nA;South;Central;1\n",
                "item,supplier\nA,Acme\n",
            ),
            DEMAND,
        ),
    ],
)
def test_every_form_of_the_tables_gives_the_same_needs(items, demand, exports):
    run = exports.plan(items, demand)
    assert [run.plans["A", shop].get("demand") for shop in ("North", "South")] == [[4, 7, 5], [0, 9, 1]]
    assert [run.network.usages(stock) for stock in run] == [{}, {("A", "Central"): 1}, {("A", "Central"): 1}]
    assert [sum(map(sum, result.orders)) for result in run.results.values()] == [6, 12, 4]
    assert run.plans["A", "North"].get("unit_cost") == [0, 0, 0]


@pytest.mark.parametrize(
    ("items", "demand", "lost", "message"),
    [
        (ITEMS, DEMAND + "A,north,3,2\n", [("A", "north")], "but not in items.csv (is it 'A at North'?)"),
        (ITEMS, DEMAND + "A,,3,2\nA,,2,2\n", [("A", None)], "the demand has no location, but the item has several"),
        (ITEMS.replace("South,,Central", "South,,Centre"), DEMAND, [], "the item has no row at 'Centre'"),
        (ITEMS.replace("South,,Central", "South,Central,"), DEMAND, [], "'Central' is a location too"),
        (ITEMS.replace("South,,Central", "South,Acme,Central"), DEMAND, [("A", "South")], "both a supplier and"),
        (ITEMS + "A,NORTH,,Central,0,1,2\n", DEMAND + "A,NORTH,1,0\n", [], "look like one location"),
        (ITEMS + "A,#REF!,,Central,0,1,2\n", DEMAND, [], "line 5: '#REF!' is not a location"),
    ],
)
def test_a_doubtful_location_is_named_and_loses_only_its_stock(items, demand, lost, message, exports):
    run = exports.plan(items, demand)
    assert message in " ".join(run.problems)
    assert [stock for stock, result in run.results.items() if not result.orders] == lost


def test_a_warehouse_that_cannot_be_read_names_its_shops(exports):
    run = exports.plan(ITEMS.replace("10,1,1", "ten,1,1"), DEMAND)
    assert orders_of(run) == ORDERS[1:]
    assert run.problems[0].endswith("The orders of 'A at North', 'A at South' take it, and assume that it is at hand")
    assert run.problems[1] == "A at North: it takes 'A at Central', which is not planned, and was assumed to be at hand"


def test_two_locations_that_supply_each_other_are_a_cycle(exports):
    run = exports.plan(ITEMS + "A,Central,,North,,1,\n", DEMAND)
    assert (
        "A at Central takes A at North (items.csv, line 5), which takes A at Central (items.csv, line 3)"
        in (run.problems[0])
    )
    assert orders_of(run) == ORDERS[3:]


def test_an_opening_stock_must_say_where_it_is(exports):
    run = exports.plan(ITEMS.replace("A,Central,Acme,,10", "A,,Acme,,10"), DEMAND)
    assert all("the opening stock has no location" in problem for problem in run.problems) and run.orders.empty


def test_locations_in_the_demand_alone_are_refused(exports):
    with pytest.raises(Error, match=r"demand.csv has several locations .* columns=\{'location': None\}"):
        exports.plan("item\nA\n", DEMAND)
    with pytest.raises(Error, match="says where items are supplied from, but not where they are"):
        exports.plan("item,supplied_from\nA,Central\n")


@pytest.mark.parametrize("form", ["run", "frame", "workbook", "folder"])
def test_starting_orders_are_matched_by_location(form, exports, tmp_path):
    earlier = exports.plan(ITEMS, DEMAND)
    earlier.to_excel(tmp_path / "plan.xlsx")
    earlier.to_csv(tmp_path / "plan")
    forms = {"run": earlier, "frame": earlier.orders, "workbook": tmp_path / "plan.xlsx"}
    # With more stock and dear transfers, one transfer to each shop would be cheaper.
    dearer = ITEMS.replace("holding_cost", "holding_cost,setup_cost").replace(",2\n", ",2,30\n").replace(",10,", ",16,")
    exports.solver.gap = 0.9
    run = exports.plan(dearer, DEMAND, start_orders=forms.get(form, tmp_path / "plan/orders.csv"))
    assert (orders_of(run), run.problems) == (ORDERS, [])
    exports.solver.gap = 0
    assert orders_of(exports.plan(dearer, DEMAND, start_orders=earlier)) != ORDERS


def test_each_table_of_items_has_its_own_units_and_decimal_mark(exports):
    products = "item;holding_cost;setup_cost;lead_time;unit_cost\nA;0,5;1.000;2;9\n"
    vendors = "item,supplier,Delivery,all_units_prices\nA,Acme,7,0: 2.5\nA,Bond,,\n"
    renamed = {"Delivery": "lead_time (days)"}
    run = exports.plan((products, vendors), "item,week,demand\nA,3,4\nA,1,0\nA,2,0\n", columns=renamed)
    plan = run.plans["A"]
    fields = [
        [plan.get(field, name)[0] for field in ("lead_time", "setup_cost", "unit_cost")] for name in ("Acme", "Bond")
    ]
    assert (fields, plan.get("holding_cost")[0], run.problems) == ([[1, 1000, 0], [2, 1000, 9]], 0.5, [])


def test_a_fault_names_the_table_of_items_that_has_it(exports):
    run = exports.plan(("item,holding_cost\nA,1\n", "item,opening_stock\nA,many\n"))
    assert only_problem(run) == "A: items1.csv, line 2, opening_stock: 'many' is not a number"


def test_other_columns_are_left_out_only_on_request_and_never_a_period(exports):
    items = "Code,Colour,Size,Class,Style,Owner\nA,red,L,1,2,me\n"
    with pytest.raises(Error, match="other_columns='leave out'"):
        exports.plan(items, columns={"Code": "item"})
    assert not exports.plan(items, columns={"Code": "item"}, other_columns="leave out").problems
    with pytest.raises(Error, match="unknown column: 'W2x'"):
        exports.plan(demand="item,Name,W1,W2x\nA,a,1,2\n", other_columns="leave out")


def test_open_orders_add_to_the_receipts(exports):
    demand = "item,period,demand,receipts\nA,1,4,1\nA,2,4,\nA,3,4,\n"
    run = exports.plan(demand=demand, receipts="item,supplier,arrival,quantity\nA,Acme,1,2\nA,Bond,3,5\n")
    assert (run.plans["A"].get("receipts"), run.problems) == ([3, 0, 5], [])


def test_open_orders_that_are_not_planned_are_named(exports):
    receipts = "item,location,arrival,quantity\nA,North,2,3\nA,North,0,8\nA,North,9,1\nA,,2,5\nB,North,1,1\n"
    run = exports.plan(ITEMS, DEMAND, receipts=receipts)
    assert run.plans["A", "North"].get("receipts") == [0, 3, 0]
    early, late, strays, unplaced = run.problems
    assert "receipts of 8" in early and "receipts of 1" in late
    assert "line 6: the item 'B' is not in" in strays and "1 receipt with no location" in unplaced
    overdue = exports.plan(ITEMS, DEMAND, receipts=receipts, past_due="first period")
    assert overdue.plans["A", "North"].get("receipts") == [8, 3, 0]


def test_a_sheet_that_only_lists_where_items_lie_is_not_the_items_table(exports):
    sheets = {"Bins": [["item", "location", "bin"], ["A", "North", 7]], "Parts": [["item", "lead_time"], ["A", 0]]}
    assert not exports.plan(workbook(**sheets)).problems
