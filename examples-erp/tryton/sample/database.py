"""Runs Tryton in this process, on a SQLite file.

Activating Tryton's modules is slow, so it is done once: as a program, this file writes the empty database that
EMPTY_TRYTON_DATABASE names, and each run of the example starts from a copy.
"""

import datetime
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from unittest import mock

from trytond import backend, config
from trytond.pool import Pool
from trytond.transaction import Transaction

NAME = "wholesaler"
MODULES = ["ir", "res", "stock_supply", "stock_supply_day"]
ADMINISTRATOR = 1


def start(folder: Path) -> Path:
    """Starts Tryton on a new, empty database in `folder`, and returns its file."""
    file = _clear(folder)
    shutil.copyfile(os.environ["EMPTY_TRYTON_DATABASE"], file)
    Pool(NAME).init()
    return file


@contextmanager
def transaction() -> Iterator[Transaction]:
    """A transaction in the administrator's company. It is committed unless the block raises."""
    with Transaction().start(NAME, ADMINISTRATOR) as started:
        preferences = Pool().get("res.user").get_preferences(context_only=True)
        # A warning waits for a user's answer, such as that a move has no sale or purchase behind it.
        with started.set_context(preferences, _skip_warnings=True):
            yield started


@contextmanager
def undone() -> Iterator[None]:
    """When the block ends, rolls back all that the current transaction has written."""
    try:
        yield
    finally:
        Transaction().rollback()


def today_is(day: datetime.date) -> AbstractContextManager[object]:
    """Sets Tryton's calendar for the length of a block."""
    return mock.patch.object(Pool(NAME).get("ir.date"), "today", return_value=day)


def _clear(folder: Path) -> Path:
    """Points Tryton at `folder`, and removes the last run's database with its log."""
    folder.mkdir(parents=True, exist_ok=True)
    config.set("database", "path", str(folder.resolve()))
    for suffix in ("", "-wal", "-shm"):
        (folder / f"{NAME}.sqlite{suffix}").unlink(missing_ok=True)
    return folder / f"{NAME}.sqlite"


def _write_empty(destination: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = _clear(Path(folder))
        file.touch()
        backend.Database(NAME).connect().init()
        Pool(NAME).init(update=MODULES, lang=["en"], activatedeps=True)
        # A plain copy would miss what is still in SQLite's log.
        with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(destination)) as copy:
            source.backup(copy)


if __name__ == "__main__":
    _write_empty(os.environ["EMPTY_TRYTON_DATABASE"])
