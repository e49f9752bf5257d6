"""Formats numbers, labels and tables as plain text and as HTML."""

import datetime
import html
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

# No number is shown with more decimals than this.
MOST_DECIMALS = 6
# A cost is shown with COST_DECIMALS decimals, or with more where it needs them to have COST_DIGITS significant digits.
COST_DECIMALS = 2
COST_DIGITS = 4


class Column(NamedTuple):
    """One column of numbers in a table."""

    heading: str
    values: Sequence[float]
    holds_costs: bool = False
    """Whether the values are rounded as costs, and not as quantities."""


def number(value: float) -> str:
    """Formats a quantity with up to six decimals, and no trailing zeros."""
    return f"{value:,}" if isinstance(value, int) else _without_trailing_zeros(value, MOST_DECIMALS)


def amount(value: float) -> str:
    """Formats a quantity of which only the rough size matters, such as a machine's hours."""
    return _without_trailing_zeros(value, COST_DECIMALS)


def share(value: float) -> str:
    """Formats a share as a percentage, with one decimal, or two if it is small."""
    return f"{_without_trailing_zeros(100 * value, 2 if value < 0.01 else 1)}%"


def share_above(value: float) -> str:
    """Formats an upper limit on a share as a percentage. It is rounded up, so that what is shown is a limit too."""
    steps = 10_000 if value < 0.01 else 1_000
    return share(math.ceil(round(value * steps, MOST_DECIMALS)) / steps)


def _without_trailing_zeros(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def cost(value: float) -> str:
    """Formats a cost with the decimals that a person reads: 2,631,862.6 for 2,631,862.604359, but 0.004125 in full."""
    decimals = _cost_decimals(value)
    # Adding 0.0 takes the sign from a cost that rounds to -0.
    return _without_trailing_zeros(round(value, decimals) + 0.0, decimals)


def lower_bound(value: float) -> str:
    """Formats a lower bound on a cost. The value is rounded down, so that what is shown is a bound too."""
    decimals = _cost_decimals(value)
    nearest = round(value, decimals)
    is_too_high = nearest > round(value, MOST_DECIMALS)
    return cost(nearest - 10**-decimals if is_too_high else nearest)


def _cost_decimals(value: float) -> int:
    if value == 0 or not math.isfinite(value):
        return COST_DECIMALS
    whole_digits = math.floor(math.log10(abs(value))) + 1
    return min(max(COST_DECIMALS, COST_DIGITS - whole_digits), MOST_DECIMALS)


def label(value: Hashable) -> str:
    """Formats a period's label.

    A date has a time of day only if that is not midnight, and an offset from UTC only if the time would be ambiguous
    without one.
    """
    if isinstance(value, tuple):
        return " ".join(map(label, value))
    if isinstance(value, datetime.datetime) and _may_be_repeated(value):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, datetime.datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00").removesuffix(":00")
    return str(value)


def _may_be_repeated(time: datetime.datetime) -> bool:
    """Whether the clocks may show this time twice, so that only its offset from UTC tells which instant is meant."""
    zone: Any = time.tzinfo
    if zone is None:
        return False
    if isinstance(zone, datetime.timezone):
        # A bare offset does not say when its clocks go back, so any time may be repeated. A label at midnight is taken
        # for a day, which is not repeated.
        return bool(time.utcoffset()) and time.time() != datetime.time()
    clock = datetime.datetime.combine(time.date(), time.time())
    if hasattr(zone, "localize"):
        # The zones of pytz, which pandas 2 uses, ignore `fold`.
        earlier, later = (zone.localize(clock, is_dst=is_dst) for is_dst in (True, False))
    else:
        earlier, later = (clock.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    return bool(earlier.utcoffset() != later.utcoffset())


def counted(count: int, noun: str) -> str:
    """Returns a count with its noun, as in "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def _cells(corner: str, labels: Iterable[str], columns: Sequence[Column]) -> list[list[str]]:
    """Returns the text of a table's cells, column by column. `corner` is the heading of the column of labels."""
    return [[corner, *labels], *map(_figures, columns)]


def _figures(column: Column) -> list[str]:
    """Returns a column's heading and values as text, with a dot for 0 so that the other values stand out."""
    show = cost if column.holds_costs else number
    return [column.heading, *(show(value) if value else "." for value in column.values)]


def table(corner: str, labels: Iterable[str], columns: Sequence[Column]) -> list[str]:
    """Returns the lines of a text table with a row for each label. `corner` is the heading above the labels."""
    if not columns:
        return []
    cells = _cells(corner, labels, columns)
    widths = [max(map(len, column)) for column in cells]
    return ["  ".join(map(str.rjust, line, widths)) for line in zip(*cells, strict=True)]


def html_table(corner: str, labels: Iterable[str], columns: Sequence[Column]) -> str:
    if not columns:
        return ""
    headings, *rows = zip(*_cells(corner, labels, columns), strict=True)
    head = "".join(element("th", heading) for heading in headings)
    body = "".join(f"<tr>{''.join(element('td', cell) for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def html_list(sentences: Iterable[str]) -> str:
    entries = "".join(element("li", sentence) for sentence in sentences)
    return f"<ul>{entries}</ul>" if entries else ""


def html_block(*parts: str) -> str:
    """Joins HTML in a block whose classes keep Jupyter from setting text between dollar signs as a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def element(tag: str, text: str) -> str:
    """Returns an HTML element that holds this text, escaped."""
    return f"<{tag}>{html.escape(text)}</{tag}>"
