"""Lists a run's orders, and groups them as a planner releases them: by supplier, by machine and by lane."""

import bisect
import functools
import itertools
import math
import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._model.snapshot import PlanSnapshot
from ..._output.table import Row
from ..._results.causes import TOLERANCE
from ..._results.classes import ItemResult
from ..._results.networks import NetworkResult
from ..._results.resources import ResourceUse, vehicles_for
from ..._text import MOST_DECIMALS
from ..catalogue import Catalogue
from ..cells import Cell
from ..codes import Code, as_stock, likeness, sort_key
from ..links.resources import Resource

# Hours and volumes are given to this many decimals.
DECIMALS = 3

_release = operator.itemgetter(3)
# Many orders have the same supplier, machine or location.
_sort_key = functools.lru_cache(maxsize=4096, typed=True)(sort_key)


def order_rows(catalogue: Catalogue, code: Code, result: ItemResult) -> list[Row]:
    """Returns one item's rows of the table of orders, sorted by release and then by supplier."""
    item, location = as_stock(code)
    schedule = result._schedule()
    orders = []
    for row, quantities in enumerate(schedule.orders):
        supplier = catalogue.suppliers[code][row]
        arrivals = schedule.snapshot.arrival_periods(row)
        for release in itertools.compress(itertools.count(), quantities):
            arrival = catalogue.label(arrivals[release])
            orders.append((item, location, supplier, catalogue.periods[release], arrival, quantities[release]))
    orders.sort(key=_release)
    return orders


class Line(NamedTuple):
    """One item's order to one of its suppliers, in one period."""

    code: Code
    plan: PlanSnapshot
    row: int
    supplier: Cell
    release: int
    quantity: float

    def field(self, name: str, default: float = 0.0) -> float:
        """Returns the value that a field of the line's supplier has at its release."""
        values = self.plan.fields[self.row].get(name, [default])
        return float(values[self.release if len(values) > 1 else 0])

    def value(self) -> float:
        """Returns the price of the goods, without the cost of the order or of its trucks."""
        fields = self.plan.fields[self.row]
        value = self.field("unit_cost") * self.quantity
        if tiers := fields.get("all_units_prices"):
            reached = bisect.bisect_right([start for start, _ in tiers], self.quantity + TOLERANCE)
            value += tiers[max(reached - 1, 0)][1] * self.quantity
        if tiers := fields.get("incremental_prices"):
            edges = itertools.pairwise([0, *(start for start, _ in tiers[1:]), math.inf])
            spans = (max(0, min(self.quantity, end) - start) for start, end in edges)
            value += sum(span * price for span, (_, price) in zip(spans, tiers, strict=True))
        return value

    def own_trucks(self) -> int:
        """Returns the vehicles that the line fills by the item's own `vehicle_size`."""
        return vehicles_for(self.quantity, self.field("vehicle_size", math.inf))


class Shipment(NamedTuple):
    """The lines that go to one supplier, or to one supplying location, for one location in one period."""

    lines: list[Line]
    uses: list[ResourceUse]
    """The resources that hold the supplier's terms."""

    def shared(self, figure: str) -> Any:
        """Returns the sum of one of the resources' figures, such as "vehicles", in the period of the release."""
        return sum(getattr(use, figure)[self.lines[0].release] for use in self.uses)

    def trucks(self) -> float:
        """Returns the number of trucks, or NaN if neither the supplier nor any of the items has a size of truck."""
        return int(self.shared("vehicles")) + sum(line.own_trucks() for line in self.lines) or math.nan

    def volume(self) -> float:
        loads = [use.load[self.lines[0].release] for use in self.uses if any(use.vehicles)]
        return round(loads[0], DECIMALS) if loads else math.nan

    def freight(self) -> float:
        own = sum(line.own_trucks() * line.field("vehicle_cost") for line in self.lines)
        return float(self.shared("vehicle_costs")) + own


