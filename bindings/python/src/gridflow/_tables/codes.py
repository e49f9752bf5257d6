"""Matches the item codes of two tables, of which one may have been read as numbers and the other as text."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from .cells import Cell, FormattedNumber, in_normal_width, shown

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.IGNORECASE)
DIGITS = re.compile(r"(\d{1,30})")


class Stock(NamedTuple):
    """An item at a location, where the tables have locations."""

    item: Any
    location: Any

    def __str__(self) -> str:
        return str(self.item) if self.location is None else f"{self.item} at {self.location}"


# Whatever gets a plan of its own is known by a code: an item's own, or where there are locations, a stock.
Code: TypeAlias = Cell | Stock


def as_stock(code: Code) -> Stock:
    return code if isinstance(code, Stock) else Stock(code, None)


def number_in(code: Code) -> Decimal | None:
    """Returns the number that `read_csv` would make of an item code, or None if the code is no number."""
    return Decimal(str(code)) if NUMBER.fullmatch(str(code)) else None


def sort_key(code: Code) -> tuple[list[str | int], str]:
    """Returns a key that sorts the digits in codes as numbers, so that A9 comes before A10."""
    text = str(code)
    parts: list[Any] = DIGITS.split(in_normal_width(text))
    parts[1::2] = map(int, parts[1::2])
    return parts, text


@functools.lru_cache(maxsize=4096, typed=True)
def likeness(code: Code) -> object:
    """Returns a key that codes share if they differ only in case, spacing, punctuation or a number's leading zeros."""
    number = number_in(code)
    return re.sub(r"[\W_]", "", in_normal_width(str(code)).casefold()) if number is None else number


class Codes:
    """Finds the item that each cell of some item columns means.

    Texts that differ only in their runs of spaces, or in the width of their letters, are one item. A number is the same
    item as the one text that reads as that number. `items` maps each cell to its item, and `faults` has the reason for
    each item whose code is ambiguous.
    """

    def __init__(self, *columns: Iterable[Cell]) -> None:
        """Each of the `columns` has the distinct cells of one table."""
        distinct = [value for column in columns for value in column if value is not None]
        cells = dict.fromkeys(distinct)
        self.items: dict[Cell, Cell] = {None: None}
        self.faults: dict[Cell, str] = {}
        self._spellings: dict[Decimal | None, list[str]] = defaultdict(list)
        # The texts that were typed as such are needed only to match numbers with.
        self._typed: set[Cell] = set()
        if set(map(type, distinct)) != {str}:
            self._typed = {value for value in distinct if type(value) is str}
            self._find_spellings(cells)

        # An item keeps the first table's own value, so that results can be joined to that table.
        first_cells: dict[str, Cell] = {}
        for value in cells:
            text, item = (value, value) if type(value) is str else self._text_and_item(value)
            self.items[value] = first_cells.setdefault(" ".join(in_normal_width(text).split()), item)
        self.faults = {self.items[value]: fault for value, fault in self.faults.items()}

    def _find_spellings(self, cells: Iterable[Cell]) -> None:
        """Lists the texts that read as each number. A formatted number counts as one unless it stands for a text."""
        texts = sorted(value for value in cells if isinstance(value, str))
        for text in texts:
            if text in self._typed:
                self._spellings[number_in(text)].append(str(text))
        formatted = [text for text in texts if isinstance(text, FormattedNumber) and text not in self._typed]
        for text in [text for text in formatted if self._text_and_item(text)[0] == text]:
            self._spellings[Decimal(text.number)].append(str(text))

    def _text_and_item(self, value: Cell) -> tuple[str, Cell]:
        """Returns the text by which a cell that is not plain text is matched, and the code that its item would have."""
        if isinstance(value, FormattedNumber):
            typed = [text for text in self._spellings.get(Decimal(value.number), ()) if text in self._typed]
            return typed[0] if len(typed) == 1 and value not in self._typed else str(value), str(value)

        texts = self._spellings.get(number_in(value), []) if isinstance(value, int | float) else []
        if len(texts) > 1:
            fault = f"the number {value} could be the code {' or '.join(map(repr, texts))}; read the codes as text"
            self.faults |= dict.fromkeys([value, *texts], fault)
        elif isinstance(value, float) and abs(value) >= 2**53:
            self.faults[value] = "a code this long loses digits as a float; read the codes as text"
        text = texts[0] if len(texts) == 1 else str(value)
        return text, value if text == str(value) else text


class Names:
    """Finds the known name that a cell of another table means, by the rules of `Codes`."""

    def __init__(self, known: Iterable[Cell], cells: Iterable[Cell]) -> None:
        names = dict.fromkeys(known)
        codes = Codes(names, dict.fromkeys(cells))
        matched = {codes.items[name]: name for name in names if codes.items[name] not in codes.faults}
        self._meanings = {value: matched.get(name) for value, name in codes.items.items()}
        self._alike = functools.cache(lambda: {likeness(name): name for name in names})

    def find(self, value: Cell) -> Cell:
        """Returns the name that one of the cells means, or None if it means none."""
        return self._meanings[value]

    def unknown(self, value: Cell) -> str:
        """Returns a cell that means no name as a message shows it, with a known name that is nearly the same."""
        alike = self._alike().get(likeness(value))
        return shown(value) + ("" if alike is None else f" (is it {shown(alike)}?)")
