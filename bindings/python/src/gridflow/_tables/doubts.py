"""Finds values that a plan accepts, but that are seldom meant. The item is planned with them as they are."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from .._model.fields import PRICE_LISTS
from .._text import counted, number
from .cells import shown
from .codes import Code
from .figures import NumericCell
from .items import Item
from .rows import SheetRows
from .words import unit_in

# Many ERPs write 0 for "not set". Each of these fields of a stock has the effect that a 0 has on a plan.
ZERO_EFFECTS = {
    "maximum_stock": "no stock may be kept",
    "backlog_cost": "late demand costs nothing",
    "safety_cost": "the safety stock is not kept",
    "holding_cost": "stock costs nothing, however early it is ordered",
}
NOT_SET = "leave the cell blank if 0 means that it is not set"
# These fields may be infinite.
UNLIMITED = ("capacity", "maximum_stock", "backlog_cost", "safety_cost", "vehicle_size")
# Only a supplier who has one of these fields needs to be checked.
DOUBTED_ORDER_FIELDS = frozenset(["capacity", *PRICE_LISTS])


class Doubts:
    """Checks the items' fields, as both tables have set them."""

    def __init__(self, items: SheetRows, demand: SheetRows, periods: int) -> None:
        self._items = items
        self._demand = demand
        self._periods = periods
        self._zero_fields = [
            name for name in ZERO_EFFECTS if any(0 in table.figures.get(name, ()) for table in (items, demand))
        ]
        # Only a stock that has one of these fields needs to be checked.
        self._stock_fields = {*self._zero_fields, "safety_cost", "maximum_stock"}

    def of_values(self, code: Code, item: Item) -> None:
        """Adds to an item's `doubts` those on its stock and its suppliers, before any calendar is applied."""
        if not self._stock_fields.isdisjoint(item.stock_fields):
            item.doubts += self._of_stock(code, item)
        for supplier, fields in item.suppliers.items():
            for name, doubt in () if DOUBTED_ORDER_FIELDS.isdisjoint(fields) else _of_orders(fields):
                item.doubts.append(f"{self.place(code, item.rows[supplier], name)}: {doubt}")
        if len(item.suppliers) > 1:
            item.doubts += self._of_free_suppliers(code, item)

    def of_lead_times(self, code: Code, item: Item, lookahead: int) -> None:
        """Adds to an item's `doubts` each supplier whose lead time, in periods, lets no order arrive."""
        for supplier, fields in item.suppliers.items():
            lead_time = fields.get("lead_time", 0)
            arrival = lead_time[0] if isinstance(lead_time, list) else lead_time
            if arrival >= self._periods + lookahead:
                place = self.place(code, item.rows[supplier], "lead_time")
                span = f"the horizon of {counted(self._periods, 'period')}"
                span += f" and the lookahead of {lookahead}" if lookahead else ""
                has_unit = unit_in(self._items.sheet.headings.get("lead_time"))
                days = "" if has_unit else "if it is meant in days, head it 'Lead time (days)', and otherwise "
                item.doubts.append(
                    f"{place}: it is {counted(int(arrival), 'period')}, so no order can arrive within {span}; "
                    f"{days}pass a longer lookahead=, or add the demand of later periods"
                )

    def refused_cell(self, code: Code) -> str:
        """Returns the place and the remedy to add to a plan's refusal, or else just the item's first row."""
        for table in (self._items, self._demand):
            for row, (name, figures) in itertools.product(table.by_item.get(code, ()), table.figures.items()):
                if remedy := _remedy(name, figures[row]):
                    return f" ({table.sheet.place(row)}); {remedy}"
        return f" ({self._items.sheet.place(self._items.by_item[code][0])})"

    def of_blank_holding_cost(self, code: Code) -> str:
        """Returns the doubt on an item that has no holding cost, where other items have one."""
        place = self._items.sheet.place(self._items.by_item[code][0])
        return f"{place}, holding_cost: it is blank, so it is 1 for each unit and period; give the item's own"

    def _of_stock(self, code: Code, item: Item) -> Iterator[str]:
        fields = item.stock_fields
        rows = self._items.by_item[code]
        has_safety_stock = most(fields.get("safety_stock", 0)) > 0
        for name in self._zero_fields:
            has_effect = name != "safety_cost" or has_safety_stock
            if name in fields and has_effect and self._is_zero(code, fields[name], name):
                remedy = "give the item's own" if name == "holding_cost" else NOT_SET
                yield f"{self.place(code, rows, name)}: it is 0, so {ZERO_EFFECTS[name]}; {remedy}"
        if not has_safety_stock and 0 < least(fields.get("safety_cost", 0)) < math.inf:
            fault = "it has no effect, since the item has no safety stock"
            remedy = "give a safety_stock, or a backlog_cost if it is the price of late demand"
            yield f"{self.place(code, rows, 'safety_cost')}: {fault}; {remedy}"
        if has_safety_stock and 0 < most(fields.get("safety_cost", 0)) <= least(fields.get("holding_cost", 1)):
            fault = "it is no more than the holding cost, so no order restores the safety stock"
            yield f"{self.place(code, rows, 'safety_cost')}: {fault}; try three to ten times the holding cost"
        if "maximum_stock" in fields and 0 < most(fields["maximum_stock"]) < least(fields.get("safety_stock", 0)):
            fault = "it is less than the safety stock, so both cannot be kept"
            yield f"{self.place(code, rows, 'maximum_stock')}: {fault}; correct one of them"

    def _is_zero(self, code: Code, values: Any, name: str) -> bool:
        """Whether a field is 0 in the items table, or in every row of the demand. A 0 in only some rows is meant."""
        if not isinstance(values, list):
            return bool(values == 0)
        return not any(values) or all(self._demand.figures[name][row] == 0 for row in self._demand.by_item[code])

    def _of_free_suppliers(self, code: Code, item: Item) -> Iterator[str]:
        free = [name for name, fields in item.suppliers.items() if item.is_bought_from(name) and not has_price(fields)]
        for supplier in free if len(free) < len(item.suppliers) else ():
            fault = f"{shown(supplier)} has no price, so it is free while the item's other suppliers are not"
            place = self.place(code, item.rows[supplier], "unit_cost")
            yield f"{place}: {fault}; give its price, or remove the supplier if nothing can be ordered from it"

    def place(self, code: Code, item_rows: list[int], name: str) -> str:
        """Returns the words for the first cell that sets a field, or else for that field in the item's first row."""
        for table, rows in ((self._items, item_rows), (self._demand, self._demand.by_item.get(code, []))):
            for row in rows if name in table.figures else ():
                if table.figures[name][row] is not None:
                    return f"{table.sheet.place(row)}, {name}"
        is_price_break = name == "all_units_prices"
        return f"{self._items.sheet.place(item_rows[0])}, {'price_from' if is_price_break else name}"


