"""Recognises a table's headings, and advises on those that are unknown."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence

from .cells import Cell, cell, in_normal_width, shown
from .labels import reading_of
from .words import CALENDAR, UNITS, WORKING, is_location, words_in

# These common headings are understood without being listed in `columns`.
OTHER_NAMES = {
    "sku": "item",
    **dict.fromkeys(("date", "day", "week", "month", "quarter"), "period"),
    **dict.fromkeys(("quantity", "qty"), "demand"),
}
# This pattern matches the `_key` of a heading such as "Lead time (working days)".
LEAD_TIME_IN_UNITS = re.compile(rf"leadtime(in)?({'|'.join(WORKING | CALENDAR)})?({'|'.join(UNITS)}|periods)")
# An ERP's heading probably means this column, which is offered as a guess.
LIKELY_NAMES = {
    **dict.fromkeys(("stock", "onhand", "inventory"), "opening_stock"),
    **dict.fromkeys(("price", "unitprice", "cost"), "unit_cost"),
    **dict.fromkeys(("forecast", "requirement"), "demand"),
    "moq": "minimum_order",
    "packsize": "order_multiple",
    "vendor": "supplier",
}
# A column whose heading has one of these words only describes its rows, so a plan does not depend on it.
DESCRIPTIONS = frozenset(["description", "name", "text", "note", "notes", "comment", "comments", "remarks", "category"])
# UTF-8's byte-order mark turns into this text when a file is read in a Western code page.
MISREAD_MARK = "ï»¿"
LOCATION_REMEDY = (
    "plan each location apart, or join the item and the location into one code in both tables, such as 'A-1 North'"
)


class Headings:
    """The columns that one table may have, and the caller's names for them."""

    def __init__(self, known: Iterable[str], renamed: Mapping[str, str | None]) -> None:
        self.known = list(known)
        self._renamed = renamed
        self._names: dict[str, str | None] = {_key(name): name for name in self.known}
        self._names |= {other: name for other, name in OTHER_NAMES.items() if name in self.known}
        # The caller's one mapping serves every table, so it may hold names that this table has no use for.
        self._names |= {_key(own): name for own, name in renamed.items() if name is None or name in self.known}

    def __contains__(self, heading: Cell) -> bool:
        return _key(heading) in self._names or self.name(heading) is not None

    def name(self, heading: Cell) -> str | None:
        """Returns the package's name for a heading, or None for a column that is unknown or is to be left out."""
        key = _key(heading)
        if key not in self._names and "lead_time" in self.known and LEAD_TIME_IN_UNITS.fullmatch(key):
            return "lead_time"
        return self._names.get(key)

    def is_item(self, heading: Cell) -> bool:
        return self.name(heading) == "item"

    def fit(self, row: Sequence[Cell]) -> bool:
        """Whether a row of headings is that of this table, and not that of another in the same workbook."""
        names = set(map(self.name, row))
        if "item" not in names:
            return False
        if "release" in self.known:
            return "release" in names
        if "period" in self.known:
            return self._are_of_demand(row)
        return "release" not in map(_key, row) and not Headings(("period", "demand"), self._renamed)._are_of_demand(row)

    def _are_of_demand(self, row: Sequence[Cell]) -> bool:
        has_period_columns = any(reading_of(heading) for heading in row if heading is not None and heading not in self)
        return has_period_columns or {"period", "demand"} <= set(map(self.name, row))

    def advice(self, table: str, unknown: list[Cell]) -> str:
        """Returns the error message for unknown headings. It never advises to leave out a column that may matter."""
        guesses = {heading: self._guess(heading) for heading in unknown}
        named = (shown(heading) + (f" (is it {guess!r}?)" if guess else "") for heading, guess in guesses.items())
        noun = "an unknown column" if len(unknown) == 1 else "unknown columns"
        sentences = [f"{table} has {noun}: {', '.join(named)}"]
        locations = [heading for heading in unknown if is_location(heading) and not guesses[heading]]
        if locations:
            sentences.append(
                f"{shown(locations[0])} seems to hold locations, but a plan has one stock of each item, so "
                + LOCATION_REMEDY
            )
        if others := [heading for heading in unknown if heading not in locations]:
            sentences += self._advice_on(others, guesses)
        return ". ".join(sentences)

    def _advice_on(self, unknown: list[Cell], guesses: dict[Cell, str | None]) -> list[str]:
        renamed = next((heading for heading in unknown if guesses[heading]), None)
        example = "" if renamed is None else f", as in columns={{{shown(renamed)}: {guesses[renamed]!r}}}"
        described = next((heading for heading in unknown if DESCRIPTIONS & {*words_in(heading)}), "Description")
        sentences = [
            f"If a column holds a field, give it a known name{example or ' with columns='}",
            f"If it only describes the rows, leave it out, as in columns={{{shown(described)}: None}}",
            "If it tells apart an item's locations, units or versions, first make a table for each",
            f"The known names are {', '.join(self.known)}",
        ]
        if "period" in self.known and any(re.search(r"\d|due", str(heading).lower()) for heading in unknown):
            sentences.insert(0, "If a column holds demand, head it with its period, such as 2031-01-06 or 2031-W02")
        return sentences

    def _guess(self, heading: Cell) -> str | None:
        """Returns the known name that an unknown heading was probably meant to be."""
        if (likely := LIKELY_NAMES.get(_key(heading))) in self.known:
            return likely
        return next(iter(difflib.get_close_matches(str(heading).lower(), self.known, n=1, cutoff=0.7)), None)


def _key(heading: Cell) -> str:
    """Returns a key that is equal for headings such as "Lead time", "lead_time" and "LeadTime"."""
    return re.sub(r"[\W_]", "", in_normal_width(str(cell(heading))).removeprefix(MISREAD_MARK).casefold())
