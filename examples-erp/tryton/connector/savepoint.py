"""Undoes part of a transaction. Tryton itself can only roll a whole transaction back."""

from collections.abc import Iterator
from contextlib import contextmanager

from trytond import backend
from trytond.transaction import Transaction


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """If the block raises, this undoes what the block wrote, and keeps the earlier work of the transaction."""
    transaction = Transaction()
    cursor = transaction.connection.cursor()
    # SQLite's driver begins a transaction only at the first write. Outside of one, releasing a savepoint would commit.
    if backend.name == "sqlite" and not transaction.connection.in_transaction:
        cursor.execute("BEGIN IMMEDIATE")

    deleted_before = {model: set(ids) for model, ids in transaction.delete_records.items()}
    task_count = len(transaction.tasks)
    cursor.execute("SAVEPOINT gridflow")
    try:
        yield
    except Exception:
        cursor.execute("ROLLBACK TO SAVEPOINT gridflow")
        cursor.execute("RELEASE SAVEPOINT gridflow")
        # Tryton remembers what it deleted, and would pass over those records when asked to delete them again.
        transaction.delete_records.clear()
        transaction.delete_records.update(deleted_before)
        del transaction.tasks[task_count:]
        _forget_cached_records(transaction)
        raise
    cursor.execute("RELEASE SAVEPOINT gridflow")


def _forget_cached_records(transaction: Transaction) -> None:
    for cache in transaction.cache.values():
        cache.clear()
    # Each record also has a cache of its own, which it drops when this counter changes.
    transaction.counter += 1
