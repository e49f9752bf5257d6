"""Runs Tryton in this process, on a SQLite file.

Activating Tryton's modules is slow, so it is done once: as a program, this file writes an empty database for each
edition into the folder that EMPTY_TRYTON_DATABASES names. Each run of the example starts from a copy.
"""

import datetime
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from enum import Enum
from pathlib import Path
from unittest import mock

from trytond import backend, config
from trytond.pool import Pool
from trytond.transaction import Transaction

NAME = "pump_maker"
ADMINISTRATOR = 1


class Edition(Enum):
    """A set of active modules. Each edition has the modules that it lists, and those of the edition before it."""

    BARE = ("ir", "res", "stock_supply")
    NO_PRODUCTION_SUPPLY = ("production", "purchase_product_quantity", "purchase_request_quotation", "stock_supply_day")
    FULL = ("stock_supply_production",)

    @property
    def empty_database(self) -> Path:
        return Path(os.environ["EMPTY_TRYTON_DATABASES"]) / f"{self.name.lower()}.sqlite"


def start(folder: Path, name: str = NAME, edition: Edition = Edition.FULL) -> Path:
    """Starts Tryton on a new, empty database, and returns its file. All databases of a process share one `folder`."""
    file = _clear(folder, name)
    shutil.copyfile(edition.empty_database, file)
    Pool(name).init()
    return file


@contextmanager
def transaction(name: str = NAME, locked_tables: Iterable[str] = ()) -> Iterator[Transaction]:
    """A transaction in the administrator's company. It is committed unless the block raises."""
    with Transaction().start(name, ADMINISTRATOR, _lock_tables=list(locked_tables)) as started:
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


def today_is(day: datetime.date, name: str = NAME) -> AbstractContextManager[object]:
    """Sets Tryton's calendar for the length of a block."""
    return mock.patch.object(Pool(name).get("ir.date"), "today", return_value=day)


def _clear(folder: Path, name: str) -> Path:
    """Points Tryton at `folder`, and removes the last run's database with its log."""
    folder.mkdir(parents=True, exist_ok=True)
    config.set("database", "path", str(folder.resolve()))
    for suffix in ("", "-wal", "-shm"):
        (folder / f"{name}.sqlite{suffix}").unlink(missing_ok=True)
    return folder / f"{name}.sqlite"


def _write_empty_databases() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = _clear(Path(folder), NAME)
        file.touch()
        backend.Database(NAME).connect().init()
        for edition in Edition:
            Pool(NAME).init(update=list(edition.value), lang=["en"], activatedeps=True)
            # A plain copy would miss what is still in SQLite's log.
            with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(edition.empty_database)) as copy:
                source.backup(copy)


if __name__ == "__main__":
    _write_empty_databases()
