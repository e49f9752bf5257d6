"""Reads one number as the caller meant it. `place` says where the number stands, for the error that refuses it."""

import math
import operator
import sys
from typing import Any

from .._library.constants import GRIDFLOW_UNLIMITED
from .._library.enums import ErrorCode
from .._library.errors import Error
from . import arrow
from .low_precision import LowPrecision, low_precision_type


def is_temporal(values: Any) -> bool:
    """Whether the values are NumPy's dates or durations, which a conversion could turn into counts of nanoseconds."""
    return getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M")


def _unwrapped(value: Any, place: str) -> Any:
    """Returns the plain number in a NumPy or Arrow scalar, or in an array of no dimensions, or else the value itself.

    A value that is missing, or is no real number, is refused.
    """
    value = arrow.plain(value)
    if hasattr(value, "tolist") and getattr(value, "ndim", None) == 0 and not is_temporal(value):
        float_type = low_precision_type(value)
        value = value.tolist()
        if float_type and value is not None:
            return float_type(value)
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        raise Error(ErrorCode.VALUE, f"{place}: the value is missing")
    is_number = hasattr(value, "__float__") or hasattr(value, "__index__")
    is_array = getattr(value, "ndim", 0) > 0
    is_complex = getattr(getattr(value, "dtype", None), "kind", None) == "c"
    if not is_number or is_array or is_complex or is_temporal(value):
        raise TypeError(f"{place}: a number is needed, not {type(value).__name__}")
    return value


def real(value: Any, place: str) -> float:
    """Reads a number as a double. Unlike `float`, this function refuses text."""
    if not isinstance(value, float | int):
        value = _unwrapped(value, place)
    if isinstance(value, LowPrecision):
        return value.meant()
    try:
        return float(value)
    except OverflowError:
        raise Error(ErrorCode.TOO_LARGE, f"{place}: the value does not fit in a double") from None


def whole(value: Any, place: str) -> int:
    """Reads a whole number, and refuses one that does not fit in 64 bits, which ctypes would silently wrap round."""
    if not isinstance(value, int | float):
        value = _unwrapped(value, place)
    try:
        number = operator.index(value)
    except TypeError:
        if not math.isfinite(value) or value != int(value):
            raise Error(ErrorCode.VALUE, f"{place}: {value} is not a whole number") from None
        number = int(value)
    if abs(number) > GRIDFLOW_UNLIMITED:
        raise Error(ErrorCode.TOO_LARGE, f"{place}: {value} does not fit in 64 bits")
    return number


def limit(value: Any, place: str) -> int:
    """Reads a whole number that may be infinite, such as a capacity. Infinity becomes the library's "unlimited"."""
    if not isinstance(value, int | float):
        value = _unwrapped(value, place)
    return GRIDFLOW_UNLIMITED if value == math.inf else whole(value, place)


def or_default(value: Any, default: object) -> Any:
    """Returns `default` if the value is None, which means "not set", and otherwise the value."""
    return default if value is None else value
