"""Lists the fields of a plan's stages and suppliers, and reads the caller's data as their values."""

import datetime
import sys
from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from .._input.arrays import PLAIN_TYPES, columns, reals, series
from .._input.containers import Entries, is_container, labels_of
from .._input.labels import Axis, aligned, common_axis, sort_of
from .._input.numbers import real
from .._library import constants as c
from .._library.enums import ErrorCode
from .._library.errors import Error
from . import messages
from .snapshot import PlanSnapshot
from .stages import ORDER_FIELDS, Row

# The library's code for each field that holds numbers.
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
    "safety_cost": c.GRIDFLOW_FIELD_SAFETY_COST,
}
# The library's code for each field that holds a price list.
PRICE_LISTS = {"incremental_prices": c.GRIDFLOW_BREAKS_INCREMENTAL, "all_units_prices": c.GRIDFLOW_BREAKS_ALL_UNITS}
# In these fields, a series of one value holds for every period, whatever its label.
ONE_NUMBER = ("opening_stock", "lead_time", "usage")
# These fields are quantities that leave or enter the stock in a period. The others are rules, prices or levels.
MOVEMENTS = ("demand", "receipts")
LARGEST_DOUBLE = sys.float_info.max
# The library refuses a plan of more periods than this.
MOST_PERIODS = 10_000_000

# A key names one field of a plan, by its row and the field's name.
Key: TypeAlias = tuple[int, str]
# The labels that the caller states as `index` are kept under this key, like those of a field that never changes.
INDEX: Key = (0, "index")


class Reading(NamedTuple):
    """Fields that were read into the package's own arrays, which later changes to the caller's data do not reach."""

    values: dict[Key, Any]
    """For each field, an array of doubles, a list of (start, price), or None if the field is not set."""
    axes: dict[Key, Axis]
    """The periods' labels, for each field that came with labels."""
    periods: int
    """The number of periods: as it was given, or else the length of the longest field."""


def fields_of_rows(snapshot: PlanSnapshot, rows: list[Row]) -> dict[Key, Any]:
    """Returns the caller's data for each field that is set in a new plan."""
    given: dict[Key, Any] = {}
    for index, row in enumerate(rows):
        given |= fields_of_row(snapshot, index, row.fields)
    return {key: values for key, values in given.items() if values is not None}


def fields_of_row(snapshot: PlanSnapshot, row: int, fields: Iterable[tuple[Any, Any]]) -> dict[Key, Any]:
    """Returns the caller's data for one row by key, and refuses a field that is unknown, repeated or misplaced."""
    is_supplier = _is_supplier(snapshot, row)
    given: dict[Key, Any] = {}
    for field, values in fields:
        if field not in FIELDS and field not in PRICE_LISTS:
            owner, known = ("supplier", ORDER_FIELDS) if is_supplier else ("stage", FIELDS | PRICE_LISTS)
            raise TypeError(f"a {owner} has no field {field!r}; its fields are {', '.join(known)}")
        if (row, field) in given:
            raise TypeError(f"{messages.row_name(snapshot, row)} has the field {field!r} twice")
        if values is None and (row, field) == (0, "usage"):
            # None restores a field's default, but stage 0 has no usage to restore.
            continue
        if is_supplier:
            check_field(snapshot, row, field)
        given[row, str(field)] = values
    return given


def check_field(snapshot: PlanSnapshot, row: int, field: str) -> None:
    """Refuses a field of stock in a supplier's row."""
    if _is_supplier(snapshot, row) and field not in ORDER_FIELDS:
        rule = f"a supplier has no stock, so its fields are {', '.join(ORDER_FIELDS)}"
        raise Error(ErrorCode.VALUE, f"{_place(snapshot, (row, field))}: {rule}")


def _is_supplier(snapshot: PlanSnapshot, row: int) -> bool:
    return snapshot.stages <= row < snapshot.rows


def owner_name(field: str) -> Callable[[PlanSnapshot, int], str]:
    """Returns the function that names a row in a message about this field."""
    return messages.orderer_name if field in ORDER_FIELDS else messages.row_name


def stated_axis(index: Any, periods: int | None) -> Axis:
    """Returns the axis for a plan's `index` argument, which must have a label for each period."""
    _check_range(index, "the index")
    labels = labels_of(index)
    if periods not in (None, len(labels)):
        raise Error(ErrorCode.LENGTH, f"the index has {len(labels)} labels for {periods} periods")
    return Axis.of(labels, "the plan")


