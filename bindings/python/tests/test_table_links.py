"""Bills of materials, machines, routings and suppliers' terms: their reading, their faults and their doubts."""

import csv
import io
import itertools
import math
import random

import pandas as pd
import pytest
from exports import only_problem, orders_of, workbook

import gridflow
from gridflow import Error
from gridflow._tables.links.cycles import cycles_among

ITEMS = "item,holding_cost\nTable,9\nLeg,1\nWood,1\n"
DEMAND = "item,week,demand\nTable,2031-01-06,2\nTable,2031-01-13,0\nTable,2031-01-20,3\n"
BOM = "parent,component,quantity\nTable,Leg,4\nLeg,Wood,0.5\n"
MACHINES = "machine,hours\nSaw,40\n"
ROUTINGS = "item,machine,setup_time,unit_time\nLeg,Saw,1,0.25\n"
TABLES = {"bom": BOM, "machines": MACHINES, "routings": ROUTINGS}
SAW = ("machine", "Saw", None)


@pytest.fixture
def plan(exports):
    def plan(items=ITEMS, demand=DEMAND, **changes):
        return exports.plan(items, demand, **(TABLES | changes))

    return plan


def totals(run):
    return {item: sum(map(sum, result.orders)) for item, result in run.results.items() if result.orders}


def rows(text):
    return [[cell or None for cell in row] for row in csv.reader(io.StringIO(text))]


def test_needs_go_down_the_bill_of_materials_and_load_the_machines(plan):
    run = plan()
    assert (totals(run), run.problems) == ({"Leg": 20, "Table": 5, "Wood": 10}, [])
    assert run.load[["machine", "capacity", "load", "load_percent"]].values.tolist() == [
        ["Saw", 40, 3, 7.5],
        ["Saw", 40, 0, 0],
        ["Saw", 40, 4, 10],
    ]
    made = run.production_orders.astype(object).fillna("")
    assert made[["machine", "item", "quantity", "hours"]].values.tolist() == [
        ["Saw", "Leg", 8, 3],
        ["Saw", "Leg", 12, 4],
        ["", "Table", 2, ""],
        ["", "Table", 3, ""],
    ]
    assert run.purchase_lines.quantity.tolist() == [4, 6]
    assert "no machine is full; the busiest is Saw in period 2031-01-20, at 10%" in repr(run)


@pytest.mark.parametrize(
    ("bom", "options"),
    [
        ("parent,component,quantity,scrap\nTable,Leg,2,0.05\n", {}),
        ("parent,component,quantity,scrap\nTable,Leg,2,5%\n", {}),
        ("Assembly;Component;Qty per;Scrap %\nTable;Leg;2;5\n", {}),
        ("parent;component;quantity;scrap\nTable;Leg;2,0;5,0 %\n", {}),
        ("Report of June\n\nparent,component,quantity,Loss\nTable,Leg,2,5\n", {"columns": {"Loss": "scrap %"}}),
        ("parent,component,quantity\nTable,Leg,2\nTable,Leg,0.1\n", {}),
        ("parent,component,quantity,unit\nTable,Leg,2100,g\n", {}),
        ("parent,component,quantity,unit\nTable,Leg,2.1,KG\n", {}),
        (pd.DataFrame({"parent": ["Table"], "component": ["Leg"], "quantity": [2.1]}), {}),
        (
            "parent,component,quantity,valid_from,valid_to\nTable,Leg,9,2030-01-01,2031-01-05\n"
            "Table,Leg,2.1,2031-01-06 00:00:00.000,9999-12-31\nTable,Leg,7,2031-01-27,\n",
            {},
        ),
    ],
)
def test_every_form_of_a_line_gives_the_same_quantity(bom, options, exports):
    run = exports.plan("item,holding_cost,unit\nTable,9,pcs\nLeg,1,kg\n", DEMAND, bom=bom, **options)
    assert (run.network.usages("Table"), run.problems) == ({"Leg": 2.1}, [])
    assert totals(run) == {"Leg": pytest.approx(10.5), "Table": 5}


@pytest.mark.parametrize("heading", ["scrap", "Scrap %"])
def test_a_workbook_s_percentage_is_read_as_it_is_shown(heading, plan):
    book = workbook(["parent", "component", "quantity", heading], ["Table", "Leg", 2, 0.05], ["Leg", "Wood", 1, 0])
    book.active["D2"].number_format = "0%"
    run = plan(bom=book)
    assert (run.network.usages("Table"), run.problems) == ({"Leg": 2.1}, [])


