"""Defines `TablesResult`, which presents the answers of `solve_tables` as tables, and writes them to files."""

import datetime
import functools
import math
import operator
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from ... import _text
from ..._input import frames
from ..._library.enums import ErrorCode, Status
from ..._model.network import Network
from ..._model.plan import Plan
from ..._output.csv_files import csv_path, write_csv_files
from ..._output.files import replacing
from ..._output.table import NUMERIC, Holds, OutputTable, Row
from ..._output.workbook import write_workbook
from ..._results.causes import NO_OBSTACLE, Causes
from ..._results.classes import Figure, ItemResult
from ..._results.comparison import Comparison
from ..._results.networks import NetworkResult
from ..._results.resources import Bottleneck
from ..._text import counted
from ..catalogue import Catalogue
from ..cells import Cell, cell
from ..codes import Code, Stock, as_stock, number_in
from .columns import COST_PARTS, LINKED_COLUMNS, PLAIN_TABLES, TABLES, columns_of
from .loads import Loads
from .orders import Releases, order_rows
from .overview import statements
from .report import condensed

# A warning or a printed result lists at most this many problems, and a notebook shows at most this many items.
MOST_LISTED = 10
STOPPED = "the search was stopped early, and these are the best orders that it had; a whole run may find better ones"
UNFINISHED = "the time ran out with demand late that nothing was found to hold up; pass a longer budget="

STATUS_NAMES = {status: str(status) for status in Status}
_cost_parts = operator.attrgetter(*COST_PARTS)


