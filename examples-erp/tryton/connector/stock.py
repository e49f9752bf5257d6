"""Reads the products of a warehouse: their stock, order points, suppliers, recipes, and what is due in and out."""

import datetime

from trytond.pool import Pool
from trytond.transaction import Transaction

from .days import count, days_from
from .faults import giving_up_on_fault
from .items import Item, Record
from .movements import OpenRecords
from .productions import supplies_by_production
from .recipes import read_recipe
from .suppliers import read_sources


def read_items(warehouse_id: int, horizon: int) -> list[Item]:
    """The products that the current company buys or makes for a warehouse, over `horizon` days from today."""
    pool = Pool()
    # A record keeps the access checks under which it was made, so the caller's own record would not do.
    warehouse = pool.get("stock.location")(warehouse_id)
    today = pool.get("ir.date").today()
    days = days_from(today, horizon)

    order_points = _order_points(warehouse)
    on_hand = _on_hand(warehouse, today)
    open_records = OpenRecords(warehouse, today)

    items = []
    for product in pool.get("product.product").search(_product_domain()):
        order_point = order_points.get(product)
        ways = _ways_to_supply(product, order_point)
        if ways:
            item = Item(product, warehouse, order_point, days, on_hand.get((warehouse.id, product.id), 0.0))
            with giving_up_on_fault(item):
                _read(item, ways, open_records)
            items.append(item)
    return items


def _product_domain() -> list[object]:
    """Selects the products of Tryton's own supply run."""
    supplied: list[object] = ["OR", [("type", "in", ["goods", "assets"]), ("purchasable", "=", True)]]
    if supplies_by_production():
        supplied.append([("type", "=", "goods"), ("producible", "=", True)])
    return [("consumable", "=", False), supplied]


def _ways_to_supply(product: Record, order_point: Record | None) -> set[str]:
    """The types of order point that the product allows. If it has an order point, only that one's type remains."""
    ways = set()
    if product.purchasable:
        ways.add("purchase")
    if supplies_by_production() and product.producible and product.type == "goods":
        ways.add("production")
    return ways & {order_point.type} if order_point else ways


def _read(item: Item, ways: set[str], open_records: OpenRecords) -> None:
    _note_negative_values(item)
    _note_hidden_maximum(item)
    if "purchase" in ways:
        item.sources = read_sources(item)
    for movement in list(open_records.movements_of(item)):
        if movement.requested_for is None:
            count(item, movement)
        else:
            item.requested_movements.append(movement)
    if "production" in ways:
        item.recipe = read_recipe(item)


def _order_points(warehouse: Record) -> dict[Record, Record]:
    domain = [("company", "=", Transaction().context["company"]), ("location", "=", warehouse.id)]
    return {point.product: point for point in Pool().get("stock.order_point").search(domain)}


def _on_hand(warehouse: Record, today: datetime.date) -> dict[tuple[int, int], float]:
    """The stock by warehouse and product. It holds no open move, even if the caller's context asks for a forecast."""
    done_moves_only = {"stock_date_start": None, "stock_date_end": today, "forecast": False, "stock_assign": False}
    with Transaction().set_context(done_moves_only):
        return dict(Pool().get("product.product").products_by_location([warehouse.id], with_childs=True))


def _note_negative_values(item: Item) -> None:
    """Tryton accepts these values below 0, and a plan does not. The item reads them as 0."""
    if item.order_point and item.order_point.min_quantity < 0:
        item.notes.append(f"the order point's minimal quantity is {item.order_point.min_quantity:.12g}: 0 is used")
    if (item.product.cost_price or 0) < 0:
        item.notes.append("the cost price is negative: left out")


def _note_hidden_maximum(item: Item) -> None:
    """Only an internal order point shows and uses its maximal quantity. Any other may still hold a value."""
    if item.order_point and item.order_point.max_quantity is not None:
        item.notes.append("the order point has a maximal quantity, which Tryton hides: left out")
