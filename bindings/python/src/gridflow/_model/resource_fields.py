"""Declares the fields of a network's resources, and reads the caller's data as their values."""

import math
from array import array
from collections.abc import Mapping
from typing import Any, TypedDict

from .._input.arrays import Values, reals, series
from .._input.containers import Entries
from .._input.labels import Axis, aligned, common_axis
from .._library.constants import GRIDFLOW_FIELD_OVERTIME_COST
from .fields import FIELDS


class ResourceFields(TypedDict, total=False):
    """The fields of a resource. Each applies to the resource's load in a period, as it does to an order of a plan."""

    capacity: Values
    overtime_cost: Values
    setup_cost: Values
    minimum_order: Values
    vehicle_size: Values
    vehicle_cost: Values


# The library's code for each field of a resource.
RESOURCE_FIELDS = {name: FIELDS.get(name, GRIDFLOW_FIELD_OVERTIME_COST) for name in ResourceFields.__annotations__}
# These fields of a resource are infinite by default, and the others are 0.
UNLIMITED_BY_DEFAULT = ("capacity", "overtime_cost", "vehicle_size")


def read_resource_fields(
    name: str, fields: Mapping[str, Any], periods: int, axis: Axis | None
) -> tuple[dict[str, "array[float]"], Axis | None]:
    """Returns the values of a resource's fields, and their axis: the given one, or else that of the first series."""
    given: dict[str, tuple[str, Entries]] = {}
    for field, values in fields.items():
        if field not in RESOURCE_FIELDS:
            raise TypeError(f"a resource has no field {field!r}; its fields are {', '.join(RESOURCE_FIELDS)}")
        default = math.inf if field in UNLIMITED_BY_DEFAULT else 0
        place = f"{name}, {field}"
        given[field] = place, series(default if values is None else values, place)
    axis = axis or common_axis([named for named in given.values() if len(named[1]) == periods])
    return {field: reals(aligned(own, place, axis), f"{place}, period") for field, (place, own) in given.items()}, axis