class TablesResult:
    """The orders from some tables. The attributes that are DataFrames need pandas, and nothing else does.

    Where the tables have locations, each item at a location is known as `(item, location)`, and the DataFrames have a
    column of locations.
    """

    periods: list[Any]
    """The date or the number of each period in the horizon."""
    plans: dict[Any, Plan]
    """The plan of each item that could be read."""
    network: Network | None
    """The items that were planned together, or None if no items are linked."""
    results: dict[Any, ItemResult]
    """The result of each item in the items or the demand table, in the order of the items' codes."""
    problems: list[str]
    """A sentence on each item with no orders, unless the run was stopped first, and on all doubtful or omitted data."""

    def __init__(
        self,
        catalogue: Catalogue,
        solved: dict[Code, ItemResult],
        networks: list[NetworkResult],
        comparison: Comparison | None,
    ) -> None:
        results = dict(solved)
        for item, fault in catalogue.faults.items():
            results[item] = ItemResult(Status.UNSOLVED, math.inf, [], [], ErrorCode.VALUE, explanation=fault)
        self._catalogue = catalogue
        self._networks = networks
        self._comparison = comparison
        self._parts = {code: part for network in networks for code, part in network._parts().items()}
        self.periods = list(catalogue.periods)
        self.plans = catalogue.plans
        self.network = catalogue.network
        self.results = {item: results[item] for item in catalogue.items}
        if self._has_stopped_search():
            catalogue.table_notes.insert(0, STOPPED)
        elif any(network.status == Status.TIME_LIMIT and _has_unexplained_delay(network) for network in networks):
            catalogue.table_notes.insert(0, UNFINISHED)
        problems = [*catalogue.table_notes, *(note for item in self.results for note in self._notes(item))]
        self.problems = condensed(problems, catalogue)

    @functools.cached_property
    def orders(self) -> Any:
        """A DataFrame with a row for each planned order: item, supplier, release, arrival, quantity."""
        return self._frame("orders")

    @functools.cached_property
    def exceptions(self) -> Any:
        """A DataFrame of the runs of periods in which items miss a limit: item, kind, first, last, amount, message."""
        return self._frame("exceptions")

    @functools.cached_property
    def summary(self) -> Any:
        """A DataFrame with a row for each item: its status, costs, bound, orders, exceptions and any problem."""
        table = self._table("summary")
        return frames.pandas().DataFrame(table.rows, columns=list(table.columns))

    @functools.cached_property
    def purchase_orders(self) -> Any:
        """A DataFrame with a row for each order to a supplier: its number, release, lines, value, trucks and costs."""
        return self._frame("purchase_orders")

    @functools.cached_property
    def purchase_lines(self) -> Any:
        """A DataFrame with a row for each line of a purchase order: its item, arrival, quantity, price and value."""
        return self._frame("purchase_lines")

    @functools.cached_property
    def production_orders(self) -> Any:
        """A DataFrame with a row for each production order on each of its machines, with its hours there."""
        return self._frame("production_orders")

    @functools.cached_property
    def transfers(self) -> Any:
        """A DataFrame with a row for each item of each transfer from one location to another."""
        return self._frame("transfers")

    @functools.cached_property
    def load(self) -> Any:
        """A DataFrame with a row for each machine and period: its capacity, load and overtime, in hours."""
        return self._frame("load")

    @property
    def bottleneck(self) -> Bottleneck | None:
        """The machine that holds up the most demand or is full most often, with its worst period, or None."""
        return self._loads.bottleneck

    def to_excel(self, path: str | os.PathLike[str]) -> None:
        """Writes an .xlsx workbook with the sheets Orders, Exceptions, Problems and Summary. It needs openpyxl.

        A run with locations or links also gets an overview, and a sheet for each of its other tables that has rows.
        Text stays text: `=1+1` is no formula, and `00123` keeps its zeros. A table that is too long for a sheet raises
        `Error`. After any failure, an earlier file at `path` is as it was.
        """
        with replacing([Path(path).expanduser()]) as (stream,):
            write_workbook(sheets_among(self._written_tables()), stream)

    def to_csv(self, folder: str | os.PathLike[str], *, decimal: str = ".") -> None:
        """Writes orders.csv, exceptions.csv, problems.csv and summary.csv in a folder, which is made if it is missing.

        A run with locations or links also writes each of its other tables, and an overview. With a `decimal` comma,
        semicolons separate the fields. Text that a spreadsheet would run as a formula gets a leading apostrophe. After
        any failure, the folder is as it was.
        """
        folder = Path(folder).expanduser()
        tables = self._written_tables()
        with replacing([csv_path(folder, table.name) for table in tables], folder) as streams:
            write_csv_files(tables, streams, decimal)

    def plot(self, item: object, location: object = None) -> Figure:
        """Draws one item's orders and stock, at one location if it has several. Plotting needs matplotlib."""
        return self[item if location is None else (item, location)].plot()

    def plot_load(self) -> Figure:
        """Draws the load of the busiest machines against their hours. Plotting needs matplotlib."""
        return self._loads.plot()

    def __getitem__(self, item: object) -> ItemResult:
        """Returns the result of an item, or of `item, location`. A code that is a number may be given as text."""
        is_stock = isinstance(item, tuple) and len(item) == 2 and self._catalogue.has_locations
        wanted = tuple(map(cell, item)) if isinstance(item, tuple) and is_stock else (cell(item),)
        code = Stock(*wanted) if is_stock else wanted[0]
        if code in self.results:
            return self.results[code]
        alike = [known for known in self.results if all(map(_is_same_code, wanted, as_stock(known)))]
        if len(alike) > 1 and self._catalogue.has_locations:
            raise KeyError(f"{item!r} has several locations; name one, as in {tuple(alike[0])!r}")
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

    @functools.cached_property
    def _releases(self) -> Releases:
        return Releases(self._catalogue, self.results, self._networks)

    @functools.cached_property
    def _loads(self) -> Loads:
        return Loads(self._catalogue.periods, self._networks)

    def _has_stopped_search(self) -> bool:
        """Whether the search of the linked items was cancelled, at a time when it had orders for them all."""
        is_cancelled = any(network.status == Status.CANCELLED for network in self._networks)
        return is_cancelled and self.network is not None and len(self._parts) == len(self.network.items)

    def _summary_html(self) -> str:
        planned = [(item, result) for item, result in self.results.items() if result.orders][:MOST_LISTED]
        columns = [
            _text.Column("cost", [result.objective for _, result in planned], holds_costs=True),
            _text.Column("orders", [_order_count(result) for _, result in planned]),
            _text.Column("exceptions", [len(result.exceptions) for _, result in planned]),
        ]
        rest = _text.element("p", "The summary has every item.") if len(planned) < len(self.results) else ""
        return _text.html_table("item", (str(item) for item, _ in planned), columns) + rest

    def _headlines(self) -> list[str]:
        return [statement for _, statement in self._overview_rows()]

    def _overview_rows(self) -> list[Row]:
        results = self.results.values()
        outcomes = Counter(
            "planned together" if item in self._parts else STATUS_NAMES[result.status]
            for item, result in self.results.items()
        )
        tally = ", ".join(f"{count:,} {outcome}" for outcome, count in outcomes.most_common())
        horizon = f"{counted(len(self.periods), 'period')} from {self.periods[0]} to {self.periods[-1]}"
        shared_costs = (use.cost for network in self._networks for use in network.resources.values())
        cost = math.fsum([*(result.objective for result in results if result.orders), *shared_costs])
        orders = counted(sum(map(_order_count, results)), "order line" if self._catalogue.has_links else "order")
        exceptions = counted(sum(len(result.exceptions) for result in results), "exception")
        items = counted(len(results), "stock" if self._catalogue.has_locations else "item")
        rows: list[Row] = [
            ("planned", f"{items}, {horizon}" + (f": {tally}" if tally else "")),
            ("orders", f"{orders}, cost {_text.cost(cost)}, {exceptions}"),
        ]
        if self._catalogue.has_links:
            rows += statements(self.results, self._networks, self._comparison, self._releases, self._loads)
        return rows

    def _notes(self, item: Code) -> list[str]:
        result = self.results[item]
        notes = [self._catalogue.notes[item]] if item in self._catalogue.notes else []
        if result.status == Status.CUTOFF:
            notes.append(f"{item}: no orders cost less than the cutoff")
        elif not result.orders and result.status != Status.CANCELLED:
            notes.append(result.explanation or f"{item}: no orders were found ({result.status!s})")
        return notes

    def _written_tables(self) -> list[OutputTable]:
        return list(map(self._table, TABLES if self._catalogue.has_links else PLAIN_TABLES))

    def _table(self, name: str) -> OutputTable:
        """Returns one of the tables, without the columns that this run has no use for."""
        columns = columns_of(name)
        unused = {*(() if self._catalogue.has_links else LINKED_COLUMNS)}
        if not self._catalogue.has_locations and not (name == "load" and self._loads.has_locations()):
            unused.add("location")
        kept = {heading: holds for heading, holds in columns.items() if heading not in unused}
        pick = operator.itemgetter(*(position for position, heading in enumerate(columns) if heading in kept))
        return OutputTable(
            name, kept, list(map(pick, self._rows(name))), self._loads.charts() if name == "load" else ()
        )

    def _rows(self, table: str) -> Iterable[Row]:
        makers: dict[str, Callable[[], Iterable[Row]]] = {
            "overview": self._overview_rows,
            "purchase_orders": lambda: self._releases.purchase_order_rows(),
            "purchase_lines": lambda: self._releases.purchase_line_rows(),
            "production_orders": lambda: self._releases.production_rows(),
            "transfers": lambda: self._releases.transfer_rows(),
            "load": lambda: self._loads.rows(),
            "orders": self._order_rows,
            "exceptions": self._exception_rows,
            "problems": self._problem_rows,
            "summary": lambda: map(self._summary, self.results),
        }
        return makers[table]()

    def _order_rows(self) -> Iterator[Row]:
        for item, result in self.results.items():
            yield from order_rows(self._catalogue, item, result)

    def _exception_rows(self) -> Iterator[Row]:
        for item, result in self.results.items():
            misses = result.exceptions
            if misses and self._catalogue.has_links and item not in self._parts:
                causes = Causes.of_lone_item(item, result._schedule())
                misses = [causes.explained(0, miss) for miss in misses]
            for miss in misses:
                periods = self.periods[miss.first_period], self.periods[miss.last_period]
                cause = getattr(miss, "cause", None)
                cause = str(cause) if isinstance(cause, tuple) else cause
                yield *as_stock(item), str(miss.kind), *periods, miss.amount, cause, str(miss)

    def _problem_rows(self) -> list[Row]:
        """Returns each problem with its item, if it has one. The first row of a stopped run says that it is partial."""
        items = {note: item for item in self.results for note in self._notes(item)}
        rows = [(*as_stock(items.get(problem)), problem) for problem in self.problems]
        results = self.results.values()
        if cancelled := sum(result.status == Status.CANCELLED and not result.orders for result in results):
            stopped = f"the run was stopped with {counted(cancelled, 'item')} not done; see the summary"
            rows.insert(0, (None, None, stopped))
        return rows

    def _summary(self, item: Code) -> Row:
        result = self.results[item]
        if part := self._parts.get(item):
            costs = [result.objective, math.nan, _gap_percent(part.cost, part.bound), *_cost_parts(result.costs)]
        elif result.costs:
            gap = _gap_percent(result.objective, result.bound)
            costs = [result.objective, result.bound, gap, *_cost_parts(result.costs)]
        else:
            bound = result.bound if result.status == Status.CUTOFF else math.nan
            costs = [math.nan, bound, math.nan, *[math.nan] * len(COST_PARTS)]
        quantities = [quantity for row in result.orders for quantity in row if quantity]
        counts = len(quantities), math.fsum(quantities), len(result.exceptions)
        return *as_stock(item), STATUS_NAMES[result.status], *costs, *counts, "; ".join(self._notes(item))

    def _frame(self, name: str) -> Any:
        """Makes a DataFrame whose columns of periods and numbers have their types even if there are no rows."""
        _, columns, rows, _ = self._table(name)
        is_dated = isinstance(self.periods[0], datetime.date)
        types = dict.fromkeys(NUMERIC, "float64") | {Holds.PERIOD: "datetime64[s]" if is_dated else "int64"}
        frame = frames.pandas().DataFrame(rows, columns=list(columns))
        return frame.astype({heading: types[holds] for heading, holds in columns.items() if holds in types})


