"""Decides who may supply the stock, by the rule of Tryton's own wizard "Supply Stock".

No group may create a purchase request. So that wizard checks the user's right to start it, and then works without
access checks. The connector does the same.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from trytond.model.exceptions import AccessError
from trytond.pool import Pool
from trytond.transaction import Transaction, active_records, without_check_access


@contextmanager
def supply_rights() -> Iterator[None]:
    """Runs a block without access checks, or raises an `AccessError` if the user may not supply the stock.

    Server code that runs without access checks, such as a scheduled task, is trusted, as it is everywhere in Tryton.
    """
    transaction = Transaction()
    if not transaction.context.get("company"):
        raise AccessError("To supply the stock, the context must name a company.")
    if transaction.check_access:
        Pool().get("stock.supply", type="wizard").check_access()
        _check_company(transaction)

    # A caller that shows archived records must not make the run buy from an archived supplier.
    with without_check_access(), active_records():
        yield


def _check_company(transaction: Transaction) -> None:
    """A client may send any company in its context. Tryton reads the user's company as None unless it is theirs."""
    with without_check_access():
        company = Pool().get("res.user")(transaction.user).company
    if company is None or company.id != transaction.context["company"]:
        raise AccessError("To supply the stock, the context must name one of the user's companies.")
