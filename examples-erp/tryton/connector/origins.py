"""Tells the requests of a supply run from all others, by their origin."""

from trytond.transaction import Transaction

from .items import Item, Record


def supply_run_origin(item: Item) -> str:
    """Tryton marks a supply run's request for a product without an order point by the id -1."""
    return f"stock.order_point,{item.order_point.id if item.order_point else -1}"


def supply_run_domain(warehouse: Record) -> list[object]:
    """Selects the requests that a supply run made for the warehouse, be it Tryton's run or the connector's."""
    return [
        ("company", "=", Transaction().context["company"]),
        ("warehouse", "=", warehouse.id),
        ("origin", "like", "stock.order_point,%"),
    ]