def sheets_among(tables: list[OutputTable]) -> list[OutputTable]:
    """Returns the tables that get a sheet in a workbook. One of those that every run has gets it even if empty."""
    return [table for table in tables if table.rows or table.name in PLAIN_TABLES]


def _has_unexplained_delay(network: NetworkResult) -> bool:
    return any(miss.sentence.endswith(NO_OBSTACLE) for miss in network.exceptions)


def _is_same_code(wanted: Cell, known: Cell) -> bool:
    return wanted == known or (number_in(known) is not None and number_in(known) == number_in(wanted))


def _order_count(result: ItemResult) -> int:
    return sum(len(row) - row.count(0) for row in result.orders)


def _gap_percent(cost: float, bound: float) -> float:
    """Returns the gap in per cent, rounded up to two decimals. A gap that is only the bound's margin is 0."""
    gap = (cost - bound) / cost if cost else 0.0
    return math.ceil(round(10_000 * gap, 4)) / 100 if math.isfinite(gap) else math.nan


def listed(problems: list[str]) -> list[str]:
    """Returns the first few problems, and a line that counts the rest if there are more."""
    rest = len(problems) - MOST_LISTED
    return problems[:MOST_LISTED] + ([f"and {rest:,} more, in the result's problems"] if rest > 0 else [])
