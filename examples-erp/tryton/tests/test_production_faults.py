"""A fault in a bill of materials, or in one of its products, loses as little as it can."""

import datetime
from decimal import Decimal

import pytest
from desk import (
    LOCAL,
    change,
    made_of,
    new_part,
    new_phantom,
    production_requests,
    refusing,
    requests,
    supply,
    supply_all,
    unit,
)
from trytond.model.exceptions import ValidationError
from trytond.pool import Pool
from trytond.transaction import Transaction, TransactionError

from sample.catalogue import OpenMove
from sample.company import add_bom, add_made_product, add_outgoing, add_supplier, bom_line, find


@pytest.fixture
def stool(leg):
    """A sound product that shares the table's component: 2 are due on day 9, and take 6 legs."""
    return made_of("Stool", [bom_line(leg, 3)], demand=2)


def overwrite(record, **values):
    """Changes a record past Tryton's checks, as a faulty import would."""
    table = record.__table__()
    columns = [getattr(table, name) for name in values]
    Transaction().connection.cursor().execute(*table.update(columns, [*values.values()], where=table.id == record.id))
    for cache in Transaction().cache.values():
        cache.clear()


def give_the_legs_in_kilos(table):
    overwrite(table.boms[0].bom.inputs[0], unit=unit("Kilogram").id)


def make_none(table):
    change(table.boms[0].bom.outputs[0], quantity=0)


def take_too_many(table):
    change(table.boms[0].bom.inputs[0], quantity=1e18)


def take_for_ever(table):
    change(table.production_lead_times[0], lead_time=datetime.timedelta(3_000_000))


def nest_phantoms(table):
    inner = new_phantom(1, [bom_line(find("product.product", name="Leg"), 1)])
    outer = new_phantom(1, [{"phantom_bom": inner, "quantity": 1, "unit": unit("Unit")}])
    line = {"phantom_bom": outer.id, "quantity": 1, "unit": unit("Unit").id}
    change(table.boms[0].bom, inputs=[("create", [line])])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (give_the_legs_in_kilos, "cannot convert between Weight and Units"),
        (make_none, "the BOM Table makes none of it"),
        (take_too_many, "Leg"),
        (take_for_ever, "out of range"),
        (nest_phantoms, "the phantom BOM Kit holds another"),
    ],
)
def test_a_faulty_bom_keeps_its_requests_and_their_inputs_are_still_bought(table, stool, leg, spoil, cause):
    supply(table)
    add_outgoing(table, [OpenMove(9, 100)])
    add_outgoing(stool, [OpenMove(9, 1)])
    spoil(table)
    assert cause in supply(table).item.fault
    assert (production_requests(table), production_requests(stool)) == ([(6, 9, 5)], [(6, 9, 3)])
    assert requests(leg) == [("Local", 4, 5 * 4 + 3 * 3)]


def test_a_product_with_a_faulty_bom_is_bought_if_it_can_be(table, leg):
    supply(table)
    change(table.template, purchasable=True, purchase_uom=unit("Unit").id)
    add_supplier(table, LOCAL._replace(prices={0: "500"}))
    make_none(table)
    assert supply(table).item.notes == ["production is left out: the BOM Table makes none of it"]
    assert (production_requests(table), requests(table), requests(leg)) == ([], [("Local", 7, 5)], [])


def test_a_cycle_loses_only_the_products_on_it(stool, leg):
    hen, egg, chick = (add_made_product(name, unit("Unit"), Decimal(10)) for name in ("Hen", "Egg", "Chick"))
    omelette = made_of("Omelette", [bom_line(egg, 2)], demand=1)
    add_bom(egg, [bom_line(hen, 1)], [bom_line(egg, 1)], lead_time=1)
    add_bom(chick, [bom_line(egg, 1)], [bom_line(chick, 1)], lead_time=1)
    # Tryton looks for a cycle when a BOM is saved, and not when a product is given that BOM.
    add_bom(hen, [bom_line(chick, 1), bom_line(leg, 2)], [bom_line(hen, 1)], lead_time=1)

    items = {outcome.item.name: outcome.item for outcome in supply_all()}
    assert {name for name, item in items.items() if item.fault} == {"Hen", "Egg", "Chick"}
    assert all(link in items["Hen"].fault for link in ("cycle", "Hen takes Chick", "Chick takes Egg", "Egg takes Hen"))
    assert items["Omelette"].notes == ["Egg is not supplied by this run: taken to be in stock"]
    assert (production_requests(omelette), production_requests(stool)) == ([(6, 9, 1)], [(6, 9, 2)])
    assert requests(leg) == [("Local", 4, 6)]


def test_a_component_that_the_run_cannot_supply_holds_up_no_production(leg):
    top = new_part("Top")
    change(*top.template.product_suppliers, lead_time=None)
    glue = new_part("Glue")
    change(glue.template, consumable=True)
    table = made_of("Table", [bom_line(leg, 4), bom_line(top, 1), bom_line(glue, 1)], demand=5)
    assert supply(table).item.notes == ["Top is not supplied by this run: taken to be in stock"]
    assert (production_requests(table), requests(leg)) == ([(6, 9, 5)], [("Local", 4, 20)])


def test_after_a_refused_production_the_components_are_bought_for_the_old_request(table, stool, leg):
    supply(table)
    add_outgoing(table, [OpenMove(9, 100)])
    with refusing("production", table, ValidationError("The line is closed.")):
        outcomes = supply_all()
    assert [outcome.item.fault for outcome in outcomes] == [None, None, "The line is closed"]
    assert (production_requests(table), production_requests(stool)) == ([(6, 9, 5)], [(6, 9, 2)])
    assert requests(leg) == [("Local", 4, 5 * 4 + 2 * 3)]
    assert sorted(move.quantity for move in Pool().get("stock.move").search([("product", "=", leg.id)])) == [6, 20]


def test_a_refused_production_takes_back_the_same_products_purchase_requests(table):
    change(table.template, purchasable=True, purchase_uom=unit("Unit").id)
    supplier = add_supplier(table, LOCAL._replace(prices={0: "1"}))
    supply(table)
    change(supplier.prices[0], unit_price=Decimal(500))
    with refusing("production", table, ValidationError("The line is closed.")):
        supply(table)
    assert (production_requests(table), requests(table)) == ([], [("Local", 7, 5)])


def test_an_error_that_asks_for_a_retry_leaves_nothing_of_the_group(table, leg):
    with refusing("purchase.request", leg, TransactionError()), pytest.raises(TransactionError):
        supply(table)
    assert production_requests(table) == []
