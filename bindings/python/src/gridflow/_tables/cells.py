"""Converts the cells of every kind of table to a few plain types."""

import datetime
import itertools
import numbers
import re
import sys
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

from .._calendar.dates import held_date, is_pandas_period
from .._input import arrow
from .._input.arrays import columns
from .._input.containers import is_container, opened
from .._input.low_precision import unwidened
from .._input.numbers import real
from .._library.errors import Error

# A cell is text, a number or a date, or None if it is blank.
Cell: TypeAlias = str | int | float | datetime.date | None
T = TypeVar("T")
Value = TypeVar("Value", bound=Hashable)

# The step of a horizon, by the letter of a pandas period's frequency.
PANDAS_STEPS = {"W": "week", "Q": "quarter"}
# This translation removes byte-order marks and spaces of no width.
INVISIBLE = str.maketrans("", "", "\ufeff\u200b")
# East Asian keyboards type these wide forms of ASCII's characters, and these narrow forms of their own.
OTHER_WIDTHS = re.compile("[\u3000\uff00-\uffef]+")
# This text stands for a workbook's formula whose value was not stored.
UNCALCULATED = "#UNCALCULATED!"
# A spreadsheet writes these texts for a formula that failed, in any language, and for a number too wide to show.
ERROR_VALUE = re.compile(r"#[^\W\d][\w/]*[!?]|#[¡¿][\w/]+[!?]|#(N/[ABD]|NV|N/?D|Н/Д|GETTING_DATA)|#{3,}|Err:\d{3}")  # noqa: RUF001
# Values of these types convert to equal cells whenever they are equal themselves.
SIMPLE_TYPES = frozenset([str, int, float, datetime.date, type(None)])


class PeriodStart(datetime.date):
    """The first day of a pandas period. Unlike a plain date, it cannot be mistaken for a period's last day."""

    step: str | None = None
    """The length of the period if that is "week" or "quarter", and otherwise None."""


class FormattedNumber(str):
    """A whole number as a workbook's number format shows it, such as "00123" for 123."""

    number: int


class UnclearPriceList(str):
    """The content of a cell whose records make no price list. The text says why they do not."""


def cell(value: Any) -> Cell:
    """Converts any value to a `Cell`. Text is trimmed, a missing value becomes None, and a price list becomes text."""
    if isinstance(value, str):
        text = value if value.isascii() else unicodedata.normalize("NFC", value).translate(INVISIBLE)
        return text.strip() or None
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return None
    if isinstance(value, float):
        return _number(real(value, "a cell"))
    if type(value) is int:
        return value
    if arrow.is_scalar(value):
        return cell(arrow.plain(value))
    if is_container(value):
        return _price_list(value)
    if is_pandas_period(value):
        return _period(value)
    if date := held_date(value):
        return date
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", None) in ("b", "m"):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal) or _is_array_of_one_number(value):
        return _number(real(value, "a cell"))
    return None if str(value) == "NaT" else str(value)


def _number(value: float) -> int | float | None:
    """Turns NaN into None and a whole float into an integer, since one blank makes floats of a column of integers."""
    if value != value:
        return None
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _period(period: Any) -> Cell:
    date = held_date(period)
    if date is None or period.freqstr in ("M", "Q-DEC"):
        # As text, a pandas period still shows that it is a month or a quarter.
        return str(period).replace("-", "M")
    start = PeriodStart(date.year, date.month, date.day)
    start.step = PANDAS_STEPS.get(period.freqstr.split("-")[0])
    return start


def _is_array_of_one_number(value: Any) -> bool:
    return getattr(value, "ndim", None) == 0 and hasattr(value, "tolist") and isinstance(value.tolist(), float)


def _price_list(prices: Any) -> Cell:
    """Writes a price list that came as a container as text, which is then read like a typed one."""
    try:
        tiers = _tiers(prices)
    except (Error, TypeError) as error:
        return UnclearPriceList(error)
    return "; ".join(map(_tier, tiers)) or None


def _tiers(prices: Any) -> Iterable[Any]:
    """Returns the (start, price) of each tier. Where the starts and the prices have names, they are found by name."""
    name = "the price list"
    is_mapping = isinstance(prices, Mapping)
    if is_mapping and not any(map(is_container, prices.values())) and "start" not in prices:
        # Parquet gives each dict of a column the keys of all the others, as text, with None for those that it lacked.
        return [(start, price) for start, price in prices.items() if price is not None or not isinstance(start, str)]
    rows = prices if is_mapping else opened(prices, name)
    if is_mapping or any(isinstance(row, Mapping) or getattr(row, "labels", None) for row in rows):
        return zip(*columns(rows, name, "start", "price"), strict=True)
    return [opened(row, name) if is_container(row) else row for row in rows]


def _tier(tier: Any) -> str:
    """Writes one tier of a price list as "start: price"."""
    parts = [cell(unwidened(part)) for part in tier] if isinstance(tier, list | tuple) else [str(tier)]
    # A float is written with an exponent, so that its dot cannot be taken for a thousands separator.
    return ": ".join(f"{part:.17e}" if isinstance(part, float) else str(part) for part in parts)


class Memo(dict[Value, T]):
    """Maps each value to `read(value)`, which is worked out when that value is first looked up."""

    def __init__(self, read: Callable[[Value], T]) -> None:
        self._read = read

    def __missing__(self, value: Value) -> T:
        result = self[value] = self._read(value)
        return result


def each(read: Callable[[Value], T], values: Iterable[Value], known: Mapping[Any, T] | None = None) -> list[T]:
    """Returns `read(value)` for each value that is not `known` already. Each distinct value is read only once."""
    memo = Memo(read)
    memo.update(known or {})
    return list(map(memo.__getitem__, values))


def rows_where(is_wanted: Callable[[Value], object], values: Sequence[Value]) -> list[int]:
    """Returns the positions of the wanted values in a column. Each distinct value is tested once."""
    wanted = set(filter(is_wanted, set(values)))
    return list(itertools.compress(itertools.count(), map(wanted.__contains__, values))) if wanted else []


def column_of(values: Iterable[Any]) -> list[Cell]:
    values = list(values)
    if SIMPLE_TYPES.issuperset(map(type, values)):
        return each(cell, values)
    return [cell(value) for value in values]


def in_normal_width(text: str) -> str:
    """Replaces full-width letters, digits and signs with the ordinary ones."""
    return text if text.isascii() else OTHER_WIDTHS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)


def is_error_value(value: object) -> bool:
    return isinstance(value, str) and value[0] in "#E" and ERROR_VALUE.fullmatch(value) is not None


def unreadable(value: object, complaint: str) -> str:
    """Returns the words for a cell that cannot be read, such as "'x' is not a number", with a spreadsheet's remedy."""
    if value == UNCALCULATED:
        return "the formula has no stored value; open the workbook in a spreadsheet, recalculate it and save it"
    remedy = ", but a spreadsheet's error; correct the formula, or type the value" if is_error_value(value) else ""
    return f"{shown(value)} {complaint}{remedy}"


def shown(value: object) -> str:
    """Returns a cell as a message shows it, with quotes round text."""
    return repr(value) if isinstance(value, str) else str(value)
