"""A day in the workshop under Tryton's own rule. A production starts when it is due and its inputs are in stock."""

import datetime
from collections.abc import Iterator

from trytond.pool import Pool
from trytond.transaction import Transaction

from connector.items import Record
from sample import company


def request_productions(today: datetime.date) -> None:
    """Runs Tryton's rule, and accepts the requests that are due."""
    production_model = Pool().get("production")
    _move_to(today, _in_state("draft"))
    # As in Tryton's supply wizard, the rule runs again for the inputs of the new requests, until it adds none.
    new_requests = production_model.generate_requests(clean=True)
    while new_requests:
        new_requests = production_model.generate_requests(clean=False)

    for request in _in_state("request"):
        if _repeats_a_late_production(request):
            production_model.delete([request])
        elif request.planned_start_date <= today:
            production_model.draft([request])
            _move_to(today, [request])


def finish_productions(today: datetime.date) -> None:
    Pool().get("production").do([each for each in _in_state("running") if each.planned_date <= today])


def start_productions(today: datetime.date) -> Iterator[Record]:
    """Starts and yields the accepted productions that find their inputs, the oldest first."""
    production_model = Pool().get("production")
    for production in _in_state("draft"):
        if _has_inputs(production, today):
            production_model.wait([production])
            production_model.assign([production])
            production_model.run([production])
            yield production


def _in_state(state: str) -> list[Record]:
    return list(Pool().get("production").search([("state", "=", state)], order=[("id", "ASC")]))


def _repeats_a_late_production(request: Record) -> bool:
    """Until a late production ends, Tryton asks for it again every day. A planner would not make the goods twice."""
    domain = [
        ("product", "=", request.product.id),
        ("state", "in", ["draft", "running"]),
        ("planned_date", ">", request.planned_date),
    ]
    return bool(Pool().get("production").search(domain))


def _move_to(today: datetime.date, productions: list[Record]) -> None:
    """Plans late productions to start today. Tryton's forecast would pass over their inputs, and buy none."""
    for production in productions:
        production.planned_start_date = today
        production.on_change_planned_start_date()
    Pool().get("production").save(productions)


def _has_inputs(production: Record, today: datetime.date) -> bool:
    warehouse = company.warehouse()
    with Transaction().set_context(stock_date_end=today):
        on_hand = Pool().get("product.product").products_by_location([warehouse.id], with_childs=True)
    return all(on_hand[warehouse.id, move.product.id] >= move.internal_quantity for move in production.inputs)
