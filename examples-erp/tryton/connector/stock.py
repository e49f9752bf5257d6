"""Reads the products of a warehouse: their stock, order points, suppliers, and what is due in and out."""

import datetime
from dataclasses import replace

from trytond.pool import Pool
from trytond.transaction import Transaction

from .faults import giving_up_on_fault
from .items import Item, Record
from .movements import Movement, OpenRecords
from .suppliers import lead_times, read_sources


def read_items(warehouse_id: int, horizon: int, lookahead: int = 0) -> list[Item]:
    """The products that the current company buys for a warehouse, over `horizon` days from today.

    An item's days go on to its last delivery within the `lookahead`, or its plan would order those goods again.
    """
    pool = Pool()
    # A record keeps the access checks under which it was made, so the caller's own record would not do.
    warehouse = pool.get("stock.location")(warehouse_id)
    today = pool.get("ir.date").today()
    days = [today + datetime.timedelta(offset) for offset in range(horizon)]

    products = pool.get("product.product").search(
        [("type", "in", ["goods", "assets"]), ("consumable", "=", False), ("purchasable", "=", True)]
    )
    order_points = _order_points(warehouse)
    on_hand = _on_hand(warehouse, today)
    open_records = OpenRecords(warehouse, today)

    items = []
    for product in products:
        order_point = order_points.get(product)
        if order_point and order_point.type != "purchase":
            continue
        quantity = on_hand.get((warehouse.id, product.id), 0.0)
        item = Item(product, warehouse, order_point, days, quantity, demand=[0.0] * horizon, receipts=[0.0] * horizon)
        with giving_up_on_fault(item):
            _note_negative_values(item)
            _note_hidden_maximum(item)
            item.sources = read_sources(item)
            movements = list(open_records.movements_of(item))
            _reach_last_delivery(item, movements, lookahead)
            for movement in movements:
                _book(item, movement)
        items.append(item)
    return items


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
    """Only an internal order point shows and uses its maximal quantity. One for purchases may still hold a value."""
    if item.order_point and item.order_point.max_quantity is not None:
        item.notes.append("the order point has a maximal quantity, which Tryton hides for purchases: left out")


def _reach_last_delivery(item: Item, movements: list[Movement], lookahead: int) -> None:
    """Adds days to the item, up to its last delivery that is due within `lookahead` days after them."""
    last_day = item.days[-1]
    delays = [(day - last_day).days for day, quantity in movements if day is not None and quantity > 0]
    added = max((delay for delay in delays if 0 < delay <= lookahead), default=0)
    if added == 0:
        return
    item.days = item.days + [last_day + datetime.timedelta(delay) for delay in range(1, added + 1)]
    item.demand += [0.0] * added
    item.receipts += [0.0] * added
    item.sources = [replace(source, lead_times=lead_times(source.schedule, item.days)) for source in item.sources]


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
