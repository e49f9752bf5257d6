"""The prices that a plan uses are those that the supplier offers and Tryton's purchase then holds."""

from decimal import Decimal

import pytest
from desk import (
    EVERY_DAY,
    LOCAL,
    change,
    create_purchase,
    enter_purchase,
    new_currency,
    new_product,
    new_unit,
    place,
    requests,
    supply,
    unit,
)

from sample.catalogue import Offer, OpenMove
from sample.company import add_outgoing, add_supplier


def bought(product):
    """The quantity and the amount of the purchase that the plan's only request becomes. The plan must agree on both."""
    outcome = supply(product)
    (request,) = outcome.requests
    line = create_purchase(request)
    assert line.quantity == request.quantity
    assert outcome.result.costs.purchases == pytest.approx(line.quantity * float(line.unit_price))
    return line.quantity, float(line.amount)


def test_the_last_price_line_that_matches_holds(product):
    add_supplier(product, LOCAL._replace(prices={0: "10", 50: "1", 40: "9"}))
    assert bought(product) == (30, 300)


def test_the_sequence_orders_the_price_lines(product):
    bulk, _base = add_supplier(product, LOCAL._replace(prices={40: "7", 0: "10"})).prices
    change(bulk, sequence=10)
    assert bought(product) == (40, 280)


@pytest.mark.parametrize(
    ("prices", "need", "expected"), [({45: "10"}, 2, (45, 450)), ({10: "10", 30: "6"}, 5, (10, 100))]
)
def test_the_last_purchases_price_is_no_offer_below_the_first_line(empty_company, prices, need, expected):
    product = new_product("Valve", demand=need)
    add_supplier(product, LOCAL._replace(prices=prices))
    assert [request.quantity for request in supply(product).requests] == [expected[0]]

    start, price = max(prices.items())
    place(enter_purchase(product, "Local", start, price))
    add_outgoing(product, [OpenMove(5, start)])
    assert bought(product) == expected


@pytest.mark.parametrize(("start", "first_whole_unit"), [(19.5, 20), (19.4, 19), (19.6, 20), (20.5, 20), (21.5, 22)])
def test_a_break_is_rounded_to_the_unit_as_tryton_rounds_it(empty_company, start, first_whole_unit):
    product = new_product("Valve", demand=15)
    add_supplier(product, LOCAL._replace(prices={0: "10", start: "5"}))
    assert bought(product) == (first_whole_unit, 5 * first_whole_unit)


def test_a_first_line_is_rounded_to_the_unit_too(product):
    add_supplier(product, LOCAL._replace(prices={44.6: "10"}))
    assert bought(product) == (45, 450)


def test_two_lines_that_round_to_one_quantity_make_one_break(product):
    add_supplier(product, LOCAL._replace(prices={0: "10", 39.8: "6", 40.2: "5"}))
    assert bought(product) == (40, 200)


def test_a_break_counts_in_the_purchase_unit(empty_company):
    product = new_product("Valve", demand=30, purchase_unit=new_unit("Unit", factor=12, rounding=1, digits=0))
    add_supplier(product, LOCAL._replace(prices={0: "120", 3.6: "80"}))
    assert bought(product) == (4, 320)


def test_a_break_in_pounds_is_reached_for_a_stock_in_kilos(empty_company):
    grease = new_product("Grease", 10, unit("Kilogram"), unit("Pound"))
    add_supplier(grease, LOCAL._replace(prices={0: "10", 24.996: "8"}))
    assert bought(grease) == (25, 200)


def test_a_break_is_found_in_a_unit_whose_rounding_floats_miss(empty_company):
    pack = new_unit("Kilogram", factor=1, rounding=0.07, digits=2)
    assert pack.round(70) > 70
    grease = new_product("Grease", 70, unit("Kilogram"), pack)
    add_supplier(grease, LOCAL._replace(prices={0: "10", 70: "8"}))
    assert supply(grease).result.costs.purchases == pytest.approx(70 * 8)


def test_a_foreign_price_is_converted(product):
    add_supplier(product, LOCAL)
    change(add_supplier(product, Offer("Abroad", 4, {0: "90"}, EVERY_DAY)), currency=new_currency(10).id)
    supply(product)
    assert requests(product) == [("Abroad", 1, 30)]
    assert bought(product) == (30, 270)


def test_a_price_is_rounded_in_the_currency_of_the_purchase(empty_company):
    product = new_product("Washer", demand=100_000)
    crown = new_currency(10)
    supplier = add_supplier(product, LOCAL._replace(prices={0: "0.0125"}))
    change(supplier, currency=crown.id)
    change(supplier.party, supplier_currency=crown.id)

    outcome = supply(product)
    line = create_purchase(*outcome.requests)
    assert (line.amount, line.currency) == (1250, crown)
    assert outcome.result.costs.purchases == pytest.approx(125)


def test_a_supplier_without_lines_has_the_price_of_its_last_purchase(product):
    add_supplier(product, LOCAL._replace(prices={}))
    place(enter_purchase(product, "Local", 5, "7"))
    assert bought(product) == (25, 175)


def test_a_supplier_without_a_price_gets_the_cost_price(product):
    add_supplier(product, LOCAL._replace(prices={}))
    outcome = supply(product)
    assert outcome.result.costs.purchases == 300
    assert outcome.item.notes == ["Local has no price: the cost price is used"]


def test_a_supplier_without_a_price_does_not_undercut_a_known_price(product):
    change(product, cost_price=Decimal(0))
    add_supplier(product, LOCAL._replace(supplier="Unknown", prices={}))
    add_supplier(product, LOCAL)
    assert supply(product).item.notes == ["Unknown has no price: 2 times the highest price is used"]
    assert requests(product) == [("Local", 3, 30)]
