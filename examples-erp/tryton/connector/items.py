"""What the connector reads from Tryton. Quantities are in a product's stock unit, and prices are for one such unit."""

import datetime
from dataclasses import dataclass, field
from typing import Any, TypeAlias

# An instance of one of Tryton's models, whose classes are made at run time.
Record: TypeAlias = Any


@dataclass(frozen=True)
class Source:
    """One supplier's terms for a product."""

    product_supplier: Record
    """The record that gives the prices and the order rules."""
    schedule: Record
    """The record that gives the delivery dates. It differs only for a party with several records for the product."""
    lead_times: list[int]
    """The days until delivery, for an order placed on each day."""
    minimum: float
    """The smallest order."""
    multiple: float
    """Each order is a whole number of times this quantity."""
    prices: list[tuple[float, float]]
    """From which quantity on each price holds, for all units."""

    @property
    def name(self) -> str:
        return str(self.product_supplier.party.rec_name)


@dataclass
class Item:
    """A product in a warehouse, with a value for each of `days` in `demand` and `receipts`."""

    product: Record
    warehouse: Record
    order_point: Record | None
    days: list[datetime.date]
    on_hand: float
    demand: list[float]
    receipts: list[float]
    sources: list[Source] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What had to be assumed or left out, for the buyer to read."""
    fault: str | None = None
    """Why the item could not be planned, if it could not."""

    def give_up(self, cause: str) -> None:
        """Records that the item cannot be planned."""
        self.fault = cause
        self.notes.append(f"not planned, so its purchase requests are left as they are: {cause}")

    @property
    def name(self) -> str:
        return str(self.product.rec_name)

    @property
    def safety_stock(self) -> float:
        return max(float(self.order_point.min_quantity), 0.0) if self.order_point else 0.0

    @property
    def cost_price(self) -> float:
        return max(float(self.product.cost_price or 0), 0.0)

    @property
    def value(self) -> float:
        """What a unit in stock is worth: its cost price or, for a product that has none yet, its lowest price."""
        prices = [price for source in self.sources for _, price in source.prices]
        return self.cost_price or min(prices, default=0.0)


@dataclass(frozen=True)
class Order:
    """A quantity to buy from a source, and the day on which to order it."""

    source: Source
    day: datetime.date
    quantity: float

    @property
    def arrival(self) -> datetime.date:
        arrival: datetime.date = self.source.schedule.compute_supply_date(self.day)
        return arrival
