"""A supplier's order has one cost however many lines it has, and its requests become one purchase."""

import functools
import itertools
import random
from dataclasses import replace
from decimal import Decimal

import pytest
from desk import (
    LOCAL,
    POLICY,
    add_order_point,
    add_request,
    change,
    create_purchases,
    date,
    new_product,
    place,
    refusing,
    requests,
    supply,
    supply_all,
)
from trytond.model.exceptions import ValidationError

import gridflow
from sample.catalogue import OpenMove
from sample.company import add_incoming, add_outgoing, add_supplier, find
from sample.database import Edition

SHARING = replace(POLICY, order_cost=1, shared_order_cost=40)


def sold(name, sales, offer=LOCAL):
    """A product with one supplier, and with these quantities due to customers by day."""
    product = new_product(name, demand=0)
    add_outgoing(product, [OpenMove(day, quantity) for day, quantity in sales.items()])
    add_supplier(product, offer)
    return product


@pytest.fixture
def pair(empty_company):
    """Alone, these would be ordered on days 3 and 7."""
    return sold("Anchor", {5: 30}), sold("Washer", {9: 20})


def with_least_value(value):
    return replace(POLICY, least_order_values={find("party.party", name="Local").id: value})


def test_without_a_shared_cost_each_product_is_ordered_when_it_is_needed(pair):
    outcomes = supply_all(POLICY)
    assert [requests(product) for product in pair] == [[("Local", 3, 30)], [("Local", 7, 20)]]
    assert {outcome.result.status for outcome in outcomes} == {gridflow.Status.OPTIMAL}


@pytest.mark.parametrize("edition", Edition)
def test_the_requests_of_a_shared_order_become_one_purchase(pair):
    written = [request for outcome in supply_all(SHARING) for request in outcome.requests]
    assert [requests(product) for product in pair] == [[("Local", 3, 30)], [("Local", 3, 20)]]

    first, second = create_purchases(written)
    assert first.purchase == second.purchase
    assert (first.purchase.purchase_date, first.purchase.untaxed_amount) == (date(3), 500)
    assert [first.delivery_date, second.delivery_date] == [request.supply_date for request in written]

    place(first)
    assert [outcome.requests for outcome in supply_all(SHARING)] == [[], []]


def test_each_supplier_has_orders_of_its_own(pair):
    other = sold("Bracket", {9: 20}, LOCAL._replace(supplier="Other"))
    supply_all(SHARING)
    assert requests(other) == [("Other", 7, 20)]


def test_a_line_joins_a_dearer_suppliers_order_to_save_an_order(empty_company):
    sold("Anchor", {5: 30})
    washer = sold("Washer", {5: 20})
    add_supplier(washer, LOCAL._replace(supplier="Cheap", prices={0: "9"}))
    supply_all(POLICY)
    assert requests(washer) == [("Cheap", 3, 20)]
    supply_all(SHARING)
    assert requests(washer) == [("Local", 3, 20)]


def test_lines_with_different_delivery_days_keep_one_order_date(empty_company):
    """Alone, the washers for Friday would be ordered on day 9, and the anchors for Wednesday on day 7."""
    anchor = sold("Anchor", {9: 30}, LOCAL._replace(weekdays=(2,)))
    washer = sold("Washer", {11: 20}, LOCAL._replace(weekdays=(4,)))
    outcomes = supply_all(SHARING)
    assert (requests(anchor), requests(washer)) == ([("Local", 7, 30)], [("Local", 7, 20)])

    lines = create_purchases([request for outcome in outcomes for request in outcome.requests])
    assert [line.delivery_date for line in lines] == [date(9), date(11)]


