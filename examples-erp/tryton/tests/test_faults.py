"""A fault loses as little as it can, is reported with its product and cause, and leaves nothing half-written."""

import dataclasses
import datetime
import math
from decimal import Decimal

import pytest
from desk import (
    LOCAL,
    POLICY,
    add_order_point,
    add_request,
    change,
    create_purchase,
    new_currency,
    new_product,
    refusing,
    requests,
    supply,
)
from trytond.model.exceptions import ValidationError
from trytond.transaction import Transaction, TransactionError

import connector
import gridflow
from connector.savepoint import all_or_nothing
from sample import company, database
from sample.company import add_supplier, create, find

ABROAD = LOCAL._replace(supplier="Abroad", prices={0: "1"})
NOT_PLANNED = "not planned, so its requests are left as they are: "


@pytest.fixture
def neighbours(product):
    """Checks, after the test, that the products before and after the faulty one were planned."""
    others = [new_product("Anchor", demand=3), new_product("Washer", demand=3)]
    for other in others:
        add_supplier(other, LOCAL)
    yield
    assert [requests(other) for other in others] == [[("Local", 3, 3)]] * 2


def test_a_supplier_without_a_rate_gives_way_to_the_others(product, neighbours):
    change(add_supplier(product, ABROAD), currency=new_currency(None).id)
    add_supplier(product, LOCAL)
    cause, assumption = supply(product).item.notes
    assert cause.startswith("Abroad") and 'No rate found for currency "Crown"' in cause
    assert assumption == "Abroad has no price: 2 times the highest price is used"
    assert requests(product) == [("Local", 3, 30)]


def test_a_supplier_without_a_rate_still_serves_where_no_other_can(product, neighbours):
    change(add_supplier(product, ABROAD._replace(prices={45: "1"})), currency=new_currency(None).id)
    add_supplier(product, LOCAL._replace(lead_time=9))
    assert supply(product).result.exceptions == []
    assert requests(product) == [("Abroad", 3, 45)]


@pytest.mark.parametrize(
    ("terms", "cause"), [({"prices": {0: "-1"}}, "negative"), ({"lead_time": 3_000_000}, "date value out of range")]
)
def test_a_refused_term_loses_only_its_supplier(product, neighbours, terms, cause):
    add_supplier(product, ABROAD._replace(**terms))
    add_supplier(product, LOCAL)
    (note,) = supply(product).item.notes
    assert note.startswith("Abroad is left out: ") and cause in note
    assert requests(product) == [("Local", 3, 30)]


def test_a_negative_minimum_is_read_as_0(product, neighbours):
    add_supplier(product, LOCAL)
    add_order_point(product, min_quantity=-5, target_quantity=0)
    assert supply(product).item.notes == ["the order point's minimal quantity is -5: 0 is used"]
    assert requests(product) == [("Local", 3, 30)]


def test_a_negative_cost_price_gives_way_to_the_suppliers_price(product, neighbours):
    add_supplier(product, LOCAL)
    change(product, cost_price=Decimal(-1))
    item = supply(product).item
    assert (item.value, item.notes) == (10, ["the cost price is negative: left out"])
    assert requests(product) == [("Local", 3, 30)]


def test_an_item_that_cannot_be_bought_is_named_and_keeps_its_requests(product, neighbours):
    change(add_supplier(product, LOCAL), lead_time=None)
    add_request(product, origin="stock.order_point,-1")

    outcome = supply(product)
    assert outcome.item.notes == ["Local has no lead time: left out", NOT_PLANNED + "it has no supplier to plan with"]
    assert [(late.first_period, late.last_period, late.amount) for late in outcome.result.exceptions] == [(5, 13, 30)]
    assert requests(product) == [("Earlier", 0, 7)]


def test_a_quantity_that_the_solver_refuses_loses_only_its_product(product, neighbours):
    add_supplier(product, LOCAL)
    add_request(product, origin="stock.order_point,-1")
    add_order_point(product, min_quantity=1e20, target_quantity=1e20)
    item = supply(product).item
    assert "Valve" in item.fault
    assert item.notes == [NOT_PLANNED + item.fault]
    assert requests(product) == [("Earlier", 0, 7)]


def test_a_purchase_that_cannot_be_read_loses_only_its_product(product, neighbours):
    supplier = add_supplier(product, LOCAL)
    create_purchase(*supply(product).requests)
    change(supplier, lead_time=datetime.timedelta(3_000_000))
    add_supplier(product, ABROAD)
    outcome = supply(product)
    assert (outcome.item.fault, outcome.plan) == ("date value out of range", None)
    assert requests(product) == []


def test_a_refused_request_leaves_the_old_drafts_and_no_new_ones(product, neighbours):
    add_supplier(product, LOCAL)
    add_request(product, origin="stock.order_point,-1")
    with refusing("purchase.request", product, ValidationError("The budget is spent.")):
        outcome = supply(product)
    assert (outcome.item.fault, outcome.requests) == ("The budget is spent", [])
    assert requests(product) == [("Earlier", 0, 7)]

    supply(product)
    assert requests(product) == [("Local", 3, 30)]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"order_cost": -5}, "the policy.*setup.cost.*-5"),
        ({"yearly_carrying_rate": math.inf}, "the policy.*holding.cost"),
        ({"shared_order_cost": -5}, "the policy's shared order.*-5"),
        ({"production_cost": -5}, "the policy's production.*-5"),
        ({"least_order_values": {7: -5}}, "the policy's order from party 7.*-5"),
        ({"horizon": 0}, "horizon is 0"),
        ({"time_budget": -1}, "budget"),
    ],
    ids=str,
)
def test_a_refused_policy_stops_the_run_before_anything_is_written(product, values, cause):
    add_supplier(product, LOCAL)
    add_request(product, origin="stock.order_point,-1")
    with pytest.raises(gridflow.Error, match=cause):
        connector.supply(company.warehouse(), dataclasses.replace(POLICY, **values))
    assert requests(product) == [("Earlier", 0, 7)]


def test_an_error_that_asks_tryton_for_a_retry_is_passed_on(product):
    add_supplier(product, LOCAL)
    with refusing("purchase.request", product, TransactionError()), pytest.raises(TransactionError):
        supply(product)


def test_a_savepoint_commits_nothing_even_as_the_first_write(empty_company):
    with database.undone(), all_or_nothing():
        create("party.party", name="Passing")
    assert find("party.party", name="Passing") is None


def test_a_savepoint_takes_back_cached_values_and_what_waits_for_the_commit(empty_company):
    def waiting():
        transaction = Transaction()
        return [len(transaction.tasks), len(transaction.log_records), len(transaction.user_notifications)]

    party = create("party.party", name="Before")
    before = waiting()
    with pytest.raises(ValidationError), all_or_nothing():
        change(party, name="After")
        type(party).__queue__.write([party], {"name": "Later"})
        party.log("write", "name")
        party.notify_user("tryton-info", "Renamed")
        assert (party.name, waiting()) == ("After", [count + 1 for count in before])
        raise ValidationError("Refused.")
    assert (party.name, waiting()) == ("Before", before)
