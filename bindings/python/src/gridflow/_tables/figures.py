"""Reads a table's figures, which are its numbers and price lists. They may be text with either decimal mark."""

import datetime
import math
import re
from collections.abc import Iterable
from typing import TypeAlias

from .._model.fields import PRICE_LISTS
from . import Fault
from .cells import Cell, UnclearPriceList, each, in_normal_width, unreadable
from .kinds import MONEY_COLUMNS, NUMERIC_COLUMNS
from .sheet import Sheet

# A numeric cell is read as a number, a price list, None for a blank, or the fault that says why it is unreadable.
NumericCell: TypeAlias = float | tuple[tuple[float, float], ...] | Fault | None

# Exports write these texts for a blank cell. A spreadsheet's "#N/A" is a formula that failed, and is refused.
BLANKS = frozenset(["na", "n/a", "nan", "null", "none", "<na>", "-"])
INFINITIES = frozenset(["inf", "infinity", "∞"])
# Each decimal mark maps to the thousands separator that goes with it.
MARKS = {".": ",", ",": "."}
# This translation makes plain spaces of the spaces and apostrophes that group digits, and a hyphen of a minus sign.
SPACING = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009'\u2019", " ") | {"\u2212": "-"})
# This pattern matches the sign or the code of a currency, before or after a number.
CURRENCY = re.compile(r"[$€£¥₹]|\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr|zł)\b")
# A workbook's percentage becomes a text of this form, whose dot is a decimal point in any table.
SHOWN_PERCENTAGE = re.compile(r"-?\d\.\d{14}e[+-]\d+%")
# Accounts write a negative number as "(12)", and some ERPs write it as "12-".
NEGATIVE = re.compile(r"\(([\d., ]+)\)|([\d., ]+)-")


def _form(mark: str) -> re.Pattern[str]:
    """Returns the pattern of a number that is written with this decimal mark."""
    separator = f"[ {MARKS[mark]}]"
    # India groups all but the last three digits in twos.
    grouped = rf"[1-9]\d{{0,2}}({separator}\d{{3}})+|[1-9]\d?({separator}\d\d)+{separator}\d{{3}}"
    return re.compile(rf"[+-]?(({grouped})([{mark}]\d*)?|(\d+([{mark}]\d*)?|[{mark}]\d+)(e[+-]?\d+)?)")


FORMS = {mark: _form(mark) for mark in MARKS}
# These patterns match the commonest numbers, which have one reading: digits alone, or with a mark that is no separator.
DIGITS = re.compile(r"[0-9]+")
PLAIN_FRACTIONS = {mark: re.compile(rf"(?![1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}$)[0-9]+[{mark}][0-9]+") for mark in MARKS}


def _readings(text: str) -> dict[str, float]:
    """Returns the number that a text means under each decimal mark that fits it. "1,234" has two readings."""
    text = CURRENCY.sub("", in_normal_width(text)).translate(SPACING).strip().lower()
    if negative := NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2]).strip()
    if text in INFINITIES:
        return dict.fromkeys(MARKS, math.inf)
    fitting = (mark for mark, form in FORMS.items() if form.fullmatch(text))
    return {mark: float(text.replace(" ", "").replace(MARKS[mark], "").replace(mark, ".")) for mark in fitting}


def _tiers(text: str) -> list[list[str]]:
    """Splits a price list into tiers and their parts. The text is like "0: 5; 100: 4.5", or a printed list or dict."""
    text = in_normal_width(text)
    if text[0] in "[({":
        parts = re.findall(r"[^\s,:()\[\]{}]+", text)
        return [parts[start : start + 2] for start in range(0, len(parts), 2)]
    tiers = re.split(r"[;|\n]|,\s", text)
    return [[part.strip() for part in re.split("[:=@]", tier)] for tier in tiers if tier.strip()]


