"""Keeps a fault in one product's records from stopping the other products."""

from collections.abc import Iterator
from contextlib import contextmanager

from trytond.exceptions import UserError

import gridflow

from .items import Item

# Bad records raise these errors. Tryton raises ValueError for units that it cannot convert, and a date past the year
# 9999 raises OverflowError. Any other error, such as a lock conflict that Tryton answers by a retry, ends the run.
DATA_FAULTS = (UserError, gridflow.Error, ValueError, OverflowError)


def cause_of(fault: Exception) -> str:
    """The fault's message, as a clause for a note."""
    message = fault.message if isinstance(fault, UserError) else fault
    return str(message).rstrip(".")


@contextmanager
def giving_up_on_fault(item: Item) -> Iterator[None]:
    """If bad records stop the block, this records the cause on the item, and the run goes on after the block."""
    try:
        yield
    except DATA_FAULTS as fault:
        item.give_up(cause_of(fault))
