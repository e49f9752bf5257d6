"""Declares the fields of a plan's stages and suppliers, and reads each stage or supplier as a row."""

import numbers
from typing import Any, NamedTuple, SupportsFloat, TypedDict

from .._input.arrays import PriceList, Values
from .._input.containers import Entries, is_container, opened


class OrderFields(TypedDict, total=False):
    """The fields that give the rules and prices of an order. Both stages and suppliers have them."""

    lead_time: Values
    capacity: Values
    minimum_order: Values
    order_multiple: Values
    setup_cost: Values
    unit_cost: Values
    vehicle_size: Values
    vehicle_cost: Values
    incremental_prices: PriceList | None
    all_units_prices: PriceList | None


class Fields(OrderFields, total=False):
    """All the fields of a stage: those of an order, and those of the stage's stock."""

    demand: Values
    receipts: Values
    opening_stock: SupportsFloat | None
    safety_stock: Values
    maximum_stock: Values
    holding_cost: Values
    backlog_cost: Values
    safety_cost: Values
    usage: SupportsFloat | None


class Stage(Fields, total=False):
    """The fields of one stage. `Values` are one number, or one for each period. Price lists are (start, price).

    A field that is None is not set. `usage` is what one unit ordered here takes from the stage before.
    """

    name: str | None


class Supplier(OrderFields, total=False):
    """A further supplier of stage 0. A supplier has the fields of an order, as a `Stage` does, but no stock."""

    name: str | None


ORDER_FIELDS = tuple(OrderFields.__annotations__)


class Row(NamedTuple):
    """A stage or a supplier, as the caller gave it."""

    name: str | None
    fields: list[tuple[Any, Any]]
    """Each field's name and values, not yet checked."""


def stages_of(given: tuple[Any, ...]) -> list[Row]:
    """Reads a plan's stages, which come one by one or in one list."""
    is_list = len(given) == 1 and is_container(given[0]) and not hasattr(given[0], "items")
    stages = opened(given[0], "the stages") if is_list else list(given)
    for stage in stages:
        if not hasattr(stage, "items"):
            sort = "a table's row" if isinstance(stage, Entries) else type(stage).__name__
            raise TypeError(f"a plan's stage is a Stage, not {sort}; name each field, as in Plan(demand=[40, 60])")
    return [row_of(stage) for stage in stages]


def suppliers_of(given: Any) -> list[Row]:
    if given is None:
        return []
    is_list = is_container(given) and not hasattr(given, "items")
    suppliers = opened(given, "the suppliers") if is_list else []
    if not is_list or not all(hasattr(supplier, "items") for supplier in suppliers):
        raise TypeError("the suppliers are a list, as in suppliers=[Supplier(name='Express', unit_cost=5)]")
    return [row_of(supplier) for supplier in suppliers]


def row_of(given: Any) -> Row:
    """Reads a stage or a supplier from a mapping, a table with a column for each field, or one row of a table."""
    if getattr(given, "ndim", None) == 1:
        cells = opened(given, "a table's row")
        pairs = list(zip(cells.labels or (), cells, strict=True))
    else:
        pairs = list(given.items())
    name = name_of(dict(pairs).get("name"))
    return Row(name, [(field, values) for field, values in pairs if field != "name"])


def is_name(value: object) -> bool:
    """Whether a value can be a name. Whole numbers can, because item codes are often numbers."""
    return isinstance(value, str | numbers.Integral)


def name_of(value: object) -> str | None:
    if value is not None and not is_name(value):
        raise TypeError(f"a name is text, not {type(value).__name__}")
    return None if value is None else str(value)
