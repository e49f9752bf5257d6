"""The lot sizes and cost prices of a company that keeps its order points well. Quantities are in the stock unit."""

import math
from decimal import Decimal

from . import catalogue
from .catalogue import HORIZON, MADE_PRODUCTS, YEARLY_CARRYING_RATE, MadeProduct, Product


def economic_lot(product: Product | MadeProduct, seed: int) -> int:
    """The economic order quantity. For a bought product it is that of the preferred supplier, discounts included."""
    if isinstance(product, Product):
        return _economic_packs(product, seed) * product.pack_size
    yearly_holding_cost = float(cost_price(product, seed)) * YEARLY_CARRYING_RATE
    return round(math.sqrt(2 * _yearly_use(product, seed) * catalogue.PRODUCTION_COST / yearly_holding_cost))


def cost_price(product: Product | MadeProduct, seed: int) -> Decimal:
    """The price of a bought product in economic lots, or the cost of a made product's inputs and work."""
    if isinstance(product, Product):
        return Decimal(product.offers[0].price(_economic_packs(product, seed))) / product.pack_size
    inputs = sum(cost_price(catalogue.BY_NAME[name], seed) * quantity for name, quantity in product.inputs.items())
    return inputs / Decimal(product.batch) + Decimal(product.work)


def _yearly_use(product: Product | MadeProduct, seed: int) -> float:
    """What is sold, and what goes into other products."""
    sold = sum(sale.quantity for sale in catalogue.sales(product, seed)) * 365 / HORIZON
    parents = [parent for parent in MADE_PRODUCTS if product.name in parent.inputs]
    return sold + sum(_yearly_use(parent, seed) * parent.inputs[product.name] / parent.batch for parent in parents)


def _economic_packs(product: Product, seed: int) -> int:
    offer = product.offers[0]
    yearly_packs = _yearly_use(product, seed) / product.pack_size

    def yearly_cost(packs: int) -> float:
        price = float(offer.price(packs))
        return yearly_packs * (price + catalogue.ORDER_COST_OF_A_LOT / packs) + packs / 2 * price * YEARLY_CARRYING_RATE

    return min(filter(offer.allows, range(1, math.ceil(yearly_packs) + 1)), key=yearly_cost)
