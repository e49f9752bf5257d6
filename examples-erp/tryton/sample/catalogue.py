"""The sample's products, suppliers and customer orders, as plain data."""

import datetime
import math
import random
from dataclasses import dataclass
from typing import NamedTuple

FIRST_DAY = datetime.date(2027, 1, 4)
HORIZON = 91
LOOKAHEAD = 182
ORDER_COST = 40.0
YEARLY_CARRYING_RATE = 0.25

MONDAY_TO_FRIDAY = (0, 1, 2, 3, 4)


class Offer(NamedTuple):
    """A supplier's terms. Quantities are in purchase units, and each price holds from its quantity on."""

    supplier: str
    lead_time: int
    prices: dict[float, str]
    weekdays: tuple[int, ...] = MONDAY_TO_FRIDAY
    """The days on which the supplier delivers. Monday is 0."""
    minimum: float | None = None
    """The smallest order."""
    multiple: float | None = None
    """Each order is a whole number of times this quantity."""

    def allows(self, packs: int) -> bool:
        return packs >= (self.minimum or 0) and packs % (self.multiple or 1) == 0


class OpenMove(NamedTuple):
    """A quantity that is due some days after the first day, or overdue."""

    day: int
    quantity: float


@dataclass(frozen=True)
class Product:
    """Quantities are in the stock unit. The first offer is that of the preferred supplier."""

    name: str
    stock_unit: str
    pack_name: str
    pack_size: int
    offers: list[Offer]
    on_hand: float
    minimum: float
    sale_chance: float
    """The share of working days on which a customer's order is due."""
    sale_sizes: tuple[int, int]
    incoming: tuple[OpenMove, ...] = ()
    overdue_sales: tuple[OpenMove, ...] = ()


PRODUCTS = [
    Product(
        "Bolt M8",
        "Unit",
        "box of 100",
        100,
        [Offer("Fastener Works", 7, {0: "12.00", 50: "11.40", 150: "10.80"}, multiple=10)],
        on_hand=4200,
        minimum=1000,
        sale_chance=0.8,
        sale_sizes=(100, 700),
    ),
    Product(
        "Bearing 6204",
        "Unit",
        "tube of 10",
        10,
        [
            Offer("Overseas Bearings", 21, {0: "42.00", 40: "39.00"}, minimum=20),
            Offer("Express Parts", 2, {0: "55.00"}),
        ],
        on_hand=160,
        minimum=60,
        sale_chance=0.7,
        sale_sizes=(5, 45),
    ),
    Product(
        "Epoxy resin",
        "Kilogram",
        "drum of 25 kg",
        25,
        [Offer("Resin Mill", 5, {0: "190.00", 12: "180.00"}, weekdays=(1,))],
        on_hand=212.5,
        minimum=100,
        sale_chance=0.6,
        sale_sizes=(5, 60),
        incoming=(OpenMove(8, 300),),
    ),
    Product(
        "Gear motor",
        "Unit",
        "piece",
        1,
        [Offer("Drive Systems", 14, {0: "240.00"}, minimum=10, multiple=2)],
        on_hand=9,
        minimum=4,
        sale_chance=0.4,
        sale_sizes=(1, 5),
        overdue_sales=(OpenMove(-3, 4),),
    ),
    Product(
        "Hydraulic hose",
        "Meter",
        "reel of 50 m",
        50,
        [Offer("Hose Factory", 10, {0: "155.00"}, weekdays=(0, 3)), Offer("Express Parts", 2, {0: "185.00"})],
        on_hand=240,
        minimum=150,
        sale_chance=0.7,
        sale_sizes=(10, 90),
        incoming=(OpenMove(-2, 400),),
    ),
]


def sales(product: Product, seed: int) -> list[OpenMove]:
    """The customers' orders. Only `random()` is drawn on, because it is the same in every version of Python."""
    draw = random.Random(f"{product.name} {seed}").random
    smallest, largest = product.sale_sizes
    moves = list(product.overdue_sales)
    for day in range(HORIZON):
        is_working_day = (FIRST_DAY + datetime.timedelta(day)).weekday() in MONDAY_TO_FRIDAY
        if is_working_day and draw() < product.sale_chance:
            moves.append(OpenMove(day, smallest + math.floor(draw() * (largest - smallest + 1))))
    return moves


def pack_price(offer: Offer, packs: int) -> str:
    return offer.prices[max(start for start in offer.prices if start <= packs)]


def economic_packs(product: Product, seed: int) -> int:
    """The economic order quantity at the preferred supplier, discounts included: a well-kept order point's lot."""
    yearly_packs = sum(sale.quantity for sale in sales(product, seed)) / product.pack_size * 365 / HORIZON

    def yearly_cost(packs: int) -> float:
        price = float(pack_price(product.offers[0], packs))
        return yearly_packs * (price + ORDER_COST / packs) + packs / 2 * price * YEARLY_CARRYING_RATE

    lots = filter(product.offers[0].allows, range(1, math.ceil(yearly_packs) + 1))
    return min(lots, key=yearly_cost)
