"""Reads the lines of a bill of materials, each of which gives a parent's quantity of one component."""

from typing import NamedTuple

from ..._text import counted
from .. import Fault
from ..cells import Cell, shown
from ..periods import Period
from ..rows import SheetRows
from ..scales import ordinal
from ..timeline import Timeline
from ..words import words_in
from .values import value_in

# Under a heading that says "%", scrap is doubted if none is above this, since it may then be a share after all.
HIGHEST_SHARE = 0.5


class Quantity(NamedTuple):
    """What a unit of the parent takes, in the unit of the line."""

    net: float
    scrap: float
    """The further share of `net` that is lost."""


class BomRows:
    """The rows of the bill of materials."""

    def __init__(self, table: SheetRows, timeline: Timeline) -> None:
        self.table = table
        self._timeline = timeline
        sheet = table.sheet
        dated: list[str] = [name for name in ("valid_from", "valid_to") if name in sheet.columns]
        self._dates = {name: timeline.periods_in(sheet, name).of_cell for name in dated}
        heading = sheet.headings.get("scrap")
        self._is_in_percent = "%" in str(heading) or not {"percent", "pct", "prozent"}.isdisjoint(words_in(heading))
        self._note_doubtful_scrap()

    def quantity(self, row: int) -> Quantity:
        """Returns a line's quantity, or raises the `Fault` that says why it has none."""
        place = self.table.sheet.place(row)
        net = value_in(self.table, "quantity", row)
        if not net:
            raise Fault(f"{place}, quantity: it is {'blank' if net is None else 0}")
        scrap = value_in(self.table, "scrap", row) or 0.0
        if self._is_in_percent or self._has_percent_sign(row):
            return Quantity(net, scrap / 100)
        if scrap >= 1:
            remedy = "write 5% as 0.05 or as '5%', or head the column 'scrap %'"
            raise Fault(f"{place}, scrap: {scrap:g} would be {100 * scrap:g}% more; {remedy}")
        return Quantity(net, scrap)

    def validity(self, row: int) -> tuple[bool, str]:
        """Returns whether a line holds in the first period, and a doubt if that changes within the horizon, or ""."""
        horizon = self._timeline.horizon
        first_day = ordinal(horizon.spans.first_day(0) if horizon.spans else horizon.labels[0])
        begins = self._date("valid_from", row)
        ends = self._date("valid_to", row)
        is_valid = (begins is None or ordinal(begins) <= first_day) and (ends is None or ordinal(ends) >= first_day)
        change = ends if is_valid else begins if begins is not None and ordinal(begins) > first_day else None
        if change is None or (self._timeline.position(change) or 0) >= len(horizon.labels) - is_valid:
            return is_valid, ""
        effect = f"ends on {change}, but was used" if is_valid else f"begins on {change}, but was left out"
        return is_valid, f"{self.table.sheet.place(row)}: the line {effect} for the whole horizon; plan again by then"

    def _date(self, name: str, row: int) -> Period | None:
        value = self.table.sheet.columns[name][row] if name in self._dates else None
        if value is None or str(value).lower() == "null":
            return None
        date = self._dates[name][value]
        if isinstance(date, Fault):
            raise Fault(f"{self.table.sheet.place(row)}, {name}: {date}")
        if self._timeline.position(date) is None:
            fault = f"{shown(value)} cannot be compared with the demand's periods; give both as dates"
            raise Fault(f"{self.table.sheet.place(row)}, {name}: {fault}")
        return date

    def _has_percent_sign(self, row: int) -> bool:
        value: Cell = self.table.sheet.columns["scrap"][row] if "scrap" in self.table.figures else None
        return isinstance(value, str) and value.endswith(("%", "\N{FULLWIDTH PERCENT SIGN}"))

    def _note_doubtful_scrap(self) -> None:
        figures = enumerate(self.table.figures["scrap"] if self._is_in_percent else ())
        bare = {row: scrap for row, scrap in figures if isinstance(scrap, float) and not self._has_percent_sign(row)}
        if 0 < max(bare.values(), default=0) < HIGHEST_SHARE:
            sheet = self.table.sheet
            row = max(bare, key=bare.__getitem__)
            sheet.notes.append(
                f"{sheet.place(row)}, scrap: {bare[row]:g} was taken as {bare[row]:g}%, because of the heading "
                f"{shown(sheet.headings['scrap'])}; if the {counted(len(bare), 'value')} there are shares, head the "
                "column 'scrap'"
            )
