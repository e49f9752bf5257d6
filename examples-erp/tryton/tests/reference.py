"""The sample's stock and costs in plain arithmetic, with neither gridflow nor Tryton nor the connector."""

import datetime
import itertools
import math
from typing import NamedTuple

from sample import catalogue
from sample.catalogue import FIRST_DAY, HORIZON, ORDER_COST, YEARLY_CARRYING_RATE

DAYS = [FIRST_DAY + datetime.timedelta(day) for day in range(HORIZON)]


class Purchase(NamedTuple):
    product: str
    supplier: str
    ordered: datetime.date
    arrives: datetime.date
    packs: float
    unit: str


def offer_of(product, purchase):
    (offer,) = (offer for offer in product.offers if offer.supplier == purchase.supplier)
    return offer


def delivery_day(offer, ordered):
    day = ordered + datetime.timedelta(offer.lead_time)
    while day.weekday() not in offer.weekdays:
        day += datetime.timedelta(1)
    return day


def first_delivery_day(product):
    return min(delivery_day(offer, FIRST_DAY) for offer in product.offers)


def unit_value(product):
    return float(catalogue.pack_price(product.offers[0], catalogue.economic_packs(product, seed=0))) / product.pack_size


def daily_holding_cost(product):
    return unit_value(product) * YEARLY_CARRYING_RATE / 365


def is_allowed(offer, packs):
    return packs >= (offer.minimum or 1) and (offer.multiple is None or packs % offer.multiple == 0)


def goods_cost(offer, packs):
    return packs * float([price for start, price in sorted(offer.prices.items()) if start <= packs][-1])


def order_cost(offer, packs):
    return ORDER_COST + goods_cost(offer, packs) if is_allowed(offer, packs) else math.inf


def in_horizon(purchases):
    return [purchase for purchase in purchases if purchase.arrives <= DAYS[-1]]


def stock(product, purchases):
    """At the end of each day."""
    changes = [product.on_hand] + [0] * (HORIZON - 1)
    for day, quantity in product.incoming:
        changes[max(day, 0)] += quantity
    for day, quantity in catalogue.sales(product, seed=0):
        changes[max(day, 0)] -= quantity
    for purchase in in_horizon(purchases):
        changes[DAYS.index(purchase.arrives)] += purchase.packs * product.pack_size
    return list(itertools.accumulate(changes))


def bill(product, purchases):
    """The figures of a row in the table of costs."""
    purchases = in_horizon(purchases)
    levels = stock(product, purchases)
    ordering = ORDER_COST * len(purchases)
    goods = sum(goods_cost(offer_of(product, purchase), purchase.packs) for purchase in purchases)
    holding = daily_holding_cost(product) * sum(max(level, 0) for level in levels)
    credit = unit_value(product) * levels[-1]
    late = sum(level < 0 for level in levels)
    under = sum(level < product.minimum for level in levels)
    return [ordering, goods, holding, credit, ordering + goods + holding - credit, late, under]


def least_cost(product, most):
    """Of any purchases that bring `most` packs within the horizon, and hold the minimum from the first delivery on.

    This is a dynamic program over the packs received.
    """
    unordered = stock(product, [])
    holding = daily_holding_cost(product)

    costs = [0] + [math.inf] * most
    for day, level in zip(DAYS, unordered, strict=True):
        for offer in product.offers:
            if day.weekday() in offer.weekdays and day >= delivery_day(offer, FIRST_DAY):
                prices = [0] + [order_cost(offer, packs) for packs in range(1, most + 1)]
                costs = [min(costs[had] + prices[has - had] for had in range(has + 1)) for has in range(most + 1)]

        floor = product.minimum if day >= first_delivery_day(product) else -math.inf
        for packs in range(most + 1):
            held = level + packs * product.pack_size
            costs[packs] += holding * max(held, 0) if held >= floor else math.inf
    return costs[most]
