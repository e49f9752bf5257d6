"""Networks: stating them, their results, starts, parts and interruptions."""

import copy
import datetime
import itertools
import math
import pickle
import random

import pandas as pd
import pytest
from matplotlib import pyplot

import gridflow
from gridflow import Error, ErrorCode, Network, Plan, Rule, Status, Supplier

WEEKS = [datetime.date(2031, 1, 6) + datetime.timedelta(weeks=week) for week in range(9)]


def workshop(**options):
    """A table takes four legs, and an hour and then two for each on the saw. Both orders come best in week 1."""
    network = Network(index=WEEKS[:3], **options)
    network.add_item("table", demand=[0, 2, 3], order_multiple=1)
    network.add_item("leg", setup_cost=50)
    network.set_usage("table", "leg", 4)
    network.add_resource("saw", capacity=11)
    network.set_load("table", "saw", setup=1, unit=2)
    return network


def factory(items=40, periods=26, index=None):
    """Too hard to prove within a test."""
    rng = random.Random(1)
    network = Network(periods, index=index, best_effort=True)
    network.add_resource("press", capacity=items * 6, overtime_cost=40)
    for item in range(items):
        demand = [rng.randint(0, 90) for _ in range(periods)] if item >= items // 2 else None
        network.add_item(item, demand=demand, setup_cost=rng.randint(100, 500), holding_cost=1 + item / 10)
        network.set_load(item, "press", setup=3, unit=0.07)
        for component in rng.sample(range(items // 2), 2) if demand else ():
            network.set_usage(item, component, 1)
    return network


def test_a_result_has_the_names_and_the_dates(solver):
    result = solver.solve_network(workshop())
    assert (result.objective, list(result), result.index) == (53, ["table", "leg"], WEEKS[:3])
    assert (result["table"].orders, result["leg"].orders) == ([[0, 5, 0]], [[0, 20, 0]])
    assert (result["table"].costs.holding, result["leg"].costs.setups) == (3, 50)
    assert result.resources["saw"].load == [0, 11, 0]
    assert result.to_frame().loc["2031-01-13"].to_dict() == {"table": 5, "leg": 20}
    assert result["leg"].to_frame().taken.tolist() == [0, 20, 0]
    assert str(result.bottleneck) == "saw in period 2031-01-13, with a load of 11 on a capacity of 11"
    assert "2031-01-13      5   20" in str(result) and "<td>20</td>" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result


def cheapest_by_enumeration(demands, setup, shared_cost, truck_size, truck_cost):
    def legal_orders(demand):
        for orders in itertools.product(range(sum(demand) + 1), repeat=len(demand)):
            stock = list(itertools.accumulate(order - need for order, need in zip(orders, demand, strict=True)))
            if min(stock) >= 0 and stock[-1] == 0:
                yield orders, sum(stock) + setup * sum(map(bool, orders))

    def cost(choice):
        loads = map(sum, zip(*(orders for orders, _ in choice), strict=True))
        shared = sum(shared_cost + truck_cost * math.ceil(load / truck_size) for load in loads if load)
        return shared + sum(own for _, own in choice)

    return min(map(cost, itertools.product(*(list(legal_orders(demand)) for demand in demands))))


@pytest.mark.parametrize("seed", range(5))
def test_a_shared_order_costs_what_enumeration_finds(seed, solver):
    rng = random.Random(seed)
    demands = [[rng.randint(0, 3) for _ in range(3)] for _ in range(2)]
    network = Network(3)
    network.add_resource("Acme", setup_cost=4, vehicle_size=4, vehicle_cost=3)
    for item, demand in enumerate(demands):
        network.add_item(item, demand=demand, setup_cost=1, order_multiple=1)
        network.set_load(item, "Acme", unit=1)
    result = solver.solve_network(network)
    use = result.resources["Acme"]
    assert result.bound <= result.objective == cheapest_by_enumeration(demands, 1, 4, 4, 3)
    assert result.objective == use.cost + sum(item.objective for item in result.items.values())
    assert use.vehicles == [math.ceil(load / 4) for load in use.load]


def test_an_item_is_made_on_one_row_and_bought_on_another(solver):
    network = Network(2)
    network.add_item("wood", opening_stock=6, capacity=0, holding_cost=0)
    network.add_item(("leg", "North"), demand=[5, 0], suppliers=[Supplier(name="Acme", unit_cost=9)])
    network.set_usage(("leg", "North"), "wood", 2)
    network.add_resource("truck", setup_cost=1)
    network.set_load(("leg", "North"), "truck", supplier="Acme")
    result = solver.solve_network(network)
    assert (result.objective, result["leg", "North"].orders) == (19, [[3, 0], [2, 0]])
    assert list(result.to_frame()) == ["wood", "leg at North", "leg at North from Acme"]


def test_a_network_reads_back_what_it_was_given():
    network = workshop(best_effort=True, lookahead=4)
    network.set_resource("saw", capacity=pd.Series([3, 2, 1], WEEKS[2::-1]), overtime_cost=7)
    for same in (network, network.copy(), copy.deepcopy(network), pickle.loads(pickle.dumps(network))):
        assert (same.items, same.resources, same.best_effort, same.lookahead) == (["table", "leg"], ["saw"], True, 4)
        assert (same.usages("table"), same.loads("table"), same.usages("leg")) == ({"leg": 4}, {"saw": (1, 2)}, {})
        assert (same.get("capacity", "saw"), same.get("overtime_cost", "saw")) == ([1, 2, 3], [7, 7, 7])
        assert (same.plan("table").get("demand"), same.plan("table").name) == ([0, 2, 3], "table")
    network.set_resource("saw", capacity=None)
    assert (network.get("capacity", "saw"), same.get("capacity", "saw")) == ([math.inf] * 3, [1, 2, 3])


def test_a_network_takes_its_dates_from_the_first_series(solver):
    dates = pd.date_range("2031-01-06", periods=2, freq="7D")
    network = Network(2)
    network.add_item("leg")
    network.add_item("table", Plan(demand=pd.Series([1, 2], dates)))
    assert solver.solve_network(network)["leg"].to_frame().index.equals(dates)
    with pytest.raises(Error, match="stool: the labels of its plan's periods are not those of the network"):
        network.add_item("stool", Plan(demand=pd.Series([1, 2], dates + pd.Timedelta(days=7))))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda network: network.add_item("leg"), "two items are named 'leg'"),
        (lambda network: network.add_item("top", demand=[1, -1, 1]), r"top, demand, period 1 \(2031-01-13\)"),
        (lambda network: network.add_item("top", Plan(demand=[1])), "top: the plan has 1 periods, but the network"),
        (lambda network: network.add_resource("oven", capacity=[1, -1, 1]), r"oven, capacity, period 1 \(2031-01-13"),
        (lambda network: network.set_usage("table", "top", 1), "the network has no item 'top'"),
        (lambda network: network.set_usage("table", "leg", -1), "table, usage of leg"),
        (lambda network: network.set_usage("table", "leg", 1, supplier=1), "table has no supplier in row 1"),
        (lambda network: network.set_load("table", "oven"), "the network has no resource 'oven'"),
        (lambda network: network.set_load("table", "saw", unit=math.nan), "table, load on saw"),
    ],
)
def test_a_refused_change_names_its_place_and_changes_nothing(change, message):
    network = workshop()
    with pytest.raises(Error, match=message):
        change(network)
    assert network._snapshot() == workshop()._snapshot() and repr(network) == repr(workshop())


