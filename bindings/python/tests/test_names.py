"""A plan's dates and names in its results, tables, messages and plots."""

import datetime
import io
import pickle
from xml.etree import ElementTree

import matplotlib
import pandas as pd
import pytest
from matplotlib import pyplot

from gridflow import Error, Plan, Stage, Supplier

WEEKS = pd.date_range("2031-01-06", periods=3, freq="7D", name="week")
DEMAND = pd.Series([10, 20, 30], WEEKS)


def bolt(**changes):
    express = Supplier(name="Express", lead_time=1, unit_cost=5)
    fields = {"demand": DEMAND, "lead_time": 2, "opening_stock": 4, "safety_stock": 1, "best_effort": True}
    return Plan(**{"name": "Bolt", "supplier_name": "Acme", "suppliers": [express]} | fields | changes)


def test_a_printed_result_has_the_dates_names_and_exceptions(solver):
    assert str(solver.solve_plan(bolt())).splitlines() == [
        "Bolt: optimal, cost 137 (purchases 135, holding 2), 2 exceptions",
        "    period  order Acme  order Express  stock",
        "2031-01-06          30             27     -6",
        "2031-01-13           .              .      1",
        "2031-01-20           .              .      1",
        "Bolt, period 2031-01-06: demand is late by 6",
        "Bolt, period 2031-01-06: stock is 1 under the safety stock",
    ]


def test_an_exception_s_cause_has_the_names_and_dates_too(solver):
    plant = Stage(name="plant", minimum_order=100, capacity=50)
    result = solver.solve_plan(Plan(plant, Stage(name="shop", demand=DEMAND), best_effort=True))
    assert str(result.exceptions[0]).endswith(
        "; no order size is legal at plant in period 2031-01-06: the minimum order of 100 is above the capacity of 50"
    )


def test_a_frame_balances_and_keeps_the_fields_that_were_solved(solver):
    plan = bolt(receipts=[0, 0, 7])
    result = solver.solve_plan(plan)
    plan.set(demand=0)
    frame = result.to_frame()
    assert list(frame) == ["demand", "receipts", "order Acme", "order Express", "arrivals", "stock", "safety_stock"]
    assert (frame.demand.tolist(), frame.arrivals.tolist()) == ([10, 20, 30], [0, 27, 23])
    assert frame.stock.equals(4 + (frame.arrivals + frame.receipts - frame.demand).cumsum())


@pytest.mark.parametrize(
    ("index", "text"),
    [
        (WEEKS, "2031-01-13"),
        (WEEKS.tz_localize("Asia/Tokyo"), "2031-01-13"),
        (pd.date_range("2031-01-06", periods=3, freq="8h"), "2031-01-06 08:00"),
        (pd.period_range("2031-01", periods=3, freq="M"), "2031-02"),
        (pd.period_range("2031Q1", periods=3, freq="Q"), "2031Q2"),
        (pd.Index(["Jan", "Feb", "Mar"], name="month"), "Feb"),
        (pd.Index([51, 52, 53]), "52"),
        (pd.RangeIndex(3), "1"),
        (pd.MultiIndex.from_product([["bolt"], WEEKS], names=["item", "week"]), "bolt 2031-01-13"),
    ],
)
def test_a_result_has_the_index_of_the_plan_s_series(index, text, solver):
    plan = pickle.loads(pickle.dumps(Plan(demand=pd.Series([0, 5, 5], index), lead_time=2, best_effort=True)))
    for result in (solver.solve_plan(plan), *solver.solve_catalogue([plan])):
        frame = pickle.loads(pickle.dumps(result)).to_frame()
        assert frame.index.equals(index) and frame.index.names == index.names
        assert str(result.exceptions[0]) == f"stage 0, period {text}: demand is late by 5"


def test_an_index_can_be_stated_without_pandas_and_series_are_aligned_to_it(solver):
    days = [datetime.date(2031, 1, day) for day in (6, 7, 8)]
    result = solver.solve_plan(Plan(index=days, demand=2))
    assert (result.index, result.orders) == (days, [[2, 2, 2]])
    assert Plan(index=WEEKS, capacity=DEMAND[::-1]).get("capacity") == [10, 20, 30]
    with pytest.raises(Error, match="3 labels for 4 periods"):
        Plan(index=days, periods=4)
    with pytest.raises(Error, match="2 values were given for 3 periods"):
        Plan(index=days, demand=[1, 2])


