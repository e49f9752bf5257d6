"""Defines `TablesResult`, which presents the answers of `solve_tables` as tables, and writes them to files."""

import dataclasses
import datetime
import functools
import itertools
import math
import operator
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import _text
from .._input import frames
from .._library.enums import ErrorCode, Status
from .._model.plan import Plan
from .._output.csv_files import csv_path, write_csv_files
from .._output.files import replacing
from .._output.table import Holds, OutputTable, Row
from .._output.workbook import write_workbook
from .._results.classes import Costs, Figure, ItemResult
from .._text import counted
from .catalogue import Catalogue
from .cells import Cell, cell
from .codes import number_in

COST_PARTS = [part.name for part in dataclasses.fields(Costs)]
# These mappings give each column's heading in a result's tables, and the sort of value that the column holds.
ORDER_COLUMNS = {
    "item": Holds.NAME,
    "supplier": Holds.NAME,
    "release": Holds.PERIOD,
    "arrival": Holds.PERIOD,
    "quantity": Holds.QUANTITY,
}
EXCEPTION_COLUMNS = {
    "item": Holds.NAME,
    "kind": Holds.NAME,
    "first": Holds.PERIOD,
    "last": Holds.PERIOD,
    "amount": Holds.QUANTITY,
    "message": Holds.SENTENCE,
}
PROBLEM_COLUMNS = {"item": Holds.NAME, "problem": Holds.SENTENCE}
SUMMARY_COLUMNS = {
    "item": Holds.NAME,
    "status": Holds.NAME,
    **dict.fromkeys(["cost", "bound", *COST_PARTS], Holds.COST),
    **dict.fromkeys(["orders", "quantity", "exceptions"], Holds.QUANTITY),
    "problem": Holds.SENTENCE,
}
# These are the tables that are written, in the order of their sheets.
WRITTEN_TABLES = {
    "orders": ORDER_COLUMNS,
    "exceptions": EXCEPTION_COLUMNS,
    "problems": PROBLEM_COLUMNS,
    "summary": SUMMARY_COLUMNS,
}
# A warning or a printed result lists at most this many problems, and a notebook shows at most this many items.
MOST_LISTED = 10

STATUS_NAMES = {status: str(status) for status in Status}
_cost_parts = operator.attrgetter(*COST_PARTS)
_release = operator.itemgetter(list(ORDER_COLUMNS).index("release"))