def test_a_parent_that_is_named_once_has_the_lines_below_it(plan):
    text = "parent,component,quantity\nTable,Leg,4\n,Wood,2\n"
    run = plan(bom=text)
    assert run.network.usages("Table") == {"Leg": 4, "Wood": 2} and "to the parent above" in only_problem(run)
    merged = plan(bom=workbook(*rows(text), merged=["A2:A3"]))
    assert merged.network.usages("Table") == {"Leg": 4, "Wood": 2} and not merged.problems


def test_codes_match_whether_they_were_read_as_numbers_or_as_text(exports):
    bom = pd.DataFrame({"parent": [7], "component": [8], "quantity": [2]})
    run = exports.plan("item\n007\n008\n", "item,period,demand\n007,1,3\n", bom=bom)
    assert (totals(run), run.problems) == ({"007": 3, "008": 6}, [])


def test_linked_items_come_in_whole_units_unless_they_are_measured(exports):
    bom = "parent,component,quantity,scrap\n" + "".join(f"T,{part},1,5%\n" for part in "ABCD") + "T,E,0.5,\nT,F,0.5,\n"
    items = "item,unit,order_multiple,unit_cost\nT,,,99\nA,,\nB,kg,\nC,,0\nD,,4\nE,,\nF,pcs,\n"
    run = exports.plan(items, "item,period,demand\nT,1,5\n", bom=bom)
    assert totals(run) == pytest.approx({"A": 6, "B": 5.25, "C": 5.25, "D": 8, "E": 2.5, "F": 3, "T": 5})


def test_an_item_is_made_or_bought_whichever_is_cheaper(plan):
    items = (
        "item,supplier,lead_time,unit_cost,holding_cost\nTable,,0,,9\nLeg,,0,,1\nLeg,Turnery,0,{},\nWood,Mill,0,6,1\n"
    )
    assert orders_of(plan(items.format(2.9)))[0][:2] == ("Leg", "Turnery")
    assert orders_of(plan(items.format(3.1)))[0][:2] == ("Leg", None) and not plan(items.format(3.1)).problems


@pytest.mark.parametrize(
    ("changes", "expected", "message"),
    [
        ({"bom": BOM + "Table,Scew,1\n"}, None, "Table: bom.csv, line 4: the component 'Scew' is not in items.csv"),
        ({"bom": BOM + "Table,wood,1\n"}, None, "the component 'wood' (is it 'Wood'?) is not in"),
        ({"bom": BOM + "Desk,Leg,1\n"}, None, "left out 1 row of no known item, such as bom.csv, line 4"),
        ({"bom": BOM + "Table,Table,1\n"}, None, "line 4: the item is its own component, so that line was left out"),
        ({"bom": BOM + "Table,#N/A,1\n"}, None, "line 4, component: '#N/A' is not a code, but a spreadsheet's"),
        ({"bom": BOM + "Table,Wood,two\n"}, None, "line 4, quantity: 'two' is not a number, so that line was left"),
        ({"bom": BOM + "Table,Wood,-1\n"}, None, "line 4, quantity: it is -1, but must be 0 or more"),
        ({"bom": BOM + "Table,Wood,\n"}, None, "line 4, quantity: it is blank"),
        ({"bom": BOM + "Leg,Wood,0.5\n"}, {"Leg": 20, "Table": 5, "Wood": 20}, "'Wood' is listed again"),
        ({"bom": BOM.replace("0.5", "500")}, {"Leg": 20, "Table": 5, "Wood": 10_000}, "check the unit of that"),
        ({"routings": ROUTINGS + "Table,Drill,1,1\n"}, None, "Table: routings.csv, line 3: the machine 'Drill' is not"),
        ({"routings": ROUTINGS + "Table,Saw,1:30,1\n"}, None, "line 3, setup_time: '1:30' is not a number"),
        ({"routings": ROUTINGS + "Leg,Saw,1,0.25\n"}, None, "it repeats another operation"),
        ({"machines": "machine,hours\nSaw,lots\n"}, None, "line 2, hours: 'lots' is not a number, so the machine was"),
        ({"machines": MACHINES + "Saw,30\n"}, None, "hours is both 40 (machines.csv, line 2) and 30"),
        ({"machines": "machine,hours,overtime_cost\nSaw,40,0\n"}, None, "overtime is free"),
        ({"machines": "machine,hours,overtime_hours\nSaw,40,8\n"}, None, "overtime hours but no overtime_cost"),
        ({"machines": "machine,Hours per day\nSaw,8\n"}, None, "taken as the hours of one period"),
        ({"machines": "machine,period,hours\nSaw,2031-01-06,40\n"}, None, "no hours for 2 periods, such as 2031-01-13"),
        ({"machines": "machine,period,hours\nSaw,,40\nSaw,2031-01-15,0\n"}, None, "of the whole period 2031-01-13"),
        ({"machines": MACHINES + "SAW,8\n"}, None, "'Saw' and 'SAW' look like one machine"),
        ({"suppliers": "supplier,order_cost\n"}, None, "suppliers.csv has no rows"),
        ({"machines": None}, None, "no machine was planned, since the machines table is missing"),
        ({"suppliers": "supplier,order_cost\nAcme,5\n"}, None, "no item that is planned comes from 'Acme'"),
        ({"items": ITEMS.replace("cost", "cost,backlog_cost").replace("Leg,1", "Leg,1,5")}, None, "backlog_cost was"),
    ],
)
def test_a_faulty_line_is_named_and_loses_no_item(changes, expected, message, plan):
    run = plan(**changes)
    assert message in only_problem(run)
    assert totals(run) == (expected or {"Leg": 20, "Table": 5, "Wood": 10})


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Table,Leg,4,5,,", "line 2, scrap: 5 would be 500% more"),
        ("Table,Leg,4,,m,", "the quantity is in 'm', but the component is kept in 'pcs'"),
        ("Table,Leg,4,,,2031-01-15", "the line ends on 2031-01-15, but was used for the whole horizon"),
        ("Table,Leg,4,,,soon", "valid_to: 'soon' is neither a date"),
    ],
)
def test_a_doubtful_scrap_unit_or_date_is_named(line, message, exports):
    bom = f"parent,component,quantity,scrap,unit,valid_to\n{line}\n"
    assert message in " ".join(exports.plan("item,unit\nTable,\nLeg,pcs\n", DEMAND, bom=bom).problems)


