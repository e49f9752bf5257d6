"""Brings the cells of every sort of table to a few plain types."""

import datetime
import numbers
import sys
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

from .._dates import held_date
from .._numbers import real

# None is a blank cell.
Cell: TypeAlias = str | int | float | datetime.date | None
T = TypeVar("T")
Value = TypeVar("Value", bound=Hashable)

# A byte-order mark, and a space of no width.
INVISIBLE = str.maketrans("", "", "\ufeff\u200b")


def cell(value: Any) -> Cell:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value).translate(INVISIBLE).strip() or None
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    if getattr(value, "ndim", 0) > 1 and hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | dict):
        # A price list, which is then read like a typed one.
        tiers = value.items() if isinstance(value, dict) else value
        return "; ".join(map(_tier, tiers)) or None
    if getattr(value, "freqstr", None) in ("M", "Q-DEC") and hasattr(value, "start_time"):
        # As text, a pandas period still shows that it is a month or a quarter.
        return str(value)
    if date := held_date(value):
        return date
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", None) in ("b", "m"):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return _number(real(value, "a cell"))
    return None if str(value) == "NaT" else str(value)


def _number(value: float) -> int | float | None:
    """One blank cell makes floats of a whole column of integers."""
    if value != value:
        return None
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _tier(tier: Any) -> str:
    # With an exponent, no dot can be taken for a thousands separator.
    parts = map(cell, tier) if isinstance(tier, list | tuple) else [str(tier)]
    return ": ".join(f"{part:.17e}" if isinstance(part, float) else str(part) for part in parts)


def each(read: Callable[[Value], T], values: Sequence[Value]) -> list[T]:
    """Reads each distinct value once, since a long table has few."""
    known = {value: read(value) for value in set(values)}
    return [known[value] for value in values]


def column_of(values: Iterable[Any]) -> list[Cell]:
    values = list(values)
    if {str, type(None)}.issuperset(map(type, values)):
        return each(cell, values)
    return [cell(value) for value in values]


def shown(value: Cell) -> str:
    return repr(value) if isinstance(value, str) else str(value)
