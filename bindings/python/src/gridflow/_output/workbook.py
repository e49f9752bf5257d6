"""Writes tables as the sheets of a workbook, row by row, with openpyxl."""

import contextlib
import importlib
import zipfile
from collections.abc import Callable, Iterator, Sequence
from typing import Any, BinaryIO

from .._library.enums import ErrorCode
from .._library.errors import Error
from .table import OutputTable, Row
from .workbook_cells import Cells
from .workbook_charts import add_charts
from .workbook_layout import Layout

# A sheet holds this many rows under its headings.
MOST_ROWS = 1_048_575
# Progress is reported once for this many rows.
ROWS_PER_REPORT = 2_000


def openpyxl() -> Any:
    """Returns the openpyxl module, or raises an ImportError that says how to install it."""
    try:
        return importlib.import_module("openpyxl")
    except ImportError as error:
        raise ImportError("a workbook needs openpyxl: pip install openpyxl", name="openpyxl") from error


def write_workbook(
    tables: Sequence[OutputTable], stream: BinaryIO, progress: Callable[[int, int], object] | None = None
) -> None:
    """Writes a sheet for each table. `progress(done, count)` is told how many rows have been written."""
    for table in tables:
        _check_length(table)
    count = sum(len(table.rows) for table in tables)
    done = 0
    with _new_workbook(stream) as workbook:
        for table in tables:
            append = _new_sheet(workbook, table)
            for number, row in enumerate(table.rows, start=2):
                append(number, row)
                done += 1
                if progress and (done % ROWS_PER_REPORT == 0 or done == count):
                    progress(done, count)


def _new_sheet(workbook: Any, table: OutputTable) -> Callable[[int, Row], None]:
    """Adds a sheet with a table's headings, and returns a function that appends the row with a given number."""
    sheet = workbook.create_sheet(table.name.replace("_", " ").capitalize())
    layout = Layout(table)
    layout.apply(openpyxl(), sheet)
    add_charts(sheet, table)
    cells = Cells(openpyxl(), sheet, table.columns)
    sheet.append(cells.headings())

    def append(number: int, row: Row) -> None:
        if height := layout.height(row):
            sheet.row_dimensions[number].height = height
        sheet.append(cells.of_row(row))
        # The row has been written, so its height need not stay in memory.
        sheet.row_dimensions.pop(number, None)

    return append


def _check_length(table: OutputTable) -> None:
    if len(table.rows) > MOST_ROWS:
        fault = f"the sheet of {table.name} would have {len(table.rows):,} rows, but a sheet holds {MOST_ROWS:,}"
        raise Error(ErrorCode.TOO_LARGE, f"{fault}; write a folder of CSV files instead")


@contextlib.contextmanager
def _new_workbook(stream: BinaryIO) -> Iterator[Any]:
    """Yields an empty workbook, and saves it to the stream if the block ends without an exception."""
    workbook = openpyxl().Workbook(write_only=True)
    workbook.properties.creator = "gridflow"
    try:
        yield workbook
        # `workbook.save` would leave the archive open after a failure, and Python would later print a traceback.
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            openpyxl().writer.excel.ExcelWriter(workbook, archive).write_data()
    except BaseException:
        for sheet in workbook.worksheets:
            _discard(sheet)
        raise


def _discard(sheet: Any) -> None:
    """Closes and removes the temporary file of a sheet's rows, which openpyxl would keep until Python exits."""
    # The sheet may be in any state, and a second failure must not hide the first.
    with contextlib.suppress(Exception):
        sheet.close()
    with contextlib.suppress(Exception):
        sheet._writer.close()
    with contextlib.suppress(Exception):
        sheet._writer.cleanup()
