"""Checks the command's output before the solve, and writes it afterwards."""

import contextlib
import errno
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from .._output.csv_files import csv_path, write_csv_files
from .._output.files import check_writable, replacing
from .._output.table import OutputTable
from .._output.workbook import openpyxl, write_workbook
from .._tables.answers.result import sheets_among
from . import UsageError, terminal

WORKBOOK_SUFFIX = ".xlsx"
REMEDIES = {
    errno.ENOENT: "make the folder that it is to be in",
    errno.EACCES: "close it if it is open in another program, or choose another --output",
}


class Destination:
    """The workbook, or the folder of CSV files, that `--output` names."""

    def __init__(self, path: Path, decimal: str, protected: Sequence[Path]) -> None:
        """`protected` are the files that the output must not replace."""
        self._protected = protected
        self._path = path
        self._decimal = decimal
        self._is_workbook = path.suffix.lower() == WORKBOOK_SUFFIX
        self._folder = None if self._is_workbook else path
        self._files = [path]

    def __str__(self) -> str:
        if self._is_workbook:
            return str(self._path)
        return f"{', '.join(file.name for file in self._files)} in the folder {self._path}"

    def check(self, tables: Iterable[str]) -> None:
        """Raises an exception if tables of these names cannot be written, or would replace a protected file."""
        if not self._is_workbook:
            self._files = [csv_path(self._path, name) for name in tables]
        for source in filter(os.path.exists, self._protected):
            if any(path.samefile(source) for path in (self._path, *self._files) if os.path.exists(path)):
                raise UsageError(f"the output would replace {source}, which is an input; choose another --output")
        if self._is_workbook:
            openpyxl()
        elif os.path.isfile(self._path):
            remedy = f"name a folder for CSV files, or a workbook that ends in {WORKBOOK_SUFFIX}"
            raise UsageError(f"--output {self._path} is a file; {remedy}")
        with self._explaining_failure():
            check_writable(self._files, self._folder)

    def write(self, tables: list[OutputTable], before_replacing: Callable[[], None]) -> None:
        """Writes the tables, and calls `before_replacing` once only the renaming of the files remains."""
        self.check(table.name for table in tables)
        with self._explaining_failure(), replacing(self._files, self._folder) as streams:
            if self._is_workbook:
                with terminal.progress_bar("rows written") as progress:
                    write_workbook(sheets_among(tables), streams[0], progress)
            else:
                write_csv_files(tables, streams, self._decimal)
            before_replacing()

    @contextlib.contextmanager
    def _explaining_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # The error may name a temporary file, or a link's target, neither of which the planner knows.
            failed = Path(error.filename or "").name
            path = next((file for file in self._files if file.name == failed), self._path)
            remedy = f"; {REMEDIES[error.errno]}" if error.errno in REMEDIES else ""
            raise UsageError(f"cannot write {path}: {error.strerror or error}{remedy}") from error