def read_fields(snapshot: PlanSnapshot, given: dict[Key, Any], periods: int | None, held: dict[Key, Axis]) -> Reading:
    """Reads fields, and aligns them with each other and with `held`, the axes of the fields that the plan has."""
    read_values: dict[Key, Any] = dict.fromkeys(given)
    axes: dict[Key, Axis] = {}
    by_period: dict[Key, Entries] = {}
    places: dict[Key, str] = {}
    for key, values in given.items():
        if values is None:
            continue
        if key[1] in FIELDS and type(values) in PLAIN_TYPES and abs(values) <= LARGEST_DOUBLE:
            # A plain number is the commonest value and cannot be refused here, so no words are made for its place.
            read_values[key] = array("d", [values])
            continue

        place = places[key] = _place(snapshot, key)
        if key[1] in PRICE_LISTS:
            read_values[key] = _price_list(values, place)
        elif is_container(values):
            _check_range(values, place)
            by_period[key] = series(values, place)
            if not by_period[key]:
                raise Error(ErrorCode.LENGTH, f"{place}: there are no values")
        else:
            read_values[key] = array("d", [real(values, place)])

    if periods is None:
        periods = max(map(len, by_period.values()), default=1)
    # A labelled field that this call does not replace fixes the order of the periods.
    staying = next((axis for key, axis in held.items() if key not in given), None) if held else None
    axis = staying or _new_axis(places, by_period, periods, held)
    for key, entries in by_period.items():
        place = places[key]
        if _has_labels_to_match(key, entries):
            if len(entries) == 1 < periods and not _names_a_period(key[1], given[key], entries, axis):
                entries = Entries(entries)
            else:
                own_axis = axis or Axis(tuple(range(periods)), "the periods")
                entries = aligned(entries, place, own_axis)
                axes[key] = own_axis
        read_values[key] = reals(entries, f"{place}, period")
    return Reading(read_values, axes, periods)


def _check_range(values: Any, place: str) -> None:
    """Refuses a range of more values than a plan has periods, which takes no memory until its values are read."""
    if isinstance(values, range) and values[MOST_PERIODS:]:
        raise Error(
            ErrorCode.TOO_LARGE, f"{place}: {values} has more values than the limit of {MOST_PERIODS:,} periods"
        )


def _place(snapshot: PlanSnapshot, key: Key) -> str:
    """Returns the words that name a field in an error, such as "Bolt, demand"."""
    row, field = key
    owner = owner_name(field)(snapshot, row) if 0 <= row < snapshot.rows else f"stage {row}"
    return messages.with_item(snapshot, f"{owner}, {field}")


def _has_labels_to_match(key: Key, entries: Entries) -> bool:
    is_one_number = key[1] in ONE_NUMBER and len(entries) == 1
    return entries.labels is not None and not is_one_number


def _price_list(table: Any, place: str) -> list[tuple[float, float]]:
    starts, prices = columns(table, place, "start", "price")
    return list(zip(reals(starts, f"{place}, tier"), reals(prices, f"{place}, tier"), strict=True))


def _new_axis(
    places: dict[Key, str], by_period: dict[Key, Entries], periods: int, held: dict[Key, Axis]
) -> Axis | None:
    """Returns the periods' labels where no labelled field stays: the demand's, or else the first labelled field's."""
    labelled = [key for key, entries in by_period.items() if _has_labels_to_match(key, entries)]
    if not labelled:
        return None
    labelled.sort(key=lambda key: key[1] != "demand")
    spanning = [(places[key], by_period[key]) for key in labelled if len(by_period[key]) > 1 or periods == 1]
    return common_axis(spanning, next(iter(held.values()), None))


def _names_a_period(name: str, given: Any, entries: Entries, axis: Axis | None) -> bool:
    """Whether a series of one value may be meant for one period. One cut from a table of items holds for all."""
    (label,) = entries.labels or ()
    if isinstance(given, Mapping) or isinstance(label, datetime.date):
        return True
    if axis is None:
        return name in MOVEMENTS and label != 0
    return name in MOVEMENTS or sort_of(label) == sort_of(axis.labels[0])
