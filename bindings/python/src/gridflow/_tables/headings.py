"""Recognises a table's headings, and advises on those that are unknown."""

import difflib
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from .cells import Cell, cell, in_normal_width, shown
from .kinds import DEMAND, ITEMS, ORDERS, RECEIPTS, ROUTINGS, TableKind
from .labels import reading_of
from .words import CALENDAR, HOURS_IN, UNITS, WORKING, is_location, words_in

# The caller gives a heading a name, or None to leave its column out, or several of these for different tables.
Renamed: TypeAlias = Mapping[str, str | Sequence[str | None] | None]

# These common headings are understood without being listed in `columns`, each in the tables that have its name.
OTHER_NAMES = {
    "item": ("sku",),
    "period": ("date", "day", "week", "month", "quarter"),
    "demand": ("quantity", "qty"),
    "quantity": ("qty", "quantityper", "qtyper"),
    "location": ("warehouse", "site"),
    "unit": ("uom", "unitofmeasure"),
    "parent": ("assembly",),
    "scrap": ("scrappercent", "scraprate"),
    "machine": ("workcenter", "workcentre"),
    "hours": ("capacity",),
    "unit_time": ("runtime",),
}
# In the receipts table, these further headings are understood.
NAMES_OF_RECEIPTS = {"quantity": "receipts", "qty": "receipts", "arrival": "period"}
# Each of these patterns matches the `_key` of a heading that gives a column's unit, as "Lead time (days)" does.
SHORT_TIMES = "|".join(HOURS_IN)
WITH_UNITS = {
    "lead_time": re.compile(rf"leadtime(in)?({'|'.join(WORKING | CALENDAR)})?({'|'.join(UNITS)}|periods)"),
    "setup_time": re.compile(rf"setup(time)?(in)?({SHORT_TIMES})"),
    "unit_time": re.compile(rf"(unittime|run|runtime)(in)?({SHORT_TIMES})"),
    "hours": re.compile(rf"(hours|capacity(in)?({SHORT_TIMES})?)(per({'|'.join(UNITS)}|period))?"),
}
# An ERP's heading probably means this column, which is offered as a guess.
LIKELY_NAMES = {
    **dict.fromkeys(("stock", "onhand", "inventory"), "opening_stock"),
    **dict.fromkeys(("price", "unitprice", "cost"), "unit_cost"),
    **dict.fromkeys(("forecast", "requirement"), "demand"),
    **dict.fromkeys(("item", "child", "part", "material"), "component"),
    "moq": "minimum_order",
    "packsize": "order_multiple",
    "vendor": "supplier",
    "source": "supplied_from",
    "setupcost": "order_cost",
    "startdate": "valid_from",
    "enddate": "valid_to",
}
# A column whose heading has one of these words only describes its rows, so a plan does not depend on it.
DESCRIPTIONS = frozenset(["description", "name", "text", "note", "notes", "comment", "comments", "remarks", "category"])
# A table with more unknown columns than this gets the advice to leave out the rest all at once.
FEW_COLUMNS = 4
# UTF-8's byte-order mark turns into this text when a file is read in a Western code page.
MISREAD_MARK = "ï»¿"
LOCATION_REMEDY = "give the items and the demand a column 'location'"


class Naming(NamedTuple):
    """The caller's keywords about headings, which serve every table."""

    renamed: Renamed
    leaves_out_others: bool = False
    """Whether a column whose heading is unknown is left out, and not refused."""


