"""Writes planned orders as Tryton's purchase requests."""

from trytond.pool import Pool
from trytond.transaction import Transaction

from .items import Item, Order, Record


def replace_requests(item: Item, orders: list[Order]) -> list[Record]:
    """Replaces the drafts of the last supply run, as Tryton's own run does. Requests of any other origin stay."""
    request_model = Pool().get("purchase.request")
    drafts = request_model.search(
        [
            ("company", "=", Transaction().context["company"]),
            ("warehouse", "=", item.warehouse.id),
            ("product", "=", item.product.id),
            ("state", "=", "draft"),
            ("origin", "like", "stock.order_point,%"),
        ]
    )
    request_model.delete(drafts)
    return list(request_model.create([_request(item, order) for order in orders]))


def _request(item: Item, order: Order) -> dict[str, object]:
    product = item.product
    product_supplier = order.source.product_supplier
    return {
        "product": product.id,
        "warehouse": item.warehouse.id,
        "party": product_supplier.party.id,
        "quantity": Pool().get("product.uom").compute_qty(product.default_uom, order.quantity, product.purchase_uom),
        "unit": product.purchase_uom.id,
        "computed_quantity": order.quantity,
        "computed_unit": product.default_uom.id,
        # Where several days' orders come with the same delivery, this is the last of those days.
        "purchase_date": product_supplier.compute_purchase_date(order.arrival),
        "supply_date": order.arrival,
        # Tryton marks a supply run's request for a product without an order point by the id -1.
        "origin": f"stock.order_point,{item.order_point.id if item.order_point else -1}",
    }
