"""Reads the matrices of a grid and of a plan's orders, and aligns their rows and columns by label."""

from typing import Any

from .arrays import as_series, is_table, rows_of, series, sized
from .containers import Entries, is_container, labelled, opened
from .labels import Axis, aligned, common_axis


def matrix(values: Any, height: int, width: int, name: str) -> Entries:
    """Returns the rows of a matrix, and refuses one that does not have exactly this shape."""
    rows = sized(values, height, name)
    return labelled((_row(row, width, f"{name}, row {index}") for index, row in enumerate(rows)), rows.labels)


def _row(values: Any, width: int, name: str) -> Entries:
    return sized(series(values, name) if is_container(values) else values, width, name)


def matrix_or_row(values: Any, height: int, width: int, name: str) -> Entries:
    """Returns the rows of a matrix. A series, or a table of one row or one column, is repeated in every row."""
    entries = opened(values, name)
    row: Entries | None = entries
    if is_table(entries):
        entries = rows_of(entries, name)
        has_the_shape = len(entries) == height and len(entries[0]) == width
        row = None if has_the_shape else as_series(entries)
    if row is None:
        return matrix(entries, height, width, name)
    return Entries([sized(row, width, name)] * height)


def spread(values: Any, height: int, width: int, name: str) -> Entries:
    """Returns the rows of a matrix. A series is repeated in every row, and a single number in every cell."""
    if is_container(values):
        return matrix_or_row(values, height, width, name)
    return Entries([Entries([values] * width)] * height)


class GridLabels:
    """The labels that a grid's rows and columns were given, to which later series and tables are aligned."""

    def __init__(self, rows: Axis | None = None, columns: Axis | None = None) -> None:
        self._rows = _Dimension(rows)
        self._columns = _Dimension(columns)

    def copy(self) -> "GridLabels":
        """Returns an independent copy, which later calls on the original grid do not change."""
        labels = GridLabels(self._rows.vertices, self._columns.vertices)
        labels._rows.latest.update(self._rows.latest)
        labels._columns.latest.update(self._columns.latest)
        return labels

    def after(self, supplies: Entries) -> "GridLabels":
        """Returns the grid's labels once these supplies are set. Supplies with other labels start a new problem."""
        rows = common_axis([("the supplies", supplies)], self._rows.vertices)
        columns = common_axis([("the supplies", row) for row in supplies], self._columns.vertices)
        return GridLabels(rows, columns)

    def aligned(self, named: dict[str, Entries]) -> list[list[Entries]]:
        """Returns the matrices of one call, with their rows and columns in the grid's order."""
        # A single row has no order, and its label is often the name of what it holds.
        row_axis = self._rows.axis([(name, rows) for name, rows in named.items() if len(rows) > 1])
        matrices = {name: aligned(rows, name, row_axis) for name, rows in named.items()}
        column_axis = self._columns.axis(
            [(name, row) for name, rows in matrices.items() for row in rows if len(row) > 1]
        )
        return [[aligned(row, name, column_axis) for row in rows] for name, rows in matrices.items()]


class _Dimension:
    """The labels of a grid's rows, or of its columns.

    The arcs between neighbouring rows or columns are one fewer than the vertices, and may have labels of their own.
    """

    def __init__(self, vertices: Axis | None) -> None:
        # `vertices` has the labels that came with the supplies.
        self.vertices = vertices
        # For each length, `latest` has the last axis that was used where the vertices' labels did not serve.
        self.latest: dict[int, Axis] = {}

    def axis(self, named: list[tuple[str, Entries]]) -> Axis | None:
        """Returns the axis to which these series are aligned, or None if none of them has labels."""
        labels = next((entries.labels for _, entries in named if entries.labels is not None), None)
        if labels is None:
            return None
        if self.vertices:
            every, source = self.vertices
            if len(labels) == len(every):
                return self.vertices
            # An arc may be labelled by the vertex at either of its ends.
            for ends in (Axis(every[:-1], source), Axis(every[1:], source)):
                if ends.fits(labels):
                    return ends
        axis = common_axis(named, self.latest.get(len(labels)))
        if axis:
            self.latest[len(labels)] = axis
        return axis
