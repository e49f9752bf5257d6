"""Writes the requests of a group of items that were planned together: those of all items, or none."""

from contextlib import suppress
from typing import NamedTuple

import gridflow

from .booking import cover_rounding
from .components import note_unplanned_inputs
from .faults import giving_up_on_fault
from .items import Item, Order, Recipe, Record
from .plans import orders_of
from .policy import Policy
from .productions import replace_production_requests
from .purchases import postponed, replace_purchase_requests
from .savepoint import all_or_nothing

# A network's search seldom ends with a proof, so `UNPROVED` is a normal ending too.
NORMAL_ENDINGS = (gridflow.Status.OPTIMAL, gridflow.Status.UNPROVED)


class Written(NamedTuple):
    """An item's new requests."""

    purchases: list[Record]
    productions: list[Record]


class _FaultInGroupError(Exception):
    """Undoes what was written for the other items of the group."""


def write_group(results: dict[Item, gridflow.ItemResult], policy: Policy) -> dict[Item, Written]:
    """Replaces the items' requests. If any item turns out to have a fault, nothing is written or returned."""
    earlier_notes = {item: list(item.notes) for item in results}
    with suppress(_FaultInGroupError), all_or_nothing():
        return _write_all(results, policy)

    # The items without a fault will be planned again, and then get the notes of their new orders.
    for item, notes in earlier_notes.items():
        if item.fault is None:
            item.notes = notes
    return {}


def _write_all(results: dict[Item, gridflow.ItemResult], policy: Policy) -> dict[Item, Written]:
    group = list(results.values())
    for item, result in results.items():
        _check_ending(item, result, group)
    _stop_on_fault(list(results))

    orders = postponed({item: orders_of(item, result.orders) for item, result in results.items()}, policy)
    orders = cover_rounding(orders, {item: result.stock[0] for item, result in results.items()})
    _stop_on_fault(list(results))

    written = {}
    for item, its_orders in orders.items():
        note_unplanned_inputs(item)
        # A savepoint for each item lets one pass find all the items that Tryton refuses.
        with giving_up_on_fault(item), all_or_nothing():
            written[item] = _write(item, its_orders)
    _stop_on_fault(list(results))
    return written


def _check_ending(item: Item, result: gridflow.ItemResult, group: list[gridflow.ItemResult]) -> None:
    ending = f"the solve ended with: {result.explanation or result.status}"
    is_stopped = result.status not in NORMAL_ENDINGS
    if not result.orders or (is_stopped and _has_not_begun(group)):
        item.give_up(ending)
    elif not item.rows:
        item.give_up("it has no supplier to plan with")
    elif is_stopped:
        item.notes.append(ending)


def _has_not_begun(group: list[gridflow.ItemResult]) -> bool:
    """With best effort, a search starts by ordering nothing, which must not replace the last run's requests."""
    orders_nothing = not any(any(row) for result in group for row in result.orders)
    return orders_nothing and any(result.exceptions for result in group)


def _stop_on_fault(items: list[Item]) -> None:
    if any(item.fault for item in items):
        raise _FaultInGroupError


def _write(item: Item, orders: list[Order]) -> Written:
    to_make = [order for order in orders if isinstance(order.source, Recipe)]
    return Written(replace_purchase_requests(item, orders), replace_production_requests(item, to_make))