def test_times_that_seem_to_be_minutes_are_named(plan):
    run = plan(routings="item,machine,setup_time,unit_time\nLeg,Saw,60,30\n")
    assert "Saw: the demand needs 600 hours of it, but it has 120" in run.problems[0]
    assert "Leg: routings.csv, line 2: the smallest order takes 90 hours, but 'Saw' has 40" in run.problems[1]
    assert run.exceptions.cause.tolist() == ["Saw"]


def test_an_item_that_is_only_bought_takes_no_components(plan):
    run = plan("item,supplier\nTable,\nLeg,Turnery\nWood,\n")
    assert (
        totals(run) == {"Leg": 20, "Table": 5, "Wood": 0}
        and "Leg: items.csv, line 3: it is only bought" in run.problems[0]
    )


def test_a_faulty_item_names_what_depends_on_it(plan):
    run = plan(ITEMS.replace("Leg,1", "Leg,?"))
    assert totals(run) == {"Table": 5, "Wood": 0}
    assert run.problems == [
        "Leg: items.csv, line 3, holding_cost: '?' is not a number. The orders of 'Table' take it, and assume that it "
        "is at hand. Its need is missing from the orders of 'Wood'",
        "Table: it takes 'Leg', which is not planned, and was assumed to be at hand",
        "Wood: its orders lack the need of 'Leg', which is not planned",
    ]


def test_a_cycle_loses_only_its_own_items(plan):
    run = plan(bom=BOM + "Wood,Leg,1\n")
    assert totals(run) == {"Table": 5}
    assert "cycle: Leg takes Wood (bom.csv, line 3), which takes Leg (bom.csv, line 4)" in run.problems[0]


@pytest.mark.parametrize("seed", range(20))
def test_no_cycle_is_left_without_those_that_are_found(seed):
    rng = random.Random(seed)
    graph = {node: rng.sample(range(12), rng.randint(0, 2)) for node in range(12)}
    cycles = list(cycles_among(graph, graph.__getitem__))
    lost = list(itertools.chain(*cycles))
    assert len(set(lost)) == len(lost)
    assert all(after in graph[node] for cycle in cycles for node, after in itertools.pairwise([*cycle, cycle[0]]))
    rest = graph.keys() - lost
    for _ in graph:
        rest = {node for node in rest if rest.intersection(graph[node])}
    assert not rest


def test_a_deep_bill_of_materials_needs_no_deep_recursion(exports):
    count = 1500
    items = "item,lead_time\n" + "".join(f"P{number},{int(number == count)}\n" for number in range(count + 1))
    bom = "parent,component,quantity\n" + "".join(f"P{number},P{number + 1},1\n" for number in range(count))
    run = exports.plan(items, "item,period,demand\nP0,1,1\nP0,2,0\n", bom=bom, budget=1)
    assert len(totals(run)) == count + 1 and len(run.exceptions) == 1


