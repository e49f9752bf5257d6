"""The results of a run with linked items: their figures, their words, their files, and the manual's recipes."""

import csv
import os
import pickle
import re
import shutil
import signal
import warnings
import zipfile
from pathlib import Path

import openpyxl
import pytest
from command_line import command_fixture, files, rows_of, write  # noqa: F401
from matplotlib import pyplot

import gridflow
from gridflow._command import terminal
from gridflow._solving.progress import Bar

BUSINESSES = ("buyer", "distributor", "manufacturer")
FACTORY = "items.csv demand.csv --bom bom.csv --machines machines.csv --routings routings.csv --suppliers suppliers.csv"


def sample_run(root, business, gap=0.2, **options):
    tables = {path.stem: path for path in (root / "bindings/python/examples" / business).glob("*.csv")}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return gridflow.Solver(gap=gap).solve_tables(**tables, **options)


@pytest.fixture
def in_sample(root, tmp_path, monkeypatch, command):
    def enter(business):
        monkeypatch.chdir(shutil.copytree(root / "bindings/python/examples" / business, tmp_path / business))

    return enter


@pytest.mark.parametrize("business", BUSINESSES)
def test_the_tables_of_a_sample_add_up(business, root):
    run = sample_run(root, business, lookahead=13)
    assert run.exceptions.empty and set(run.plans) == set(run.network.items)
    made = run.production_orders.drop_duplicates("order")
    released = [*run.purchase_lines.quantity, *made.quantity, *run.transfers.quantity]
    assert sorted(released) == sorted(run.orders.quantity)
    assert run.purchase_orders.value.tolist() == pytest.approx(run.purchase_lines.groupby("order").value.sum().tolist())
    assert run.purchase_lines.value.sum() == pytest.approx(run.summary.purchases.sum())
    hours = run.production_orders.groupby("machine").hours.sum()
    assert hours.tolist() == pytest.approx(run.load.groupby("machine").load.sum().tolist(), abs=0.05)

    priced = gridflow.Solver().price_network(run.network, {item: run[item].orders for item in run})
    parts = re.findall(r" ([\d,.]*\d)(?:,|$)", repr(run).splitlines()[3])
    assert sum(float(part.replace(",", "")) for part in parts) == pytest.approx(priced.objective, abs=0.05)
    assert f"cost {priced.objective:,.2f}".rstrip("0.") in repr(run)
    assert pickle.loads(pickle.dumps(run)).orders.equals(run.orders)


@pytest.mark.parametrize("prices", ["all_units_prices", "incremental_prices"])
def test_a_line_s_value_follows_its_price_list(prices, exports):
    demand = "item,period,demand\nA,1,5\nA,2,10\nA,3,25\n"
    run = exports.plan(f"item,supplier,holding_cost,{prices}\nA,Acme,9,0: 3; 10: 2; 20: 1\n", demand)
    assert run.purchase_lines.value.tolist() == ([15, 20, 25] if prices == "all_units_prices" else [15, 30, 55])


def shared_order(exports, terms, **options):
    """Alone, both items are ordered in both periods. Together, one order of 2 and 2 costs 2 to hold."""
    items = "item,supplier,unit_cost\nA,Acme,1\nB,Acme,1\n"
    demand = "item,period,demand\nA,1,1\nA,2,1\nB,1,1\nB,2,1\n"
    suppliers = f"supplier,order_cost,minimum_value\nAcme,{terms}\n"
    return repr(exports.plan(items, demand, suppliers=suppliers, **options)).splitlines()


def test_the_saving_and_the_gap_are_put_in_words(exports):
    assert shared_order(exports, "10,") == [
        "2 items, 2 periods from 1 to 2: 2 planned together",
        "2 order lines, cost 16, 0 exceptions",
        "1 purchase order; 1 to release in the first period",
        "of that cost: goods 4, orders and setups 10, holding 2",
        "planned item by item, the orders would cost 8 (50%) more",
        "it is proved that no other orders cost less",
    ]
    expected = "planned item by item, the orders would cost 2 (33.3%) less, but would miss a supplier's minimum value"
    assert shared_order(exports, ",3")[4] == f"{expected} 2 times"


def test_with_a_lookahead_goods_that_are_bought_for_later_are_no_loss(exports):
    items = "item,supplier,unit_cost\nA,Acme,1000\n"
    suppliers = "supplier,order_cost\nAcme,80\n"
    run = exports.plan(items, "item,period,demand\nA,1,10\nA,2,10\n", suppliers=suppliers, lookahead=10)
    # One order of 40 costs 80, and 50 to hold. Alone, the item has two orders.
    assert run.orders.quantity.tolist() == [40] and "the orders would cost 30 (0.15%) more" in repr(run)
    assert "that cost includes goods worth 20,000 that are bought for the time after" in repr(run)


def test_late_demand_has_its_cause(exports):
    items = "item,lead_time\nTable,0\nDesk,0\nLeg,1\n"
    bom = "parent,component,quantity\nTable,Leg,4\nDesk,Leg,2\n"
    run = exports.plan(items, "item,period,demand\nTable,1,1\nDesk,1,1\nDesk,2,0\n", bom=bom)
    assert run.exceptions[["item", "cause"]].values.tolist() == [["Desk", "Leg"], ["Table", "Leg"]]
    assert "demand is late for 2 items, most often because of Leg" in repr(run)
    assert "would run out of what other orders take once" in repr(run)


def test_a_lone_item_s_late_demand_has_its_cause_too(exports):
    run = exports.plan("item,location,lead_time\nA,North,1\n", "item,period,demand\nA,1,1\nA,2,0\n")
    assert run.exceptions.message[0].endswith("demand is late by 1; no order can arrive before period 2")
    pyplot.close(run.plot("A", "North"))


