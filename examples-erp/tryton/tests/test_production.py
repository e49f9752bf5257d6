"""Bills of materials are read as Tryton reads them, and production requests are written as Tryton writes them."""

import datetime
import itertools
import random
from dataclasses import replace
from decimal import Decimal

import pytest
from desk import (
    LOCAL,
    POLICY,
    add_order_point,
    change,
    create_purchase,
    date,
    forecast,
    made_of,
    new_part,
    new_phantom,
    new_unit,
    place,
    production_requests,
    requests,
    supply,
    supply_all,
    unit,
)
from trytond.pool import Pool

from sample import company
from sample.catalogue import OpenMove
from sample.company import add_bom, add_incoming, add_made_product, add_outgoing, add_supplier, bom_line, create, find
from sample.database import Edition

STEPS = ["draft", "wait", "assign", "run", "do"]


def moves(records):
    return sorted((move.product.name, move.quantity, move.unit.name, move.planned_date) for move in records)


def accept(production, steps=("draft",)):
    for step in steps:
        getattr(Pool().get("production"), step)([find("production", id=production.id)])


def test_a_product_is_made_in_time_and_its_component_is_bought_for_the_start(table, leg):
    outcome = supply(table)
    (request,) = outcome.productions
    assert (outcome.requests, outcome.item.notes, outcome.result.exceptions) == ([], [], [])
    assert production_requests(table) == [(6, 9, 5)]
    assert moves(request.inputs) == [("Leg", 20, "Unit", date(6))]
    assert moves(request.outputs) == [("Table", 5, "Unit", date(9))]
    assert requests(leg) == [("Local", 4, 20)]


def test_a_request_is_trytons_own_but_for_a_day_later(table):
    def described(request, shift):
        fields = ["company", "warehouse", "location", "type", "product", "bom", "unit", "quantity", "state", "origin"]
        move_fields = ["product", "quantity", "unit", "from_location", "to_location", "state", "unit_price", "currency"]
        dates = [request.planned_start_date, request.planned_date, request.origin_planned_date]
        dates += [move.planned_date for move in request.inputs + request.outputs]
        return (
            [getattr(request, name) for name in fields],
            [[getattr(move, name) for name in move_fields] for move in request.inputs + request.outputs],
            [day + datetime.timedelta(shift) for day in dates],
        )

    add_order_point(table, type="production", min_quantity=0, target_quantity=0)
    ours = described(*supply(table).productions, shift=0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(table), "get_supply_period", lambda _: datetime.timedelta(14))
        (request,) = Pool().get("production").generate_requests()
    assert described(find("production", id=request.id), shift=1) == ours
    assert production_requests(table) == [(5, 8, 5)]

    supply(table)
    assert production_requests(table) == [(6, 9, 5)]


@pytest.mark.parametrize("edition", [Edition.NO_PRODUCTION_SUPPLY])
def test_without_the_supply_module_nothing_is_made_but_open_productions_count(table, leg):
    production = create("production", product=table, bom=table.boms[0].bom, unit=unit("Unit"), quantity=2)
    change(production, planned_start_date=date(6), planned_date=date(9))
    production.set_moves()
    assert [outcome.item.product for outcome in supply_all()] == [leg]
    assert requests(leg) == [("Local", 4, 8)]


def test_a_second_run_replaces_the_requests_and_does_not_count_their_moves(table, leg):
    supply(table)
    add_outgoing(table, [OpenMove(9, 1)])
    assert supply(table).item.receipts == [0] * 14
    assert (production_requests(table), requests(leg)) == ([(6, 9, 6)], [("Local", 4, 24)])
    assert Pool().get("stock.move").search_count([("product", "=", leg.id)]) == 1


def test_a_request_of_another_origin_stays_and_counts(table, leg):
    (request,) = supply(table).productions
    change(request, origin=None)
    assert supply(table).productions == []
    assert (production_requests(table), requests(leg)) == ([(6, 9, 5)], [("Local", 4, 20)])


@pytest.mark.parametrize("steps", [STEPS[:count] for count in range(1, len(STEPS) + 1)], ids=str)
def test_an_accepted_production_counts_once_in_every_state(table, leg, steps):
    Pool().get("stock.move").do(add_incoming(leg, [OpenMove(0, 23)]))
    accept(*supply(table).productions, steps)
    outcomes = supply_all()
    left_over = [each.item.on_hand + sum(each.item.receipts) - sum(each.item.demand) for each in outcomes]
    assert left_over == [3, 0]
    assert [each.requests + each.productions for each in outcomes] == [[], []]


def test_a_cancelled_production_is_asked_for_again(table, leg):
    accept(*supply(table).productions, ["draft", "cancel"])
    supply(table)
    assert (production_requests(table), requests(leg)) == ([(6, 9, 5)], [("Local", 4, 20)])


