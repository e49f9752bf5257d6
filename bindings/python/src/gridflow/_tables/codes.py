"""Matches the item codes of two tables, of which one may have been read as numbers and the other as text."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from .cells import Cell

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.IGNORECASE)


def number_in(code: Cell) -> Decimal | None:
    """Returns the number that `read_csv` would make of an item code, or None if the code is no number."""
    return Decimal(str(code)) if NUMBER.fullmatch(str(code)) else None


def sort_key(code: Cell) -> tuple[list[str | int], str]:
    """Returns a key that sorts the digits in codes as numbers, so that A9 comes before A10."""
    parts = re.split(r"(\d{1,30})", str(code))
    return [int(part) if position % 2 else part for position, part in enumerate(parts)], str(code)


def likeness(code: Cell) -> object:
    """Returns a key that codes share if they differ only in case, spacing, punctuation or a number's leading zeros."""
    number = number_in(code)
    return re.sub(r"[\W_]", "", str(code).casefold()) if number is None else number


class Codes:
    """Finds the item that each cell of some item columns means.

    Texts that differ only in their runs of spaces are one item. A number is the same item as the one text that reads as
    that number. `items` maps each cell to its item, and `faults` has the reason for each item whose code is ambiguous.
    """

    def __init__(self, *columns: Iterable[Cell]) -> None:
        cells = [value for column in columns for value in dict.fromkeys(column) if value is not None]
        spellings: dict[Decimal | None, set[str]] = defaultdict(set)
        for value in cells:
            if isinstance(value, str):
                spellings[number_in(value)].add(value)

        self.items: dict[Cell, Cell] = {None: None}
        self.faults: dict[Cell, str] = {}
        # An item keeps the first table's own value, so that results can be joined to that table.
        first_cells: dict[str, Cell] = {}
        for value in cells:
            texts = sorted(spellings.get(number_in(value), ())) if isinstance(value, int | float) else []
            text = texts[0] if len(texts) == 1 else str(value)
            spaced = " ".join(text.split())
            self.items[value] = first_cells.setdefault(spaced, value if text == str(value) else text)
            if len(texts) > 1:
                fault = f"the number {value} could be the code {' or '.join(map(repr, texts))}; read the codes as text"
                self.faults |= dict.fromkeys([value, *texts], fault)
            elif isinstance(value, float) and abs(value) >= 2**53:
                self.faults[value] = "a code this long loses digits as a float; read the codes as text"
        self.faults = {self.items[value]: fault for value, fault in self.faults.items()}
