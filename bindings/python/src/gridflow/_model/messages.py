"""Puts a plan's names and labels into the library's messages, which know stages and periods only by number."""

import functools
import re
from collections.abc import Callable

from .._input.labels import sort_of
from .snapshot import PlanSnapshot

# This pattern finds the words with which the library's messages name a row, a period or a run of periods.
PLACES = re.compile(
    r"\b(?:stage|supplier in row) (?P<row>\d+)|\bperiod (?P<period>\d+)|\bperiods (?P<first>\d+) to (?P<last>\d+)"
)


def row_name(snapshot: PlanSnapshot, row: int) -> str:
    """Returns the words for a stage or a further supplier. A named item stands for its only stage."""
    name = snapshot.row_names[row]
    if row >= snapshot.stages:
        return f"supplier {name}" if name else f"supplier in row {row}"
    return name or (snapshot.stages == 1 and snapshot.item) or f"stage {row}"


def orderer_name(snapshot: PlanSnapshot, row: int) -> str:
    """Returns the words for a row in a message about orders, where stage 0 goes by its own supplier's name."""
    return f"supplier {snapshot.supplier_name}" if row == 0 and snapshot.supplier_name else row_name(snapshot, row)


def with_item(snapshot: PlanSnapshot, text: str) -> str:
    """Puts the item's name before a text, unless the item has no name or the text begins with it."""
    if not snapshot.item or text == snapshot.item or text.startswith((f"{snapshot.item},", f"{snapshot.item}:")):
        return text
    return f"{snapshot.item}, {text}"


def sentence(snapshot: PlanSnapshot, message: str) -> str:
    """Puts a plan's names and labels into the library's explanation of an outcome, or its sentence on an exception."""
    return message and _reworded(snapshot, message, row_name, PlanSnapshot.period_text)


def sentences_of(snapshot: PlanSnapshot) -> Callable[[str], str]:
    return functools.partial(sentence, snapshot)


def refusal(snapshot: PlanSnapshot, message: str, name_row: Callable[[PlanSnapshot, int], str] = row_name) -> str:
    """Puts a plan's names and labels into an error message. A period also keeps its position in the caller's data."""
    return _reworded(snapshot, message, name_row, _position_and_label)


def _position_and_label(snapshot: PlanSnapshot, period: int) -> str:
    text = snapshot.period_text(period)
    # A label that is a number stands alone, because a reader could not tell it from the position.
    return text if sort_of(snapshot.period_labels()[period]) == "number" else f"{period} ({text})"


def _reworded(
    snapshot: PlanSnapshot,
    message: str,
    name_row: Callable[[PlanSnapshot, int], str],
    name_period: Callable[[PlanSnapshot, int], str],
) -> str:
    def place(found: re.Match[str]) -> str:
        if found["row"]:
            row = int(found["row"])
            return name_row(snapshot, row) if row < snapshot.rows else found[0]
        if snapshot.labels is None or snapshot.labels == tuple(range(snapshot.periods)):
            return found[0]

        last = int(found["period"] or found["last"])
        if last >= snapshot.periods:
            return f"a period after {snapshot.period_text(snapshot.periods - 1)}"
        if found["period"]:
            return f"period {name_period(snapshot, last)}"
        return f"periods {name_period(snapshot, int(found['first']))} to {name_period(snapshot, last)}"

    # All places are replaced in one pass, so that a name such as "stage 2" is never read as a place.
    return with_item(snapshot, PLACES.sub(place, message))
