"""Defines `Catalogue`, which holds the plans that were made from the tables, and the remarks on their data."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._model.network import Network
from .._model.plan import Plan
from . import ALSO
from .cells import Cell
from .codes import Code
from .periods import Period
from .scales import Scale


class Sources(NamedTuple):
    """Those of an item's suppliers that are not outside ones."""

    transfers: set[Cell]
    """The locations from which the item is transferred."""
    is_made: bool
    """Whether the orders that have no supplier are production orders."""


@dataclass
class Catalogue:
    """The plans that were made from the tables. Every item of the items or the demand table has a plan or a fault."""

    periods: tuple[Period, ...]
    items: list[Code]
    scale: Scale
    first: int
    """The position on the scale of the horizon's first period."""
    has_locations: bool = False
    """Whether each code is a stock, which is an item at a location."""
    has_links: bool = False
    """Whether there are locations, or any table that links items, even if no items turned out to be linked."""
    plans: dict[Code, Plan] = field(default_factory=dict)
    network: Network | None = None
    """The items that are linked, under their codes, if any are."""
    suppliers: dict[Code, list[Cell]] = field(default_factory=dict)
    """For each item, the supplier of each row of its plan, as the items table names it."""
    sources: dict[Code, Sources] = field(default_factory=dict)
    """For each item that is made or transferred, the suppliers that stand for that."""
    faults: dict[Code, str] = field(default_factory=dict)
    """For each item that has no plan, the reason."""
    doubts: dict[Code, list[str]] = field(default_factory=dict)
    """For an item that has a plan, each thing that is doubtful about it."""
    notes: dict[Code, str] = field(default_factory=dict)
    """For such an item, its code and its `doubts` in one sentence."""
    table_notes: list[str] = field(default_factory=list)
    """Remarks on doubtful or omitted data, other than the items' `notes` and `faults`."""

    def label(self, position: int) -> Period:
        """Returns the date or the number of the period at a position from 0 on, which may be past the horizon."""
        return self.periods[position] if position < len(self.periods) else self.scale.label(self.first + position)

    def add_doubts(self, item: Code, doubts: list[str]) -> None:
        self.doubts.setdefault(item, []).extend(doubts)
        self.notes[item] = note_on(item, self.doubts[item])


def note_on(item: Code, doubts: list[str]) -> str:
    return f"{item}: {ALSO.join(doubts)}"
