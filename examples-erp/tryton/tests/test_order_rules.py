"""A request keeps to the supplier's order rules and lead time, so that its purchase is what the plan counted on."""

import datetime
from decimal import Decimal

import pytest
from desk import LOCAL, change, create_purchase, new_product, new_unit, place, requests, supply, unit

from sample.catalogue import OpenMove
from sample.company import add_outgoing, add_supplier
from sample.database import Edition


def requested_and_purchased(product):
    (request,) = supply(product).requests
    return request.quantity, create_purchase(request).quantity


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"minimum": 50}, 50),
        ({"minimum": 40.5}, 41),
        ({"multiple": 12}, 36),
        ({"minimum": 50, "multiple": 12}, 60),
        ({"multiple": 0.5}, 30),
        ({"multiple": 3.5}, 35),
        ({"minimum": 35, "prices": {45: "10"}}, 45),
        ({"minimum": 50, "prices": {45: "10"}}, 50),
        ({"multiple": 12, "prices": {0: "10", 40: "5"}}, 48),
    ],
    ids=str,
)
def test_tryton_has_nothing_to_round_up(product, terms, expected):
    add_supplier(product, LOCAL._replace(**terms))
    assert requested_and_purchased(product) == (expected, expected)


def test_the_order_rules_count_in_the_purchase_unit(empty_company):
    product = new_product("Valve", demand=30, purchase_unit=new_unit("Unit", factor=10, rounding=1, digits=0))
    add_supplier(product, LOCAL._replace(minimum=5, multiple=4))
    assert requested_and_purchased(product) == (8, 8)


def test_the_order_rules_may_be_fractions_of_a_pound(empty_company):
    grease = new_product("Grease", 10, unit("Kilogram"), unit("Pound"))
    add_supplier(grease, LOCAL._replace(multiple=0.75))
    assert requested_and_purchased(grease) == (22.5, 22.5)


def test_a_rounding_quantity_that_does_not_fit_the_unit_is_left_to_tryton(empty_company):
    product = new_product("Valve", demand=30, purchase_unit=new_unit("Unit", factor=12, rounding=1, digits=0))
    add_supplier(product, LOCAL._replace(multiple=0.3333))
    (note,) = supply(product).item.notes
    assert note == "Local has a rounding quantity that does not fit the unit: a purchase may exceed its request"
    assert requested_and_purchased(product) == (3, 4)


def test_a_minimum_can_make_another_supplier_the_cheaper_one(product):
    add_supplier(product, LOCAL._replace(supplier="Bulk", prices={0: "8"}, minimum=100))
    add_supplier(product, LOCAL)
    supply(product)
    assert requests(product) == [("Local", 3, 30)]


@pytest.mark.parametrize("edition", [Edition.BARE])
def test_without_the_module_only_the_unit_and_the_first_price_bind(product):
    supplier = add_supplier(product, LOCAL._replace(prices={45: "10"}))
    assert not hasattr(supplier, "quantity_minimal")
    assert requested_and_purchased(product) == (45, 45)


def test_pounds_are_bought_for_a_stock_in_kilos(empty_company):
    grease = new_product("Grease", 10, unit("Kilogram"), unit("Pound"))
    add_supplier(grease, LOCAL)
    supply(grease)
    # 10 kg are 22.046 lb, and Tryton counts pounds in hundredths.
    assert requests(grease) == [("Local", 3, 22.05)]


@pytest.mark.parametrize(
    ("last_need", "expected"),
    [
        # The plan orders 1,004 g, 1,004 g and 1,012 g, for 3.02 kg. Tryton would book 1 kg, 1 kg and 1.01 kg.
        (1.02, [1004, 1004, 1020]),
        (1, [1004, 1004, 1004]),
    ],
)
def test_an_order_is_raised_only_if_tryton_would_book_too_little(empty_company, last_need, expected):
    saffron = new_product("Saffron", 1, unit("Kilogram"), unit("Gram"))
    change(saffron, cost_price=Decimal(100_000))
    add_supplier(saffron, LOCAL._replace(minimum=1004))
    add_outgoing(saffron, [OpenMove(9, 1), OpenMove(13, last_need)])

    first_requests = supply(saffron).requests
    assert [request.quantity for request in first_requests] == expected
    for request in first_requests:
        place(create_purchase(request))
    second_run = supply(saffron)
    assert (second_run.requests, second_run.result.exceptions) == ([], [])


def test_a_unit_may_have_an_odd_rounding(empty_company):
    grease = new_product("Grease", 0.2, unit("Kilogram"), new_unit("Kilogram", factor=1, rounding=0.07, digits=2))
    add_supplier(grease, LOCAL)
    assert supply(grease).item.notes == []
    assert requests(grease) == [("Local", 3, 0.21)]


def test_the_lead_time_may_be_the_partys(product):
    supplier = add_supplier(product, LOCAL)
    change(supplier, lead_time=None)
    supplier.party.set_multivalue("supplier_lead_time", datetime.timedelta(4))
    supply(product)
    assert requests(product) == [("Local", 1, 30)]


def test_the_lead_time_may_be_that_of_the_partys_second_record(product):
    change(add_supplier(product, LOCAL), lead_time=None)
    add_supplier(product, LOCAL._replace(lead_time=4, prices={0: "1"}))
    outcome = supply(product)
    assert requests(product) == [("Local", 1, 30)]
    assert outcome.result.costs.purchases == create_purchase(*outcome.requests).amount == 300
