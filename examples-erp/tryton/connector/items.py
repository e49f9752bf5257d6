"""What the connector reads from Tryton. Quantities are in a product's stock unit, and prices are for one such unit."""

import datetime
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

# An instance of one of Tryton's models, whose classes are made at run time.
Record: TypeAlias = Any


class Movement(NamedTuple):
    """A quantity that has yet to enter the warehouse or, if negative, to leave it."""

    day: datetime.date | None
    quantity: float
    requested_for: Record | None = None
    """If the move belongs to a production request of the last supply run, the product that was requested."""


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
    def party(self) -> Record:
        return self.product_supplier.party

    @property
    def name(self) -> str:
        return str(self.party.rec_name)

    @property
    def lowest_price(self) -> float:
        return min(price for _, price in self.prices)

    def arrival(self, day: datetime.date) -> datetime.date:
        arrival: datetime.date = self.schedule.compute_supply_date(day)
        return arrival


@dataclass(frozen=True)
class Recipe:
    """How a product is made."""

    multiple: float
    """Each production is a whole number of times this quantity."""
    lead_time: int
    """The days from the start of a production, when it takes its inputs, to its end."""
    inputs: dict[Record, float]
    """How much of each product goes into one unit."""

    name = "production"

    def arrival(self, day: datetime.date) -> datetime.date:
        return day + datetime.timedelta(self.lead_time)


@dataclass(eq=False)
class Item:
    """A product in a warehouse."""

    product: Record
    warehouse: Record
    order_point: Record | None
    days: list[datetime.date]
    on_hand: float
    movements: list[Movement] = field(default_factory=list)
    """What is due in and out, from today on."""
    requested_movements: list[Movement] = field(default_factory=list)
    """The moves of the last run's production requests. They do not count, since this run replaces those requests."""
    sources: list[Source] = field(default_factory=list)
    recipe: Recipe | None = None
    components: dict["Item", float] = field(default_factory=dict, repr=False)
    """Those of the recipe's inputs that this run plans too."""
    notes: list[str] = field(default_factory=list)
    """What had to be assumed or left out, for the buyer to read."""
    fault: str | None = None
    """Why the item could not be planned, if it could not."""

    def __str__(self) -> str:
        return self.name

    def give_up(self, cause: str) -> None:
        """Records that the item cannot be planned."""
        self.fault = cause
        self.notes.append(f"not planned, so its requests are left as they are: {cause}")

    @property
    def name(self) -> str:
        return str(self.product.rec_name)

    @property
    def rows(self) -> list[Source | Recipe]:
        """The ways to get the product, in the order of its plan's rows."""
        return [*self.sources, self.recipe] if self.recipe else [*self.sources]

    @property
    def can_be_supplied(self) -> bool:
        return self.fault is None and bool(self.rows)

    @property
    def demand(self) -> list[float]:
        """What leaves on each of the item's days."""
        return self._by_day([(each.day, -each.quantity) for each in self.movements if each.quantity < 0])

    @property
    def receipts(self) -> list[float]:
        """What enters on each of the item's days."""
        return self._by_day([(each.day, each.quantity) for each in self.movements if each.quantity > 0])

    @property
    def safety_stock(self) -> float:
        return max(float(self.order_point.min_quantity), 0.0) if self.order_point else 0.0

    @property
    def cost_price(self) -> float:
        return max(float(self.product.cost_price or 0), 0.0)

    @property
    def value(self) -> float:
        """What a unit in stock is worth: its cost price, or else its lowest price, or else its components' value."""
        prices = [source.lowest_price for source in self.sources]
        return self.cost_price or min(prices, default=0.0) or self.value_of_components

    @property
    def value_of_components(self) -> float:
        return sum(quantity * component.value for component, quantity in self.components.items())

    def _by_day(self, quantities: list[tuple[datetime.date | None, float]]) -> list[float]:
        totals = dict.fromkeys(self.days, 0.0)
        for day, quantity in quantities:
            if day in totals:
                totals[day] += quantity
        return list(totals.values())


@dataclass(frozen=True)
class Order:
    """A quantity to buy or to make, and the day on which to order it or to start."""

    source: Source | Recipe
    day: datetime.date
    quantity: float

    @property
    def arrival(self) -> datetime.date:
        return self.source.arrival(self.day)
