"""Puts a plan's names and labels into the library's messages, which know stages and periods only by number."""

import re
from collections.abc import Callable

from .._input.labels import sort_of
from .snapshot import Outline

PLACES = re.compile(
    r"\b(?:stage|supplier in row) (?P<row>\d+)|\bperiod (?P<period>\d+)|\bperiods (?P<first>\d+) to (?P<last>\d+)"
)


def row_name(outline: Outline, row: int) -> str:
    """A stage or a further supplier. A named item stands for its only stage."""
    name = outline.row_names[row]
    if row >= outline.stages:
        return f"supplier {name}" if name else f"supplier in row {row}"
    return name or (outline.stages == 1 and outline.item) or f"stage {row}"


def orderer_name(outline: Outline, row: int) -> str:
    """The same where orders are meant, so that stage 0 stands for its own supplier."""
    return f"supplier {outline.supplier_name}" if row == 0 and outline.supplier_name else row_name(outline, row)


def with_item(outline: Outline, text: str) -> str:
    if not outline.item or text == outline.item or text.startswith((f"{outline.item},", f"{outline.item}:")):
        return text
    return f"{outline.item}, {text}"


def sentence(outline: Outline, message: str) -> str:
    """An explanation or an exception."""
    return message and _reworded(outline, message, row_name, Outline.period_text)


def refusal(outline: Outline, message: str, name_row: Callable[[Outline, int], str] = row_name) -> str:
    """An error's message, which also keeps the position of a period in the caller's data."""
    return _reworded(outline, message, name_row, _position_and_label)


def _position_and_label(outline: Outline, period: int) -> str:
    text = outline.period_text(period)
    # Of two numbers, a reader could not tell which is the label.
    return text if sort_of(outline.period_labels()[period]) == "number" else f"{period} ({text})"


def _reworded(
    outline: Outline,
    message: str,
    name_row: Callable[[Outline, int], str],
    name_period: Callable[[Outline, int], str],
) -> str:
    def place(found: re.Match[str]) -> str:
        if found["row"]:
            row = int(found["row"])
            return name_row(outline, row) if row < outline.rows else found[0]
        if outline.labels is None or outline.labels == tuple(range(outline.periods)):
            return found[0]

        last = int(found["period"] or found["last"])
        if last >= outline.periods:
            return f"a period after {outline.period_text(outline.periods - 1)}"
        if found["period"]:
            return f"period {name_period(outline, last)}"
        return f"periods {name_period(outline, int(found['first']))} to {name_period(outline, last)}"

    # One pass, so that a name such as "stage 2" is never read as a place.
    return with_item(outline, PLACES.sub(place, message))
