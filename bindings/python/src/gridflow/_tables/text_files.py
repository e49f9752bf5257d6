"""Opens a CSV file, whichever encoding and separator it has."""

import codecs
import csv
import functools
import io
import itertools
import re
from collections.abc import Callable, Iterator
from typing import Any

from .._library.enums import ErrorCode
from .._library.errors import Error
from .cells import Cell, Memo, cell
from .headings import Headings
from .sources import MOST_TITLE_ROWS, Source

DELIMITERS = ",;\t|"
# Each byte-order mark settles the encoding. That of UTF-32 comes first, since it begins like that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Windows' Western and Central European code pages agree on these characters, so among ASCII they leave no doubt.
UNDOUBTED = re.compile(r"[\xa0€°]|(?<=[A-Za-z])[äöüßéçáíóúâîôë]{1,2}|[ÄÖÜÉÇÁÍÓÚäöüé](?=[A-Za-z]{2})")
# Rows are turned into columns in batches of this size, so that a large file's rows are never all in memory.
BATCH_ROWS = 1000


def check_encoding(encoding: str | None) -> None:
    if encoding is None:
        return
    try:
        "a".encode(encoding)
    except LookupError:
        raise Error(ErrorCode.VALUE, f"encoding= is a name such as 'cp1250' or 'utf-8', not {encoding!r}") from None


def text_source(name: str, data: bytes, stated_encoding: str | None, headings: Headings) -> Source:
    """Opens a CSV file, with the delimiter that splits its row of headings into the most cells."""
    encoding, notes = _encoding(name, data, stated_encoding)

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")

    delimiter = max(DELIMITERS, key=lambda delimiter: _heading_count(lines(), delimiter, headings))

    def reader() -> Any:
        return csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)

    rows = reader()
    try:
        columns = _columns(rows)
    except csv.Error as error:
        fault = f"this is not CSV ({error}); check the quotation marks from this line on"
        raise Error(ErrorCode.VALUE, f"{name}, line {_first_lines(reader())[-1]}: {fault}") from None
    has_a_line_for_each_row = not columns or rows.line_num == len(columns[0])
    place = _own_line if has_a_line_for_each_row else _counted_line(reader)
    # Where the comma is the decimal mark, spreadsheets separate cells with something else.
    return Source(name, columns, place, decimal="." if delimiter == "," else None, notes=notes)


def _columns(rows: Iterator[list[str]]) -> list[list[Cell]]:
    """Turns rows of text into columns of cells, in which equal texts share one cell."""
    cell_of = Memo(cell).__getitem__
    columns: list[list[Cell]] = []
    height = 0
    while batch := list(itertools.islice(rows, BATCH_ROWS)):
        parts = list(itertools.zip_longest(*batch))
        columns += [[None] * height for _ in parts[len(columns) :]]
        for position, column in enumerate(columns):
            column += map(cell_of, parts[position]) if position < len(parts) else [None] * len(batch)
        height += len(batch)
    return columns


def _own_line(position: int) -> str:
    return f"line {position + 1}"


def _counted_line(reader: Callable[[], Any]) -> Callable[[int], str]:
    """Returns a function that names a row's first line, in a file with line breaks inside its cells."""
    first_lines = functools.cache(lambda: _first_lines(reader()))
    return lambda position: f"line {first_lines()[position]}"


def _first_lines(reader: Any) -> list[int]:
    """Returns the line on which each row begins, up to the end of the file or to the first row that is not CSV."""
    first_lines = [1]
    try:
        for _ in reader:
            first_lines.append(reader.line_num + 1)
    except csv.Error:
        pass
    return first_lines


def _encoding(name: str, data: bytes, stated: str | None) -> tuple[str, list[str]]:
    """Returns a file's encoding, and a note if that was a guess which another encoding could prove wrong."""
    marked = next((encoding for mark, encoding in MARKS.items() if data.startswith(mark)), None)
    has_zeros = b"\0" in data[: data.find(b"\n")]
    if not marked and not stated and has_zeros:
        remedy = "if it is UTF-16, pass encoding='utf-16-le', and otherwise save the table as an .xlsx or a CSV file"
        raise Error(ErrorCode.VALUE, f"{name} is not plain text, since it has bytes of zero; {remedy}")
    if not marked and not data.isascii() and not has_zeros and _bad_line(data, "utf-8") is None:
        # One `encoding` serves all the files, but text in another encoding is hardly ever valid UTF-8.
        is_overruled = stated is not None and not codecs.lookup(stated).name.startswith("utf-8")
        note = f"{name} is valid UTF-8, so it was read as that in spite of encoding=; check its accented letters"
        return "utf-8", [note] if is_overruled else []
    if encoding := marked or stated:
        if line := _bad_line(data, encoding):
            remedy = "save the file again as UTF-8" if marked else "pass the file's own encoding="
            raise Error(ErrorCode.VALUE, f"{name}, line {line}: this is not text in {encoding}; {remedy}")
        return encoding, []
    if data.isascii():
        return "utf-8", []
    return "cp1252", _western_doubts(name, data.decode("cp1252", errors="replace"))


def _bad_line(data: bytes, encoding: str) -> int | None:
    """Returns the first line that is not valid in an encoding, or None if all are."""
    try:
        data.decode(encoding)
    except UnicodeError as error:
        return data.count(b"\n", 0, getattr(error, "start", 0)) + 1
    return None


def _western_doubts(name: str, text: str) -> list[str]:
    """Returns a note on the first word that would read differently in another code page than Windows' Western one."""
    for number, line in enumerate(text.split("\n"), 1):
        for word in () if line.isascii() else re.split(rf"[{DELIMITERS}\r]", line):
            if not UNDOUBTED.sub("", word).isascii():
                return [
                    f"{name} is not UTF-8, so its encoding was guessed to be Windows-1252, in which line {number} has "
                    f"{word!r}; pass encoding='cp1252' if that is right, or another such as encoding='cp1250'"
                ]
    return []


def _heading_count(lines: Iterator[str], delimiter: str, headings: Headings) -> int:
    """Returns the number of cells in the row of headings, or 0 if this delimiter does not find that row."""
    for line in itertools.islice(lines, MOST_TITLE_ROWS):
        parts = line.split(delimiter)
        if any(headings.is_key(cell(part)) for part in parts):
            return len(parts)
    return 0
