"""Leaves out demand that only sums up other periods: a quarter beside its months, a year, or a "Total"."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from .._calendar.dates import Written, month_count, plus_days
from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import counted
from .cells import Cell, each, rows_where, shown
from .figures import NumericCell
from .kinds import AMOUNTS
from .labels import IN_A_YEAR, Numbered, reading_of
from .periods import Hints
from .sheet import Sheet
from .words import is_total_of_periods

# These are the lengths of periods, from the shortest. A total covers all the others.
LENGTHS = ("day", "week", "month", "quarter", "total")
# A number in this range, among periods that are dates or small numbers, is the label of a year's total.
YEARS = range(1900, 2200)
# These are the months in a period of each length.
MONTHS = {"day": 12 / 365, "week": 84 / 365, "month": 1, "quarter": 3}
# A subtotal may differ from the sum of its parts by this share, and by half a unit for each, since both may be rounded.
TOLERANCE = 1e-6
THURSDAY = 3


class _Span(NamedTuple):
    """A period's place in LENGTHS, and the months that it covers. A week is in the month of its Thursday."""

    length: int
    months: range | None
    """The `month_count` of each month, or None for a total. A period with no year is in the year 0."""
    has_year: bool = True

    def contains(self, other: "_Span") -> bool:
        if other.length >= self.length or other.months is None:
            return False
        month = other.months[0] % IN_A_YEAR["month"] if other.has_year and not self.has_year else other.months[0]
        return self.months is None or month in self.months


def leave_out_subtotals(
    sheet: Sheet, figures: dict[str, list[NumericCell]], item_rows: Iterable[list[int]], hints: Hints
) -> None:
    """Blanks the periods and figures of the rows that are subtotals, and notes those and any other longer period."""
    cells = sheet.columns["period"]
    spans = _spans([value for value in dict.fromkeys(cells) if value is not None], hints)
    shortest = min((span.length for span in spans.values()), default=0)
    # Dates and weeks are two ways to write a period, and neither sums up the other.
    longer = {value for value, span in spans.items() if span.length > max(shortest, LENGTHS.index("week"))}
    if not longer:
        return

    parts = {value: {part for part, span in spans.items() if spans[value].contains(span)} for value in longer}
    quantities = _quantities(figures)
    own: set[int] = set()
    unequal: list[int] = []
    for rows in item_rows:
        sums: dict[Cell, float] = defaultdict(float)
        for row in rows:
            sums[cells[row]] += quantities[row]
        for value in longer & sums.keys():
            amounts = _amounts(sums, parts[value], spans)
            is_sum = math.isclose(sum(amounts), sums[value], rel_tol=TOLERANCE, abs_tol=len(amounts) / 2)
            if is_sum or not sums[value] or (amounts and spans[value].months is None):
                continue
            # Among dated lines, a month that is not their sum is demand of its own, such as a forecast.
            is_own = not amounts or (shortest == 0 and not sheet.period_headings)
            (own.update if is_own else unequal.extend)(row for row in rows if cells[row] == value)

    # A blank cell of a longer period extends the horizon, unless it lies over shorter periods or has no year.
    covering = {value for value in longer if parts[value] or not spans[value].has_year}
    settings = [column for name, column in figures.items() if name not in AMOUNTS]
    # A row that only sets a field, such as a month's capacity, is no subtotal.
    subtotals = [
        row
        for row in rows_where(covering.__contains__, cells)
        if row not in own and (quantities[row] or all(column[row] is None for column in settings))
    ]
    _check_dated(sheet, [row for row in own if not spans[cells[row]].has_year])
    sheet.notes.extend(_notes(sheet, [row for row in subtotals if quantities[row]], unequal, own, spans))
    for row in subtotals:
        cells[row] = None
        for column in figures.values():
            column[row] = None


