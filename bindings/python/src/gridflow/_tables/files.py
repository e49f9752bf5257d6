"""Tells by its content what kind of file a table is in, since a file's name often misleads, and opens it."""

import contextlib
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .._library.enums import ErrorCode
from .._library.errors import Error
from .headings import Headings
from .sources import Source
from .text_files import text_source
from .workbooks import OtherWorkbook, Workbook, workbook_source
from .xlsx import ExcelWorkbook

ZIP = b"PK\x03\x04"
# An .xls file begins with these bytes, and so does any workbook that has a password.
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
# These patterns match the first bytes of files that cannot be read, each with what such a file is.
OTHER_FILES = {
    rb"%PDF-": "a PDF document",
    rb"PAR1[\x00-\x1f]": "a Parquet file, which pandas' read_parquet reads",
    rb"\x1f\x8b": "compressed with gzip",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|table|meta|head|\?xml)": "a web page or an XML file",
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': "a JSON file",
}
SAVE_AS = "save the table as an .xlsx or a CSV file"


class FileOptions(NamedTuple):
    """The caller's keywords about one table's file."""

    files: "Files"
    encoding: str | None = None
    sheet: str | None = None
    """The name of the workbook's sheet to read."""
    sheet_key: str | None = None
    """The table's key in `sheets`, if it has one."""


class Files:
    """Opens the files of one run. Each is read once, however many of the tables it holds."""

    def __init__(self) -> None:
        self._contents: dict[Path, Workbook | bytes] = {}

    def workbook(self, path: Path) -> Workbook | None:
        """Returns the workbook in a file, or None if the file is text."""
        content = self._content(path)
        return None if isinstance(content, bytes) else content

    def source(self, path: Path, headings: Headings, options: FileOptions) -> Source:
        content = self._content(path)
        if not isinstance(content, bytes):
            with _naming_damage(path.name):
                return workbook_source(path.name, content, headings, options.sheet, options.sheet_key)
        if options.sheet is not None:
            fault = f"sheets= names {options.sheet!r}, but {path.name} is a text file with no sheets"
            raise Error(ErrorCode.VALUE, fault)
        return text_source(path.name, content, options.encoding, headings)

    def _content(self, path: Path) -> Workbook | bytes:
        if path not in self._contents:
            self._contents[path] = _content(path)
        return self._contents[path]


def _content(path: Path) -> Workbook | bytes:
    data = path.read_bytes()
    if not data and path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        raise Error(ErrorCode.VALUE, f"{path.name} is an empty file, of 0 bytes; save or export it again")
    if data.startswith((ZIP, COMPOUND_FILE)):
        with _naming_damage(path.name):
            book = _workbook(path.name, data)
            # The headings are read now, so that any later look at them meets no damage.
            for sheet in book.sheets:
                book.top_rows(sheet)
            return book
    for start, kind in OTHER_FILES.items():
        if re.match(start, data):
            raise Error(ErrorCode.VALUE, f"{path.name} is {kind}; {SAVE_AS}")
    return data


@contextlib.contextmanager
def _naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (Error, ImportError, MemoryError, Warning):
        raise
    except Exception as error:
        # The libraries that read workbooks raise errors of many classes for a damaged file.
        raise Error(ErrorCode.VALUE, f"{name} is a damaged workbook ({error}); save or export it again") from error


def _workbook(name: str, data: bytes) -> Workbook:
    if data.startswith(COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Error(ErrorCode.VALUE, f"{name} is a workbook with a password; save a copy without one")
        return _other_workbook(name, data, ".xls", "xlrd")
    members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "content.xml" in members:
        return _other_workbook(name, data, ".ods", "odfpy")
    if "xl/workbook.bin" in members:
        raise Error(ErrorCode.VALUE, f"{name} is a binary .xlsb workbook; {SAVE_AS}")
    if not any(member.lower().startswith("xl/") for member in members):
        raise Error(ErrorCode.VALUE, f"{name} is a ZIP archive or a document, but not a workbook; {SAVE_AS}")
    return ExcelWorkbook(data)


def _other_workbook(name: str, data: bytes, kind: str, package: str) -> Workbook:
    try:
        return OtherWorkbook(data, "xlrd" if kind == ".xls" else "odf")
    except ImportError as error:
        remedy = f"{SAVE_AS}, or pip install pandas {package}"
        raise Error(ErrorCode.VALUE, f"{name} is an {kind} workbook, which needs {package}; {remedy}") from error
