"""Converts between a product's stock unit and its other units, and reads a supplier's rules for quantities."""

import math
from fractions import Fraction

from trytond.pool import Pool

from .items import Item, Record

# An order multiple is at most this many times the coarser of the supplier's rounding and the purchase unit's.
LARGEST_COMMON_MULTIPLE = 10


def to_stock_unit(product: Record, quantity: float, unit: Record) -> float:
    return float(Pool().get("product.uom").compute_qty(unit, quantity, product.default_uom, round=False))


def from_stock_unit(product: Record, stock_units: float, unit: Record) -> float:
    """The quantity as a request holds it: a multiple of the unit's rounding."""
    quantity = Pool().get("product.uom").compute_qty(product.default_uom, stock_units, unit)
    # Tryton's own rounding can leave a float with more digits than it then accepts.
    return float(round(quantity, unit.digits))


def in_stock_units(product: Record, purchase_units: float) -> float:
    return to_stock_unit(product, purchase_units, product.purchase_uom)


def in_purchase_units(product: Record, stock_units: float) -> float:
    return from_stock_unit(product, stock_units, product.purchase_uom)


def order_multiple(item: Item, product_supplier: Record) -> Fraction:
    """The step, in purchase units, between the quantities that Tryton takes from a request into a purchase unchanged.

    Tryton rounds a request up to the supplier's rounding quantity, and then up to the purchase unit's rounding.
    """
    unit_step = _exact(item.product.purchase_uom.rounding)
    supplier_step = _exact(_rule(product_supplier, "quantity_rounding")) or unit_step
    common_multiple = supplier_step * (supplier_step / unit_step).denominator
    if common_multiple <= LARGEST_COMMON_MULTIPLE * max(supplier_step, unit_step):
        return common_multiple

    name = product_supplier.party.rec_name
    item.notes.append(f"{name} has a rounding quantity that does not fit the unit: a purchase may exceed its request")
    return unit_step


def minimum_order(product_supplier: Record, first_price_start: float, multiple: Fraction) -> Fraction:
    """The least multiple, in purchase units, that reaches both the supplier's minimal quantity and its first price."""
    least = max(_rule(product_supplier, "quantity_minimal"), first_price_start)
    return math.ceil(_exact(least) / multiple) * multiple


def _rule(product_supplier: Record, name: str) -> float:
    """A field of the module purchase_product_quantity, or 0 if the field is empty or the module is not active."""
    return getattr(product_supplier, name, None) or 0.0


def _exact(number: float) -> Fraction:
    """The decimal that the user typed."""
    return Fraction(str(number))
