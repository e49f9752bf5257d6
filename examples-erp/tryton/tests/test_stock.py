"""The stock, the moves and the order point that a plan starts from."""

import pytest
from desk import LOCAL, add_order_point, add_request, change, requests, supply
from trytond.pool import Pool
from trytond.transaction import Transaction

from sample import company
from sample.catalogue import FIRST_DAY, OpenMove
from sample.company import add_incoming, add_outgoing, add_supplier
from sample.database import Edition


@pytest.mark.parametrize("edition", Edition)
def test_a_second_run_replaces_only_the_drafts_of_a_supply_run(product):
    add_supplier(product, LOCAL)
    add_request(product, origin=None)
    supply(product)
    add_outgoing(product, [OpenMove(6, 5)])
    supply(product)
    assert requests(product) == [("Earlier", 0, 7), ("Local", 3, 35)]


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


def test_the_hidden_maximum_of_an_order_point_is_no_limit(product):
    add_supplier(product, LOCAL)
    add_outgoing(product, [OpenMove(8, 30)])
    order_point = add_order_point(product, min_quantity=0, target_quantity=10, max_quantity=20)
    assert "invisible" in type(order_point).max_quantity.states
    outcome = supply(product)
    assert outcome.result.exceptions == []
    assert outcome.item.notes == ["the order point has a maximal quantity, which Tryton hides: left out"]
    assert requests(product) == [("Local", 3, 60)]


def test_the_callers_context_does_not_count_a_move_twice(product):
    add_supplier(product, LOCAL)
    add_incoming(product, [OpenMove(0, 8)])
    with Transaction().set_context(forecast=True):
        supply(product)
    assert requests(product) == [("Local", 3, 22)]


def test_the_callers_context_does_not_bring_back_an_archived_supplier(product):
    add_supplier(product, LOCAL)
    change(add_supplier(product, LOCAL._replace(supplier="Gone", prices={0: "1"})), active=False)
    with Transaction().set_context(active_test=False):
        supply(product)
    assert requests(product) == [("Local", 3, 30)]
