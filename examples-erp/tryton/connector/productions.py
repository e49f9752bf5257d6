"""Makes production requests as the module stock_supply_production does, and finds those of the last supply run."""

import datetime

from trytond.pool import Pool
from trytond.transaction import Transaction

from .items import Item, Order, Record
from .origins import supply_run_domain
from .units import from_stock_unit


def supplies_by_production() -> bool:
    """Whether the module stock_supply_production is active, and with it the module production."""
    return "production" in Pool().get("stock.supply", type="wizard").types()


def last_requests(warehouse: Record, *conditions: object) -> list[Record]:
    """The production requests that a supply run made for the warehouse, and that nobody has accepted yet."""
    if not supplies_by_production():
        return []
    domain = [*supply_run_domain(warehouse), ("state", "=", "request"), *conditions]
    return list(Pool().get("production").search(domain))


def new_request(item: Item, end: datetime.date) -> Record:
    """An unsaved request without a quantity. Tryton chooses its BOM, its unit and the day on which it starts."""
    pool = Pool()
    company = pool.get("company.company")(Transaction().context["company"])
    # Tryton ends a production on the day before the shortage that it is given.
    shortage = end + datetime.timedelta(1)
    request = pool.get("production").compute_request(
        item.product, item.warehouse, 0, shortage, company, item.order_point
    )
    request.set_planned_start_date()
    return request


def request_for(item: Item, order: Order) -> Record:
    """The unsaved request for an order, with its input and output moves."""
    request = new_request(item, order.arrival)
    request.type = "assembly"
    request.quantity = from_stock_unit(item.product, order.quantity, request.unit)
    request.inputs = []
    request.outputs = []
    # Tryton's own supply leaves all moves to `set_moves`, which fails on a phantom BOM. Its form uses this method.
    request.explode_bom()
    return request


def replace_production_requests(item: Item, orders: list[Order]) -> list[Record]:
    """Replaces the item's requests of the last supply run by one for each order."""
    if not supplies_by_production():
        return []
    production_model = Pool().get("production")
    production_model.delete(last_requests(item.warehouse, ("product", "=", item.product.id)))
    requests = [request_for(item, order) for order in orders]
    production_model.save(requests)
    production_model.set_moves([request for request in requests if request.bom is None])
    return requests
