"""Lays out a sheet: its columns' widths, its rows' heights, its filters and its printed page."""

import math
import unicodedata
from typing import Any

from .table import NUMERIC, Holds, OutputTable, Row
from .workbook_cells import displayed

# Widths count characters. Text that is longer than its column is wrapped.
WIDEST_NAME = 50
WIDEST_SENTENCE = 100
MARGIN_WIDTH = 2
# A filter's button takes this width beside a heading, and so does the space after a number.
BUTTON_WIDTH = 3
# Capitals, of which many codes consist, are this much wider than the digits in which widths are measured.
CAPITAL_WIDTH = 1.2
# Heights are in points. Excel allows no row to be taller than TALLEST_ROW.
LINE_HEIGHT = 15
TALLEST_ROW = 409


class Layout:
    """The sizes that show all of one table's content."""

    def __init__(self, table: OutputTable) -> None:
        self._table = table
        self._widths = []
        # For each column that has text of several lines, this maps such texts to their number of lines.
        self._line_counts: dict[int, dict[str, int]] = {}
        for position, (heading, holds) in enumerate(table.columns.items()):
            values = {row[position] for row in table.rows} - {None}
            self._widths.append(max(len(heading) + BUTTON_WIDTH, _width(values, holds)) + MARGIN_WIDTH)
            texts = (value for value in values if isinstance(value, str))
            if counts := {text: count for text in texts if (count := _line_count(text, holds)) > 1}:
                self._line_counts[position] = counts

    def apply(self, openpyxl: Any, sheet: Any) -> None:
        """Sets all but the rows' heights. A write-only sheet needs these settings before its first row."""
        letters = [openpyxl.utils.get_column_letter(position + 1) for position in range(len(self._widths))]
        for letter, width in zip(letters, self._widths, strict=True):
            sheet.column_dimensions[letter].width = width
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{letters[-1]}{len(self._table.rows) + 1}"
        sheet.print_title_rows = "1:1"
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def height(self, row: Row) -> int | None:
        """Returns the height of a row with wrapped text, which LibreOffice does not work out, or else None."""
        lines = max((counts.get(row[position], 1) for position, counts in self._line_counts.items()), default=1)
        return min(lines * LINE_HEIGHT, TALLEST_ROW) if lines > 1 else None


def _width(values: set[Any], holds: Holds) -> int:
    """Returns the width that a column gets for these values."""
    if holds in NUMERIC:
        numbers = (displayed(value, holds) for value in values if math.isfinite(value))
        return max(map(len, numbers), default=0) + BUTTON_WIDTH
    widest = max((_text_width(str(value), holds) for value in values), default=0)
    return min(widest, _width_limit(holds))


def _width_limit(holds: Holds) -> int:
    return WIDEST_SENTENCE if holds is Holds.SENTENCE else WIDEST_NAME


def _line_count(text: str, holds: Holds) -> int:
    return sum(math.ceil(_text_width(line, holds) / _width_limit(holds)) or 1 for line in text.splitlines())


def _text_width(text: str, holds: Holds) -> int:
    """Returns the width of a text on one line. A character of Chinese, Japanese or Korean counts twice."""
    width = len(text)
    if not text.isascii():
        width += sum(unicodedata.east_asian_width(character) in ("W", "F") for character in text)
    return width if holds is Holds.SENTENCE else round(width * CAPITAL_WIDTH)
