"""Tells in which year a numbered week, month or quarter lies: by a column of years, or by the order of the table."""

import itertools
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, each, shown
from .labels import IN_A_YEAR, LONG_YEAR, Numbered, reading_of
from .periods import Hints
from .sheet import Sheet

# A year may have this many periods whose unit is not known. Some accounts have 13 periods of four weeks.
LIKELY_CYCLES = (12, 13, 52, 53)
# Rows count as being in the order of time if at least this share of the steps between their periods go forward.
LEAST_FORWARD_SHARE = 0.75
ADD_YEARS = "give each period its year, as in 2031-W01 or Jan 2031, or in a column 'year'"


class Wrap(NamedTuple):
    """Periods whose numbers begin again after `cycle`, and were numbered on from `first` to `last` instead."""

    cycle: int
    first: int
    last: int

    def numbered_on(self, number: int) -> int:
        """Returns the period that the caller means by a number: the one of this year or the next that is nearer."""
        return min(number, number + self.cycle, key=lambda period: max(self.first - period, period - self.last, 0))


def join_years(sheet: Sheet, hints: Hints) -> None:
    """Puts the table's column of years, if it has one, into its numbered periods."""
    if "year" not in sheet.columns:
        return
    numbers = list(_numbers(sheet.period_headings).values())
    cycle = _cycle(numbers, _unit(sheet.period_headings, hints))
    if cycle and numbers != sorted(numbers) and all(_is_forward(step, cycle) for step in itertools.pairwise(numbers)):
        fault = f"{sheet.name} has a column of years, but its columns of periods run on into another year"
        raise Error(ErrorCode.VALUE, f"{fault}; put the year into each heading instead, as in Jan 2031")

    def joined(cells: tuple[Cell, Cell]) -> Cell:
        period, year = cells
        reading = None if period is None else reading_of(period, hints.pair_unit)
        if not isinstance(reading, Numbered):
            return period
        unit = next((unit for unit in (reading.unit, hints.unit, hints.step) if unit in IN_A_YEAR), None)
        if unit is None:
            fault = f"{sheet.name} has a column of years, but does not say what its period {shown(period)} counts"
            raise Error(ErrorCode.VALUE, f"{fault}; pass step='week', step='month' or step='quarter'")
        is_year = re.fullmatch(LONG_YEAR, str(year))
        return f"{unit} {reading.number}, {year}" if is_year else f"{period} of the year {year or '(blank)'}"

    sheet.columns["period"] = each(joined, zip(sheet.columns["period"], sheet.columns["year"], strict=True))


def number_on(sheet: Sheet, item_rows: Iterable[list[int]], hints: Hints, start: Cell, end: Cell) -> Wrap | None:
    """Renumbers periods that begin again, as in W51, W52, W01, so that they go on rising, and notes any doubt."""
    cells = sheet.columns["period"]
    numbers = _numbers(dict.fromkeys(cells))
    unit = _unit(numbers, hints)
    cycle = _cycle(list(numbers.values()), unit)
    if sheet.period_headings:
        added = _added_by_column(sheet, numbers, cycle)
    elif cycle:
        limits = _numbers([start, end])
        runs_on = start in limits and end in limits and limits[end] < limits[start]
        first = limits[start] if runs_on else _first_by_rows(sheet, item_rows, numbers, cycle, unit)
        added = each(lambda value: cycle if numbers.get(value, first) < first else 0, cells) if first else []
    else:
        return None
    if not cycle or not any(added):
        return None

    row = min((row for row, more in enumerate(added) if more), key=lambda row: numbers[cells[row]] + added[row])
    sheet.notes.append(
        f"{sheet.place(row)}: {shown(cells[row])} was taken to be in the next year, so it is period "
        f"{numbers[cells[row]] + added[row]} in the results, and so on; to get dates, {ADD_YEARS}"
    )
    cells[:] = [numbers[value] + more if more else value for value, more in zip(cells, added, strict=True)]
    renumbered = _numbers(set(cells)).values()
    return Wrap(cycle, min(renumbered), max(renumbered))


def _numbers(cells: Iterable[Cell]) -> dict[Cell, int]:
    readings = ((value, reading_of(value)) for value in cells if value is not None)
    return {value: reading.number for value, reading in readings if isinstance(reading, Numbered)}


def _unit(cells: Iterable[Cell], hints: Hints) -> str | None:
    units = (reading.unit for reading in map(reading_of, cells) if isinstance(reading, Numbered))
    return next(filter(None, units), hints.unit)