def _of_orders(fields: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Yields each doubtful field of one supplier's orders, with the doubt."""
    if "capacity" in fields and not isinstance(capacity := fields["capacity"], list):
        if capacity == 0:
            yield "capacity", f"it is 0, so nothing can be ordered; {NOT_SET}"
        elif capacity < smallest_order(fields):
            fault = "it is less than the minimum order or the order multiple, so nothing can be ordered"
            yield "capacity", f"{fault}; correct one of them"
    for name in PRICE_LISTS:
        if name not in fields:
            continue
        if most(fields.get("unit_cost", 0)):
            yield "unit_cost", f"it is added to the prices in {name}; leave it blank if they are the whole price"
        start = fields[name][0][0]
        if start > max(smallest_order(fields), 1):
            fault = f"the first price is for {number(start)} or more, but was given to smaller orders too"
            yield name, f"{fault}; add a price from 0, or a minimum_order of {number(start)}"
    if all(name in fields for name in PRICE_LISTS):
        remedy = "leave one blank if the other is the whole price"
        yield "incremental_prices", f"they are added to all_units_prices; {remedy}"


def _remedy(name: str, figure: NumericCell) -> str:
    """Returns the remedy for a cell that a plan refuses, or "" for any other cell."""
    if not isinstance(figure, float):
        return ""
    if (figure < 0 and name not in ("opening_stock", "demand")) or (math.isinf(figure) and name not in UNLIMITED):
        return "correct the cell"
    if name == "lead_time" and math.isfinite(figure) and not figure.is_integer():
        return f"round it up to {math.ceil(figure)}, or give days under the heading 'Lead time (days)'"
    return NOT_SET if name == "vehicle_size" and figure == 0 else ""


def smallest_order(fields: dict[str, Any]) -> Any:
    return max(least(fields.get("minimum_order", 0)), least(fields.get("order_multiple", 0)))


def has_price(fields: dict[str, Any]) -> bool:
    listed_prices = (price for name in PRICE_LISTS for _, price in fields.get(name, ()))
    return bool(most(fields.get("unit_cost", 0))) or any(listed_prices)


def most(values: Any) -> Any:
    """Returns the largest value of a field, which is one number or a list by period."""
    return max(values) if isinstance(values, list) else values


def least(values: Any) -> Any:
    return min(values) if isinstance(values, list) else values
