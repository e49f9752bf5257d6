"""Adds a table's charts to its sheet, one under another, to the right of the table."""

import importlib
from typing import Any

from .table import Chart, OutputTable
from .workbook_cells import storable

BAR_COLOUR = "2F6DB5"
LINE_COLOUR = "D9730D"
# A chart's size is in centimetres, and the width of its line in English Metric Units.
WIDTH = 22
HEIGHT = 8
LINE_WIDTH = 22_000
# The charts lie this many rows apart.
ROWS_FOR_CHART = 17
# The rows of a sheet count from 1, and the first has the headings.
FIRST_ROW = 2


def add_charts(sheet: Any, table: OutputTable) -> None:
    column = importlib.import_module("openpyxl.utils").get_column_letter(len(table.columns) + 2)
    for position, chart in enumerate(table.charts):
        sheet.add_chart(_drawn(sheet, table, chart), f"{column}{FIRST_ROW + position * ROWS_FOR_CHART}")


def _drawn(sheet: Any, table: OutputTable, chart: Chart) -> Any:
    charts = importlib.import_module("openpyxl.chart")

    def cells(heading: str) -> Any:
        column = list(table.columns).index(heading) + 1
        return charts.Reference(sheet, column, FIRST_ROW + chart.rows[0], column, FIRST_ROW + chart.rows[-1])

    bars = charts.BarChart(gapWidth=40)
    bars.append(charts.Series(cells(chart.bars), title=chart.bars))
    bars.series[0].graphicalProperties.solidFill = BAR_COLOUR
    bars.set_categories(cells(chart.categories))
    line = charts.LineChart()
    line.append(charts.Series(cells(chart.line), title=chart.line))
    line.series[0].graphicalProperties.line.solidFill = LINE_COLOUR
    line.series[0].graphicalProperties.line.width = LINE_WIDTH
    line.series[0].smooth = False
    bars += line

    bars.title = storable(chart.title)
    bars.title.overlay = False
    bars.width = WIDTH
    bars.height = HEIGHT
    bars.legend.position = "b"
    # Excel hides an axis unless the file says that it is not deleted.
    bars.x_axis.delete = False
    bars.y_axis.delete = False
    bars.y_axis.scaling.min = 0
    bars.y_axis.number_format = "General"
    is_dated = not isinstance(table.rows[chart.rows[0]][list(table.columns).index(chart.categories)], int)
    bars.x_axis.number_format = "yyyy-mm-dd" if is_dated else "0"
    return bars