class Releases:
    """A run's purchase orders, production orders and transfers. Each sort is numbered in the order of release."""

    def __init__(self, catalogue: Catalogue, results: dict[Code, ItemResult], networks: list[NetworkResult]) -> None:
        self._catalogue = catalogue
        self._networks = networks
        self._uses: dict[tuple[object, Cell], list[ResourceUse]] = {}
        for name, use in (entry for network in networks for entry in network.resources.items()):
            if name.kind in ("order", "trucks"):
                self._uses.setdefault((likeness(name.name), name.location), []).append(use)

        purchases: list[Line] = []
        transfers: list[Line] = []
        self.production: list[Line] = []
        for line in self._lines(results):
            sources = catalogue.sources.get(line.code)
            if sources and line.supplier in sources.transfers:
                transfers.append(line)
            elif sources and sources.is_made and line.supplier is None:
                self.production.append(line)
            else:
                purchases.append(line)
        self.production.sort(key=operator.attrgetter("release"))
        self.purchases = self._shipments(purchases)
        self.transfers = self._shipments(transfers)

    def purchase_order_rows(self) -> list[Row]:
        rows = []
        for number, shipment in enumerate(self.purchases, start=1):
            value = math.fsum(line.value() for line in shipment.lines)
            order_cost = shipment.shared("setup_costs") + sum(line.field("setup_cost") for line in shipment.lines)
            figures = len(shipment.lines), value, shipment.trucks(), shipment.volume(), order_cost, shipment.freight()
            rows.append((number, *self._heading(shipment), *figures))
        return rows

    def purchase_line_rows(self) -> list[Row]:
        rows = []
        for number, shipment in enumerate(self.purchases, start=1):
            for line in shipment.lines:
                price = round(line.value() / line.quantity, MOST_DECIMALS)
                rows.append((number, *self._heading(shipment), *self._goods(line), price, line.value()))
        return rows

    def transfer_rows(self) -> list[Row]:
        """Returns a row for each line. A transfer's trucks stand on its first line, so that the column adds up."""
        return [
            (number, *self._heading(shipment), *self._goods(line), math.nan if position else shipment.trucks())
            for number, shipment in enumerate(self.transfers, start=1)
            for position, line in enumerate(shipment.lines)
        ]

    def production_rows(self) -> list[Row]:
        """Returns a row for each order and each of its machines, machine by machine. Orders with none come last."""
        operations = dict(self._operations())
        rows: list[Row] = []
        for number, line in enumerate(self.production, start=1):
            arrival, item, quantity = self._goods(line)
            order = as_stock(line.code).location, self._catalogue.periods[line.release], arrival, number, item, quantity
            own = operations.get(line.code, [])
            rows += [(name.name, *order, round(setup + unit * quantity, DECIMALS)) for name, setup, unit in own]
            rows += [] if own else [(None, *order, math.nan)]
        return sorted(rows, key=lambda row: (row[0] is None, _sort_key(row[0]), _sort_key(row[1])))

    def _lines(self, results: dict[Code, ItemResult]) -> Iterator[Line]:
        for code, result in results.items():
            plan = result._schedule().snapshot
            for row, quantities in enumerate(result.orders):
                supplier = self._catalogue.suppliers[code][row]
                for release in itertools.compress(itertools.count(), quantities):
                    yield Line(code, plan, row, supplier, release, quantities[release])

    def _shipments(self, lines: list[Line]) -> list[Shipment]:
        groups: dict[tuple[int, object, Cell], list[Line]] = {}
        for line in lines:
            supplier = None if line.supplier is None else likeness(line.supplier)
            groups.setdefault((line.release, supplier, as_stock(line.code).location), []).append(line)
        keys = sorted(groups, key=lambda key: (key[0], _sort_key(groups[key][0].supplier), _sort_key(key[2])))
        return [Shipment(groups[key], self._uses.get(key[1:], [])) for key in keys]

    def _heading(self, shipment: Shipment) -> Row:
        """Returns a shipment's supplier, the location that it is for, and its release."""
        line = shipment.lines[0]
        return line.supplier, as_stock(line.code).location, self._catalogue.periods[line.release]

    def _goods(self, line: Line) -> Row:
        """Returns a line's arrival, its item and its quantity."""
        arrival = self._catalogue.label(line.release + round(line.field("lead_time")))
        return arrival, as_stock(line.code).item, line.quantity

    def _operations(self) -> Iterator[tuple[Code, list[tuple[Resource, float, float]]]]:
        """Yields each item of a network, with each of its machines and its hours there for a setup and for a unit."""
        for network in self._networks:
            snapshot: Any = network._network()
            for item in snapshot.items:
                loads = [(snapshot.resources[resource].name, *hours) for row in item.loads for resource, *hours in row]
                yield item.name, [load for load in loads if load[0].kind == "machine"]
