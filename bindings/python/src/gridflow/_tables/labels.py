"""Reads one period's label by itself, such as "2031-01-06", "W1 2031", "Jan-31", "KW 1" or 7."""

import datetime
import re
from typing import NamedTuple

from .._calendar.dates import Written, month_number, plain_date, simplified, written_date
from .cells import Cell, PeriodStart
from .words import UNITS

# A year has this many periods of each unit. Some years have a week more.
IN_A_YEAR = {"week": 52, "month": 12, "quarter": 4}
# These words stand before the number of a period whose length they do not tell.
PERIOD_WORDS = ("period", "periode", "periodo", "per", "p", "t")

WORD = r"(?P<word>[a-z]+)\.?"
NUMBER = r"(?P<number>\d{1,2})"
YEAR = r"'?(?P<year>(19|2\d)\d\d|\d\d)"
LONG_YEAR = r"(?P<year>(19|2\d)\d\d)"
GAP = r"[-_/.,' ]*"
SIGN = r"[-_/.,' ]+"
ORDINAL = r"(\.|st|nd|rd|th)?"
# These forms give a year, the word for a week, a month or a quarter, and a number.
DATED_FORMS = [
    re.compile(form)
    for form in (
        rf"{WORD}{GAP}{NUMBER}{SIGN}{YEAR}",
        rf"{YEAR}{GAP}{WORD}{GAP}{NUMBER}",
        rf"{WORD}{GAP}{LONG_YEAR}{SIGN}{NUMBER}",
        rf"{NUMBER}{ORDINAL} ?{WORD}{GAP}{YEAR}",
    )
]
# These forms give a year and a month's name. "31-Jan" is not among them, since it is more often a day.
MONTH_FORMS = [re.compile(form) for form in (rf"{WORD}{GAP}{YEAR}", rf"{LONG_YEAR}{GAP}{WORD}")]
# These forms give a year and a number, which may be that of a week, a month or a quarter.
PAIR_FORMS = [
    re.compile(form)
    for form in (
        rf"{NUMBER}[-_/. ]{LONG_YEAR}",
        rf"{LONG_YEAR}[-_/ ]{NUMBER}",
        rf"{LONG_YEAR}\.(?P<number>\d\d)",
    )
]
# These forms give a period's number, alone or with a word, as in "7", "W7", "period 7" or "1. Quartal".
NUMBERED_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:{WORD}[-_ ]?)?(?P<number>-?\d{{1,18}})(?:\.0+)?",
        rf"{NUMBER}{ORDINAL} ?(?P<word>[a-z]{{2,}}|q)",
    )
]
# These words may stand before the date on which a week begins.
WEEK_OF = re.compile(r"^(w/c|wc|week (of|starting|beginning|commencing)) ?")
# These are the Chinese and Japanese forms of a date, a month and a week, each with its Western form.
EASTERN_FORMS = {
    r"(\d{4})年 ?(\d+)月 ?(\d+)日": r"\1-\2-\3",
    r"(\d{4})年 ?": r"\1 ",
    r"(\d+)月": r"m\1",
    r"第?(\d+)[周週]": r"w\1",
}


class Numbered(NamedTuple):
    """A period that has a number and no year. `unit` is its length, if its label tells that."""

    number: int
    unit: str | None = None


def reading_of(value: Cell, pair_unit: str = "month") -> Written | Numbered | None:
    """Reads a cell as a date or a period's number, or returns None. `pair_unit` is what 01 counts in "01/2031"."""
    if isinstance(value, PeriodStart):
        return Written(value, value, value.step)
    if isinstance(value, datetime.date):
        return Written(value, value)
    text = _western(simplified(str(value)))
    if pair := _matched(PAIR_FORMS, text):
        return in_year(pair["year"], int(pair["number"]), pair_unit)
    return written_date(WEEK_OF.sub("", text)) or _dated(text) or _numbered(text)


def in_year(year: str, number: int, unit: str | None) -> Written | None:
    """Returns a year's week, month or quarter of this number, or None if it has none."""
    return plain_date({"year": year, str(unit): str(number)}) if unit in IN_A_YEAR else None


def number_of_pair(value: Cell) -> int | None:
    """Returns the number beside the year in a label such as "01/2031", which does not say what the number counts."""
    pair = _matched(PAIR_FORMS, simplified(str(value)))
    return int(pair["number"]) if pair else None


def may_be_a_day(value: Cell) -> bool:
    """Whether a label such as "Jan-06", which is read as a month of 2006, could be a day with no year."""
    found = MONTH_FORMS[0].fullmatch(simplified(str(value)))
    return bool(found and month_number(found["word"]) and 1 <= int(found["year"]) <= 31)


def _western(text: str) -> str:
    if not text.isascii():
        for eastern, western in EASTERN_FORMS.items():
            text = re.sub(eastern, western, text)
    return text


def _matched(forms: list[re.Pattern[str]], text: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(text) for form in forms)), None)


def _dated(text: str) -> Written | None:
    for form in DATED_FORMS:
        if (found := form.fullmatch(text)) and (unit := _unit(found["word"], found["number"])):
            return in_year(found["year"], int(found["number"]), unit)
    found = _matched(MONTH_FORMS, text)
    return in_year(found["year"], month_number(found["word"]) or 0, "month") if found else None


def _numbered(text: str) -> Numbered | None:
    if month := month_number(text.removesuffix(".")):
        return Numbered(month, "month")
    found = _matched(NUMBERED_FORMS, text)
    if not found:
        return None
    if found["word"] is None or found["word"] in PERIOD_WORDS:
        return Numbered(int(found["number"]))
    unit = _unit(found["word"], found["number"])
    return Numbered(int(found["number"]), unit) if unit in ("day", *IN_A_YEAR) else None


def _unit(word: str, number: str) -> str | None:
    """Returns the unit that a word before a number names. In French, "S01" is a week and "T1" is a quarter."""
    if word in ("s", "v") and len(number) == 2:
        return "week"
    return "quarter" if word == "t" else UNITS.get(word)
