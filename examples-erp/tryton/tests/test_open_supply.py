"""Supply that is on its way counts exactly once, in each state of its request, purchase and moves."""

import datetime
from unittest import mock

import pytest
from desk import (
    LOCAL,
    change,
    create_purchase,
    date,
    enter_purchase,
    moves_of,
    on_day,
    place,
    press,
    requests,
    run_wizard,
    supply,
)
from trytond.pool import Pool

from sample import company
from sample.company import add_supplier, create, find
from sample.database import Edition

STEPS = ["quote", "confirm", "process"]
after_each_step = pytest.mark.parametrize("steps", [STEPS[:count] for count in range(len(STEPS) + 1)], ids=str)


@pytest.fixture
def line(product):
    """The line of a draft purchase, made of the first run's request: 30 units, bought on day 3 and due on day 5."""
    add_supplier(product, LOCAL)
    return create_purchase(*supply(product).requests)


def counted(product):
    """What a run finds: the stock on hand, the receipts by days from its today, and the quantities that it asks for."""
    outcome = supply(product)
    receipts = {day: quantity for day, quantity in enumerate(outcome.item.receipts) if quantity}
    return outcome.item.on_hand, receipts, [request.quantity for request in outcome.requests]


def receive(move):
    warehouse = company.warehouse()
    places = {"warehouse_input": warehouse.input_location, "warehouse_storage": warehouse.storage_location}
    shipment = create("stock.shipment.in", supplier=move.supplier, warehouse=warehouse, **places)
    change(move, shipment=str(shipment))
    type(shipment).receive([find("stock.shipment.in", id=shipment.id)])


@after_each_step
@pytest.mark.parametrize("edition", Edition)
def test_a_request_that_has_become_a_purchase_is_not_made_again(product, line, steps):
    press(line, *steps)
    assert counted(product) == (0, {5: 30}, [])


@after_each_step
def test_a_purchase_from_a_party_with_two_records_counts_without_a_delivery_date(product, steps):
    add_supplier(product, LOCAL)
    add_supplier(product, LOCAL._replace(lead_time=4))
    line = create_purchase(*supply(product).requests)
    press(line, *steps)
    assert line.delivery_date is None
    assert counted(product) == (0, {5: 30}, [])
    assert supply(product).item.notes == [
        "Local has 2 records: the first gives the prices and order rules",
        "a purchase from Local has no delivery date: 2027-01-09 is assumed",
    ]


def test_a_party_with_two_records_delivers_after_its_own_lead_time(product):
    add_supplier(product, LOCAL)
    add_supplier(product, LOCAL).party.set_multivalue("supplier_lead_time", datetime.timedelta(4))
    line = create_purchase(*supply(product).requests)
    place(line)
    assert line.delivery_date == date(5)
    assert counted(product) == (0, {5: 30}, [])


def test_a_purchase_that_is_processed_late_counts_as_overdue(product, line):
    press(line, "quote", "confirm")
    with on_day(6):
        press(line, "process")
        assert [move.planned_date for move in moves_of(line)] == [None]
        assert counted(product) == (0, {0: 30}, [])
        assert "30 u incoming, overdue since 2027-01-09: counted today" in supply(product).item.notes


def test_a_purchase_from_a_supplier_without_any_lead_time_is_due_when_its_request_was(product, line):
    change(line.product_supplier, lead_time=None)
    add_supplier(product, LOCAL._replace(supplier="Other"))
    place(line)
    assert counted(product) == (0, {5: 30}, [])


def test_a_purchase_with_nothing_to_date_it_by_counts_today(product):
    add_supplier(product, LOCAL)
    place(enter_purchase(product, "Stranger", 12, "10"))
    assert counted(product) == (0, {0: 12}, [18])


@after_each_step
def test_a_purchase_from_no_request_counts_once_it_is_confirmed(product, steps):
    add_supplier(product, LOCAL)
    press(enter_purchase(product, "Local", 12, "10"), *steps)
    if "confirm" in steps:
        assert counted(product) == (0, {2: 12}, [18])
    else:
        assert counted(product) == (0, {}, [30])
        assert "is not confirmed" in supply(product).item.notes[0]


