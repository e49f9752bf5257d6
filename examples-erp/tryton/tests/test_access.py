"""Under access checks, the users who may start Tryton's own supply wizard may supply the stock, and no others."""

import contextlib

import pytest
from desk import LOCAL, add_request, production_requests, requests, supply
from trytond.model.exceptions import AccessError
from trytond.pool import Pool
from trytond.transaction import Transaction, check_access

from sample.company import add_supplier, create, find


@pytest.fixture(autouse=True)
def old_draft(product):
    add_supplier(product, LOCAL)
    add_request(product, origin="stock.order_point,-1")


@contextlib.contextmanager
def logged_in(module, group):
    """Acts as a client does, for a user of the company who is in one group."""
    company = Transaction().context["company"]
    groups = [Pool().get("ir.model.data").get_id(module, group)]
    user = create("res.user", login=group, groups=groups, companies=[company], company=company)
    with Transaction().set_user(user.id), check_access():
        yield


def test_a_stock_administrator_may_supply(product):
    with logged_in("stock", "group_stock_admin"):
        assert supply(product).item.notes == []
        assert Transaction().check_access
    assert requests(product) == [("Local", 3, 30)]


@pytest.mark.parametrize("group", [("stock", "group_stock"), ("purchase_request", "group_purchase_request")], ids=str)
def test_other_users_are_refused_as_by_trytons_wizard(product, group):
    with logged_in(*group):
        with pytest.raises(AccessError, match=r"stock\.supply"):
            Pool().get("stock.supply", type="wizard").create()
        with pytest.raises(AccessError, match=r"stock\.supply"):
            supply(product)
    assert requests(product) == [("Earlier", 0, 7)]


def test_only_a_stock_administrator_replaces_production_requests(table):
    with logged_in("production", "group_production"), pytest.raises(AccessError, match=r"stock\.supply"):
        supply(table)
    assert production_requests(table) == []
    with logged_in("stock", "group_stock_admin"):
        supply(table)
        supply(table)
    assert production_requests(table) == [(6, 9, 5)]


def test_nobody_supplies_a_company_that_is_not_theirs(product):
    euro = find("currency.currency", code="EUR")
    other = create("company.company", party=create("party.party", name="Other"), currency=euro)
    with (
        logged_in("stock", "group_stock_admin"),
        Transaction().set_context(company=other.id),
        pytest.raises(AccessError, match="one of the user's companies"),
    ):
        supply(product)


def test_a_scheduled_task_may_supply(product):
    with Transaction().set_user(0):
        supply(product)
    assert requests(product) == [("Local", 3, 30)]


def test_server_code_may_supply_as_a_user_without_a_company(product):
    with Transaction().set_user(create("res.user", login="robot", companies=[], company=None).id):
        supply(product)
    assert requests(product) == [("Local", 3, 30)]


def test_a_context_without_a_company_is_refused(product):
    with Transaction().set_context(company=None), pytest.raises(AccessError, match="must name a company"):
        supply(product)
