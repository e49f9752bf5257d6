"""Reads what a supplier charges. Tryton computes each price, so the modules that change prices are honoured."""

from trytond.modules.currency.exceptions import RateError
from trytond.pool import Pool

from .faults import cause_of
from .items import Item, Record, Source
from .units import in_stock_units

# A supplier whose price is unknown is planned at this many times the highest known price, to make it the last resort.
UNKNOWN_PRICE_FACTOR = 2


def price_starts(product_supplier: Record) -> list[float]:
    """The rising quantities, in purchase units, from which the price lines apply. Without lines, that is just 0.

    Tryton rounds a line's quantity to the unit before it compares. Below the first line, it fills in the price of the
    last purchase, which the supplier never offered for that quantity. So the list does not reach below the first line.
    """
    unit = product_supplier.unit
    starts = {round(unit.round(line.quantity), unit.digits) for line in product_supplier.prices}
    return sorted(starts) or [0.0]


def read_prices(item: Item, product_supplier: Record) -> list[tuple[float, float]]:
    """The supplier's price list, by stock unit and in the company's currency, or an empty list if it is unknown.

    Tryton uses the last line that matches, whatever the lines' quantities. So this asks for the price at each start.
    """
    product = item.product
    purchase = _trial_purchase(item, product_supplier)
    prices = []
    for start in price_starts(product_supplier):
        try:
            price = _unit_price(purchase, product, product_supplier, start)
        except RateError as fault:
            item.notes.append(
                f"{product_supplier.party.rec_name} has a price that cannot be converted: {cause_of(fault)}"
            )
            return []
        if price is not None:
            prices.append((in_stock_units(product, start), price / in_stock_units(product, 1)))
    return prices


def assume_unknown_prices(item: Item, sources: list[Source]) -> None:
    """Gives a price to each source that has none, so that its goods are still asked for where no other can deliver."""
    highest_price = max((price for source in sources for _, price in source.prices), default=0.0)
    for source in sources:
        if source.prices:
            continue
        if highest_price > 0:
            source.prices.append((0.0, UNKNOWN_PRICE_FACTOR * highest_price))
            item.notes.append(f"{source.name} has no price: {UNKNOWN_PRICE_FACTOR} times the highest price is used")
        else:
            source.prices.append((0.0, item.cost_price))
            item.notes.append(f"{source.name} has no price: the cost price is used")


def _trial_purchase(item: Item, product_supplier: Record) -> Record:
    """An unsaved purchase of today, in the currency that Tryton would choose for the supplier."""
    purchase = Pool().get("purchase.purchase")(
        company=product_supplier.company,
        party=product_supplier.party,
        warehouse=item.warehouse,
        purchase_date=item.days[0],
    )
    purchase.on_change_party()
    return purchase


def _unit_price(purchase: Record, product: Record, product_supplier: Record, quantity: float) -> float | None:
    """The price that a line of the purchase would get for one purchase unit, converted to the company's currency."""
    pool = Pool()
    line = pool.get("purchase.line")(
        purchase=purchase,
        company=purchase.company,
        product=product,
        product_supplier=product_supplier,
        unit=product.purchase_uom,
        # A price line's start is compared as Tryton rounds it, and that float may lie just above the decimal.
        quantity=product.purchase_uom.round(quantity),
    )
    price = line.compute_unit_price()
    if price is None:
        return None
    return float(
        pool.get("currency.currency").compute(purchase.currency, price, purchase.company.currency, round=False)
    )
