"""Enters the sample into Tryton."""

import datetime
from decimal import Decimal

from trytond.pool import Pool

from connector.items import Record

from . import catalogue, database, lots
from .catalogue import FIRST_DAY, MadeProduct, Offer, OpenMove, Product


def set_up(seed: int) -> None:
    """Makes the company, and its records as they stand on the first day. The seed draws the customers' orders."""
    with database.transaction():
        add_company()
    # Tryton saves a configuration for the first time only under a lock.
    with database.transaction(locked_tables=["purchase_configuration", "production_configuration"]):
        _set_supply_periods()
    with database.transaction():
        for bought in catalogue.BOUGHT_PRODUCTS:
            enter_bought(bought, seed)
        for made in catalogue.MADE_PRODUCTS:
            _enter_made(made, seed)


def add_company() -> None:
    """Makes the company, which is the administrator's from the next transaction on."""
    euro = create("currency.currency", name="Euro", code="EUR", symbol="€")
    company = create("company.company", party=create("party.party", name="Pump maker"), currency=euro)
    administrator = Pool().get("res.user")(database.ADMINISTRATOR)
    administrator.companies = [company]
    administrator.company = company
    administrator.save()


def create(model: str, **values: object) -> Record:
    record = Pool().get(model)(**values)
    record.save()
    return record


def find(model: str, **values: object) -> Record:
    """The first record with these values, or None."""
    records = Pool().get(model).search([(name, "=", value) for name, value in values.items()], limit=1)
    return records[0] if records else None


def warehouse() -> Record:
    return find("stock.location", type="warehouse")


def add_product(name: str, stock_unit: Record, purchase_unit: Record, cost_price: Decimal) -> Record:
    template = create(
        "product.template",
        name=name,
        type="goods",
        purchasable=True,
        default_uom=stock_unit,
        purchase_uom=purchase_unit,
    )
    return create("product.product", template=template, cost_price=cost_price)


def add_made_product(name: str, stock_unit: Record, cost_price: Decimal) -> Record:
    template = create("product.template", name=name, type="goods", producible=True, default_uom=stock_unit)
    return create("product.product", template=template, cost_price=cost_price)


def bom_line(product: Record, quantity: float, unit: Record | None = None) -> dict[str, object]:
    """An input or an output, by default in the product's stock unit."""
    return {"product": product, "quantity": quantity, "unit": unit or product.default_uom}


def add_bom(
    product: Record, inputs: list[dict[str, object]], outputs: list[dict[str, object]], lead_time: int
) -> Record:
    bom = create("production.bom", name=product.name, inputs=inputs, outputs=outputs)
    create("product.product-production.bom", product=product, bom=bom)
    create("production.lead_time", product=product, bom=bom, lead_time=datetime.timedelta(lead_time))
    return bom


def add_supplier(product: Record, offer: Offer) -> Record:
    # These fields belong to optional modules, so each is set only if the offer needs it.
    optional_fields = {
        "weekdays": [find("ir.calendar.day", index=weekday) for weekday in offer.weekdays],
        "quantity_minimal": offer.minimum,
        "quantity_rounding": offer.multiple,
    }
    return create(
        "purchase.product_supplier",
        template=product.template,
        party=find("party.party", name=offer.supplier) or create("party.party", name=offer.supplier),
        lead_time=datetime.timedelta(offer.lead_time),
        prices=[{"quantity": start, "unit_price": Decimal(price)} for start, price in offer.prices.items()],
        **{name: value for name, value in optional_fields.items() if value},
    )


def add_incoming(product: Record, moves: list[OpenMove]) -> list[Record]:
    return _add_moves(product, moves, find("stock.location", type="supplier"), warehouse().storage_location)


def add_outgoing(product: Record, moves: list[OpenMove]) -> list[Record]:
    return _add_moves(product, moves, warehouse().storage_location, find("stock.location", type="customer"))


def _add_moves(product: Record, moves: list[OpenMove], origin: Record, destination: Record) -> list[Record]:
    shared = {
        "product": product.id,
        "unit": product.default_uom.id,
        "from_location": origin.id,
        "to_location": destination.id,
        "unit_price": product.cost_price,
        "currency": find("currency.currency", code="EUR").id,
    }
    values = [
        {**shared, "quantity": move.quantity, "planned_date": FIRST_DAY + datetime.timedelta(move.day)}
        for move in moves
    ]
    return list(Pool().get("stock.move").create(values))


def _set_supply_periods() -> None:
    periods = {
        "purchase.configuration": catalogue.PURCHASE_SUPPLY_DAYS,
        "production.configuration": catalogue.PRODUCTION_SUPPLY_DAYS,
    }
    for model, days in periods.items():
        configuration = Pool().get(model)(1)
        configuration.supply_period = datetime.timedelta(days)
        configuration.save()


def enter_bought(entry: Product, seed: int) -> None:
    stock_unit = find("product.uom", name=entry.stock_unit)
    pack = create(
        "product.uom",
        name=entry.pack_name,
        symbol=entry.pack_name.split()[0],
        category=stock_unit.category,
        factor=entry.pack_size,
        rate=1 / entry.pack_size,
        rounding=1,
        digits=0,
    )
    product = add_product(entry.name, stock_unit, pack, lots.cost_price(entry, seed))
    for offer in entry.offers:
        add_supplier(product, offer)
    _enter_stock(product, entry, "purchase", seed)


def _enter_made(entry: MadeProduct, seed: int) -> None:
    product = add_made_product(entry.name, find("product.uom", name="Unit"), lots.cost_price(entry, seed))
    inputs = [bom_line(find("product.product", name=name), quantity) for name, quantity in entry.inputs.items()]
    add_bom(product, inputs, [bom_line(product, entry.batch)], entry.lead_time)
    _enter_stock(product, entry, "production", seed)


def _enter_stock(product: Record, entry: Product | MadeProduct, order_point_type: str, seed: int) -> None:
    create(
        "stock.order_point",
        product=product,
        location=warehouse(),
        type=order_point_type,
        min_quantity=entry.minimum,
        target_quantity=entry.minimum + round(catalogue.TARGET_SHARE_OF_A_LOT * lots.economic_lot(entry, seed)),
    )
    Pool().get("stock.move").do(add_incoming(product, [OpenMove(0, entry.on_hand)]))
    add_incoming(product, list(entry.incoming))
    add_outgoing(product, catalogue.sales(entry, seed))
