"""Writes tables as CSV files that a spreadsheet opens without running any of their text."""

import codecs
import csv
import functools
import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, BinaryIO

from .._library.enums import ErrorCode
from .._library.errors import Error
from .._text import MOST_DECIMALS
from .table import SPREADSHEET_DIGITS, Holds, OutputTable

# Each decimal mark maps to the separator that spreadsheets expect with it.
SEPARATORS = {".": ",", ",": ";"}
# A spreadsheet runs text that matches this pattern. Apostrophes before it match too, so that a guard can be undone.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
# The comma in a number that matches this pattern could be taken for a thousands separator.
AMBIGUOUS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
# Periods and quantities repeat, so the fields of this many recent ones are kept.
CACHED_FIELDS = 4096


class _Unquoted(str):
    """A field that is written with no quotes. The csv module takes any object that has `__float__` for a number."""

    def __float__(self) -> float:
        return math.nan


BLANK = _Unquoted()


def csv_path(folder: Path, name: str) -> Path:
    """Returns the path of the file for the table with this name."""
    return folder / f"{name}.csv"


def write_csv_files(tables: Iterable[OutputTable], streams: Iterable[BinaryIO], decimal: str) -> None:
    """Writes each table to its stream. With a `decimal` comma, semicolons separate the fields."""
    if decimal not in SEPARATORS:
        raise Error(ErrorCode.VALUE, f"the decimal mark is '.' or ',', not {decimal!r}")
    cached = functools.lru_cache(CACHED_FIELDS)
    number = cached(functools.partial(_number, decimal))
    field_of: dict[Holds, Callable[[Any], str]] = {
        Holds.NAME: _text,
        Holds.SENTENCE: _text,
        Holds.PERIOD: cached(_Unquoted),
        Holds.QUANTITY: number,
        Holds.COST: lambda cost: number(round(cost, MOST_DECIMALS)),
    }
    for table, stream in zip(tables, streams, strict=True):
        # Excel reads a file as UTF-8 only if it begins with a byte-order mark.
        stream.write(codecs.BOM_UTF8)
        encoded = codecs.getwriter("utf-8")(stream, "replace")
        writer = csv.writer(encoded, delimiter=SEPARATORS[decimal], quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(map(_Unquoted, table.columns))
        fields = [field_of[holds] for holds in table.columns.values()]
        writer.writerows([field(value) for field, value in zip(fields, row, strict=True)] for row in table.rows)


def _text(value: object) -> str:
    """Returns a name or a sentence, after an apostrophe if a spreadsheet would run it as a formula."""
    if value is None or value == "":
        return BLANK
    # Many readers of CSV stop at a null character.
    text = str(value).replace("\0", "\N{REPLACEMENT CHARACTER}")
    return f"'{text}" if FORMULA.match(text) else text


def _number(decimal: str, value: float) -> str:
    if not math.isfinite(value):
        return BLANK
    if value == int(value):
        return _Unquoted(int(value))
    text = f"{value:.{SPREADSHEET_DIGITS}g}".replace(".", decimal)
    return _Unquoted(f"{text}0" if AMBIGUOUS.fullmatch(text) else text)
