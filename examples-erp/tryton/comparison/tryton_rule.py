"""Finds what Tryton would buy and make, by living through the horizon with its supply run.

One run asks only for what is needed within a lead time, so it cannot be set against a plan for months.
"""

import datetime
from collections.abc import Iterator

from trytond.pool import Pool

from connector.items import Item, Order, Record
from connector.units import in_stock_units
from sample import catalogue, company, database

from . import workshop


def replay(items: list[Item]) -> dict[Item, list[Order]]:
    """The orders for each item that arrive within the horizon. This rolls the current transaction back."""
    days = items[0].days
    item_of = {item.product.id: item for item in items}
    orders: dict[Item, list[Order]] = {item: [] for item in items}

    with database.undone():
        _reschedule_overdue_moves(days[0])
        for today in days:
            with database.today_is(today):
                for item, order in _live_through(today, item_of):
                    if order.arrival <= days[-1]:
                        orders[item].append(order)
    return orders


def _live_through(today: datetime.date, item_of: dict[int, Item]) -> Iterator[tuple[Item, Order]]:
    """Yields the purchases that are placed today, and the productions that start."""
    workshop.request_productions(today)
    for request in _requests_to_place(today):
        item = item_of[request.product.id]
        yield item, _place(item, request, today)

    _carry_out_moves(today)
    workshop.finish_productions(today)
    for production in workshop.start_productions(today):
        item = item_of[production.product.id]
        assert item.recipe is not None
        yield item, Order(item.recipe, today, production.quantity)


def _reschedule_overdue_moves(today: datetime.date) -> None:
    """Tryton's forecast passes over them, so its supply wizard asks the user to do this first."""
    move_model = Pool().get("stock.move")
    overdue = move_model.search([("state", "=", "draft"), ("planned_date", "<", today)])
    move_model.write(overdue, {"planned_date": today})


def _requests_to_place(today: datetime.date) -> list[Record]:
    """The requests that are due, and the same suppliers' requests of the next days, which join their orders.

    Any other request waits, and tomorrow's run replaces it.
    """
    request_model = Pool().get("purchase.request")
    request_model.generate_requests()
    soon = today + datetime.timedelta(catalogue.DAYS_BOUGHT_EARLY)
    requests = request_model.search([("state", "=", "draft"), ("purchase_date", "<=", soon)])
    suppliers = {request.party for request in requests if request.purchase_date <= today}
    return [request for request in requests if request.party in suppliers]


def _place(item: Item, request: Record, today: datetime.date) -> Order:
    """Leaves what a processed purchase would: an incoming move on the supplier's delivery day."""
    (source,) = (source for source in item.sources if source.party == request.party)
    # Tryton applies the supplier's minimal and rounding quantities only when the request becomes a purchase.
    packs = source.product_supplier.adapt_quantity(request.quantity, request.unit)
    order = Order(source, today, in_stock_units(item.product, packs))
    delivery = catalogue.OpenMove((order.arrival - catalogue.FIRST_DAY).days, order.quantity)
    company.add_incoming(item.product, [delivery])
    return order


def _carry_out_moves(today: datetime.date) -> None:
    """Books the deliveries and the sales. A sale that finds no stock takes it below 0, which stands for the backlog."""
    move_model = Pool().get("stock.move")
    of_no_production = [("production_input", "=", None), ("production_output", "=", None)]
    move_model.do(move_model.search([("state", "=", "draft"), ("planned_date", "=", today), *of_no_production]))
