"""Turns a table's values into a workbook's cells, each with its type and its format."""

import datetime
import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from .. import _text
from .table import NUMERIC, SPREADSHEET_DIGITS, Holds, Row

# A cell holds this many units of UTF-16.
LONGEST_TEXT = 32_767
# Spreadsheets disagree about dates before this one, or cannot show them.
FIRST_DATE = datetime.date(1900, 3, 1)
# XML cannot hold these characters, so a workbook has them as _x0001_. Text that looks like such a code is escaped too.
NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
HEADING_COLOUR = "DDE5F0"
# This ending of a number's format leaves a space as wide as a W, which keeps the number clear of the next column.
SPACE = "_W"
# A heading on the right has this indent, which keeps it clear of its filter's button.
HEADING_INDENT = 2


class Cells:
    """Makes the cells of one sheet.

    Setting a cell's style takes far longer than setting its value. So one cell of each style is filled again and
    again, and each must be written before the next is asked for, which is how a write-only sheet reads a row.
    """

    def __init__(self, openpyxl: Any, sheet: Any, columns: Mapping[str, Holds]) -> None:
        self._openpyxl = openpyxl
        self._sheet = sheet
        self._columns = columns
        self._text_cell = self._styled("General", "left")
        # The prefix keeps the text from becoming a formula or a number when someone edits its cell.
        self._text_cell.quotePrefix = True
        self._code_cell = self._styled("0", "left")
        self._date_cell = self._styled("yyyy-mm-dd", "left")
        self._whole_cell = self._styled(f"#,##0{SPACE}", "right")
        self._fraction_cell = self._styled(f"#,##0.0#####{SPACE}", "right")
        self._cost_cell = self._styled(f"#,##0.00{SPACE}", "right")
        cell_of: dict[Holds, Callable[[Any], Any]] = {
            Holds.NAME: self._name,
            Holds.SENTENCE: self._sentence,
            Holds.PERIOD: self._period,
            Holds.QUANTITY: self._quantity,
            Holds.COST: self._cost,
        }
        self._makers = [cell_of[holds] for holds in columns.values()]

    def headings(self) -> list[Any]:
        styles = self._openpyxl.styles
        cells = []
        for heading, holds in self._columns.items():
            cell = self._openpyxl.cell.WriteOnlyCell(self._sheet, heading)
            cell.font = styles.Font(name=cell.font.name, size=cell.font.size, bold=True)
            cell.fill = styles.PatternFill("solid", fgColor=HEADING_COLOUR)
            if holds in NUMERIC:
                cell.alignment = styles.Alignment(horizontal="right", indent=HEADING_INDENT)
            cells.append(cell)
        return cells

    def of_row(self, row: Row) -> Iterator[Any]:
        return (None if value is None else make(value) for make, value in zip(self._makers, row, strict=True))

    def _styled(self, number_format: str, side: str) -> Any:
        cell = self._openpyxl.cell.WriteOnlyCell(self._sheet)
        cell.number_format = number_format
        cell.alignment = self._openpyxl.styles.Alignment(horizontal=side, vertical="top", wrap_text=side == "left")
        return cell

    def _name(self, value: object) -> Any:
        """Returns a name as text. A code that was a number stays one, unless a spreadsheet would drop its digits."""
        if isinstance(value, int) and abs(value) < 10**SPREADSHEET_DIGITS:
            return _with_value(self._code_cell, value)
        return _with_text(self._text_cell, str(value))

    def _sentence(self, value: str) -> Any:
        return _with_text(self._text_cell, value) if value else None

    def _period(self, value: datetime.date | int) -> Any:
        if isinstance(value, datetime.date) and value >= FIRST_DATE:
            return _with_value(self._date_cell, value)
        return self._name(value)

    def _quantity(self, value: float) -> Any:
        if not math.isfinite(value):
            return None
        return _with_value(self._whole_cell if value == int(value) else self._fraction_cell, value)

    def _cost(self, value: float) -> Any:
        return _with_value(self._cost_cell, value) if math.isfinite(value) else None


def displayed(number: float, holds: Holds) -> str:
    """Returns the text that a spreadsheet shows for a cost or a quantity."""
    return f"{number:,.2f}" if holds is Holds.COST else _text.number(number)


def _with_value(cell: Any, value: object) -> Any:
    cell.value = value
    return cell


def _with_text(cell: Any, text: str) -> Any:
    cell.value = storable(text)
    # openpyxl has just taken "=1+1" for a formula, and "#N/A" for an error.
    cell.data_type = "s"
    return cell


def storable(text: str) -> str:
    """Returns text as a cell can hold it. Text that is too long is cut, and then ends in an ellipsis."""
    escaped = NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if escaped.isascii() and len(escaped) <= LONGEST_TEXT:
        return escaped
    units = escaped.encode("utf-16-le", errors="replace")
    if len(units) <= 2 * LONGEST_TEXT:
        return units.decode("utf-16-le")
    return units[: 2 * (LONGEST_TEXT - 1)].decode("utf-16-le", errors="ignore") + "\N{HORIZONTAL ELLIPSIS}"
