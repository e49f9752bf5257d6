"""Finds what has yet to enter or leave a warehouse, and counts each quantity once.

Supply passes through three kinds of record. It is a request until a purchase line takes it over, and it is that line's
until a stock move takes it over. Each reader here counts only what the next kind of record has not taken over.
A production has its moves from the start, so only those count.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterator

from trytond.pool import Pool
from trytond.transaction import Transaction, inactive_records

from .items import Item, Movement, Record
from .origins import supply_run_domain
from .productions import last_requests
from .suppliers import delivery_schedule, records_by_party

# A purchase in one of these states is not binding yet.
UNCONFIRMED_STATES = ["draft", "quotation"]


class OpenRecords:
    """A warehouse's open requests, purchase lines and stock moves. Each kind is searched once, for all products."""

    def __init__(self, warehouse: Record, today: datetime.date) -> None:
        self._warehouse = warehouse
        self._today = today
        with inactive_records():
            locations = Pool().get("stock.location").search([("parent", "child_of", [warehouse.id])])
        self._inside = {location.id for location in locations}
        self._requests = _by_product("purchase.request", self._request_domain())
        self._lines = _by_product("purchase.line", self._line_domain())
        self._moves = _by_product("stock.move", self._move_domain())
        self._requested_for = {
            move.id: request.product
            for request in last_requests(warehouse)
            for move in request.inputs + request.outputs
        }

    def movements_of(self, item: Item) -> Iterator[Movement]:
        """All that is due for the item. What had to be assumed or left out goes into the item's notes."""
        for request in self._requests[item.product.id]:
            yield Movement(request.supply_date, _stock_quantity(request, request.quantity))
        for line in self._lines[item.product.id]:
            # A module may send a line's goods elsewhere, such as straight to a customer.
            if self._is_inside(line.from_location) != self._is_inside(line.to_location):
                yield from _movements_of_line(item, line)
        for move in self._moves[item.product.id]:
            yield from self._movements_of_move(item, move)

    def _request_domain(self) -> list[object]:
        """A request that is out for quotation is no draft, so the run cannot replace it, and must count on it."""
        return [
            *supply_run_domain(self._warehouse),
            ("purchase_line", "=", None),
            ("state", "in", ["quotation", "received"]),
        ]

    def _line_domain(self) -> list[object]:
        return [
            ("purchase.company", "=", Transaction().context["company"]),
            ("purchase.warehouse", "=", self._warehouse.id),
            ("purchase.state", "in", [*UNCONFIRMED_STATES, "confirmed", "processing"]),
        ]

    def _move_domain(self) -> list[object]:
        is_open = [
            "OR",
            ("state", "in", ["draft", "assigned"]),
            [("state", "=", "done"), ("effective_date", ">", self._today)],
            [("state", "=", "staging"), ("origin", "like", "purchase.line,%")],
        ]
        inside = list(self._inside)
        touches_warehouse = ["OR", ("from_location", "in", inside), ("to_location", "in", inside)]
        return [("company", "=", Transaction().context["company"]), is_open, touches_warehouse]

    def _is_inside(self, location: Record | None) -> bool:
        return location is not None and location.id in self._inside

    def _movements_of_move(self, item: Item, move: Record) -> Iterator[Movement]:
        enters = self._is_inside(move.to_location)
        leaves = self._is_inside(move.from_location)
        if enters == leaves:
            return

        # These are the dates of Tryton's own forecast, in which assigned goods are about to go.
        day = move.effective_date or (self._today if move.state == "assigned" else move.planned_date)
        # Tryton leaves a purchase's move without a date if the line has none, or if the line's date has passed.
        if day is None and isinstance(move.origin, Pool().get("purchase.line")):
            day = _delivery_day(item, move.origin)
        quantity = move.internal_quantity if enters else -move.internal_quantity
        yield Movement(day, quantity, self._requested_for.get(move.id))


def _by_product(model: str, domain: list[object]) -> dict[int, list[Record]]:
    records = defaultdict(list)
    for record in Pool().get(model).search([*domain, ("product", "!=", None)], order=[("id", "ASC")]):
        records[record.product.id].append(record)
    return records


def _movements_of_line(item: Item, line: Record) -> Iterator[Movement]:
    """The part of a purchase line that has no move yet. Tryton makes moves in a queued task, which may run late."""
    supplier = line.purchase.party.rec_name
    if line.purchase.state in UNCONFIRMED_STATES and not line.requests:
        item.notes.append(f"a purchase from {supplier} is not confirmed, and comes from no request: left out")
        return
    if line.moves_exception:
        item.notes.append(f"a delivery from {supplier} is cancelled: left out, so ignore it rather than recreate it")

    # A cancelled move still stands for its share of the line, unless the buyer has asked Tryton to recreate it.
    moves = [move for move in line.moves if move not in line.moves_recreated]
    convert = Pool().get("product.uom").compute_qty
    in_moves = sum(convert(move.unit, move.quantity, line.unit) for move in moves)
    remainder = line.unit.round(abs(line.quantity) - in_moves)
    if remainder > 0:
        quantity = _stock_quantity(line, remainder)
        yield Movement(_delivery_day(item, line), quantity if line.quantity > 0 else -quantity)


def _delivery_day(item: Item, line: Record) -> datetime.date | None:
    """The day on which a purchase line is due. Goods that are bought always get a day, and a return may have none."""
    day: datetime.date | None = line.planned_delivery_date
    if day is not None or line.quantity < 0:
        return day

    party = line.purchase.party
    schedule = delivery_schedule(records_by_party(item.product).get(party, []))
    if schedule is not None:
        day = schedule.compute_supply_date(line.purchase.purchase_date)
    else:
        supply_dates = [request.supply_date for request in line.requests if request.supply_date]
        day = min(supply_dates, default=item.days[0])
    item.notes.append(f"a purchase from {party.rec_name} has no delivery date: {day} is assumed")
    return day


def _stock_quantity(record: Record, quantity: float) -> float:
    """A quantity in the unit of a request or a purchase line, as its stock move will count it."""
    return float(Pool().get("product.uom").compute_qty(record.unit, quantity, record.product.default_uom))
