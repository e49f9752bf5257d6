"""Writes planned orders as Tryton's purchase requests."""

from trytond.pool import Pool
from trytond.transaction import Transaction

from .items import Item, Order, Record
from .savepoint import all_or_nothing
from .units import in_purchase_units


def supply_run_domain(warehouse: Record) -> list[object]:
    """Selects the requests that a supply run made for the warehouse, be it Tryton's run or the connector's."""
    return [
        ("company", "=", Transaction().context["company"]),
        ("warehouse", "=", warehouse.id),
        ("origin", "like", "stock.order_point,%"),
    ]


def replace_requests(item: Item, orders: list[Order]) -> list[Record]:
    """Replaces the drafts of the last supply run, as Tryton's own run does. If Tryton refuses, nothing changes."""
    request_model = Pool().get("purchase.request")
    drafts = request_model.search(
        [*supply_run_domain(item.warehouse), ("product", "=", item.product.id), ("state", "=", "draft")]
    )
    with all_or_nothing():
        request_model.delete(drafts)
        return list(request_model.create([_request(item, order) for order in orders]))


def _request(item: Item, order: Order) -> dict[str, object]:
    product = item.product
    return {
        "product": product.id,
        "warehouse": item.warehouse.id,
        "party": order.source.product_supplier.party.id,
        "quantity": in_purchase_units(product, order.quantity),
        "unit": product.purchase_uom.id,
        "computed_quantity": order.quantity,
        "computed_unit": product.default_uom.id,
        # Where several days' orders come with the same delivery, this is the last of those days.
        "purchase_date": order.source.schedule.compute_purchase_date(order.arrival),
        "supply_date": order.arrival,
        # Tryton marks a supply run's request for a product without an order point by the id -1.
        "origin": f"stock.order_point,{item.order_point.id if item.order_point else -1}",
    }