@pytest.mark.parametrize("seed", range(3))
def test_the_requests_cost_no_more_than_the_best_of_all_choices_of_days(empty_company, seed):
    draw = random.Random(seed)
    days = (3, 6, 9, 12)
    sales = {name: {day: draw.randint(1, 30) for day in days} for name in "ABC"}
    products = {name: sold(name, sales[name]) for name in sales}
    for product in products.values():
        change(product, cost_price=Decimal(365))

    def cost(arrivals):
        """Each line costs 10, each order 40, and each unit 0.25 for every day that it waits for its sale."""
        waiting = sum(
            sales[name][day] * (day - max(arrival for arrival in its_arrivals if arrival <= day))
            for name, its_arrivals in zip(sales, arrivals, strict=True)
            for day in days
        )
        return 40 * len(set().union(*arrivals)) + 10 * sum(map(len, arrivals)) + 0.25 * waiting

    choices = [(days[0], *later) for count in range(4) for later in itertools.combinations(days[1:], count)]
    supply_all(replace(SHARING, order_cost=10))
    written = [[day + LOCAL.lead_time for _, day, _ in requests(product)] for product in products.values()]
    assert cost(written) == min(map(cost, itertools.product(choices, repeat=len(sales))))


def test_a_least_order_value_brings_a_later_line_forward(pair):
    supply_all(with_least_value(450))
    assert [requests(product) for product in pair] == [[("Local", 3, 30)], [("Local", 3, 20)]]


def test_a_least_order_value_is_reached_at_the_discounted_price(empty_company):
    product = sold("Anchor", {5: 30}, LOCAL._replace(prices={0: "10", 40: "8"}))
    (line,) = create_purchases(supply(product, with_least_value(480)).requests)
    assert (line.quantity, line.amount) == (60, 480)


def test_a_late_delivery_of_one_product_gives_the_others_its_days(pair):
    anchor, washer = pair
    add_incoming(anchor, [OpenMove(20, 5)])
    add_outgoing(washer, [OpenMove(18, 7)])
    assert supply(washer, replace(SHARING, lookahead=14)).item.demand == [0] * 9 + [20] + [0] * 8 + [7, 0, 0]


def test_products_of_one_name_are_kept_apart(empty_company):
    twins = [sold("Anchor", {5: 30}), sold("Anchor", {9: 20})]
    supply_all(SHARING)
    assert [requests(twin) for twin in twins] == [[("Local", 3, 30)], [("Local", 3, 20)]]


def test_after_a_refused_line_the_others_are_planned_without_it(pair):
    anchor, washer = pair
    add_request(anchor, origin="stock.order_point,-1")
    with refusing("purchase.request", anchor, ValidationError("The budget is spent.")):
        outcomes = supply_all(with_least_value(450))
    assert [outcome.item.fault for outcome in outcomes] == ["The budget is spent", None]
    assert (requests(anchor), requests(washer)) == ([("Earlier", 0, 7)], [("Local", 7, 45)])


def test_a_quantity_that_the_solver_refuses_does_not_lose_the_suppliers_other_products(pair):
    anchor, washer = pair
    add_order_point(anchor, min_quantity=1e20, target_quantity=1e20)
    assert "Anchor" in supply(anchor, SHARING).item.fault
    assert (requests(anchor), requests(washer)) == ([], [("Local", 7, 20)])


def test_a_solve_that_is_stopped_before_its_first_order_leaves_the_requests_as_they_were(pair, monkeypatch):
    """A cancelled solve stands for one that runs out of time, since it stops at the same point on every machine."""
    supply_all(SHARING)
    token = gridflow.CancelToken()
    token.cancel()
    monkeypatch.setattr(gridflow, "Solver", functools.partial(gridflow.Solver, cancel_token=token))
    # A short network would be solved before the solver first looks at the token.
    outcomes = supply_all(replace(SHARING, horizon=3000))
    assert [outcome.result.orders for outcome in outcomes] == [[[0] * 3000]] * 2
    assert [outcome.item.fault for outcome in outcomes] == ["the solve ended with: cancelled"] * 2
    assert [requests(product) for product in pair] == [[("Local", 3, 30)], [("Local", 3, 20)]]
