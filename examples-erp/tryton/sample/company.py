"""Enters the sample into Tryton."""

import datetime
from decimal import Decimal

from trytond.pool import Pool

from connector.items import Record

from . import catalogue, database
from .catalogue import FIRST_DAY, Offer, OpenMove, Product


def set_up(seed: int) -> None:
    """Makes the company, and its records as they stand on the first day. The seed draws the customers' orders."""
    with database.transaction():
        add_company()
    with database.transaction():
        for product in catalogue.PRODUCTS:
            _enter(product, seed)


def add_company() -> None:
    """Makes the company, which is the administrator's from the next transaction on."""
    euro = create("currency.currency", name="Euro", code="EUR", symbol="€")
    company = create("company.company", party=create("party.party", name="Wholesaler"), currency=euro)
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


def _enter(entry: Product, seed: int) -> None:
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
    # The company has been buying in economic lots, which sets both its cost price and its target.
    packs = catalogue.economic_packs(entry, seed)
    cost_price = Decimal(catalogue.pack_price(entry.offers[0], packs)) / entry.pack_size
    target = entry.minimum + packs * entry.pack_size

    product = add_product(entry.name, stock_unit, pack, cost_price)
    create(
        "stock.order_point", product=product, location=warehouse(), min_quantity=entry.minimum, target_quantity=target
    )
    for offer in entry.offers:
        add_supplier(product, offer)

    Pool().get("stock.move").do(add_incoming(product, [OpenMove(0, entry.on_hand)]))
    add_incoming(product, list(entry.incoming))
    add_outgoing(product, catalogue.sales(entry, seed))