def test_a_production_waits_for_its_component(empty_company):
    leg = new_part("Leg", lead_time=8)
    table = made_of("Table", [bom_line(leg, 4)], demand=5)
    late = supply(table).result.exceptions
    assert [(miss.first_period, miss.last_period, miss.amount) for miss in late] == [(9, 10, 5)]
    assert (production_requests(table), requests(leg)) == ([(8, 11, 5)], [("Local", 0, 20)])


def test_products_on_two_levels_share_a_components_order(table, leg):
    suite = made_of("Suite", [bom_line(table, 1), bom_line(leg, 16)], demand=2)
    supply(suite)
    assert (production_requests(suite), production_requests(table)) == ([(6, 9, 2)], [(3, 6, 7)])
    assert requests(leg) == [("Local", 1, 7 * 4 + 2 * 16)]


def test_the_first_bom_counts_with_its_own_lead_time(table, leg):
    tube = new_part("Tube")
    steel = add_bom(table, [bom_line(tube, 2)], [bom_line(table, 1)], lead_time=1)
    change(find("product.product-production.bom", bom=table.boms[0].bom.id), sequence=2)
    change(find("product.product-production.bom", bom=steel.id), sequence=1)
    (request,) = supply(table).productions
    assert request.bom == steel
    assert (production_requests(table), requests(leg), requests(tube)) == ([(8, 9, 5)], [], [("Local", 6, 10)])


def test_a_boms_lines_have_units_of_their_own_and_add_up(empty_company):
    resin = new_part("Resin", unit("Kilogram"))
    tile = add_made_product("Tile", unit("Unit"), Decimal(100))
    add_outgoing(tile, [OpenMove(9, 50)])
    dozen = new_unit("Unit", factor=12, rounding=1, digits=0)
    inputs = [bom_line(resin, 500, unit("Gram")), bom_line(resin, 2)]
    add_bom(tile, inputs, [bom_line(tile, 2, dozen)], lead_time=3)

    (request,) = supply(tile).productions
    # 50 tiles are made as 5 dozen, which is 2.5 times the BOM.
    assert (request.quantity, request.unit) == (5, dozen)
    assert requests(resin) == [("Local", 4, 2.5 * 2.5)]


def test_a_by_product_counts_once_its_production_is_accepted(empty_company):
    board = new_part("Board")
    offcut = new_part("Offcut")
    add_outgoing(offcut, [OpenMove(12, 10)])
    shelf = add_made_product("Shelf", unit("Unit"), Decimal(100))
    add_outgoing(shelf, [OpenMove(9, 6)])
    add_bom(shelf, [bom_line(board, 1)], [bom_line(offcut, 2), bom_line(shelf, 2), bom_line(shelf, 1)], lead_time=3)

    supply(shelf)
    outcome = supply(shelf)
    assert outcome.item.notes == ["its productions also yield Offcut, which counts only once a request is accepted"]
    assert (requests(board), requests(offcut)) == ([("Local", 4, 2)], [("Local", 10, 10)])

    accept(*outcome.productions)
    supply(shelf)
    assert requests(offcut) == [("Local", 10, 6)]


def test_a_phantom_bom_gives_its_inputs(leg):
    screw = new_part("Screw")
    kit = new_phantom(2, [bom_line(leg, 2), bom_line(screw, 6)])
    table = made_of("Table", [{"phantom_bom": kit, "quantity": 4, "unit": unit("Unit")}], demand=5)
    (request,) = supply(table).productions
    assert moves(request.inputs) == [("Leg", 20, "Unit", date(6)), ("Screw", 60, "Unit", date(6))]
    assert (requests(leg), requests(screw)) == ([("Local", 4, 20)], [("Local", 4, 60)])


def test_a_product_without_a_bom_is_made_of_nothing_as_in_tryton(empty_company):
    honey = add_made_product("Honey", unit("Unit"), Decimal(10))
    add_outgoing(honey, [OpenMove(9, 5)])
    outcome = supply(honey)
    (request,) = outcome.productions
    assert (moves(request.inputs), moves(request.outputs)) == ([], [("Honey", 5, "Unit", date(9))])
    assert outcome.item.notes == ["it has no BOM: its productions take nothing"]


@pytest.mark.parametrize(
    ("price", "order_point", "made"),
    [("99", None, 0), ("101", None, 5), ("99", "production", 5), ("101", "purchase", 0)],
)
def test_the_order_point_or_else_the_cost_decides_between_making_and_buying(table, price, order_point, made):
    """A table's cost price is 100, of which 40 is for its legs."""
    change(table.template, purchasable=True, purchase_uom=unit("Unit").id)
    add_supplier(table, LOCAL._replace(prices={0: price}))
    if order_point:
        add_order_point(table, type=order_point, min_quantity=0, target_quantity=0)
    outcome = supply(table, replace(POLICY, order_cost=0))
    assert sum(request.quantity for request in outcome.productions) == made
    assert sum(request.quantity for request in outcome.requests) == 5 - made


@pytest.mark.parametrize(("production_cost", "expected"), [(None, [5, 5]), (100, [10])])
def test_the_policy_may_give_productions_a_cost_of_their_own(table, production_cost, expected):
    add_outgoing(table, [OpenMove(13, 5)])
    outcome = supply(table, replace(POLICY, order_cost=0.1, production_cost=production_cost))
    assert [request.quantity for request in outcome.productions] == expected