@pytest.mark.parametrize(
    "machines",
    [
        "machine,period,hours,overtime_hours,overtime_cost\nSaw,,40,8,50\nSaw,2031-01-13,0,,\nSaw,2031-W04,20,,\n",
        "Work center,2031-01-06,2031-01-13,2031-01-20,Total,overtime_hours,overtime_cost\nSaw,40,0,20,60,8,50\n",
        "machine;year;week;Capacity (min);overtime_hours;overtime_cost\nSaw;;;2400;8;50 €\nSaw;2031;3;0;;\n"
        "Saw;2031;4;1200;;\nSaw;2031;9;1;;\n",
        "machine,date,hours,overtime_hours,overtime_cost\nSaw,,40,8,50\nSaw,13/01/2031,0,,\nSaw,20/01/2031,12,,\n"
        "Saw,21/01/2031,8,,\n",
    ],
)
def test_every_form_of_the_machines_gives_the_same_hours(machines, plan):
    run = plan(machines=machines, routings="item,machine,Setup (min),Run time (s)\nLeg,Saw,60,900\n")
    network = run.network
    assert (network.get("capacity", SAW), network.get("overtime_cost", SAW)) == ([40, 0, 20], [50, math.inf, 50])
    assert network.get("capacity", ("overtime limit", "Saw", None)) == [48, 0, 28]
    assert network.loads("Leg")[SAW] == (1, 0.25) and all("subtotal" in problem for problem in run.problems)


def test_with_a_calendar_the_usual_hours_are_for_a_working_day(plan):
    calendar = gridflow.Calendar("Mon-Fri", holidays=["2031-01-14"])
    run = plan(machines="machine,period,hours\nSaw,,8\nSaw,2031-01-20,11\n", calendar=calendar)
    assert run.network.get("capacity", SAW) == [40, 32, 11]


def test_overtime_is_used_up_to_its_limit(plan):
    machines = "machine,period,hours,overtime_hours,overtime_cost\nSaw,,3,0.5,1\n"
    run = plan(ITEMS.replace("Leg,1", "Leg,2"), machines=machines)
    assert run.load[["load", "overtime", "overtime_cost"]].values.tolist() == [[3, 0, 0], [1.5, 0, 0], [3.5, 0.5, 0.5]]
    assert str(run.bottleneck).startswith("Saw in period 2031-01-20, with a load of 3.5 hours on a capacity of 3; it")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bom": "parent,component\nTable,Leg\n"}, "bom.csv has no column 'quantity'"),
        ({"bom": "Product,component,quantity\nTable,Leg,1\n"}, "has no column 'parent' among 'Product'"),
        ({"routings": "item,machine\nLeg,Saw\n"}, "routings.csv has no column 'setup_time'"),
        ({"suppliers": "supplier,order_cost,Phone\nAcme,5,1\n"}, "suppliers.csv has an unknown column: 'Phone'"),
        ({"machines": "machine,period,hours\nSaw,1,40\n"}, "must be all dates or all numbers"),
        ({"machines": "machine,month,hours\nSaw,Jan 2031,160\n"}, "gives hours by the month"),
    ],
)
def test_a_fault_of_a_whole_table_is_refused(changes, message, plan):
    with pytest.raises(Error, match=message):
        plan(**changes)


def test_a_heading_may_mean_another_column_in_each_table(plan):
    tables = {"items": ITEMS.replace("item", "Code"), "machines": MACHINES.replace("machine", "Code")}
    assert not plan(**tables, columns={"Code": ["item", "machine"]}).problems


def test_each_plant_has_its_own_machines_and_components(exports):
    items = "item,location\nTable,East\nTable,West\nLeg,East\nLeg,West\nGlue,Store\n"
    demand = "item,location,period,demand\nTable,East,1,1\nTable,West,1,2\n"
    bom = "parent,component,quantity,location\nTable,Leg,4,East\nTable,Leg,3,West\nTable,Glue,1,\n"
    machines = "machine,location,hours\nSaw,East,10\nSaw,West,20\n"
    run = exports.plan(items, demand, bom=bom, machines=machines, routings="item,machine,unit_time\nTable,Saw,5\n")
    assert [totals(run)[stock] for stock in [("Leg", "East"), ("Leg", "West"), ("Glue", "Store")]] == [4, 6, 3]
    assert run.load[["location", "capacity", "load"]].values.tolist() == [["East", 10, 5], ["West", 20, 10]]
    assert not run.problems


