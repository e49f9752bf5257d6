"""On random terms and units, Tryton buys what the plan counted on, and a second run finds nothing more to order."""

import random
from decimal import Decimal

import pytest
from desk import EVERY_DAY, LOCAL, change, create_purchase, new_product, place, supply, unit

from sample.catalogue import OpenMove
from sample.company import add_outgoing, add_supplier

STOCK_AND_PURCHASE_UNITS = [
    ("Unit", "Unit"),
    ("Kilogram", "Pound"),
    ("Pound", "Kilogram"),
    ("Liter", "Gallon"),
    ("Meter", "Foot"),
]


def random_offer(draw):
    starts = sorted(round(draw.uniform(0, 50), 3) for _ in range(draw.randint(1, 3)))
    return LOCAL._replace(
        prices={start: str(10 - 2 * tier) for tier, start in enumerate(starts)},
        minimum=draw.choice([None, 7, 20.5]),
        multiple=draw.choice([None, 0.5, 2.5, 3]),
        weekdays=draw.choice([EVERY_DAY, (1, 4)]),
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("units", STOCK_AND_PURCHASE_UNITS, ids=str)
def test_placed_requests_cost_what_was_planned_and_cover_the_demand(empty_company, units, seed):
    draw = random.Random(f"{units} {seed}")
    stock_unit, purchase_unit = map(unit, units)
    first_need, *later_needs = (stock_unit.round(draw.uniform(1, 60)) for _ in range(3))
    product = new_product("Goods", first_need, stock_unit, purchase_unit)
    add_outgoing(product, [OpenMove(draw.randint(6, 13), need) for need in later_needs])
    # The high cost price makes stock dear enough for several orders.
    change(product, cost_price=Decimal(draw.choice([10, 3000])))
    add_supplier(product, random_offer(draw))

    first_run = supply(product)
    assert first_run.requests
    amount = 0
    for request in first_run.requests:
        line = create_purchase(request)
        place(line)
        assert line.delivery_date == request.supply_date
        # Tryton rounds a float up, which can add one step to a quantity that needed no rounding.
        assert round((line.quantity - request.quantity) / purchase_unit.rounding) in (0, 1)
        amount += request.quantity * float(line.unit_price)
    assert amount == pytest.approx(first_run.result.costs.purchases)

    second_run = supply(product)
    assert (second_run.requests, second_run.result.exceptions) == ([], [])
