"""Turns numbers, lists and NumPy arrays into what C takes, with no silent rounding, wrapping or reshaping."""

import ctypes
import math
import operator
from array import array
from collections.abc import Iterable
from typing import Any, SupportsFloat, TypeAlias, TypeVar

from ._constants import GRIDFLOW_UNLIMITED
from ._enums import ErrorCode
from ._errors import Error

Vector: TypeAlias = Iterable[SupportsFloat]
Matrix: TypeAlias = Iterable[Vector]
Values: TypeAlias = SupportsFloat | Vector
T = TypeVar("T")


def whole(value: Any) -> int:
    """An int64. ctypes alone would wrap a larger number round."""
    try:
        number = operator.index(value)
    except TypeError:
        if not math.isfinite(value) or value != int(value):
            raise Error(ErrorCode.VALUE, f"{value} is not a whole number") from None
        number = int(value)
    if abs(number) > GRIDFLOW_UNLIMITED:
        raise Error(ErrorCode.TOO_LARGE, f"{value} does not fit in 64 bits")
    return number


def limit(value: Any) -> int:
    """A capacity, which may be infinite."""
    return GRIDFLOW_UNLIMITED if value == math.inf else whole(value)


def real(value: SupportsFloat) -> float:
    """A double. Unlike `float`, this refuses text."""
    return ctypes.c_double(value).value  # type: ignore[arg-type]


def plain(values: Any) -> Any:
    """A list for anything that can be iterated, and otherwise the number itself."""
    if hasattr(values, "tolist"):
        return values.tolist()
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str | bytes) else values


def flatten(values: Any, shape: tuple[int, ...], name: str, *, broadcast: bool = False) -> list[Any]:
    """The values of an array of this shape, row by row. With `broadcast`, missing leading axes repeat."""
    values = plain(values)
    if not isinstance(values, list):
        if not broadcast:
            raise Error(ErrorCode.LENGTH, f"the {name} have one number where {shape[0]} are needed")
        return [values] * math.prod(shape)
    if broadcast and len(shape) > 1 and values and not isinstance(values[0], Iterable):
        return flatten(values, shape[1:], name) * shape[0]
    if len(values) != shape[0]:
        raise Error(ErrorCode.LENGTH, f"the {name} have {len(values)} entries where {shape[0]} are needed")
    return values if len(shape) == 1 else [value for part in values for value in flatten(part, shape[1:], name)]


def columns(table: Iterable[Iterable[Any]], *names: str) -> list[list[Any]]:
    """The columns of a table such as a price list."""
    rows = [plain(row) for row in plain(table)]
    if any(not isinstance(row, list) or len(row) != len(names) for row in rows):
        raise Error(ErrorCode.LENGTH, f"each entry must be ({', '.join(names)})")
    return [[row[column] for row in rows] for column in range(len(names))]


def int64s(values: list[Any]) -> "ctypes.Array[ctypes.c_int64]":
    try:
        packed = array("q", values)
    except (TypeError, OverflowError):
        packed = array("q", map(whole, values))
    return (ctypes.c_int64 * len(packed)).from_buffer_copy(packed)


def doubles(values: Iterable[Any]) -> "ctypes.Array[ctypes.c_double]":
    packed = array("d", values)
    return (ctypes.c_double * len(packed)).from_buffer_copy(packed)


def split(values: list[T], width: int) -> list[list[T]]:
    return [values[start : start + width] for start in range(0, len(values), width)]
