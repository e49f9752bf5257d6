"""The sample's products, suppliers, bills of materials and customer orders, as plain data. All of it is made up."""

import datetime
import math
import random
from dataclasses import dataclass
from typing import NamedTuple

FIRST_DAY = datetime.date(2027, 1, 4)
HORIZON = 91
LOOKAHEAD = 182
LINE_COST = 10.0
SHARED_ORDER_COST = 60.0
PRODUCTION_COST = 80.0
YEARLY_CARRYING_RATE = 0.25

# These settings serve only Tryton's own rule.
ORDER_COST_OF_A_LOT = LINE_COST + SHARED_ORDER_COST
"""The cost of an order from which each bought product's economic lot is worked out."""
TARGET_SHARE_OF_A_LOT = 0.7
"""How far an order point's target is above its minimum. It is under 1, since Tryton adds the shortage to each lot."""
PRODUCTION_SUPPLY_DAYS = 28
"""How far ahead Tryton requests productions, and so sees the need for their inputs."""
PURCHASE_SUPPLY_DAYS = 7
"""How far past a supplier's lead time Tryton requests purchases."""
DAYS_BOUGHT_EARLY = 7
"""How much too early the buyer places a request, so that it joins an order that is due."""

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

    def price(self, packs: int) -> str:
        return self.prices[max(start for start in self.prices if start <= packs)]


class OpenMove(NamedTuple):
    """A quantity that is due some days after the first day, or overdue."""

    day: int
    quantity: float


@dataclass(frozen=True)
class Product:
    """A bought product. Quantities are in the stock unit. The first offer is that of the preferred supplier."""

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


@dataclass(frozen=True)
class MadeProduct:
    """A product that is counted in units. Its bill of materials makes a `batch` of them from the `inputs`."""

    name: str
    inputs: dict[str, int]
    batch: int
    lead_time: int
    work: str
    """The cost of the work in one unit."""
    on_hand: float
    minimum: float
    sale_chance: float
    sale_sizes: tuple[int, int]
    incoming: tuple[OpenMove, ...] = ()
    overdue_sales: tuple[OpenMove, ...] = ()


BOUGHT_PRODUCTS = [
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
        "Nut M8",
        "Unit",
        "bag of 200",
        200,
        [Offer("Fastener Works", 7, {0: "14.00"})],
        on_hand=5200,
        minimum=800,
        sale_chance=0.7,
        sale_sizes=(100, 500),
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
        on_hand=560,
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
        on_hand=64,
        minimum=4,
        sale_chance=0.4,
        sale_sizes=(1, 5),
    ),
    Product(
        "Coupling",
        "Unit",
        "carton of 5",
        5,
        [Offer("Drive Systems", 14, {0: "110.00"})],
        on_hand=90,
        minimum=10,
        sale_chance=0.4,
        sale_sizes=(1, 8),
    ),
    Product(
        "Hydraulic hose",
        "Meter",
        "reel of 50 m",
        50,
        [Offer("Hose Factory", 10, {0: "155.00"}, weekdays=(0, 3)), Offer("Express Parts", 2, {0: "185.00"})],
        on_hand=640,
        minimum=150,
        sale_chance=0.7,
        sale_sizes=(10, 90),
        incoming=(OpenMove(-2, 400),),
    ),
    Product(
        "Hose fitting",
        "Unit",
        "box of 50",
        50,
        [Offer("Hose Factory", 10, {0: "120.00"}, weekdays=(0, 3)), Offer("Express Parts", 2, {0: "140.00"})],
        on_hand=900,
        minimum=100,
        sale_chance=0.5,
        sale_sizes=(10, 50),
    ),
]

MADE_PRODUCTS = [
    MadeProduct(
        "Drive unit",
        {"Gear motor": 1, "Coupling": 1, "Bearing 6204": 2, "Bolt M8": 4},
        batch=1,
        lead_time=2,
        work="30.00",
        on_hand=45,
        minimum=2,
        sale_chance=0.1,
        sale_sizes=(1, 2),
    ),
    MadeProduct(
        "Hose assembly",
        {"Hydraulic hose": 15, "Hose fitting": 20},
        batch=10,
        lead_time=1,
        work="3.00",
        on_hand=120,
        minimum=20,
        sale_chance=0.5,
        sale_sizes=(2, 12),
    ),
    MadeProduct(
        "Mixer",
        {"Drive unit": 1, "Bearing 6204": 2, "Bolt M8": 12, "Nut M8": 12},
        batch=1,
        lead_time=3,
        work="70.00",
        on_hand=12,
        minimum=2,
        sale_chance=0.3,
        sale_sizes=(1, 4),
    ),
    MadeProduct(
        "Pump",
        {"Drive unit": 1, "Hose assembly": 2, "Bolt M8": 8, "Nut M8": 8},
        batch=1,
        lead_time=3,
        work="90.00",
        on_hand=3,
        minimum=3,
        sale_chance=0.5,
        sale_sizes=(1, 4),
        overdue_sales=(OpenMove(-3, 4),),
    ),
]

PRODUCTS: list[Product | MadeProduct] = [*BOUGHT_PRODUCTS, *MADE_PRODUCTS]
BY_NAME = {product.name: product for product in PRODUCTS}


def sales(product: Product | MadeProduct, seed: int) -> list[OpenMove]:
    """The customers' orders. Only `random()` is drawn on, because it is the same in every version of Python."""
    draw = random.Random(f"{product.name} {seed}").random
    smallest, largest = product.sale_sizes
    moves = list(product.overdue_sales)
    for day in range(HORIZON):
        is_working_day = (FIRST_DAY + datetime.timedelta(day)).weekday() in MONDAY_TO_FRIDAY
        if is_working_day and draw() < product.sale_chance:
            moves.append(OpenMove(day, smallest + math.floor(draw() * (largest - smallest + 1))))
    return moves