@pytest.mark.parametrize("business", ["buyer", "distributor"])
def test_with_a_lookahead_the_starting_orders_stay_within_the_gap(business, root):
    earlier = sample_run(root, business, gap=0.01, lookahead=26)
    assert sample_run(root, business, gap=0.03, lookahead=26, start_orders=earlier).orders.equals(earlier.orders)


def test_orders_that_time_has_left_too_small_are_a_problem(exports, monkeypatch):
    def stopped_with_no_orders(self, run, *_):
        result = self.price_network(run.network, {})
        vars(result)["status"] = gridflow.Status.TIME_LIMIT
        return result

    monkeypatch.setattr(gridflow.Solver, "_run_network", stopped_with_no_orders)
    run = exports.plan("item\nA\nB\n", bom="parent,component,quantity\nA,B,1\n")
    assert run.problems == [
        "the time ran out with demand late that nothing was found to hold up; pass a longer budget="
    ]


def test_lone_items_keep_their_proof_beside_a_network(exports):
    bom = "parent,component,quantity\nA,B,1\n"
    calls = []
    demand = "item,period,demand\nA,1,1\nC,1,1\n"
    run = exports.plan("item\nA\nB\nC\n", demand, bom=bom, progress=lambda *call: calls.append(call))
    assert run.network.items == ["A", "B"] and run.summary.bound.notna().tolist() == [False, False, True]
    assert calls[0] == (1, 3) and calls[-1] == (3, 3)


def test_the_load_is_plotted_with_its_limits(root):
    figure = sample_run(root, "manufacturer").plot_load()
    assert sorted(axes.get_title("left") for axes in figure.axes) == ["Assembly", "Lathe", "Saw"]
    assert {"load", "capacity", "with all overtime"} <= {text.get_text() for text in figure.legends[0].get_texts()}
    pyplot.close(figure)


def test_a_workbook_has_the_sheets_that_have_rows_and_a_chart_for_each_machine(in_sample, command):
    in_sample("manufacturer")
    assert command(f"{FACTORY} --gap 0.2").code == 0
    sheets = ["Overview", "Purchase orders", "Purchase lines", "Production orders", "Load"]
    assert openpyxl.load_workbook("plan.xlsx").sheetnames == [*sheets, "Orders", "Exceptions", "Problems", "Summary"]
    archive = zipfile.ZipFile("plan.xlsx")
    charts = [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/")]
    (lathe,) = [chart for chart in charts if "Lathe, in hours" in chart]
    assert len(charts) == 3 and "'Load'!$D$15:$D$27" in lathe and "'Load'!$C$15:$C$27" in lathe


def test_csv_files_include_the_empty_tables_and_never_replace_an_input(in_sample, command):
    in_sample("distributor")
    assert command("items.csv demand.csv --gap 0.2 -o plan").code == 0
    assert len(list(Path("plan").iterdir())) == 10 and rows_of("plan/load.csv") == []
    shutil.copy("items.csv", "plan/transfers.csv")
    before = files()
    done = command("plan/transfers.csv demand.csv --gap 0.2 -o plan")
    assert done.code == 2 and "which is an input" in done.err and files() == before


def test_the_command_takes_one_workbook_and_several_tables_of_items(in_sample, command):
    in_sample("manufacturer")
    book = openpyxl.Workbook()
    for path in Path().glob("*.csv"):
        sheet = book.create_sheet(path.stem)
        for row in csv.reader(path.read_text().splitlines()):
            sheet.append([cell or None for cell in row])
    book.save("factory.xlsx")
    assert command(f"{FACTORY} --gap 0.2 -o files").code == command("factory.xlsx --gap 0.2 -o sheets").code == 0
    assert rows_of("sheets/orders.csv") == rows_of("files/orders.csv")
    write("limits.csv", "item,capacity", "Chair,0")
    assert (
        "Chair: limits.csv, line 2, capacity: it is 0" in command("factory.xlsx --more-items limits.csv --gap 0.9").out
    )


def test_ctrl_c_writes_the_best_orders_so_far(in_sample, command, monkeypatch, ctrl_c):
    def of_search(self, time_limit):
        return lambda seconds, best, bound: os.kill(os.getpid(), signal.SIGINT) if bound > 0 else None

    monkeypatch.setattr(terminal, "_is_watched", lambda: True)
    monkeypatch.setattr(Bar, "of_search", of_search)
    in_sample("manufacturer")
    done = command(f"{FACTORY} --lookahead 52 -o plan")
    assert done.code == 3 and "the search was stopped early" in done.out
    assert rows_of("plan/production_orders.csv") and "stopped early" in rows_of("plan/problems.csv")[0][1]


def test_the_manual_s_recipes_run_on_the_samples_as_shown(root, in_sample, command):
    def without_figures(report):
        """The figures, the bottleneck and the rules that are missed depend on the time that the search gets."""
        lines = [line for line in report.splitlines() if "goods worth" not in line]
        return [re.sub(r"[\d,.]+", "", line).split()[:2] for line in lines[:6]]

    page = (root / "docs/together.md").read_text(encoding="utf-8")
    recipes = re.findall(r"## A \w+\n(.*?)```console\n\$ cd (\w+)\n\$ gridflow (.*?)\n(.*?)```", page, re.DOTALL)
    assert tuple(business for _, business, _, _ in recipes) == BUSINESSES
    for text, business, line, shown in recipes:
        in_sample(business)
        for table in re.findall(r"```csv\n(.*?)```", text, re.DOTALL):
            assert any(path.read_text().startswith(table) for path in Path().glob("*.csv")), table
        done = command(re.sub(r"--budget \d+", "--gap 0.2", line))
        assert (done.code, without_figures(done.out)) == (0, without_figures(shown))
