"""Finds what Tryton would order, by living through the horizon with its supply run.

One run asks only for what is needed within a lead time, so it cannot be set against a plan for months.
"""

import datetime

from trytond.pool import Pool

from connector.items import Item, Order, Record
from connector.units import in_stock_units
from sample import catalogue, company, database


def replay(items: list[Item]) -> list[list[Order]]:
    """The orders for each item that arrive within the horizon. This rolls the current transaction back."""
    days = items[0].days
    item_of = {item.product.id: item for item in items}
    orders: dict[int, list[Order]] = {product: [] for product in item_of}

    with database.undone():
        _reschedule_overdue_moves(days[0])
        for today in days:
            with database.today_is(today):
                for request in _requests_due(today):
                    order = _place(item_of[request.product.id], request, today)
                    if order.arrival <= days[-1]:
                        orders[request.product.id].append(order)
                _carry_out_moves(today)
    return list(orders.values())


def _reschedule_overdue_moves(today: datetime.date) -> None:
    """Tryton's forecast passes over them, so its supply wizard asks the user to do this first."""
    move_model = Pool().get("stock.move")
    overdue = move_model.search([("state", "=", "draft"), ("planned_date", "<", today)])
    move_model.write(overdue, {"planned_date": today})


def _requests_due(today: datetime.date) -> list[Record]:
    """A request for a later day waits, and tomorrow's run replaces it."""
    request_model = Pool().get("purchase.request")
    request_model.generate_requests()
    return list(request_model.search([("state", "=", "draft"), ("purchase_date", "<=", today)]))


def _place(item: Item, request: Record, today: datetime.date) -> Order:
    """Leaves what a processed purchase would: an incoming move on the supplier's delivery day."""
    (source,) = (source for source in item.sources if source.product_supplier.party == request.party)
    # Tryton applies the supplier's minimal and rounding quantities only when the request becomes a purchase.
    packs = source.product_supplier.adapt_quantity(request.quantity, request.unit)
    order = Order(source, today, in_stock_units(item.product, packs))
    delivery = catalogue.OpenMove((order.arrival - catalogue.FIRST_DAY).days, order.quantity)
    company.add_incoming(item.product, [delivery])
    return order


def _carry_out_moves(today: datetime.date) -> None:
    """A sale that finds no stock takes it below 0, which stands for the backlog."""
    move_model = Pool().get("stock.move")
    move_model.do(move_model.search([("state", "=", "draft"), ("planned_date", "=", today)]))
