"""Sets the days that an item's plan covers, and puts what is due in and out on them."""

import datetime
from dataclasses import replace

from .items import Item, Movement
from .suppliers import lead_times


def count(item: Item, movement: Movement) -> None:
    """Adds a movement to the item's demand or receipts."""
    direction = "incoming" if movement.quantity > 0 else "outgoing"
    what = f"{abs(movement.quantity):.12g} {item.product.default_uom.symbol} {direction}"
    today = item.days[0]
    if movement.day is None:
        item.notes.append(f"{what} without a date: left out")
    elif movement.day < today:
        item.notes.append(f"{what}, overdue since {movement.day}: counted today")
        item.movements.append(movement._replace(day=today))
    else:
        item.movements.append(movement)


def count_kept_requests(items: list[Item]) -> None:
    """Counts the moves of those production requests that stay, because the run cannot supply their product."""
    supplied = {item.product for item in items if item.can_be_supplied}
    for item in items:
        for movement in item.requested_movements:
            if movement.requested_for not in supplied:
                count(item, movement)
        item.requested_movements = [each for each in item.requested_movements if each.requested_for in supplied]


def reach_last_delivery(group: list[Item], horizon: int, lookahead: int) -> None:
    """Gives a group's items the same days: the horizon's, and on to the last delivery within the lookahead.

    A plan that ended before a delivery would order those goods again.
    """
    today = group[0].days[0]
    deliveries = [each.day for item in group for each in item.movements if each.quantity > 0]
    lengths = [(day - today).days + 1 for day in deliveries if day is not None]
    length = max((each for each in lengths if horizon < each <= horizon + lookahead), default=horizon)
    for item in group:
        if len(item.days) != length:
            item.days = days_from(today, length)
            item.sources = [replace(each, lead_times=lead_times(each.schedule, item.days)) for each in item.sources]


def days_from(today: datetime.date, length: int) -> list[datetime.date]:
    return [today + datetime.timedelta(offset) for offset in range(length)]