def _quantities(figures: dict[str, list[NumericCell]]) -> list[float]:
    """Returns the sum of each row's amounts. An unreadable cell counts as infinite, and so never as a blank."""

    def quantity(figure: NumericCell) -> float:
        return figure if isinstance(figure, float) else 0 if figure is None else math.inf

    columns = [each(quantity, column) for name, column in figures.items() if name in AMOUNTS]
    return list(map(sum, zip(*columns, strict=True)))


def _amounts(sums: dict[Cell, float], parts: set[Cell], spans: dict[Cell, _Span]) -> list[float]:
    """Returns an item's demand in the shortest of the `parts` of a period in which it has any."""
    filled = [part for part in parts if sums.get(part)]
    shortest = min((spans[part].length for part in filled), default=0)
    return [sums[part] for part in filled if spans[part].length == shortest]


def _spans(labels: list[Cell], hints: Hints) -> dict[Cell, _Span]:
    readings = {value: reading_of(value, hints.pair_unit) for value in labels}
    numbered = {value: reading for value, reading in readings.items() if isinstance(reading, Numbered)}
    years = {value for value, (number, unit) in numbered.items() if number in YEARS and unit is None}
    others = [number for value, (number, _) in numbered.items() if value not in years]
    if len(years) == len(readings) or max(others, default=0) > IN_A_YEAR["week"] + 1:
        years = set()
    units = {reading.unit for reading in numbered.values()}
    # A bare number beside named months is a week, and beside named quarters it is a month.
    bare_unit = "week" if units & {"week", "month"} else "month" if "quarter" in units else "day"
    bare_unit = str(hints.unit) if hints.unit in MONTHS else bare_unit

    spans = {}
    for value, reading in readings.items():
        if value in years or (reading is None and is_total_of_periods(value)):
            spans[value] = _Span(LENGTHS.index("total"), None)
        elif isinstance(reading, Numbered):
            spans[value] = _numbered_span(reading.number, reading.unit or bare_unit)
        elif reading:
            spans[value] = _dated_span(reading)
    return spans


def _numbered_span(number: int, unit: str) -> _Span:
    width = math.ceil(MONTHS[unit])
    middle = math.floor((number - 0.5) * MONTHS[unit])
    first = middle - middle % width
    return _Span(LENGTHS.index(unit), range(first, first + width), has_year=False)


def _dated_span(written: Written) -> _Span:
    date = written.day_first or written.month_first or datetime.date.min
    first = month_count(plus_days(date, THURSDAY) if written.step == "week" else date)
    unit = written.step or "day"
    return _Span(LENGTHS.index(unit), range(first, first + math.ceil(MONTHS[unit])))


def _check_dated(sheet: Sheet, rows: list[int]) -> None:
    """Refuses the rows of longer periods with demand of their own and no year, which would pass for shorter ones."""
    if rows:
        fault = f"{shown(sheet.columns['period'][min(rows)])} is longer than other periods, but is not their sum"
        remedy = "delete it if it is a subtotal, and otherwise give each period its year, as in Jan 2031 or Q2 2031"
        raise Error(ErrorCode.VALUE, f"{sheet.place(min(rows))}: {fault}; {remedy}")


def _notes(
    sheet: Sheet, subtotals: list[int], unequal: list[int], own: set[int], spans: dict[Cell, _Span]
) -> Iterable[str]:
    cells = sheet.columns["period"]

    def such_as(row: int) -> str:
        return sheet.place(row) + ("" if sheet.period_headings else f", period {shown(cells[row])}")

    if subtotals:
        count = counted(len(subtotals), "subtotal")
        yield f"left out {count} of other periods, such as {such_as(subtotals[0])}; delete them to be rid of this note"
    if unequal:
        fault = f"{such_as(min(unequal))} was left out as a subtotal, but is not the sum of the periods within it"
        yield f"{fault}; if it holds further demand, move that to those periods"
    if dated := [row for row in own if spans[cells[row]].months]:
        fault = f"{such_as(min(dated))} is longer than other periods, and all its demand is due on its first day"
        yield f"{fault}; spread that demand over shorter periods, or delete it if it is a subtotal"