class TablesResult:
    """A solved catalogue. `orders`, `exceptions` and `summary` are DataFrames, and nothing else needs pandas."""

    periods: list[Any]
    """The date or the number of each period in the horizon."""
    plans: dict[Any, Plan]
    """The plan of each item that could be read."""
    results: dict[Any, ItemResult]
    """The result of each item in either table, in the order of the items' codes."""
    problems: list[str]
    """A sentence on each item with no orders, unless the run was stopped first, and on all doubtful or omitted data."""

    def __init__(self, catalogue: Catalogue, solved: list[ItemResult]) -> None:
        results = dict(zip(catalogue.plans, solved, strict=True))
        for item, fault in catalogue.faults.items():
            results[item] = ItemResult(Status.UNSOLVED, math.inf, [], [], ErrorCode.VALUE, explanation=fault)
        self._catalogue = catalogue
        self.periods = list(catalogue.periods)
        self.plans = catalogue.plans
        self.results = {item: results[item] for item in catalogue.items}
        self.problems = [*catalogue.table_notes, *(note for item in self.results for note in self._notes(item))]

    @functools.cached_property
    def orders(self) -> Any:
        """A DataFrame with a row for each planned order: item, supplier, release, arrival, quantity."""
        return self._frame(self._order_rows(), ORDER_COLUMNS)

    @functools.cached_property
    def exceptions(self) -> Any:
        """A DataFrame of the runs of periods in which items miss a limit: item, kind, first, last, amount, message."""
        return self._frame(self._exception_rows(), EXCEPTION_COLUMNS)

    @functools.cached_property
    def summary(self) -> Any:
        """A DataFrame with a row for each item: its status, costs, bound, orders, exceptions and any problem."""
        return frames.pandas().DataFrame(self._summary_rows(), columns=list(SUMMARY_COLUMNS))

    def to_excel(self, path: str | os.PathLike[str]) -> None:
        """Writes an .xlsx workbook with the sheets Orders, Exceptions, Problems and Summary. It needs openpyxl.

        Text stays text: `=1+1` is no formula, and `00123` keeps its zeros. A table that is too long for a sheet raises
        `Error`. After any failure, an earlier file at `path` is as it was.
        """
        with replacing([Path(path).expanduser()]) as (stream,):
            write_workbook(self._written_tables(), stream)

    def to_csv(self, folder: str | os.PathLike[str], *, decimal: str = ".") -> None:
        """Writes orders.csv, exceptions.csv, problems.csv and summary.csv in a folder, which is made if it is missing.

        With a `decimal` comma, semicolons separate the fields. Text that a spreadsheet would run as a formula gets a
        leading apostrophe. After any failure, the folder is as it was.
        """
        folder = Path(folder).expanduser()
        with replacing([csv_path(folder, name) for name in WRITTEN_TABLES], folder) as streams:
            write_csv_files(self._written_tables(), streams, decimal)

    def plot(self, item: object) -> Figure:
        """Draws one item's orders and stock. Plotting needs matplotlib."""
        return self[item].plot()

    def __getitem__(self, item: object) -> ItemResult:
        """Returns one item's result. A code that is a number may be given as text, and the other way round."""
        code = cell(item)
        if code in self.results:
            return self.results[code]
        alike = [
            known for known in self.results if number_in(known) is not None and number_in(known) == number_in(code)
        ]
        if len(alike) != 1:
            raise KeyError(f"neither table has the item {item!r}")
        return self.results[alike[0]]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __repr__(self) -> str:
        return "\n".join([*self._headlines(), *listed(self.problems)])

    def _repr_html_(self) -> str:
        headlines = (_text.element("p", line) for line in self._headlines())
        return _text.html_block(*headlines, _text.html_list(listed(self.problems)), self._summary_html())

    def _summary_html(self) -> str:
        planned = [(item, result) for item, result in self.results.items() if result.orders][:MOST_LISTED]
        columns = [
            _text.Column("cost", [result.objective for _, result in planned], holds_costs=True),
            _text.Column("orders", [len(self._orders(item)) for item, _ in planned]),
            _text.Column("exceptions", [len(result.exceptions) for _, result in planned]),
        ]
        rest = _text.element("p", "The summary has every item.") if len(planned) < len(self.results) else ""
        return _text.html_table("item", (str(item) for item, _ in planned), columns) + rest

    def _headlines(self) -> list[str]:
        results = self.results.values()
        statuses = Counter(result.status for result in results)
        tally = ", ".join(f"{count:,} {status!s}" for status, count in statuses.most_common())
        horizon = f"{counted(len(self.periods), 'period')} from {self.periods[0]} to {self.periods[-1]}"
        orders = sum(len(row) - row.count(0) for result in results for row in result.orders)
        cost = math.fsum(result.objective for result in results if result.orders)
        exceptions = sum(len(result.exceptions) for result in results)
        return [
            f"{counted(len(results), 'item')}, {horizon}" + (f": {tally}" if tally else ""),
            f"{counted(orders, 'order')}, cost {_text.cost(cost)}, {counted(exceptions, 'exception')}",
        ]

    def _notes(self, item: Cell) -> list[str]:
        result = self.results[item]
        notes = [self._catalogue.notes[item]] if item in self._catalogue.notes else []
        if result.status == Status.CUTOFF:
            notes.append(f"{item}: no orders cost less than the cutoff")
        elif not result.orders and result.status != Status.CANCELLED:
            notes.append(result.explanation or f"{item}: no orders were found ({result.status!s})")
        return notes

    def _written_tables(self) -> list[OutputTable]:
        rows = {
            "orders": self._order_rows(),
            "exceptions": self._exception_rows(),
            "problems": self._problem_rows(),
            "summary": self._summary_rows(),
        }
        return [OutputTable(name, columns, rows[name]) for name, columns in WRITTEN_TABLES.items()]

    def _order_rows(self) -> list[Row]:
        return [row for item in self.results for row in self._orders(item)]

    def _orders(self, item: Cell) -> list[Row]:
        """Returns one item's rows of the table of orders, sorted by release and then by supplier."""
        schedule = self.results[item]._schedule()
        orders = []
        for row, quantities in enumerate(schedule.orders):
            supplier = self._catalogue.suppliers[item][row]
            arrivals = schedule.snapshot.arrival_periods(row)
            for release in itertools.compress(itertools.count(), quantities):
                arrival = self._catalogue.label(arrivals[release])
                orders.append((item, supplier, self.periods[release], arrival, quantities[release]))
        orders.sort(key=_release)
        return orders

    def _exception_rows(self) -> list[Row]:
        periods = self.periods
        return [
            (item, str(miss.kind), periods[miss.first_period], periods[miss.last_period], miss.amount, str(miss))
            for item, result in self.results.items()
            for miss in result.exceptions
        ]

    def _problem_rows(self) -> list[Row]:
        """Returns each problem with its item, if it has one. The first row of a stopped run says that it is partial."""
        items = {note: item for item in self.results for note in self._notes(item)}
        rows = [(items.get(problem), problem) for problem in self.problems]
        if cancelled := sum(result.status == Status.CANCELLED for result in self.results.values()):
            rows.insert(0, (None, f"the run was stopped with {counted(cancelled, 'item')} not done; see the summary"))
        return rows

    def _summary_rows(self) -> list[Row]:
        return list(map(self._summary, self.results))

    def _summary(self, item: Cell) -> Row:
        result = self.results[item]
        if result.costs:
            costs = [result.objective, result.bound, *_cost_parts(result.costs)]
        else:
            bound = result.bound if result.status == Status.CUTOFF else math.nan
            costs = [math.nan, bound, *[math.nan] * len(COST_PARTS)]
        quantities = [quantity for row in result.orders for quantity in row if quantity]
        counts = len(quantities), math.fsum(quantities), len(result.exceptions)
        return item, STATUS_NAMES[result.status], *costs, *counts, "; ".join(self._notes(item))

    def _frame(self, rows: list[Row], columns: dict[str, Holds]) -> Any:
        """Makes a DataFrame whose columns of periods and quantities have their types even if there are no rows."""
        is_dated = isinstance(self.periods[0], datetime.date)
        types = {Holds.PERIOD: "datetime64[s]" if is_dated else "int64", Holds.QUANTITY: "float64"}
        frame = frames.pandas().DataFrame(rows, columns=list(columns))
        return frame.astype({heading: types[holds] for heading, holds in columns.items() if holds in types})


def listed(problems: list[str]) -> list[str]:
    """Returns the first few problems, and a line that counts the rest if there are more."""
    rest = len(problems) - MOST_LISTED
    return problems[:MOST_LISTED] + ([f"and {rest:,} more, in the result's problems"] if rest > 0 else [])
