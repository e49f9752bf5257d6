"""The sample's stock and costs in plain arithmetic, with neither gridflow nor Tryton nor the connector."""

import datetime
import itertools
import math
from typing import NamedTuple

from sample import catalogue, lots
from sample.catalogue import BY_NAME, FIRST_DAY, HORIZON, LINE_COST, PRODUCTS, YEARLY_CARRYING_RATE

DAYS = [FIRST_DAY + datetime.timedelta(day) for day in range(HORIZON)]


class Line(NamedTuple):
    """A purchase in packs, or a production in units."""

    product: str
    source: str
    ordered: datetime.date
    arrives: datetime.date
    quantity: float
    unit: str

    @property
    def is_made(self):
        return self.source == "production"


def offer_of(line):
    (offer,) = (offer for offer in BY_NAME[line.product].offers if offer.supplier == line.source)
    return offer


def delivery_day(offer, ordered):
    day = ordered + datetime.timedelta(offer.lead_time)
    while day.weekday() not in offer.weekdays:
        day += datetime.timedelta(1)
    return day


def first_delivery_day(product):
    """The sample has the inputs for each product's first production in stock."""
    if product in catalogue.MADE_PRODUCTS:
        return DAYS[product.lead_time]
    return min(delivery_day(offer, FIRST_DAY) for offer in product.offers)


def unit_value(product):
    return float(lots.cost_price(product, seed=0))


def daily_holding_cost(product):
    return unit_value(product) * YEARLY_CARRYING_RATE / 365


def is_allowed(offer, packs):
    return packs >= (offer.minimum or 1) and (offer.multiple is None or packs % offer.multiple == 0)


def price_of(offer, packs):
    return packs * float([price for start, price in sorted(offer.prices.items()) if start <= packs][-1])


def goods_cost(line):
    if line.is_made:
        return line.quantity * float(BY_NAME[line.product].work)
    return price_of(offer_of(line), line.quantity)


def in_horizon(lines):
    return [line for line in lines if line.arrives <= DAYS[-1]]


def stock(product, lines):
    """At the end of each day."""
    changes = [product.on_hand] + [0] * (HORIZON - 1)
    for day, quantity in product.incoming:
        changes[max(day, 0)] += quantity
    for day, quantity in catalogue.sales(product, seed=0):
        changes[max(day, 0)] -= quantity
    for line in lines:
        if line.product == product.name and line.arrives in DAYS:
            changes[DAYS.index(line.arrives)] += line.quantity * (1 if line.is_made else product.pack_size)
        if line.is_made:
            parent = BY_NAME[line.product]
            changes[DAYS.index(line.ordered)] -= line.quantity * parent.inputs.get(product.name, 0) / parent.batch
    return list(itertools.accumulate(changes))


def holding_cost(product, lines):
    return daily_holding_cost(product) * sum(max(level, 0) for level in stock(product, lines))


def costs(lines):
    """The figures of a row in the table of costs."""
    lines = in_horizon(lines)
    orders = catalogue.SHARED_ORDER_COST * len({(line.source, line.ordered) for line in lines if not line.is_made})
    setups = sum(catalogue.PRODUCTION_COST if line.is_made else LINE_COST for line in lines)
    holding = sum(holding_cost(product, lines) for product in PRODUCTS)
    goods = sum(map(goods_cost, lines))
    credit = sum(unit_value(product) * stock(product, lines)[-1] for product in PRODUCTS)
    return [orders, setups, holding, goods, credit, orders + setups + holding + goods - credit]


def days_with_an_exception(lines):
    levels = [(level, product.minimum) for product in PRODUCTS for level in stock(product, in_horizon(lines))]
    return [sum(level < 0 for level, _ in levels), sum(level < minimum for level, minimum in levels)]


def least_cost(product, most, order_cost):
    """Of any purchases that bring `most` packs within the horizon, and hold the minimum from the first delivery on.

    This is a dynamic program over the packs received, for a product that is planned alone.
    """
    unordered = stock(product, [])
    holding = daily_holding_cost(product)

    least = [0] + [math.inf] * most
    for day, level in zip(DAYS, unordered, strict=True):
        for offer in product.offers:
            if day.weekday() in offer.weekdays and day >= delivery_day(offer, FIRST_DAY):
                prices = [0] + [
                    order_cost + price_of(offer, packs) if is_allowed(offer, packs) else math.inf
                    for packs in range(1, most + 1)
                ]
                least = [min(least[had] + prices[has - had] for had in range(has + 1)) for has in range(most + 1)]

        floor = product.minimum if day >= first_delivery_day(product) else -math.inf
        for packs in range(most + 1):
            held = level + packs * product.pack_size
            least[packs] += holding * max(held, 0) if held >= floor else math.inf
    return least[most]
