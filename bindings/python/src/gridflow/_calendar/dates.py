"""Reads dates, and counts in days and months. A date is "held" in a date object, or "written" as text."""

import calendar
import contextlib
import datetime
import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error

# These are the months in English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Danish and Polish.
# Accents are left off, and an abbreviation is listed if no name begins with it.
MONTH_NAMES = (
    "january januar janner jaenner janvier enero gennaio janeiro januari styczen",
    "february februar fevrier febrero febbraio fevereiro februari luty",
    "march marz maerz mrz mars marzo marco maart mrt marts marzec",
    "april avril abril aprile kwiecien",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho czerwiec",
    "july juli juillet julio luglio julho lipiec",
    "august aout agosto augustus augusti sierpien",
    "september septembre septiembre settembre setembro wrzesien",
    "october oktober octobre octubre ottobre outubro pazdziernik",
    "november novembre noviembre novembro listopad",
    "december dezember decembre diciembre dicembre dezembro desember grudzien",
)
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
# The name of a month or a weekday may be cut down to this many letters.
SHORTEST_NAME = 3
# These are the lengths of the periods that have names, in days or in months.
WEEK = 7
DAYS_IN = {"day": 1, "week": WEEK}
MONTHS_IN = {"month": 1, "quarter": 3}
# A horizon of more years than this is taken for a mistake, such as an end of 9999-12-31.
MOST_YEARS = 500
# As a day of the month, MONTH_END stands for the last day, however long the month is.
MONTH_END = 31
# A year of two digits is in the 1900s from this number on, and otherwise in the 2000s, as in C's strptime.
FIRST_SHORT_YEAR = 69

