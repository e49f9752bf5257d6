"""Reads the value of `--holidays`, which is a list of dates or the path of a file of dates."""

import codecs
import datetime
import os
from pathlib import Path

from .._calendar.dates import written_date
from . import UsageError


def holidays_in(given: str, *, day_first: bool | None) -> list[datetime.date]:
    """Returns the dates of a file that has one on each line, or else of a list with commas between them."""
    if os.path.isfile(given):
        lines = enumerate(_text_of(Path(given)).splitlines(), start=1)
        texts = [(f"{given}, line {number}", line) for number, line in lines]
        no_date = "is not a date"
    else:
        texts = [("--holidays", part) for part in given.split(",")]
        no_date = "is neither a date nor a file"

    holidays = []
    for place, text in texts:
        if not text.strip():
            continue
        dates = _readings(text, day_first=day_first)
        if not dates:
            raise UsageError(f"{place}: {text!r} {no_date}; write a holiday as in 2031-12-25")
        if len(dates) > 1:
            raise UsageError(f"{place}: {text!r} could be {dates[0]} or {dates[1]}; pass --day-first or --month-first")
        holidays += dates
    return holidays


def _text_of(path: Path) -> str:
    data = path.read_bytes()
    is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_utf_16 else "utf-8-sig", errors="replace")


def _readings(text: str, *, day_first: bool | None) -> list[datetime.date]:
    """Returns the days that a text may mean. A whole week or month is no day."""
    written = written_date(text)
    if written is None or written.step:
        return []
    dates = {None: [written.day_first, written.month_first], True: [written.day_first], False: [written.month_first]}
    return sorted({date for date in dates[day_first] if date})