def test_a_made_product_without_a_cost_price_is_worth_its_components(table):
    change(table, cost_price=Decimal(0))
    assert supply(table).item.value == 40


def panels_from_sheets():
    """A sheet gives 3 panels. Panels are needed on days 9 and 13, and are too dear to hold."""
    sheet = new_part("Sheet")
    panel = made_of("Panel", [bom_line(sheet, 1)], demand=1, batch=3)
    add_outgoing(panel, [OpenMove(13, 1)])
    change(panel, cost_price=Decimal(100_000))
    return panel, sheet


def test_an_order_is_raised_for_the_inputs_that_tryton_rounds_up(empty_company):
    _, sheet = panels_from_sheets()
    notes = supply(sheet).item.notes
    assert notes == ["the order of 2027-01-08 is raised by 1 u, since Tryton rounds its stock moves"]
    assert requests(sheet) == [("Local", 4, 2)]


def test_rounding_that_no_order_makes_up_for_has_a_note(empty_company):
    _, sheet = panels_from_sheets()
    add_incoming(sheet, [OpenMove(0, 1)])
    assert supply(sheet).item.notes == ["the stock falls 1 u short, since Tryton rounds inputs up"]


@pytest.mark.parametrize("seed", range(4))
def test_on_random_boms_trytons_forecast_is_never_short_and_a_second_run_adds_nothing(empty_company, seed):
    draw = random.Random(seed)
    powder = new_part("Powder", unit("Kilogram"))
    paste = add_made_product("Paste", unit("Kilogram"), Decimal(3000))
    powder_line = bom_line(powder, draw.randint(1, 300) / 100, unit(draw.choice(["Kilogram", "Pound"])))
    add_bom(paste, [powder_line], [bom_line(paste, draw.choice([0.7, 3, 11]), unit("Pound"))], lead_time=1)
    tile = made_of("Tile", [bom_line(paste, draw.randint(1, 300) / 100)], demand=3, batch=draw.choice([3, 7, 49]))
    add_outgoing(tile, [OpenMove(draw.randint(7, 13), draw.randint(1, 60)) for _ in range(2)])

    for outcome in supply_all(replace(POLICY, order_cost=2)):
        for request in outcome.requests:
            place(create_purchase(request))
        for request in outcome.productions:
            accept(request)
    assert min(forecast(product, day) for product in (powder, paste, tile) for day in range(14)) >= 0
    assert [each.requests + each.productions for each in supply_all()] == [[], [], []]


@pytest.mark.parametrize("seed", range(3))
def test_the_requests_cost_no_more_than_the_best_of_all_choices_of_days(leg, seed):
    draw = random.Random(seed)
    days = (5, 9, 13)
    legs_in = {"Stool": 3, "Table": 4}
    sales = {name: {day: draw.randint(1, 20) for day in days} for name in legs_in}
    products = [made_of(name, [bom_line(leg, legs)], demand=0) for name, legs in legs_in.items()]
    change(leg, cost_price=Decimal(365))
    for product in products:
        change(product, cost_price=Decimal(5 * 365))
        add_outgoing(product, [OpenMove(day, quantity) for day, quantity in sales[product.name].items()])

    def cost(leg_arrivals, *production_ends):
        """Each order costs 40. For a day in stock, a leg costs 0.25 and a product 1.25."""
        total = 40 * (len(leg_arrivals) + sum(map(len, production_ends)))
        for name, ends in zip(legs_in, production_ends, strict=True):
            for day, quantity in sales[name].items():
                end = max(each for each in ends if each <= day)
                arrival = max(each for each in leg_arrivals if each <= end - 3)
                total += quantity * (1.25 * (day - end) + 0.25 * legs_in[name] * (end - 3 - arrival))
        return total

    choices = [(days[0], *later) for count in range(3) for later in itertools.combinations(days[1:], count)]
    leg_choices = [[day - 3 for day in choice] for choice in choices]
    supply(leg)
    ends = [[end for _, end, _ in production_requests(product)] for product in products]
    written = cost([day + LOCAL.lead_time for _, day, _ in requests(leg)], *ends)
    assert written == min(itertools.starmap(cost, itertools.product(leg_choices, choices, choices)))


def test_another_warehouses_requests_stay(table):
    store = create("stock.location", name="Store", type="storage")
    places = {"input_location": store, "output_location": store, "storage_location": store}
    shop = company.warehouse().production_location
    yard = create("stock.location", name="Yard", type="warehouse", production_location=shop, **places)
    values = {"product": table, "unit": unit("Unit"), "quantity": 1, "origin": "stock.order_point,-1"}
    dates = {"planned_start_date": date(0), "planned_date": date(1)}
    create("production", warehouse=yard, location=shop, state="request", **values, **dates)
    supply(table)
    assert production_requests(table) == [(0, 1, 1), (6, 9, 5)]