WEEKDAY = re.compile(r"^(?!month|monat)(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
TIME_OF_DAY = re.compile(r"(t|,?\s+)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*([a-z]{1,4})?\s*([+-]\d\d?(:?\d\d)?)?$")
MONTH_NAME = r"(?P<month>[a-z]{3,11})\.?"
DAY = r"(?P<day>\d{1,2})(st|nd|rd|th|\.)?"
YEAR = r"(?P<year>\d{4})"
ANY_YEAR = r"(?P<year>\d{4}|\d\d)"
# The written forms that have only one reading.
PLAIN_FORMS = [
    re.compile(form)
    for form in (
        rf"{YEAR}[-/.](?P<month>\d{{1,2}})[-/.]{DAY}",
        rf"{YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{DAY}[-/ ]?{MONTH_NAME},?[-/ ]?{ANY_YEAR}",
        rf"{MONTH_NAME}[-/ ]{DAY},?[-/ ]{ANY_YEAR}",
        rf"{YEAR}[-/ ]{MONTH_NAME}[-/ ]{DAY}",
        rf"{YEAR}[-/m](?P<month>\d{{1,2}})",
        rf"(?P<month>\d{{1,2}})[-/]{YEAR}",
        rf"{MONTH_NAME}[-/ ]?{YEAR}",
        rf"{YEAR}[-/ ]?w(?P<week>\d{{1,2}})",
        rf"{YEAR}[-/ ]?q(?P<quarter>[1-4])",
        rf"q(?P<quarter>[1-4])[-/ ]{YEAR}",
    )
]
# The written form, such as 01/02/2031, in which either the day or the month may come first.
YEAR_LAST = re.compile(rf"(?P<first>\d{{1,2}})[-/.] ?(?P<second>\d{{1,2}})[-/.] ?{ANY_YEAR}")


class Written(NamedTuple):
    """The two readings of a written date. They differ for 01/02/2031, and for 13/02/2031 one of them is None."""

    day_first: datetime.date | None
    month_first: datetime.date | None
    step: str | None = None
    """The length of the period, if the text names a week, a month or a quarter. The date is then its first day."""


def held_date(value: Any) -> datetime.date | None:
    """Returns the day of a date, a time or a pandas period, in its own time zone. Any other value gives None."""
    if getattr(getattr(value, "dtype", None), "kind", None) == "M":
        value = value.astype("datetime64[D]").item()
    if is_pandas_period(value):
        # Under pandas 2, a period's `start_time` cannot be later than the year 2262.
        value = value.asfreq("D", "start")
    # pandas' missing date is a date that is not equal to itself.
    elif not isinstance(value, datetime.date) or value != value:
        return None
    is_in_range = datetime.MINYEAR <= value.year <= datetime.MAXYEAR
    return datetime.date(value.year, value.month, value.day) if is_in_range else None


def is_pandas_period(value: Any) -> bool:
    return hasattr(type(value), "start_time") and hasattr(value, "ordinal")


def date_of(value: Any, place: str) -> datetime.date:
    """Reads a date object, or text that has only one reading as a date. Anything else is refused."""
    if date := held_date(value):
        return date
    written = written_date(value) if isinstance(value, str) else None
    readings = {written.day_first, written.month_first} - {None} if written else set()
    if len(readings) == 1 and (date := readings.pop()):
        return date
    fault = "could have its day or its month first" if readings else "is not a date"
    raise Error(ErrorCode.VALUE, f"{place}: {value!r} {fault}; give dates, or text such as '2031-12-25'")


def simplified(text: str) -> str:
    """Returns a text in lower case, with single spaces, and with no accents or full-width characters."""
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(text.lower().split())


def written_date(text: str) -> Written | None:
    """Returns the readings of a text, or None if it is no date. A weekday, a time of day and a zone are ignored."""
    text = TIME_OF_DAY.sub("", WEEKDAY.sub("", simplified(text).replace(" de ", " ")))
    if found := YEAR_LAST.fullmatch(text):
        year, first, second = found["year"], found["first"], found["second"]
        readings = Written(_date(year, second, first), _date(year, first, second))
        return readings if any(readings) else None
    for form in PLAIN_FORMS:
        if found := form.fullmatch(text):
            return plain_date(found.groupdict())
    return None


def plain_date(parts: dict[str, str]) -> Written | None:
    """Returns the date of a "year" with a "week", a "quarter", or a "month" and any "day". None means no such date."""
    date = None
    if "week" in parts:
        step = "week"
        with contextlib.suppress(ValueError):
            date = datetime.date.fromisocalendar(_year(parts["year"]), int(parts["week"]), 1)
    elif "quarter" in parts:
        step = "quarter"
        date = _date(parts["year"], str(3 * int(parts["quarter"]) - 2), "1")
    else:
        step = "" if "day" in parts else "month"
        date = _date(parts["year"], parts["month"], parts.get("day", "1"))
    return Written(date, date, step or None) if date else None


def _year(digits: str) -> int:
    century = 0 if len(digits) > 2 else 1900 if int(digits) >= FIRST_SHORT_YEAR else 2000
    return century + int(digits)


def _date(year: str, month: str, day: str) -> datetime.date | None:
    try:
        return datetime.date(_year(year), int(month) if month.isdigit() else month_number(month) or 0, int(day))
    except ValueError:
        return None


@functools.lru_cache
def month_number(name: str) -> int | None:
    """Returns the number of the one month that has this `simplified` name, which may be cut to three letters."""
    numbers = [number for number, names in enumerate(MONTH_NAMES, 1) if f" {name}" in f" {names}"]
    return numbers[0] if len(numbers) == 1 and len(name) >= SHORTEST_NAME else None


def name_position(name: str, names: list[str]) -> int:
    """Returns the index in `names` of a weekday, which may be cut to three letters, or raises ValueError."""
    return [len(name) >= SHORTEST_NAME and whole.startswith(name.lower()) for whole in names].index(True)


def month_count(date: datetime.date) -> int:
    """Returns the number of months from January of the year 0 to a date's month."""
    return 12 * date.year + date.month - 1


def in_month(count: int, day: int) -> datetime.date:
    """Returns the given day of the month whose `month_count` is `count`, or the month's last day if it is shorter."""
    year, month = divmod(count, 12)
    if not datetime.MINYEAR <= year <= datetime.MAXYEAR:
        raise _out_of_range(year)
    return datetime.date(year, month + 1, min(day, calendar.monthrange(year, month + 1)[1]))


def plus_days(date: datetime.date, days: int) -> datetime.date:
    try:
        return datetime.date.fromordinal(date.toordinal() + days)
    except (OverflowError, ValueError):
        raise _out_of_range(days) from None


def _out_of_range(direction: int) -> Error:
    edge = f"after {datetime.date.max}, the last" if direction > 0 else f"before {datetime.date.min}, the first"
    remedy = "if a date near it stands for 'no date', give a real one"
    return Error(ErrorCode.TOO_LARGE, f"a period would reach {edge} date that there is; {remedy}")


def check_span(first: datetime.date, last: datetime.date) -> None:
    """Refuses a horizon that spans more than MOST_YEARS."""
    if last.year - first.year > MOST_YEARS:
        rule = f"it may span {MOST_YEARS} years at most"
        raise Error(ErrorCode.TOO_LARGE, f"the horizon would run from {first} to {last}, but {rule}")


def day_of_month(dates: Iterable[datetime.date]) -> int | None:
    """Returns the day of the month on which all the dates fall, which is MONTH_END for months' last days, or None."""
    dates = list(dates)
    for day in (MONTH_END, max(date.day for date in dates)):
        if all(date == in_month(month_count(date), day) for date in dates):
            return day
    return None
