"""Defines `Catalogue`, which holds the plans that were made from two tables, and the remarks on their data."""

from dataclasses import dataclass, field

from .._model.plan import Plan
from . import ALSO
from .cells import Cell
from .periods import Period
from .scales import Scale


@dataclass
class Catalogue:
    """The plans that were made from two tables. Every item of either table has a plan or a fault."""

    periods: tuple[Period, ...]
    items: list[Cell]
    scale: Scale
    first: int
    """The position on the scale of the horizon's first period."""
    plans: dict[Cell, Plan] = field(default_factory=dict)
    suppliers: dict[Cell, list[Cell]] = field(default_factory=dict)
    """For each item, the supplier of each row of its plan, as the items table names it."""
    faults: dict[Cell, str] = field(default_factory=dict)
    """For each item that has no plan, the reason."""
    doubts: dict[Cell, list[str]] = field(default_factory=dict)
    """For an item that has a plan, each thing that is doubtful about it."""
    notes: dict[Cell, str] = field(default_factory=dict)
    """For such an item, its code and its `doubts` in one sentence."""
    table_notes: list[str] = field(default_factory=list)
    """Remarks on doubtful or omitted data, other than the items' `notes` and `faults`."""

    def label(self, position: int) -> Period:
        """Returns the date or the number of the period at a position from 0 on, which may be past the horizon."""
        return self.periods[position] if position < len(self.periods) else self.scale.label(self.first + position)

    def add_doubts(self, item: Cell, doubts: list[str]) -> None:
        self.doubts.setdefault(item, []).extend(doubts)
        self.notes[item] = note_on(item, self.doubts[item])


def note_on(item: Cell, doubts: list[str]) -> str:
    return f"{item}: {ALSO.join(doubts)}"