def test_explanations_have_the_dates_and_names(solver):
    chain = Plan(Stage(name="Plant", lead_time=2), Stage(name="stage 0", demand=DEMAND), name="Bolt")
    explanation = solver.solve_plan(chain).explanation
    assert explanation.startswith("Bolt, stage 0, period 2031-01-06: 10 short")
    assert explanation.endswith("arrives in period 2031-01-20")
    chain.set("Plant", lead_time=9)
    assert solver.solve_plan(chain).explanation.endswith("arrives in a period after 2031-01-20")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda _: bolt(demand=-DEMAND), r"^Bolt, demand, period 0 \(2031-01-06\): the value is -10"),
        (
            lambda _: bolt(demand=DEMAND.astype(object).where(DEMAND < 30, None)),
            r"^Bolt, demand, period 2 \(2031-01-20\)",
        ),
        (lambda _: bolt(unit_cost=-1), "^Bolt, supplier Acme, unit cost"),
        (lambda _: bolt().set(1, capacity=[1, -1, 1]), r"^Bolt, supplier Express, capacity, period 1 \(2031-01-13\)"),
        (lambda solver: solver.price_orders(bolt(), [[0] * 3, [0, 0, 5]]), r"^Bolt, supplier Express, period 2 \(2031"),
    ],
)
def test_errors_have_the_dates_and_names(call, words, solver):
    with pytest.raises(Error, match=words):
        call(solver)


def test_an_error_from_a_callback_is_not_reworded(solver, hard_plan):
    hard_plan.name = "Bolt"
    with pytest.raises(Error, match=r"^stage 0, demand"):
        solver.solve_plan(hard_plan, progress=lambda *_: Plan(demand=-1))


@pytest.mark.parametrize("tag", ["name", "sku", "suppliers", "supplier_name", "usage", "index", "rows"])
def test_a_caller_s_own_tag_may_still_hold_anything(tag, solver):
    plan = Plan(demand=[1, 2])
    value = [lambda: "no pickle takes this"]
    setattr(plan, tag, value)
    assert getattr(plan, tag) is value
    assert str(solver.solve_plan(pickle.loads(pickle.dumps(plan)))) == str(solver.solve_plan(Plan(demand=[1, 2])))


def test_a_name_may_be_assigned_or_come_from_a_subclass(solver):
    class Early(Plan):
        def __init__(self):
            self.name = "early"
            super().__init__()

    class Computed(Plan):
        name = property(lambda _: "computed")

    tagged = Plan()
    tagged.name = 1007
    results = solver.solve_catalogue([Early(), Computed(), tagged, Plan()])
    assert [result.name for result in results] == ["early", "computed", "1007", None]


def test_a_notebook_gets_a_table_in_which_names_stay_text(solver):
    name = "<b>Nuts & bolts</b>"
    page = ElementTree.fromstring(solver.solve_plan(bolt(name=name, supplier_name="<i>"))._repr_html_())
    assert page.find("p").text.startswith(f"{name}: optimal") and page.find("ul/li").text.startswith(name)
    assert [cell.text for cell in page.iter("th")][:3] == ["period", "demand", "order <i>"]
    assert [cell.text for cell in page.find("table/tbody/tr")] == ["2031-01-06", "10", "30", "27", ".", "-6", "1"]
    assert "short" in ElementTree.fromstring(solver.solve_plan(bolt(best_effort=False))._repr_html_()).find("p").text


def test_a_plot_shows_suppliers_demand_safety_stock_and_exceptions(solver):
    figure = solver.solve_plan(bolt()).plot()
    (axes,) = figure.axes
    levels = {line.get_label(): list(line.get_ydata()[::2]) for line in axes.lines}
    assert (levels["demand"], levels["safety stock"]) == ([10, 20, 30], [1, 1, 1])
    assert [(bar.get_y(), bar.get_height()) for bar in axes.patches if bar.get_height()] == [(0, 30), (30, 27)]
    (late,) = (band for band in axes.collections if band.get_label() == "late demand")
    assert set(late.get_paths()[0].vertices[:, 0]) == {-0.5, 0.5}
    pyplot.close(figure)


def test_a_plot_s_legend_tells_a_later_stage_from_a_supplier(solver):
    figure = solver.solve_plan(Plan(Stage(), Stage(demand=[1, 2]), suppliers=[Supplier()])).plot()
    labels = [text.get_text().removeprefix("order released") for text in figure.legends[0].texts]
    assert labels == ["", " to supplier in row 2", "stock at the period's end", " by a later stage", "demand"]
    pyplot.close(figure)


def test_a_plot_draws_names_as_they_are(solver):
    figure = solver.solve_plan(bolt(name=r"$5 \foo or $6", supplier_name="_$a_b$")).plot()
    picture = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(picture, format="svg")
    texts = [text.text or "" for text in ElementTree.fromstring(picture.getvalue()).findall(".//{*}text")]
    assert {"order released to _$a_b$", "2031-01-13"} <= set(texts)
    assert any(text.startswith(r"$5 \foo or $6: optimal") for text in texts)
    pyplot.close(figure)
