"""Makes up for what Tryton rounds when it books a purchase or a production.

A stock move counts in the stock unit's rounding: 22.05 lb are 10.0017 kg, and are booked as 10 kg. A production rounds
its inputs up, and its outputs down. That can leave the stock just short of what the plan counted on, and the next run
would then order a whole lot.
"""

import itertools
import math
from dataclasses import replace

from .components import parents_first
from .faults import giving_up_on_fault
from .items import Item, Order, Recipe, Record
from .productions import request_for
from .units import in_purchase_units, in_stock_units, to_stock_unit

# A difference of less than this share of a rounding step or of an order multiple is the noise of floats.
NOISE = 1e-6


def cover_rounding(orders: dict[Item, list[Order]], planned_stock: dict[Item, list[float]]) -> dict[Item, list[Order]]:
    """Each item's orders by arrival, raised if the booked stock would otherwise fall short before the next delivery."""
    # These hold what productions take of each item on each day, beyond what the plan counted on.
    extra_use = {item: [0.0] * len(item.days) for item in orders}
    covered = {}
    for item in parents_first(list(orders)):
        with giving_up_on_fault(item):
            by_arrival = sorted(orders[item], key=lambda order: order.arrival)
            covered[item] = _cover(item, by_arrival, _spare_stock(item, planned_stock[item], extra_use[item]))
            for planned, order in zip(by_arrival, covered[item], strict=True):
                for component, quantity in _extra_inputs(item, planned, order).items():
                    extra_use[component][item.days.index(order.day)] += quantity
    return covered


def _spare_stock(item: Item, planned_stock: list[float], extra_use: list[float]) -> list[float]:
    """On each day, how far the stock may fall before it is short. A shortage that the plan has is not counted."""
    used = itertools.accumulate(extra_use)
    return [max(stock - item.safety_stock, 0.0) - extra for stock, extra in zip(planned_stock, used, strict=True)]


def _cover(item: Item, orders: list[Order], spare: list[float]) -> list[Order]:
    # With a lookahead, an order may arrive after the item's last day. No planned stock then depends on it.
    periods = [(order.arrival - item.days[0]).days for order in orders]
    periods.append(len(item.days))
    _note_early_shortage(item, spare[: periods[0]])

    covered = []
    booked_surplus = 0.0
    for order, arrival, next_arrival in zip(orders, periods[:-1], periods[1:], strict=True):
        least_spare = min(spare[arrival:next_arrival], default=math.inf) + booked_surplus
        sufficient = _raised_to(item, order, order.quantity - least_spare)
        booked_surplus += _booked(item, sufficient) - order.quantity
        covered.append(sufficient)
    return covered


def _note_early_shortage(item: Item, spare: list[float]) -> None:
    """Before the item's first new delivery, there is no order to raise."""
    unit = item.product.default_uom
    shortage = -min(spare, default=0.0)
    if shortage > NOISE * unit.rounding:
        item.notes.append(f"the stock falls {shortage:.6g} {unit.symbol} short, since Tryton rounds inputs up")


def _raised_to(item: Item, order: Order, need: float) -> Order:
    """The order itself if Tryton books at least `need` for it, and otherwise a larger order for which Tryton does."""
    unit = item.product.default_uom
    enough = need - NOISE * unit.rounding
    if _booked(item, order) >= enough:
        return order

    step = order.source.multiple
    raised = replace(order, quantity=_round_up(_round_up(need, unit.rounding), step))
    while _booked(item, raised) < enough:
        raised = replace(order, quantity=raised.quantity + _round_up(unit.rounding, step))
    added = f"{raised.quantity - order.quantity:.6g} {unit.symbol}"
    item.notes.append(f"the order of {order.day} is raised by {added}, since Tryton rounds its stock moves")
    return raised


def _booked(item: Item, order: Order) -> float:
    """What the stock moves of an order add to the stock."""
    product = item.product
    if isinstance(order.source, Recipe):
        request = request_for(item, order)
        return _moved(product, request.outputs) if request.bom else float(product.default_uom.round(order.quantity))
    purchased = in_stock_units(product, in_purchase_units(product, order.quantity))
    return float(product.default_uom.round(purchased))


def _extra_inputs(item: Item, planned: Order, order: Order) -> dict[Item, float]:
    """How much more of each component an order's moves take than the plan counted on."""
    if not isinstance(order.source, Recipe):
        return {}
    inputs = request_for(item, order).inputs
    return {
        component: _moved(component.product, inputs) - quantity * planned.quantity
        for component, quantity in item.components.items()
    }


def _moved(product: Record, moves: list[Record]) -> float:
    quantities = [to_stock_unit(product, move.quantity, move.unit) for move in moves if move.product == product]
    return float(sum(product.default_uom.round(quantity) for quantity in quantities))


def _round_up(quantity: float, step: float) -> float:
    return math.ceil(quantity / step - NOISE) * step