class Figures:
    """Reads the numbers of one table. Numbers that show the decimal mark, such as "2,5", settle it for the others."""

    def __init__(self, sheet: Sheet, decimal: str | None) -> None:
        self._sheet = sheet
        self._stated = decimal
        texts = set(self._texts())
        # A long table may have a million distinct numbers, so the plain ones are read in bulk.
        self._plain: dict[str, NumericCell] = {text: float(text) for text in filter(DIGITS.fullmatch, texts)}
        marks = set()
        for mark in [decimal] if decimal else MARKS:
            if fractions := list(filter(PLAIN_FRACTIONS[mark].fullmatch, texts)):
                marks.add(mark)
                self._plain.update((text, float(text.replace(mark, "."))) for text in fractions)
            texts.difference_update(self._plain)
        self._readings = {text: _readings(text) for text in texts}
        self._currencies = sorted({sign for text in texts for sign in CURRENCY.findall(text)})
        marks |= {mark for readings in self._readings.values() if len(readings) == 1 for mark in readings}
        self._is_assumed = not decimal and not marks
        self._mark = decimal or (marks.pop() if len(marks) == 1 else None if marks else sheet.decimal)

    def columns(self) -> dict[str, list[NumericCell]]:
        """Returns every column of numbers or price lists, with its cells read."""
        named = self._sheet.columns.items()
        readers = dict.fromkeys(MONEY_COLUMNS, self._number) | {"scrap": self._share}
        numbers = {
            name: each(readers.get(name, self._quantity), cells, self._plain)
            for name, cells in named
            if name in NUMERIC_COLUMNS
        }
        return numbers | {name: each(self._price_list, cells) for name, cells in named if name in PRICE_LISTS}

    def doubts(self) -> list[str]:
        """Returns a note on each column with a float that `read_csv` may have misread.

        In a table with decimal commas, a float such as 1.234 may have been the text for 1234.
        """
        doubts = []
        for name, cells in self._sheet.columns.items():
            if self._mark == "," and name in NUMERIC_COLUMNS:
                fractions = (row for row, value in enumerate(cells) if isinstance(value, float) and value < 1000)
                if (row := next(fractions, None)) is not None:
                    doubts.append(
                        f"{self._sheet.place(row)}, {name}: {cells[row]} was taken as it is, but the table has decimal "
                        "commas; if its dot stood for thousands, give read_csv decimal=',' and thousands='.'"
                    )
        return doubts

    def _texts(self) -> Iterable[str]:
        """Yields each text that may show the table's decimal mark. Price lists that Python printed do not count."""
        for name, cells in self._sheet.columns.items():
            texts = (value for value in set(cells) if isinstance(value, str))
            if name == "scrap":
                yield from (_without_percent(text) for text in texts if not SHOWN_PERCENTAGE.fullmatch(text))
            elif name in NUMERIC_COLUMNS:
                yield from texts
            elif name in PRICE_LISTS:
                typed = (text for text in texts if text[0] not in "[({")
                yield from (part for text in typed for tier in _tiers(text) for part in tier if "e" not in part)

    def _quantity(self, value: Cell) -> NumericCell:
        is_money = isinstance(value, str) and CURRENCY.search(value)
        return Fault(f"{value!r} is money, where a quantity is needed") if is_money else self._number(value)

    def _share(self, value: Cell) -> NumericCell:
        """Reads a number that may have a per cent sign. "5%" is read as 5, as if its column were headed "%"."""
        if isinstance(value, str) and SHOWN_PERCENTAGE.fullmatch(value):
            return float(value.removesuffix("%"))
        return self._quantity(_without_percent(value) if isinstance(value, str) else value)

    def _number(self, value: Cell) -> NumericCell:
        if value is None or (isinstance(value, str) and value.lower() in BLANKS):
            return None
        try:
            return self._read(value)
        except Fault as fault:
            return fault

    def _price_list(self, value: Cell) -> NumericCell:
        if value is None or str(value).lower() in BLANKS:
            return None
        if isinstance(value, UnclearPriceList):
            return Fault(value)
        tiers = _tiers(value) if isinstance(value, str) else [[]]
        if any(len(tier) != 2 for tier in tiers):
            return Fault(unreadable(value, "is not a price list such as '0: 5; 100: 4.5'"))
        read = _read_printed if str(value)[0] in "[({" else self._read_tier_part
        try:
            return tuple(sorted((read(start), read(price)) for start, price in tiers)) or None
        except Fault as fault:
            return fault

    def _read_tier_part(self, text: str) -> float:
        return _read_printed(text) if "e" in text else self._read(text)

    def _read(self, value: str | float | datetime.date) -> float:
        if isinstance(value, datetime.date):
            raise Fault(f"{value} is a date, where a number is needed")
        if not isinstance(value, str):
            return float(value)

        if value in self._plain:
            return float(value.replace(",", "."))
        readings = self._readings[value]
        if not readings:
            raise Fault(unreadable(value, "is not a number"))
        if len(self._currencies) > 1 and CURRENCY.search(value):
            raise Fault(f"{value!r} is in one of the currencies {' and '.join(self._currencies)}; convert them to one")
        if self._stated and self._stated not in readings:
            raise Fault(f"{value!r} is not a number with the decimal mark {self._stated!r}")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        # A file whose cells are separated by commas may still have a decimal comma in quotes.
        if self._mark is None or (self._is_assumed and "," in value):
            either = " or ".join(f"{number:g}" for number in sorted(readings.values()))
            raise Fault(f"{value!r} could be {either}; pass decimal='.' or decimal=','")
        return readings[self._mark]


def _without_percent(text: str) -> str:
    return in_normal_width(text).removesuffix("%").strip() or text


def unreadable_rows(figures: list[NumericCell]) -> list[int]:
    return [row for row, figure in enumerate(figures) if type(figure) is Fault]


def _read_printed(text: str) -> float:
    """Reads a number as Python prints it, with a decimal point whatever the table's mark."""
    try:
        return float(text)
    except ValueError:
        raise Fault(f"{text!r} is not a number") from None