def _cycle(numbers: list[int], unit: str | None) -> int | None:
    """Returns the number after which these periods may begin again, or None if they cannot be a year's."""
    if not numbers or min(numbers) < 1:
        return None
    highest = max(numbers)
    if unit not in IN_A_YEAR:
        return highest if highest in LIKELY_CYCLES else None
    cycle = IN_A_YEAR[str(unit)]
    return max(cycle, highest) if highest <= cycle + (unit == "week") else None


def _is_forward(step: tuple[int, int], cycle: int) -> bool:
    """Whether the second period follows the first within half a year."""
    return (step[1] - step[0]) % cycle <= cycle / 2


def _longest_gap(numbers: Iterable[int]) -> int:
    return max((later - earlier for earlier, later in itertools.pairwise(sorted(set(numbers)))), default=0)


def _lie_around_new_year(numbers: Collection[int], cycle: int) -> bool:
    """Whether the periods lie closer together if the low numbers are in the next year."""
    return _longest_gap(numbers) > min(numbers) + cycle - max(numbers)


def _are_sorted_as_text(steps: Collection[tuple[int, int]], cycle: int | None) -> bool:
    """Whether the periods are of one year, but in an order such as 10, 11, 12, 8, 9, which a pivot table gives."""
    if cycle and _lie_around_new_year({*itertools.chain(*steps)}, cycle):
        return False
    return all(str(earlier) <= str(later) for earlier, later in steps)


def _added_by_column(sheet: Sheet, numbers: dict[Cell, int], cycle: int | None) -> list[int]:
    """Returns what to add to each row's number so that the periods rise in the order of their columns."""
    cells = sheet.columns["period"]
    headings = [heading for heading in sheet.period_headings if heading in numbers]
    ordered = [numbers[heading] for heading in headings]
    steps = list(itertools.pairwise(ordered))
    falls = [step for step in steps if step[1] < step[0]]
    if not falls or _are_sorted_as_text(steps, cycle):
        return []
    are_names_sorted = list(map(str, headings)) == sorted(map(str, headings))
    if not cycle or not all(_is_forward(step, cycle) for step in (steps if are_names_sorted or falls[1:] else falls)):
        if _longest_gap(ordered) > 1 or not (are_names_sorted or falls == steps):
            fault = "the columns of periods are not in the order of their numbers, and were sorted by them"
            sheet.notes.append(f"{sheet.name}: {fault}; if the numbers begin again, {ADD_YEARS}")
        return []

    sums = itertools.accumulate((cycle * (later < earlier) for earlier, later in steps), initial=0)
    by_column = [next(sums) if heading in numbers else 0 for heading in sheet.period_headings]
    height = len(cells) // len(by_column)
    return [by_column[row // height] if value in numbers else 0 for row, value in enumerate(cells)]


def _first_by_rows(
    sheet: Sheet, item_rows: Iterable[list[int]], numbers: dict[Cell, int], cycle: int, unit: str | None
) -> int:
    """Returns the number with which the periods begin if each item's rows run on into the next year, or else 0."""
    cells = sheet.columns["period"]
    steps: set[tuple[int, int]] = set()
    for rows in item_rows:
        steps.update(itertools.pairwise(filter(None, map(numbers.get, map(cells.__getitem__, rows)))))
    present = sorted(set(numbers.values()))
    gap_before = {later: later - earlier for earlier, later in itertools.pairwise(present)}
    falls = [step for step in steps if step[1] < step[0] and _is_forward(step, cycle)]
    if falls and _are_sorted_as_text(steps, cycle):
        return 0
    firsts = [
        first
        for first in (gap_before if falls else ())
        if all((earlier - first) % cycle <= (later - first) % cycle for earlier, later in steps)
    ]
    if firsts and unit in IN_A_YEAR:
        return max(firsts, key=gap_before.__getitem__)

    is_in_order = sum(_is_forward(step, cycle) for step in steps) >= LEAST_FORWARD_SHARE * len(steps)
    has_inner_gap = _lie_around_new_year(present, cycle) and _longest_gap(present) > cycle / 4 + 1
    if (falls and (firsts or is_in_order)) or (has_inner_gap and unit in IN_A_YEAR):
        value = min(numbers, key=numbers.__getitem__)
        sheet.notes.append(
            f"{sheet.place(cells.index(value))}: the periods were taken to be of one year, so all rows of "
            f"{shown(value)} come first; if the numbers begin again, {ADD_YEARS}"
        )
    return 0
