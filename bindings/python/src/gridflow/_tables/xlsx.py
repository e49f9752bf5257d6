"""Opens a sheet of an .xlsx workbook with openpyxl, as a person sees it: with its errors, formats and merged cells."""

import functools
import importlib
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

from .cells import UNCALCULATED, FormattedNumber
from .sources import MOST_TITLE_ROWS, Merge, Source, columns_of
from .workbooks import row_place

# A number format of codes has these parts: a digit, text in quotes, an escaped character, or a hyphen or a space.
FORMAT_PART = re.compile(r'(0)|"([^"]*)"|\\(.)|([- ])')
# A program that cannot calculate stores 0 for each formula, and asks with this setting for them all to be calculated.
ASKS_FOR_CALCULATION = re.compile(rb'fullCalcOnLoad="(1|true)"')
TRUE = ("1", "true")


def _openpyxl() -> Any:
    try:
        return importlib.import_module("openpyxl")
    except ImportError as error:
        raise ImportError("a workbook needs openpyxl: pip install openpyxl") from error


class ExcelWorkbook:
    """An .xlsx or .xlsm workbook. Its sheets are read row by row, so that a large one takes little memory."""

    def __init__(self, data: bytes) -> None:
        book = _openpyxl().load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        self._sheets = {sheet.title: sheet for sheet in book.worksheets}
        self.sheets = list(self._sheets)
        self.read_sheets: set[str] = set()
        self.top_rows = functools.cache(self._top_rows)
        self.hidden_sheets = {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}
        for sheet in book.worksheets:
            # Some programs state a sheet's size wrongly.
            sheet.reset_dimensions()
        archive = zipfile.ZipFile(io.BytesIO(data))
        settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
        self._asks_for_calculation = ASKS_FOR_CALCULATION.search(settings) is not None

    def _top_rows(self, sheet: str) -> list[tuple[Any, ...]]:
        return list(self._sheets[sheet].iter_rows(max_row=MOST_TITLE_ROWS, values_only=True))

    def source(self, sheet: str, name: str) -> Source:
        source = Source(name, [], row_place)
        formulas = _Layout(self._sheets[sheet], source).formulas
        results: dict[tuple[int, int], Any] = {}
        rows = []
        for row, cells in enumerate(self._sheets[sheet].iter_rows()):
            values = [cell.value for cell in cells]
            # A formula that gives an empty text has no value either, but has the type of text.
            results |= {
                (row, column): values[column]
                for column in formulas.get(row, ())
                if values[column] is not None or cells[column].data_type != "str"
            }
            for column, text in _formatted_numbers(cells):
                source.formatted.setdefault(column, {})[row] = text
            for column, percentage in _percentages(cells):
                source.percentages.setdefault(column, {})[row] = percentage
            rows.append(values)

        are_placeholders = self._asks_for_calculation and not any(results.values())
        for (row, column), value in results.items():
            if value is None or are_placeholders:
                rows[row][column] = UNCALCULATED
        source.columns = columns_of(_trimmed(rows))
        return source


class _Layout:
    """Finds what openpyxl does not show of a sheet that it reads row by row: formulas, merged and hidden cells."""

    def __init__(self, sheet: Any, source: Source) -> None:
        """Fills in the merges and the hidden rows and columns of `source`. `formulas` has their columns by row."""
        self.formulas: dict[int, list[int]] = {}
        self._source = source
        self._utils = _openpyxl().utils
        self._row = -1
        self._column = -1
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.StartElementHandler = self._note
        with sheet._get_source() as xml:
            parser.ParseFile(xml)

    def _note(self, tag: str, attributes: dict[str, str]) -> None:
        namespace, _, name = tag.rpartition(" ")
        if name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = self._utils.column_index_from_string(letters) - 1 if letters else self._column + 1
        elif name == "v" or "spreadsheetml" not in namespace:
            return
        elif name == "f":
            self.formulas.setdefault(self._row, []).append(self._column)
        elif name == "row":
            self._row = int(float(attributes["r"])) - 1 if "r" in attributes else self._row + 1
            self._column = -1
            if attributes.get("hidden") in TRUE:
                self._source.hidden_rows.append(self._row)
        elif name == "col" and attributes.get("hidden") in TRUE:
            self._source.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif name == "mergeCell":
            left, top, right, bottom = self._utils.range_boundaries(attributes["ref"])
            self._source.merges.append(Merge(range(top - 1, bottom), range(left - 1, right)))


def _trimmed(rows: list[list[Any]]) -> list[list[Any]]:
    """Removes the blank cells at the end of each row, and the blank rows at the end, which may only have a format."""
    for values in rows:
        while values and values[-1] is None:
            values.pop()
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _formatted_numbers(cells: tuple[Any, ...]) -> Iterator[tuple[int, FormattedNumber]]:
    """Yields the position and the text of each whole number in a row whose format is that of a code."""
    for column, cell in enumerate(cells):
        if type(cell.value) is int and cell.value >= 0 and (parts := _code_format(cell.number_format)):
            places = parts.count(None)
            digits = str(cell.value).zfill(places)
            # A number with more digits than its format has places shows the further ones in the first place.
            first = len(digits) - places + 1
            filling = iter([digits[:first], *digits[first:]])
            text = FormattedNumber("".join(next(filling) if part is None else part for part in parts).strip())
            text.number = cell.value
            if text != str(cell.value):
                yield column, text


def _percentages(cells: tuple[Any, ...]) -> Iterator[tuple[int, str]]:
    """Yields the position and the text of each fraction in a row that is shown as a percentage."""
    for column, cell in enumerate(cells):
        if type(cell.value) is float and cell.number_format.endswith("%"):
            yield column, f"{100 * cell.value:.14e}%"


@functools.lru_cache
def _code_format(number_format: str) -> tuple[str | None, ...]:
    """Returns the texts of a format such as 00000 or 000-000, with None for each digit. Other formats have no parts."""
    for_positives = number_format.split(";")[0]
    if FORMAT_PART.sub("", for_positives):
        return ()
    parts = tuple(None if digit else "".join(texts) for digit, *texts in FORMAT_PART.findall(for_positives))
    return parts if parts.count(None) > 1 else ()
