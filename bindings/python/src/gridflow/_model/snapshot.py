"""Holds what results and messages need to know of a plan: its shape, names, labels and fields."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from .. import _text
from .._input.containers import IndexLabels, Labels


class PlanSnapshot(NamedTuple):
    """A plan's shape, names, labels and fields at one moment, as plain data.

    A plan replaces its snapshot at each change, so a result can share the snapshot that it was solved with.
    """

    stages: int
    periods: int
    row_names: tuple[str | None, ...]
    """The name of each stage, and then of each further supplier. A row with no name has None."""
    fields: tuple[dict[str, Any], ...]
    """For each row, the fields that were set: price lists, and arrays of one value or of one for each period."""
    item: str | None = None
    """The name of the item that is planned."""
    supplier_name: str | None = None
    """The name of stage 0's own supplier."""
    labels: Labels | None = None
    """The label of each period, or None if the periods have only their numbers."""

    @classmethod
    def unnamed(cls, stages: int, periods: int) -> "PlanSnapshot":
        return cls(stages, periods, (None,) * stages, ({},) * stages)

    def with_data(self, periods: int, fields: tuple[dict[str, Any], ...], labels: Labels | None) -> "PlanSnapshot":
        """Returns a snapshot that has this one's names, and the given periods, fields and labels."""
        return PlanSnapshot(self.stages, periods, self.row_names, fields, self.item, self.supplier_name, labels)

    @property
    def rows(self) -> int:
        return len(self.row_names)

    def supplying_rows(self, stage: int) -> list[int]:
        """Returns the rows whose orders arrive at a stage: its own and, for stage 0, the further suppliers'."""
        return [stage] if stage else [0, *range(self.stages, self.rows)]

    def supplier(self, row: int) -> str | None:
        """Returns the name of the supplier who gets a row's orders. A stage after the first has none."""
        if row == 0:
            return self.supplier_name
        return self.row_names[row] if row >= self.stages else None

    def stage_suffix(self, stage: int) -> str:
        """Returns the ending of a stage's column headings in a table, which is empty if there is only one stage."""
        return f" {self.row_names[stage] or stage}" if self.stages > 1 else ""

    def order_heading(self, row: int) -> str:
        """Returns the heading of a row's orders in a table."""
        stage = row if row < self.stages else 0
        if len(self.supplying_rows(stage)) == 1:
            return f"order{self.stage_suffix(stage)}"
        return f"order {self.supplier(row) or self.row_names[row] or row}"

    def values(self, row: int, field: str, default: float = 0.0) -> list[float]:
        """Returns a field's value in each period, which is `default` if the field was not set."""
        values = list(self.fields[row].get(field, [default]))
        return values * self.periods if len(values) == 1 else values

    def arrival_periods(self, row: int) -> list[int]:
        """Returns the period in which each period's order arrives, which may be after the horizon."""
        return [period + round(lead_time) for period, lead_time in enumerate(self.values(row, "lead_time"))]

    def period_labels(self) -> Sequence[Hashable]:
        return self.labels or range(self.periods)

    def period_text(self, period: int) -> str:
        if isinstance(self.labels, IndexLabels) and self.labels.texts:
            return self.labels.texts[period]
        return _text.label(self.period_labels()[period])

    def period_texts(self) -> list[str]:
        return [self.period_text(period) for period in range(self.periods)]
