"""The connector on records that the sample lacks. Each test adds a product, and is rolled back."""

import datetime
from decimal import Decimal

import pytest
from trytond.pool import Pool
from trytond.transaction import Transaction

import connector
import gridflow
from sample import company, database
from sample.catalogue import FIRST_DAY, Offer, OpenMove
from sample.company import add_incoming, add_outgoing, add_supplier, create, find

POLICY = connector.Policy(horizon=14, order_cost=40, yearly_carrying_rate=0.25)
EVERY_DAY = ()
LOCAL = Offer("Local", 2, {0: "10"}, EVERY_DAY)


@pytest.fixture
def product(example):
    """It has no stock, order point or supplier, and 30 units are due to a customer on day 5."""
    with database.today_is(FIRST_DAY), database.transaction(), database.undone():
        unit = find("product.uom", name="Unit")
        product = company.add_product("Valve", unit, unit, Decimal(10))
        add_outgoing(product, [OpenMove(5, 30)])
        yield product


def supply(product):
    outcomes = connector.supply(company.warehouse(), POLICY)
    return next(outcome for outcome in outcomes if outcome.item.product == product)


def requests(product):
    """The supplier, the day of the order and the quantity of each draft request."""
    drafts = Pool().get("purchase.request").search([("product", "=", product.id), ("state", "=", "draft")])
    return sorted((draft.party.name, (draft.purchase_date - FIRST_DAY).days, draft.quantity) for draft in drafts)


def add_request(product, origin):
    party = create("party.party", name="Earlier")
    values = {"quantity": 7, "unit": product.default_uom, "purchase_date": FIRST_DAY, "origin": origin}
    create("purchase.request", product=product, party=party, warehouse=company.warehouse(), **values)


def create_purchase(request):
    """With Tryton's wizard, which needs an account to charge."""
    expenses = create("account.account.type", name="Expenses", statement="income", expense=True)
    account = create("account.account", name="Goods", type=expenses)
    template = request.product.template
    template.account_category = create("product.category", name="Goods", accounting=True, account_expense=account)
    template.save()

    wizard = Pool().get("purchase.request.create_purchase", type="wizard")
    session, _, _ = wizard.create()
    with Transaction().set_context(active_model="purchase.request", active_id=request.id, active_ids=[request.id]):
        wizard.execute(session, {}, "start")


def test_a_second_run_replaces_only_the_drafts_of_a_supply_run(product):
    add_supplier(product, LOCAL)
    add_request(product, origin=None)
    supply(product)
    add_outgoing(product, [OpenMove(6, 5)])
    supply(product)
    assert requests(product) == [("Earlier", 0, 7), ("Local", 3, 35)]


def test_a_request_that_has_become_a_purchase_is_not_made_again(product):
    add_supplier(product, LOCAL)
    (request,) = supply(product).requests
    create_purchase(request)
    assert find("purchase.line", product=product.id).amount == 300

    assert supply(product).result.exceptions == []
    assert requests(product) == []


def test_only_moves_that_will_cross_the_warehouse_wall_count(product):
    add_supplier(product, LOCAL)
    move_model = Pool().get("stock.move")
    overdue, undated, cancelled, _beyond = add_outgoing(
        product, [OpenMove(-9, 1), OpenMove(5, 200), OpenMove(5, 400), OpenMove(14, 800)]
    )
    move_model.write([undated], {"planned_date": None})
    move_model.cancel([cancelled])
    picking = {"to_location": company.warehouse().output_location.id, "planned_date": FIRST_DAY}
    move_model.copy([overdue], {**picking, "quantity": 1600, "unit_price": None, "currency": None})
    move_model.assign(add_outgoing(product, [OpenMove(9, 2)]))
    add_incoming(product, [OpenMove(-1, 8)])

    item = supply(product).item
    assert item.demand == [3, 0, 0, 0, 0, 30] + [0] * 8
    assert item.receipts == [8] + [0] * 13
    assert sorted(item.notes) == [
        "1 u outgoing, overdue since 2026-12-26: counted today",
        "200 u outgoing without a date: left out",
        "8 u incoming, overdue since 2027-01-03: counted today",
    ]
    assert requests(product) == [("Local", 3, 25)]