def test_a_cycle_is_named(solver):
    network = workshop()
    network.set_usage("leg", "table", 1)
    with pytest.raises(Error, match=r"(table takes leg, which takes table|leg takes table, which takes leg)"):
        solver.solve_network(network)
    assert gridflow.interrupted_result() is None


def test_an_infeasible_network_names_the_resource_in_the_way(solver):
    network = workshop()
    network.set_resource("saw", capacity=6)
    network.set_load("leg", "saw", unit=0.45)
    result = solver.solve_network(network)
    assert (result.status, result.conflict.resource, result.conflict.rule) == (Status.INFEASIBLE, "saw", Rule.RESOURCE)
    assert result.explanation.startswith("saw, period 2031-01-") and "table loads it most" in result.explanation
    with pytest.raises(KeyError, match="there are no orders"):
        result["table"]


def test_own_orders_are_priced_or_refused(solver):
    priced = solver.price_network(workshop(), {"table": [0, 2, 3], "leg": [0, 8, 12]})
    assert (priced.objective, priced.resources["saw"].load, priced.status) == (100, [0, 5, 7], Status.UNPROVED)
    assert str(priced).startswith("unproved, cost 100\n")
    assert solver.price_network(workshop(), solver.solve_network(workshop())).objective == 53
    with pytest.raises(Error, match="leg, period 2031-01-13") as caught:
        solver.price_network(workshop(), {"table": [0, 2, 3]})
    assert caught.value.code == ErrorCode.VIOLATION
    with pytest.raises(Error, match="the network has no item 'top'"):
        solver.price_network(workshop(), {"top": [0, 0, 0]})


def test_last_week_s_result_is_a_start_although_the_horizon_has_moved():
    def network(weeks):
        made = Network(index=weeks)
        made.add_item("table", demand=[0 if week == WEEKS[0] else 1 for week in weeks], setup_cost=1.5)
        made.add_item("leg")
        made.set_usage("table", "leg", 4)
        return made

    solver = gridflow.Solver(gap=0.5)
    lot_for_lot = {"table": [0, 1, 1, 1, 1], "leg": [0, 4, 4, 4, 4]}
    last_week = solver.price_network(network(WEEKS[:5]), lot_for_lot)
    assert solver.solve_network(network(WEEKS[1:5]), start=last_week)["table"].orders == [[1, 1, 1, 1]]
    assert gridflow.Solver().solve_network(network(WEEKS[1:5]), start=last_week)["table"].orders == [[2, 0, 2, 0]]
    with pytest.raises(Error, match="none of its periods has the label"):
        solver.solve_network(network(WEEKS[5:]), start=last_week)


