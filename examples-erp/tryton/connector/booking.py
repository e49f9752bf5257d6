"""Makes up for what Tryton rounds away when it books a purchase in another unit.

A stock move counts in the stock unit's rounding: 22.05 lb are 10.0017 kg, and are booked as 10 kg. Several such
deliveries can leave the stock just short of what the plan counted on, and the next run would then order a whole lot.
"""

import math
from dataclasses import replace

from .items import Item, Order
from .units import in_purchase_units, in_stock_units

# A difference of less than this share of a rounding step or of an order multiple is the noise of floats.
NOISE = 1e-6


def cover_rounding(item: Item, orders: list[Order], planned_stock: list[float]) -> list[Order]:
    """The orders by arrival, each raised if the booked stock would otherwise fall short before the next delivery."""
    by_arrival = sorted(orders, key=lambda order: order.arrival)
    # With a lookahead, an order may arrive after the item's last day. No planned stock then depends on it.
    periods = [(order.arrival - item.days[0]).days for order in by_arrival]
    periods.append(len(item.days))

    covered = []
    booked_surplus = 0.0
    for order, arrival, next_arrival in zip(by_arrival, periods[:-1], periods[1:], strict=True):
        lowest_stock = min(planned_stock[arrival:next_arrival], default=math.inf)
        spare = max(lowest_stock - item.safety_stock, 0.0) + booked_surplus
        sufficient = _raised_to(item, order, order.quantity - spare)
        booked_surplus += _booked(item, sufficient.quantity) - order.quantity
        covered.append(sufficient)
    return covered


def _raised_to(item: Item, order: Order, need: float) -> Order:
    """The order itself if Tryton books at least `need` for it, and otherwise a larger order for which Tryton does."""
    unit = item.product.default_uom
    if _booked(item, order.quantity) >= need - NOISE * unit.rounding:
        return order
    quantity = _round_up(_round_up(need, unit.rounding), order.source.multiple)
    added = f"{quantity - order.quantity:.6g} {unit.symbol}"
    item.notes.append(f"the order of {order.day} is raised by {added}, since Tryton rounds its delivery down")
    return replace(order, quantity=quantity)


def _booked(item: Item, quantity: float) -> float:
    """What the stock move of an order adds to the stock."""
    product = item.product
    purchased = in_stock_units(product, in_purchase_units(product, quantity))
    return float(product.default_uom.round(purchased))


def _round_up(quantity: float, step: float) -> float:
    return math.ceil(quantity / step - NOISE) * step
