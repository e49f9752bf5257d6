"""Reads the requests that the connector wrote back into orders, so that the comparison prices what Tryton holds."""

from connector import Outcome
from connector.items import Order
from connector.units import to_stock_unit


def orders_in(outcome: Outcome) -> list[Order]:
    item = outcome.item
    source_of = {source.party: source for source in item.sources}
    orders = []
    for request in outcome.requests:
        quantity = to_stock_unit(item.product, request.quantity, request.unit)
        orders.append(Order(source_of[request.party], request.purchase_date, quantity))
    for request in outcome.productions:
        assert item.recipe is not None
        quantity = to_stock_unit(item.product, request.quantity, request.unit)
        orders.append(Order(item.recipe, request.planned_start_date, quantity))
    return orders