def test_the_parts_share_nothing_and_cost_as_much_as_the_whole(solver):
    network = workshop(lookahead=2)
    network.add_resource("counter")
    network.add_item("glue", demand=[1, 1, 1], setup_cost=5)
    network.add_item("stool", demand=[0, 0, 1])
    network.set_usage("stool", "leg", 3)
    for item in ("glue", "stool"):
        network.set_load(item, "counter", unit=1)
    parts = network.split()
    assert [(part.items, part.resources, part.lookahead) for part in parts] == [
        (["table", "leg", "stool"], ["saw", "counter"], 2),
        (["glue"], ["counter"], 2),
    ]
    whole = solver.solve_network(network)
    assert sum(solver.solve_network(part).objective for part in parts) == pytest.approx(whole.objective)
    assert whole["glue"].status == Status.OPTIMAL and solver.solve_network(parts[1]).index == WEEKS[:3]


def test_an_interruption_keeps_the_best_orders(solver):
    network = factory()
    seen = []

    def press_ctrl_c(seconds, best, bound):
        seen.append(best)
        if bound > 0 and 0 < best < math.inf:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solver.solve_network(network, progress=press_ctrl_c)
    kept = gridflow.interrupted_result()
    assert kept.status == Status.CANCELLED and 0 < kept.bound < kept.objective
    assert kept.gap == pytest.approx(1 - kept.bound / kept.objective)
    assert solver.price_network(network, kept).objective == pytest.approx(kept.objective)


def test_the_bar_shows_the_cost_and_the_bound(capsys):
    gridflow.Solver(time_limit=0.5).solve_network(factory(), progress=True)
    shown = capsys.readouterr().err
    assert shown.startswith("\r[") and shown.endswith("\n") and ", bound " in shown and ", gap " in shown


def test_the_plot_has_the_busiest_resources_and_marks_the_bottleneck(solver):
    network = workshop()
    for number in range(9):
        network.add_resource(f"$bench {number}$", capacity=100 - number)
        network.set_load("table", f"$bench {number}$", unit=1)
    figure = solver.solve_network(network).plot()
    assert [axes.get_title("left") for axes in figure.axes][:2] == ["saw", r"\$bench 8\$"]
    assert [bar.get_height() for bar in figure.axes[0].patches] == [0, 11, 0]
    assert list(figure.axes[0].lines[-1].get_xdata()) == [1] and "8 busiest of 10" in figure.get_suptitle()
    pyplot.close(figure)


def late_network(**leg):
    network = Network(index=WEEKS[:4], best_effort=True)
    network.add_item("table", demand=[0, 2, 0, 0], order_multiple=1)
    network.add_item("leg", **leg)
    network.add_item("wood")
    network.set_usage("table", "leg", 4)
    network.set_usage("leg", "wood", 1)
    return network


def only_exception(solver, network):
    (exception,) = solver.solve_network(network).exceptions
    return exception


def test_late_demand_names_the_component_that_cannot_arrive(solver):
    miss = only_exception(solver, late_network(lead_time=3))
    assert (miss.item, miss.cause, miss.first_period, miss.last_period) == ("table", "leg", 1, 2)
    assert str(miss) == (
        "table, periods 2031-01-13 to 2031-01-20: demand is late by up to 2; "
        "it waits for leg, of which no order can arrive before period 2031-01-27"
    )


def test_late_demand_names_the_machine_of_a_component(solver):
    network = late_network()
    network.add_resource("lathe", capacity=3)
    network.set_load("leg", "lathe", unit=1)
    result = solver.solve_network(network)
    (miss,) = result.exceptions
    assert miss.cause == "lathe" and str(miss).endswith(
        "it waits for leg, and lathe has no capacity left in period 2031-01-13"
    )
    assert (result.bottleneck.resource, result.bottleneck.period) == ("lathe", 1)


def test_late_demand_names_a_component_s_capacity(solver):
    miss = only_exception(solver, late_network(capacity=3))
    assert miss.cause == "leg" and "it waits for leg, whose capacity allows no further order in period" in str(miss)


def test_late_demand_names_each_obstacle_in_turn(solver):
    network = late_network(lead_time=2)
    network.add_resource("saw", capacity=[5, 5, 1, 5])
    network.set_load("table", "saw", unit=1)
    assert str(only_exception(solver, network)).endswith(
        "before period 2031-01-20; later, saw has no capacity left in period 2031-01-20"
    )


def test_orders_that_are_merely_too_small_blame_nothing(solver):
    (miss,) = solver.price_network(late_network(), {}).exceptions
    assert miss.cause is None and "no one cause was found" in str(miss)