def test_the_quantity_and_date_of_the_purchase_outrank_the_requests(product, line):
    change(line, quantity=20)
    change(line.purchase, delivery_date=date(4))
    assert counted(product) == (0, {4: 20}, [10])


def test_a_cancelled_purchase_is_asked_for_again_but_only_once(product, line):
    (request,) = line.requests
    press(line, "cancel")
    assert counted(product) == (0, {}, [30])
    run_wizard("purchase.request.handle.purchase.cancellation", [request], "reset")
    supply(product)
    assert requests(product) == [("Local", 3, 30)]


def test_the_rest_of_a_part_delivery_counts_before_and_after_it_has_a_move(product, line):
    place(line)
    (move,) = moves_of(line)
    change(move, quantity=10)
    receive(move)
    assert len(moves_of(line)) == 1
    assert counted(product) == (10, {5: 20}, [])

    press(line, "process")
    assert len(moves_of(line)) == 2
    assert counted(product) == (10, {5: 20}, [])


def test_a_delivery_of_too_much_leaves_nothing_due(product, line):
    place(line)
    (move,) = moves_of(line)
    change(move, quantity=35)
    receive(move)
    assert counted(product) == (35, {}, [])
    assert sum(supply(product).item.demand) == 30


@pytest.mark.parametrize(
    ("choice", "expected"), [("recreate_moves", (0, {5: 30}, [])), ("ignore_moves", (0, {}, [30]))]
)
def test_a_cancelled_move_counts_only_once_it_is_recreated(product, line, choice, expected):
    place(line)
    (move,) = moves_of(line)
    type(move).cancel([move])
    assert counted(product) == (0, {}, [30])
    assert "a delivery from Local is cancelled" in supply(product).item.notes[0]

    answers = {"recreate_moves": [], "ignore_moves": [], "domain_moves": [move.id], choice: [move.id]}
    run_wizard("purchase.handle.shipment.exception", [line.purchase], "handle", {"ask": answers})
    assert counted(product) == expected
    press(line, "process")
    assert counted(product) == expected


def test_a_deleted_move_still_counts_since_tryton_will_make_it_again(product, line):
    place(line)
    Pool().get("stock.move").delete(moves_of(line))
    assert counted(product) == (0, {5: 30}, [])


def test_a_staged_move_of_a_purchase_counts(product, line):
    place(line)
    change(*moves_of(line), state="staging")
    assert counted(product) == (0, {5: 30}, [])


@after_each_step
def test_a_purchase_for_another_warehouse_does_not_count(product, line, steps):
    store = create("stock.location", name="Store", type="storage")
    places = {"input_location": store, "output_location": store, "storage_location": store}
    places["production_location"] = company.warehouse().production_location
    change(line.purchase, warehouse=create("stock.location", name="Yard", type="warehouse", **places).id)
    press(line, *steps)
    assert counted(product) == (0, {}, [30])


@after_each_step
def test_a_purchase_that_a_module_sends_past_the_warehouse_does_not_count(product, line, steps):
    drop = create("stock.location", name="Drop", type="drop")

    def get_to_location(self, name):
        return drop

    with mock.patch.object(type(line), "get_to_location", get_to_location):
        press(line, *steps)
        assert counted(product) == (0, {}, [30])


@pytest.mark.parametrize("steps", [["quote", "confirm"], STEPS], ids=str)
def test_a_return_to_the_supplier_is_demand(product, steps):
    add_supplier(product, LOCAL)
    line = enter_purchase(product, "Local", -4, "10")
    change(line.purchase, delivery_date=date(7))
    press(line, *steps)
    assert counted(product) == (0, {}, [34])


def test_a_request_that_is_out_for_quotation_is_not_made_again(product):
    supplier = add_supplier(product, LOCAL)
    (request,) = supply(product).requests
    answers = {"ask_suppliers": {"suppliers": [supplier.party.id]}}
    run_wizard("purchase.request.quotation.create", [request], "create_quotations", answers)
    assert request.state == "quotation"
    assert counted(product) == (0, {5: 30}, [])

    create_purchase(request)
    assert counted(product) == (0, {5: 30}, [])