def test_the_last_price_line_that_matches_holds(product):
    add_supplier(product, LOCAL._replace(prices={0: "10", 50: "1", 40: "9"}))
    assert supply(product).result.costs.purchases == 300


def test_nothing_is_ordered_below_the_first_price(product):
    add_supplier(product, LOCAL._replace(prices={45: "10"}))
    supply(product)
    assert requests(product) == [("Local", 3, 45)]


def test_a_foreign_price_is_converted(product):
    create("currency.currency.rate", currency=find("currency.currency", code="EUR"), rate=1, date=FIRST_DAY)
    rates = [{"rate": Decimal(10), "date": FIRST_DAY}]
    crown = create("currency.currency", name="Crown", code="SEK", symbol="kr", rates=rates)
    add_supplier(product, LOCAL)
    abroad = add_supplier(product, Offer("Abroad", 4, {0: "90"}, EVERY_DAY))
    abroad.currency = crown
    abroad.save()
    assert supply(product).result.costs.purchases == 270
    assert requests(product) == [("Abroad", 1, 30)]


def test_pounds_are_bought_for_a_stock_in_kilos(product):
    kilo, pound = find("product.uom", name="Kilogram"), find("product.uom", name="Pound")
    grease = company.add_product("Grease", kilo, pound, Decimal(10))
    add_supplier(grease, LOCAL)
    add_outgoing(grease, [OpenMove(5, 10)])
    supply(grease)
    # 10 kg are 22.046 lb, and Tryton counts pounds in hundredths.
    assert requests(grease) == [("Local", 3, 22.05)]


def test_a_maximum_on_the_order_point_splits_the_order(product):
    add_supplier(product, LOCAL)
    add_outgoing(product, [OpenMove(8, 30)])
    limits = {"min_quantity": 0, "target_quantity": 10, "max_quantity": 20}
    create("stock.order_point", product=product, location=company.warehouse(), **limits)
    supply(product)
    assert requests(product) == [("Local", 3, 30), ("Local", 6, 30)]


def test_a_supplier_without_a_price_gets_the_cost_price(product):
    add_supplier(product, LOCAL._replace(prices={}))
    outcome = supply(product)
    assert outcome.result.costs.purchases == 300
    assert outcome.item.notes == ["Local has no price: the cost price is used"]


def test_an_item_that_cannot_be_bought_is_named_and_keeps_its_requests(product):
    supplier = add_supplier(product, LOCAL)
    supplier.lead_time = None
    supplier.save()
    add_request(product, origin="stock.order_point,-1")

    outcome = supply(product)
    assert outcome.item.notes == [
        "Local has no lead time: left out",
        "not planned, so its purchase requests are left as they are",
    ]
    assert [(late.first_period, late.last_period, late.amount) for late in outcome.result.exceptions] == [(5, 13, 30)]
    assert requests(product) == [("Earlier", 0, 7)]


def test_the_lead_time_may_be_the_partys(product):
    supplier = add_supplier(product, LOCAL)
    supplier.lead_time = None
    supplier.save()
    supplier.party.set_multivalue("supplier_lead_time", datetime.timedelta(4))
    supply(product)
    assert requests(product) == [("Local", 1, 30)]


def test_a_refused_value_names_its_product_before_anything_is_written(product):
    create("stock.order_point", product=product, location=company.warehouse(), min_quantity=-5, target_quantity=0)
    before = Pool().get("purchase.request").search([])
    with pytest.raises(gridflow.Error, match=r"Valve, safety.stock.*-5"):
        supply(product)
    assert Pool().get("purchase.request").search([]) == before
