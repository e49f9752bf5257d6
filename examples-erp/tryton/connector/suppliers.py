"""Reads a product's suppliers. Tryton computes each date and price, so the modules that change them are honoured."""

from trytond.pool import Pool
from trytond.transaction import Transaction

from .items import Item, Record, Source


def read_sources(item: Item) -> list[Source]:
    """The suppliers that can be planned with, in Tryton's order. What is amiss goes into the item's notes."""
    # A purchase request names only a party, so that party's first record is the one that will apply.
    by_party: dict[Record, Record] = {}
    for product_supplier in item.product.product_suppliers_used(company=Transaction().context["company"]):
        by_party.setdefault(product_supplier.party, product_supplier)

    sources = []
    for party, product_supplier in by_party.items():
        if product_supplier.lead_time_used is None:
            item.notes.append(f"{party.rec_name} has no lead time: left out")
            continue
        prices = _price_list(item.product, product_supplier)
        if not prices:
            item.notes.append(f"{party.rec_name} has no price: the cost price is used")
            prices = [(0.0, float(item.product.cost_price or 0))]
        lead_times = [(product_supplier.compute_supply_date(day) - day).days for day in item.days]
        sources.append(Source(product_supplier, lead_times, prices))
    return sources


def in_stock_units(product: Record, purchase_units: float) -> float:
    convert = Pool().get("product.uom").compute_qty
    return float(convert(product.purchase_uom, purchase_units, product.default_uom, round=False))


def _price_list(product: Record, product_supplier: Record) -> list[tuple[float, float]]:
    """Tryton uses the last line that matches, whatever their order. So ask it for the price at each line's start."""
    starts = sorted({0.0, *(line.quantity for line in product_supplier.prices)})
    terms = {"supplier": product_supplier.party.id, "product_supplier": product_supplier.id}
    prices = []
    with Transaction().set_context(terms, uom=product.purchase_uom.id):
        for start in starts:
            price = Pool().get("product.product").get_purchase_price([product], start)[product.id]
            if price is not None:
                prices.append((in_stock_units(product, start), float(price) / in_stock_units(product, 1)))
    return prices
