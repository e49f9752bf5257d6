"""The fields of a plan's stages and suppliers, and how the caller's data becomes their values."""

import datetime
from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from . import _constants as c
from . import _wording
from ._arrays import columns, reals, series
from ._containers import Entries, is_container, labels_of
from ._enums import ErrorCode
from ._errors import Error
from ._labels import Axis, aligned, common_axis, sort_of
from ._numbers import real
from ._outline import Outline
from ._stages import ORDER_FIELDS, Row

FIELDS = {
    "demand": c.GRIDFLOW_FIELD_DEMAND,
    "receipts": c.GRIDFLOW_FIELD_RECEIPTS,
    "opening_stock": c.GRIDFLOW_FIELD_OPENING_STOCK,
    "lead_time": c.GRIDFLOW_FIELD_LEAD_TIME,
    "safety_stock": c.GRIDFLOW_FIELD_SAFETY_STOCK,
    "maximum_stock": c.GRIDFLOW_FIELD_MAXIMUM_STOCK,
    "capacity": c.GRIDFLOW_FIELD_CAPACITY,
    "minimum_order": c.GRIDFLOW_FIELD_MINIMUM_ORDER,
    "order_multiple": c.GRIDFLOW_FIELD_ORDER_MULTIPLE,
    "setup_cost": c.GRIDFLOW_FIELD_SETUP_COST,
    "unit_cost": c.GRIDFLOW_FIELD_UNIT_COST,
    "holding_cost": c.GRIDFLOW_FIELD_HOLDING_COST,
    "backlog_cost": c.GRIDFLOW_FIELD_BACKLOG_COST,
    "vehicle_size": c.GRIDFLOW_FIELD_VEHICLE_SIZE,
    "vehicle_cost": c.GRIDFLOW_FIELD_VEHICLE_COST,
    "usage": c.GRIDFLOW_FIELD_USAGE,
}
PRICE_LISTS = {"incremental_prices": c.GRIDFLOW_BREAKS_INCREMENTAL, "all_units_prices": c.GRIDFLOW_BREAKS_ALL_UNITS}
# One value of these holds for every period, whatever its label.
ONE_NUMBER = ("opening_stock", "lead_time", "usage")
MOVEMENTS = ("demand", "receipts")

# A row, and the name of one of its fields.
Key: TypeAlias = tuple[int, str]
# Labels that the caller states are held like those of a field that never changes.
INDEX: Key = (0, "index")


class Reading(NamedTuple):
    """Fields as arrays and lists of our own, which later changes to the caller's data do not reach."""

    values: dict[Key, Any]
    """An array of doubles, a list of (start, price), or None for a field that is not set."""
    axes: dict[Key, Axis]
    """The periods' labels, for each field that came with labels."""

    def longest_field(self) -> int:
        return max((len(values) for (_, field), values in self.values.items() if field in FIELDS), default=1)


def of_rows(outline: Outline, rows: list[Row]) -> dict[Key, Any]:
    """The fields that are set in a new plan."""
    given: dict[Key, Any] = {}
    for index, row in enumerate(rows):
        given |= of_row(outline, index, row.fields)
    return {key: values for key, values in given.items() if values is not None}


def of_row(outline: Outline, row: int, fields: Iterable[tuple[Any, Any]]) -> dict[Key, Any]:
    given: dict[Key, Any] = {}
    for field, values in fields:
        if field not in FIELDS and field not in PRICE_LISTS:
            owner, known = ("supplier", ORDER_FIELDS) if _is_supplier(outline, row) else ("stage", FIELDS | PRICE_LISTS)
            raise TypeError(f"a {owner} has no field {field!r}; its fields are {', '.join(known)}")
        if (row, field) in given:
            raise TypeError(f"{_wording.row_name(outline, row)} has the field {field!r} twice")
        if values is None and (row, field) == (0, "usage"):
            # Stage 0 has no usage to restore.
            continue
        check_field(outline, row, field)
        given[row, str(field)] = values
    return given


