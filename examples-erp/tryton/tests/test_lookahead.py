"""With a lookahead, the connector buys for the days after the horizon, and buys nothing twice."""

from dataclasses import replace
from decimal import Decimal

import pytest
from desk import LOCAL, POLICY, change, create_purchase, date, new_product, place, requests, supply

import gridflow
from sample.catalogue import OpenMove
from sample.company import add_incoming, add_outgoing, add_supplier

LOOKING_AHEAD = replace(POLICY, lookahead=28)


def weekly_seller(lead_time):
    """A product that sells 70 on days 5 and 12, and so on in the lookahead. It is too dear to hold for a week."""
    product = new_product("Goods", 70)
    add_outgoing(product, [OpenMove(12, 70)])
    change(product, cost_price=Decimal(3000))
    add_supplier(product, LOCAL._replace(lead_time=lead_time))
    return product


def test_a_supplier_whose_lead_time_passes_the_horizon_gets_requests(empty_company):
    product = weekly_seller(lead_time=16)
    add_incoming(product, [OpenMove(0, 140)])
    assert supply(product).requests == []

    outcome = supply(product, LOOKING_AHEAD)
    assert requests(product) == [("Local", 1, 70), ("Local", 8, 70)]
    assert [request.supply_date for request in outcome.requests] == [date(17), date(24)]


def test_a_delivery_after_the_horizon_is_not_ordered_again(empty_company):
    product = weekly_seller(lead_time=16)
    first, *_ = supply(product, LOOKING_AHEAD).requests
    assert (first.supply_date, first.quantity) == (date(16), 140)
    place(create_purchase(first))

    again = supply(product, LOOKING_AHEAD)
    assert again.item.receipts == [0] * 16 + [140]
    assert all(request.quantity == 70 for request in again.requests)


def test_a_negative_lookahead_is_refused_before_anything_is_written(empty_company):
    product = weekly_seller(lead_time=2)
    with pytest.raises(gridflow.Error, match="lookahead is -1"):
        supply(product, replace(POLICY, lookahead=-1))
    assert requests(product) == []
