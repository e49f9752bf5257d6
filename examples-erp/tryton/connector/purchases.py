"""Writes planned orders as Tryton's purchase requests."""

import datetime
from collections import defaultdict
from dataclasses import replace

from trytond.pool import Pool

from .items import Item, Order, Record, Source
from .origins import supply_run_domain, supply_run_origin
from .policy import Policy
from .units import in_purchase_units


def postponed(orders: dict[Item, list[Order]], policy: Policy) -> dict[Item, list[Order]]:
    """The orders, each purchase on the last day that gives the same delivery. A shared order's lines stay together."""
    last_days: dict[tuple[Record, datetime.date], list[datetime.date]] = defaultdict(list)
    for its_orders in orders.values():
        for order in its_orders:
            if isinstance(order.source, Source):
                last_days[order.source.party, order.day].append(_last_day(order.source, order))

    def postpone(order: Order) -> Order:
        if not isinstance(order.source, Source):
            return order
        if policy.shares_orders(order.source.party):
            return replace(order, day=min(last_days[order.source.party, order.day]))
        return replace(order, day=_last_day(order.source, order))

    return {item: [postpone(order) for order in its_orders] for item, its_orders in orders.items()}


def replace_purchase_requests(item: Item, orders: list[Order]) -> list[Record]:
    """Replaces the item's drafts of the last supply run, as Tryton's own run does, by one for each order to buy."""
    request_model = Pool().get("purchase.request")
    drafts = request_model.search(
        [*supply_run_domain(item.warehouse), ("product", "=", item.product.id), ("state", "=", "draft")]
    )
    request_model.delete(drafts)
    values = [_request(item, order.source, order) for order in orders if isinstance(order.source, Source)]
    return list(request_model.create(values))


def _last_day(source: Source, order: Order) -> datetime.date:
    day: datetime.date = source.schedule.compute_purchase_date(order.arrival)
    return day


def _request(item: Item, source: Source, order: Order) -> dict[str, object]:
    product = item.product
    return {
        "product": product.id,
        "warehouse": item.warehouse.id,
        "party": source.party.id,
        "quantity": in_purchase_units(product, order.quantity),
        "unit": product.purchase_uom.id,
        "computed_quantity": order.quantity,
        "computed_unit": product.default_uom.id,
        "purchase_date": order.day,
        "supply_date": order.arrival,
        "origin": supply_run_origin(item),
    }