class Headings:
    """The columns that one table may have, and the caller's names for them."""

    def __init__(self, kind: TableKind, naming: Naming) -> None:
        self.kind = kind
        self.naming = naming
        self.known = list(kind.columns)
        self._names: dict[str, str | None] = {other: name for name in self.known for other in OTHER_NAMES.get(name, ())}
        self._names |= NAMES_OF_RECEIPTS if kind == RECEIPTS else {}
        self._names |= {_key(name): name for name in self.known}
        # These are the caller's names that give a unit too, such as "Lead time (days)", by the heading's key.
        self._units: dict[str, str] = {}
        renamed: dict[str, str | None] = {}
        for own, names in naming.renamed.items():
            # The caller's one mapping serves every table, so it may hold names that this table has no use for.
            for name in [name for name in alternatives(names) if name is None or self.column_for(name)][:1]:
                renamed[_key(own)] = name and self.column_for(name)
                if name and name not in self.known:
                    self._units[_key(own)] = name
        self._names |= renamed

    def __contains__(self, heading: Cell) -> bool:
        return _key(heading) in self._names or self.name(heading) is not None

    def column_for(self, name: str) -> str | None:
        """Returns the column of this table that one of the caller's names means, with or without a unit."""
        if name in self.known:
            return name
        return "scrap" if "scrap" in self.known and _key(name) == "scrap" else self._with_unit(_key(name))

    def name(self, heading: Cell) -> str | None:
        """Returns the package's name for a heading, or None for a column that is unknown or is to be left out."""
        key = _key(heading)
        return self._names[key] if key in self._names else self._with_unit(key)

    def with_unit(self, heading: Cell) -> Cell:
        """Returns the text that gives a column's unit: the caller's name for it if that has one, or its heading."""
        return self._units.get(_key(heading), heading)

    def is_key(self, heading: Cell) -> bool:
        return self.name(heading) == self.kind.key

    def fit(self, row: Sequence[Cell]) -> bool:
        """Whether a row of headings is that of this table, and not that of another in the same workbook."""
        kind = self.kind
        names = set(map(self.name, row))
        if kind.key not in names:
            return False
        if kind.keyword == ITEMS.keyword:
            return not self._fits_any((DEMAND, RECEIPTS, ROUTINGS, ORDERS), row)
        if kind == RECEIPTS and self._fits_any((DEMAND, ORDERS), row):
            return False
        # A table of machines or of suppliers has no items, although a table with items may name either.
        if kind.key in ("machine", "supplier") and any(map(Headings(ITEMS, self.naming).is_key, row)):
            return False
        if kind.by_period and any(
            reading_of(heading) for heading in row if heading is not None and heading not in self
        ):
            return True
        return names.issuperset(kind.needed) and (not kind.some_of or not names.isdisjoint(kind.some_of))

    def advice(self, table: str, unknown: list[Cell]) -> str:
        """Returns the error message for unknown headings. It never advises to leave out a column that may matter."""
        guesses = {heading: self._guess(heading) for heading in unknown}
        named = (shown(heading) + (f" (is it {guess!r}?)" if guess else "") for heading, guess in guesses.items())
        noun = "an unknown column" if len(unknown) == 1 else "unknown columns"
        sentences = [f"{table} has {noun}: {', '.join(named)}"]
        locations = [heading for heading in unknown if guesses[heading] == "location"]
        if locations:
            sentences.append(
                f"{shown(locations[0])} seems to hold locations, each of which has a stock of its own, so name it, "
                f"as in columns={{{shown(locations[0])}: 'location'}}"
            )
        if others := [heading for heading in unknown if heading not in locations]:
            sentences += self._advice_on(others, guesses)
        return ". ".join(sentences)

    def _fits_any(self, kinds: tuple[TableKind, ...], row: Sequence[Cell]) -> bool:
        return any(Headings(kind, self.naming).fit(row) for kind in kinds)

    def _with_unit(self, key: str) -> str | None:
        return next((name for name, form in WITH_UNITS.items() if name in self.known and form.fullmatch(key)), None)

    def _advice_on(self, unknown: list[Cell], guesses: dict[Cell, str | None]) -> list[str]:
        renamed = next((heading for heading in unknown if guesses[heading]), None)
        example = "" if renamed is None else f", as in columns={{{shown(renamed)}: {guesses[renamed]!r}}}"
        described = next((heading for heading in unknown if DESCRIPTIONS & {*words_in(heading)}), "Description")
        sentences = [
            f"If a column holds a field, give it a known name{example or ' with columns='}",
            f"If it only describes the rows, leave it out, as in columns={{{shown(described)}: None}}",
            "If it tells apart an item's units or versions, first make a table for each",
            f"The known names are {', '.join(self.known)}",
        ]
        if len(unknown) > FEW_COLUMNS:
            sentences.insert(2, "Once every field is named, other_columns='leave out' leaves out all the rest")
        if self.kind.by_period and any(re.search(r"\d|due", str(heading).lower()) for heading in unknown):
            example = "such as 2031-01-06 or 2031-W02"
            sentences.insert(0, f"If a column holds {self.kind.by_period}, head it with its period, {example}")
        return sentences

    def _guess(self, heading: Cell) -> str | None:
        """Returns the known name that an unknown heading was probably meant to be."""
        if (likely := LIKELY_NAMES.get(_key(heading))) in self.known:
            return likely
        close = difflib.get_close_matches(str(heading).lower(), self.known, n=1, cutoff=0.7)
        return close[0] if close else "location" if is_location(heading) else None


def alternatives(names: str | Sequence[str | None] | None) -> Sequence[str | None]:
    """Returns the caller's names for one heading, of which each table takes the first that it knows."""
    return [names] if isinstance(names, str) or not isinstance(names, Sequence) else names


def _key(heading: Cell) -> str:
    """Returns a key that is equal for headings such as "Lead time", "lead_time" and "LeadTime"."""
    return re.sub(r"[\W_]", "", in_normal_width(str(cell(heading))).removeprefix(MISREAD_MARK).casefold())
