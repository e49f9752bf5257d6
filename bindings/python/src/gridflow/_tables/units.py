"""Converts lead times from the unit that their heading names, and notes the units that other headings name."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from .._calendar.dates import WEEK
from .._text import counted, number
from .cells import each, rows_where, shown
from .figures import NumericCell
from .rows import SheetRows
from .words import CALENDAR, DAYS_IN_UNIT, WORKING, unit_in, words_in

# Without a calendar, a week is taken to have this many working days.
USUAL_WORKING_DAYS = 5
# A lead time within this many periods of a whole number is that number.
TOLERANCE = 1e-9
# These fields are stated for one period, so a heading that names another span of time gives them in the wrong unit.
RATES = ("holding_cost", "backlog_cost", "safety_cost", "capacity")
# These fields are quantities of the item, so a heading that names any span of time gives them in the wrong unit.
QUANTITIES = ("safety_stock", "maximum_stock", "opening_stock", "minimum_order")


class Clock(NamedTuple):
    """What the plans' lead times count in: periods, or with a calendar, working days."""

    period_days: float | None
    """The length of a period in days, or None if that is not known."""
    working_days: int | None
    """The number of working days in the calendar's week, or None if there is no calendar."""


def convert_lead_times(table: SheetRows, clock: Clock) -> dict[int, str]:
    """Converts a table's lead times in place, and returns a remark for each row whose lead time was rounded up."""
    heading = table.sheet.headings.get("lead_time")
    unit = unit_in(heading)
    factor = _factor(table, unit, clock) if unit else None
    if factor is None:
        return {}

    def exact(figure: NumericCell) -> float | None:
        return figure * factor if isinstance(figure, float) and 0 <= figure * factor < math.inf else None

    def converted(figure: NumericCell) -> NumericCell:
        return figure if (value := exact(figure)) is None else float(math.ceil(value - TOLERANCE))

    def remark(row: int) -> str:
        value = exact(given[row]) or 0
        counted_in = "working day" if clock.working_days else "period"
        return (
            f"{table.sheet.place(row)}, lead_time: {table.sheet.columns['lead_time'][row]} in {shown(heading)} is "
            f"{number(round(value, 2))} {counted_in}s, and was rounded up to {counted(math.ceil(value), counted_in)}; "
            f"give a whole number of {counted_in}s if orders come sooner"
        )

    given = table.figures["lead_time"]
    table.figures["lead_time"] = each(converted, given)
    rounded = rows_where(lambda figure: abs(math.remainder(exact(figure) or 0, 1)) > TOLERANCE, given)
    return {row: remark(row) for row in rounded}


def _factor(table: SheetRows, unit: str, clock: Clock) -> float | None:
    """Returns what one of the heading's units is in the plans' unit, or None to leave the lead times as they are."""
    heading = table.sheet.headings["lead_time"]
    column = f"{table.sheet.name}, column {shown(heading)}"
    words = words_in(heading)
    are_working_days = unit == "day" and not WORKING.isdisjoint(words)
    if clock.working_days:
        are_plain_days = unit == "day" and CALENDAR.isdisjoint(words)
        return None if are_plain_days else DAYS_IN_UNIT[unit] * clock.working_days / WEEK
    if clock.period_days is None:
        table.sheet.notes.append(
            f"{column}: the lead times were taken as periods, since the length of a period is not known; head the "
            "demand's periods 'day', 'week' or 'month', or give them as dates"
        )
        return None
    if not are_working_days:
        return DAYS_IN_UNIT[unit] / clock.period_days
    table.sheet.notes.append(
        f"{column}: a week was taken to have {USUAL_WORKING_DAYS} working days; pass calendar= to state them, with "
        "capacities for one working day"
    )
    return WEEK / USUAL_WORKING_DAYS / clock.period_days


def unit_doubts(table: SheetRows, clock: Clock) -> Iterator[str]:
    """Yields a note on each column whose heading names a unit that its field does not have, such as "% per year"."""
    for name, heading in table.sheet.headings.items():
        unit = unit_in(heading)
        is_by_day = name == "capacity" and clock.working_days
        is_other_span = unit is not None and DAYS_IN_UNIT[unit] != (1 if is_by_day else clock.period_days)
        is_share = "%" in str(heading) or "percent" in words_in(heading)
        if name in RATES and (is_other_span or is_share):
            meaning = "a quantity" if name == "capacity" else "money for one unit"
            meaning += " in one working day" if is_by_day else " in one period"
        elif name in QUANTITIES and (unit is not None or is_share):
            meaning = "a quantity of the item"
        else:
            continue
        column = f"{table.sheet.name}, column {shown(heading)}"
        remedy = f"convert the values, and head the column {name!r}"
        yield f"{column}: each value was taken as {meaning}, whatever the heading says; {remedy}"
