"""Undoes part of a transaction. Tryton itself can only roll a whole transaction back."""

from collections.abc import Callable, Iterator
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

    restore_bookkeeping = _save_bookkeeping(transaction)
    cursor.execute("SAVEPOINT gridflow")
    try:
        yield
    except Exception:
        cursor.execute("ROLLBACK TO SAVEPOINT gridflow")
        cursor.execute("RELEASE SAVEPOINT gridflow")
        restore_bookkeeping()
        _forget_cached_records(transaction)
        raise
    cursor.execute("RELEASE SAVEPOINT gridflow")


def _save_bookkeeping(transaction: Transaction) -> Callable[[], None]:
    """Saves what the transaction holds outside the database, and returns the function that restores it."""
    # Tryton stores or starts the entries of these lists when it commits.
    queues = [transaction.tasks, transaction.log_records, transaction.user_notifications]
    lengths = [len(queue) for queue in queues]
    # Tryton passes over a record that it remembers having deleted.
    deleted = {model: set(ids) for model, ids in transaction.delete_records.items()}

    def restore() -> None:
        for queue, length in zip(queues, lengths, strict=True):
            del queue[length:]
        transaction.delete_records.clear()
        transaction.delete_records.update(deleted)

    return restore


def _forget_cached_records(transaction: Transaction) -> None:
    for cache in transaction.cache.values():
        cache.clear()
    # Each record also has a cache of its own, which it drops when this counter changes.
    transaction.counter += 1