def whole_workbook(**more):
    sheets = {"Routes": ROUTINGS, "BOM": BOM, "Sales": DEMAND, "Plant": MACHINES, "Parts": ITEMS}
    return workbook(**{name: rows(text) for name, text in (sheets | more).items()})


def test_a_workbook_alone_is_searched_for_every_table(plan, exports):
    book = whole_workbook(Open="item,arrival,quantity\nWood,2031-01-06,4\n", Notes="Exported on Monday\n")
    run = exports.plan(book, None)
    assert (totals(run), run.problems) == ({"Leg": 20, "Table": 5, "Wood": 6}, [])
    assert run.load.equals(plan().load)


def test_a_sheet_that_is_not_read_is_named(exports):
    run = exports.plan(whole_workbook(Plant="Line,Time\nSaw,40\n"), None)
    assert "items.xlsx, sheet 'Plant' was not read" in run.problems[0]
    path = exports.saved("erp", whole_workbook())
    two_tables = exports.plan(path, path)
    assert two_tables.network is None and "sheet 'BOM' seems to be the bill of materials" in two_tables.problems[0]
    assert exports.plan(path, path, sheets={"bom": "BOM"}).network.usages("Table") == {"Leg": 4}


BOUGHT = "item,supplier,unit_cost,volume,holding_cost\nA,Acme,10,1,1\nB,ACME,5,2,1\n"
NEEDS = "item,period,demand\nA,1,2\nA,2,2\nB,1,1\nB,2,1\n"


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("2,,,", [[1, 2, 25, 0, 2, 0], [2, 2, 25, 0, 2, 0]]),
        ("4,,,", [[1, 2, 50, 0, 4, 0]]),
        (",30,,", [[1, 2, 50, 0, 0, 0]]),
        (",,8,7", [[1, 2, 50, 1, 0, 7]]),
        ("1,20,2,7", [[1, 2, 25, 2, 1, 14], [2, 2, 25, 2, 1, 14]]),
    ],
)
def test_a_supplier_s_terms_hold_for_all_the_lines_of_an_order(terms, expected, exports):
    suppliers = f"supplier,order_cost,minimum_value,truck_size,truck_cost\nacme,{terms}\n"
    run = exports.plan(BOUGHT, NEEDS, suppliers=suppliers)
    columns = ["release", "lines", "value", "trucks", "order_cost", "freight"]
    assert (run.purchase_orders[columns].fillna(0).values.tolist(), run.problems) == (expected, [])


@pytest.mark.parametrize(
    ("items", "terms", "message"),
    [
        (BOUGHT.replace("10,1,", "10,,"), ",,8,7", "A: it has no volume"),
        (BOUGHT.replace("10,1,", "10,900,"), ",,8,7", "A: its volume of 900 is more than a truck of 'Acme' holds"),
        (BOUGHT.replace("10,1,", ",1,"), ",5,,", "A: it has no price"),
        (BOUGHT, "1,,,7", "a truck_cost but no truck_size"),
        (BOUGHT, "1,ask,,", "minimum_value: 'ask' is not a number, so its orders were planned with no minimum_value"),
    ],
)
def test_doubtful_terms_are_named(items, terms, message, exports):
    run = exports.plan(
        items, NEEDS, suppliers=f"supplier,order_cost,minimum_value,truck_size,truck_cost\nAcme,{terms}\n"
    )
    assert message in only_problem(run) and len(totals(run)) == 2


def test_without_best_effort_an_infeasible_part_loses_only_its_own_items(plan):
    items = ITEMS + "Desk,1\nTop,1\n"
    run = plan(
        items,
        DEMAND + "Desk,2031-01-06,1\n",
        bom=BOM + "Desk,Top,1\n",
        machines="machine,hours\nSaw,2\n",
        best_effort=False,
    )
    assert totals(run) == {"Desk": 1, "Top": 1} and run["Table"].status == gridflow.Status.INFEASIBLE
    assert run.problems[1].startswith("Table: it is planned together with others, which have no orders: ")


def test_a_need_that_is_too_large_loses_only_its_own_part(plan):
    bom = "parent,component,quantity\nTable,Leg,1e9\nLeg,Wood,1e9\nTable,Wood,1\nDesk,Top,1\n"
    run = plan(ITEMS + "Desk,1\nTop,1\n", DEMAND + "Desk,2031-01-06,1\n", bom=bom, machines=None, best_effort=False)
    assert totals(run) == {"Desk": 1, "Top": 1} and "Wood: its parents need" in run["Table"].explanation
