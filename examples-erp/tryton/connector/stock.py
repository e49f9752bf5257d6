"""Reads the products of a warehouse: their stock, order points, and what is due in and out."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from trytond.pool import Pool
from trytond.transaction import Transaction

from .items import Item, Record
from .suppliers import read_sources


class Movement(NamedTuple):
    """A quantity that has yet to enter the warehouse or, if negative, to leave it."""

    product: Record
    day: datetime.date | None
    quantity: float


def read_items(warehouse: Record, horizon: int) -> list[Item]:
    """The products that the current company buys for `warehouse`, over `horizon` days from today."""
    pool = Pool()
    today = pool.get("ir.date").today()
    days = [today + datetime.timedelta(offset) for offset in range(horizon)]

    products = pool.get("product.product").search(
        [("type", "in", ["goods", "assets"]), ("consumable", "=", False), ("purchasable", "=", True)]
    )
    order_points = _order_points(warehouse)
    with Transaction().set_context(stock_date_end=today):
        on_hand = pool.get("product.product").products_by_location([warehouse.id], with_childs=True)

    items = {}
    for product in products:
        order_point = order_points.get(product)
        if order_point and order_point.type != "purchase":
            continue
        quantity = on_hand.get((warehouse.id, product.id), 0.0)
        item = Item(product, warehouse, order_point, days, quantity, demand=[0.0] * horizon, receipts=[0.0] * horizon)
        item.sources = read_sources(item)
        items[product] = item

    for movement in [*_open_moves(warehouse, today), *_unprocessed_purchases(warehouse)]:
        if movement.product in items:
            _book(items[movement.product], movement)
    return list(items.values())


def _order_points(warehouse: Record) -> dict[Record, Record]:
    domain = [("company", "=", Transaction().context["company"]), ("location", "=", warehouse.id)]
    return {point.product: point for point in Pool().get("stock.order_point").search(domain)}


def _open_moves(warehouse: Record, today: datetime.date) -> Iterator[Movement]:
    pool = Pool()
    with Transaction().set_context(active_test=False):
        inside = {place.id for place in pool.get("stock.location").search([("parent", "child_of", [warehouse.id])])}
    domain = [
        ("company", "=", Transaction().context["company"]),
        ["OR", ("state", "in", ["draft", "assigned"]), [("state", "=", "done"), ("effective_date", ">", today)]],
        ["OR", ("from_location", "in", list(inside)), ("to_location", "in", list(inside))],
    ]
    for move in pool.get("stock.move").search(domain):
        enters = move.to_location.id in inside
        leaves = move.from_location.id in inside
        if enters == leaves:
            continue
        # These are the dates of Tryton's own forecast, in which assigned goods are about to go.
        day = move.effective_date or (today if move.state == "assigned" else move.planned_date)
        yield Movement(move.product, day, move.internal_quantity if enters else -move.internal_quantity)


def _unprocessed_purchases(warehouse: Record) -> Iterator[Movement]:
    """A request that has become a purchase has no move until that is processed, and must not be asked for again."""
    pool = Pool()
    domain = [
        ("purchase.company", "=", Transaction().context["company"]),
        ("purchase.warehouse", "=", warehouse.id),
        ("purchase.state", "in", ["draft", "quotation", "confirmed"]),
        ("product", "!=", None),
        ("requests", "!=", None),
        ("moves", "=", None),
    ]
    for line in pool.get("purchase.line").search(domain):
        quantity = pool.get("product.uom").compute_qty(line.unit, line.quantity, line.product.default_uom)
        yield Movement(line.product, line.delivery_date, quantity)


def _book(item: Item, movement: Movement) -> None:
    direction = "incoming" if movement.quantity > 0 else "outgoing"
    what = f"{abs(movement.quantity):.12g} {item.product.default_uom.symbol} {direction}"
    if movement.day is None:
        item.notes.append(f"{what} without a date: left out")
        return

    period = (movement.day - item.days[0]).days
    if period < 0:
        item.notes.append(f"{what}, overdue since {movement.day}: counted today")
        period = 0
    if period < len(item.days):
        flow = item.receipts if movement.quantity > 0 else item.demand
        flow[period] += abs(movement.quantity)
