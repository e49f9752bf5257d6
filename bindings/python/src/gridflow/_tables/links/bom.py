"""Reads the lines of a bill of materials, each of which gives a parent's quantity of one component."""

from collections import Counter
from typing import NamedTuple

from ..._text import counted
from .. import Fault
from ..cells import Cell, shown
from ..codes import Code, as_stock
from ..periods import Period
from ..rows import SheetRows
from ..scales import ordinal
from ..stocks import Stocks
from ..timeline import Timeline
from ..words import words_in
from . import measures
from .values import LEFT_OUT, code_in, value_in

# Under a heading that says "%", scrap is doubted if none is above this, since it may then be a share after all.
HIGHEST_SHARE = 0.5
# A quantity that is this little above a whole number, after its unit was converted, is that number.
NOISE = 1e-12


class Usage(NamedTuple):
    """What each unit that is ordered from one of an item's suppliers takes of another stock."""

    supplier: Cell
    component: Code
    quantity: float
    place: str
    is_fraction: bool = False
    """Whether the quantity, without its scrap, is not a whole number."""


class BomRows:
    """The rows of the bill of materials."""

    def __init__(self, table: SheetRows, timeline: Timeline, stocks: Stocks) -> None:
        self._stocks = stocks
        self._table = table
        self._timeline = timeline
        sheet = table.sheet
        dated: list[str] = [name for name in ("valid_from", "valid_to") if name in sheet.columns]
        self._dates = {name: timeline.periods_in(sheet, name).of_cell for name in dated}
        heading = sheet.headings.get("scrap")
        self._is_in_percent = "%" in str(heading) or not {"percent", "pct", "prozent"}.isdisjoint(words_in(heading))
        self._note_doubtful_scrap()

    def usages(self, code: Code, rows: list[int], doubts: list[str]) -> list[Usage]:
        """Returns the lines in an item's rows that hold now, and adds any `doubts` on them."""
        usages = []
        counts: Counter[tuple[Code, float]] = Counter()
        for row in rows:
            try:
                is_valid, change = self._validity(row)
                doubts += filter(None, [change])
                component = self._component(code, row) if is_valid else None
            except Fault as fault:
                doubts.append(f"{fault}, {LEFT_OUT}")
                continue
            if component is not None and (usage := self._usage(component, row, doubts)):
                usages.append(usage)
                counts[component, usage.quantity] += 1
                if counts[component, usage.quantity] == 2:
                    repeat = f"{shown(as_stock(component).item)} is listed again, and was added"
                    doubts.append(f"{usage.place}: {repeat}; delete a line that is a copy")
        return usages

    def _component(self, code: Code, row: int) -> Code:
        """Returns the stock that a line takes: that at the parent's location, or else the component's only one."""
        value = code_in(self._table, "component", row)
        item = self._stocks.items.find(value)
        place = self._table.sheet.place(row)
        if item is None:
            items_table = self._stocks.table.sheet.name
            raise Fault(f"{place}: the component {self._stocks.items.unknown(value)} is not in {items_table}")
        parent, location = as_stock(code)
        stocks = self._stocks.by_item[item]
        if item == parent:
            raise Fault(f"{place}: the item is its own component")
        if location not in stocks and len(stocks) > 1:
            raise Fault(f"{place}: the component {shown(value)} has several stocks, but none at {shown(location)}")
        return stocks[location] if location in stocks else next(iter(stocks.values()))

    def _usage(self, component: Code, row: int, doubts: list[str]) -> Usage | None:
        """Returns a line in its component's unit, or None if its quantity cannot be read, and adds any `doubts`."""
        sheet = self._table.sheet
        try:
            net, scrap = self._quantity(row)
        except Fault as fault:
            doubts.append(f"{fault}, {LEFT_OUT}, and the orders of '{component}' lack it")
            return None
        unit = sheet.columns["unit"][row] if "unit" in sheet.columns else None
        own_unit = self._stocks.unit_of(component)
        factor = 1.0 if unit is None or own_unit is None else measures.factor(unit, own_unit)
        if factor is None:
            mismatch = f"the quantity is in {shown(unit)}, but the component is kept in {shown(own_unit)}"
            doubts.append(f"{sheet.place(row)}: {mismatch}, and was taken as it is; give both in one unit")
        net *= factor or 1.0
        # Rounding drops the noise of the products, so that 2 with 5% of scrap is 2.1.
        quantity = float(f"{net * (1 + scrap):.14g}")
        return Usage(None, component, quantity, sheet.place(row), is_fraction=net % 1 > NOISE)

    def _quantity(self, row: int) -> tuple[float, float]:
        """Returns a line's quantity, and the further share of it that is lost. Raises a `Fault` if it has none."""
        place = self._table.sheet.place(row)
        net = value_in(self._table, "quantity", row)
        if not net:
            raise Fault(f"{place}, quantity: it is {'blank' if net is None else 0}")
        scrap = value_in(self._table, "scrap", row) or 0.0
        if self._is_in_percent or self._has_percent_sign(row):
            return net, scrap / 100
        if scrap >= 1:
            remedy = "write 5% as 0.05 or as '5%', or head the column 'scrap %'"
            raise Fault(f"{place}, scrap: {scrap:g} would be {100 * scrap:g}% more; {remedy}")
        return net, scrap

    def _validity(self, row: int) -> tuple[bool, str]:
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
        return is_valid, f"{self._table.sheet.place(row)}: the line {effect} for the whole horizon; plan again by then"

    def _date(self, name: str, row: int) -> Period | None:
        value = self._table.sheet.columns[name][row] if name in self._dates else None
        if value is None or str(value).lower() == "null":
            return None
        date = self._dates[name][value]
        if isinstance(date, Fault):
            raise Fault(f"{self._table.sheet.place(row)}, {name}: {date}")
        if self._timeline.position(date) is None:
            fault = f"{shown(value)} cannot be compared with the demand's periods; give both as dates"
            raise Fault(f"{self._table.sheet.place(row)}, {name}: {fault}")
        return date

    def _has_percent_sign(self, row: int) -> bool:
        value: Cell = self._table.sheet.columns["scrap"][row] if "scrap" in self._table.figures else None
        return isinstance(value, str) and value.endswith(("%", "\N{FULLWIDTH PERCENT SIGN}"))

    def _note_doubtful_scrap(self) -> None:
        figures = enumerate(self._table.figures["scrap"] if self._is_in_percent else ())
        bare = {row: scrap for row, scrap in figures if isinstance(scrap, float) and not self._has_percent_sign(row)}
        if 0 < max(bare.values(), default=0) < HIGHEST_SHARE:
            sheet = self._table.sheet
            row = max(bare, key=bare.__getitem__)
            sheet.notes.append(
                f"{sheet.place(row)}, scrap: {bare[row]:g} was taken as {bare[row]:g}%, because of the heading "
                f"{shown(sheet.headings['scrap'])}; if the {counted(len(bare), 'value')} there are shares, head the "
                "column 'scrap'"
            )