def check_field(outline: Outline, row: int, field: str) -> None:
    if _is_supplier(outline, row) and field not in ORDER_FIELDS:
        rule = f"a supplier has no stock, so its fields are {', '.join(ORDER_FIELDS)}"
        raise Error(ErrorCode.VALUE, f"{_place(outline, (row, field))}: {rule}")


def _is_supplier(outline: Outline, row: int) -> bool:
    return outline.stages <= row < outline.rows


def owner_name(field: str) -> Callable[[Outline, int], str]:
    """How a message about this field names its row."""
    return _wording.orderer_name if field in ORDER_FIELDS else _wording.row_name


def stated_axis(index: Any, periods: int | None) -> Axis:
    labels = labels_of(index)
    if periods not in (None, len(labels)):
        raise Error(ErrorCode.LENGTH, f"the index has {len(labels)} labels for {periods} periods")
    return Axis.of(labels, "the plan")


def read(outline: Outline, given: dict[Key, Any], periods: int | None, held: dict[Key, Axis]) -> Reading:
    """Reads fields and aligns them, with each other and with those that a plan already holds."""
    reading = Reading(dict.fromkeys(given), {})
    places = {key: _place(outline, key) for key in given}
    by_period: dict[Key, Entries] = {}
    for key, values in given.items():
        if values is None:
            continue
        if key[1] in PRICE_LISTS:
            reading.values[key] = _price_list(values, places[key])
        elif is_container(values):
            by_period[key] = series(values, places[key])
            if not by_period[key]:
                raise Error(ErrorCode.LENGTH, f"{places[key]}: there are no values")
        else:
            reading.values[key] = array("d", [real(values, places[key])])

    if periods is None:
        periods = max(map(len, by_period.values()), default=1)
    axis = _axis(places, by_period, periods, held)
    for key, entries in by_period.items():
        place = places[key]
        if _has_labels_to_match(key, entries):
            if len(entries) == 1 < periods and not _names_a_period(key[1], given[key], entries, axis):
                entries = Entries(entries)
            else:
                own_axis = axis or Axis(tuple(range(periods)), "the periods")
                entries = aligned(entries, place, own_axis)
                reading.axes[key] = own_axis
        reading.values[key] = reals(entries, f"{place}, period")
    return reading


def _place(outline: Outline, key: Key) -> str:
    row, field = key
    owner = owner_name(field)(outline, row) if 0 <= row < outline.rows else f"stage {row}"
    return _wording.with_item(outline, f"{owner}, {field}")


def _has_labels_to_match(key: Key, entries: Entries) -> bool:
    is_one_number = key[1] in ONE_NUMBER and len(entries) == 1
    return entries.labels is not None and not is_one_number


def _price_list(table: Any, place: str) -> list[tuple[float, float]]:
    starts, prices = columns(table, place, "start", "price")
    return list(zip(reals(starts, f"{place}, tier"), reals(prices, f"{place}, tier"), strict=True))


def _axis(places: dict[Key, str], by_period: dict[Key, Entries], periods: int, held: dict[Key, Axis]) -> Axis | None:
    """The periods' labels: those of a field that stays, or else those of the demand, or else the first that come."""
    for key, axis in held.items():
        if key not in places:
            return axis
    labelled = [key for key, entries in by_period.items() if _has_labels_to_match(key, entries)]
    if not labelled:
        return None
    labelled.sort(key=lambda key: key[1] != "demand")
    spanning = [(places[key], by_period[key]) for key in labelled if len(by_period[key]) > 1 or periods == 1]
    return common_axis(spanning, next(iter(held.values()), None))


def _names_a_period(name: str, given: Any, entries: Entries, axis: Axis | None) -> bool:
    """Whether a series of one value may be meant for one period. One cut from a table of items is meant for all."""
    (label,) = entries.labels or ()
    if isinstance(given, Mapping) or isinstance(label, datetime.date):
        return True
    if axis is None:
        return name in MOVEMENTS and label != 0
    return name in MOVEMENTS or sort_of(label) == sort_of(axis.labels[0])
