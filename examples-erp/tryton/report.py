"""Prints the example's tables."""

from collections.abc import Sequence

from tabulate import tabulate

from comparison.costs import Bill, total
from connector import Outcome
from connector.items import Item, Order
from connector.units import in_stock_units

ORDER_HEADINGS = ["product", "supplier", "order on", "arrives", "quantity", "unit"]
COST_HEADINGS = ["product", "rule", "ordering", "purchases", "holding", "closing stock", "net", "late", "under min."]


def print_requests(outcomes: list[Outcome]) -> None:
    rows = [
        (outcome.item.name, each.party.rec_name, each.purchase_date, each.supply_date, each.quantity, each.unit.name)
        for outcome in outcomes
        for each in outcome.requests
    ]
    _print_section("Purchase requests written to Tryton", tabulate(rows, ORDER_HEADINGS))


def print_exceptions(outcomes: list[Outcome]) -> None:
    results = [outcome.result for outcome in outcomes if outcome.result is not None]
    exceptions = [exception.sentence for result in results for exception in result.exceptions]
    notes = [f"{outcome.item.name}: {note}" for outcome in outcomes for note in outcome.item.notes]
    _print_section("Exceptions", "\n".join(exceptions))
    _print_section("Notes", "\n".join(notes))


def print_tryton_orders(items: list[Item], orders: list[list[Order]]) -> None:
    rows = []
    for item, its_orders in zip(items, orders, strict=True):
        for order in its_orders:
            packs = order.quantity / in_stock_units(item.product, 1)
            rows.append((item.name, order.source.name, order.day, order.arrival, packs, item.product.purchase_uom.name))
    _print_section("Orders of Tryton's own rule, run every day", tabulate(rows, ORDER_HEADINGS))


def print_costs(items: list[Item], ours: list[Bill], theirs: list[Bill]) -> None:
    def pair(name: str, our_bill: Bill, their_bill: Bill) -> list[Sequence[object]]:
        return [
            (name, rule, bill.ordering, bill.purchases, bill.holding, bill.closing_stock, bill.net, *_days(bill))
            for rule, bill in (("Tryton", their_bill), ("gridflow", our_bill))
        ]

    rows = []
    for item, our_bill, their_bill in zip(items, ours, theirs, strict=True):
        rows += pair(item.name, our_bill, their_bill)
    rows += pair("all", total(ours), total(theirs))
    _print_section("Costs, and days with an exception", tabulate(rows, COST_HEADINGS, floatfmt=".2f"))

    change = total(ours).net / total(theirs).net - 1
    print(f"gridflow's net cost is {abs(change):.1%} {'above' if change > 0 else 'below'} that of Tryton's rule.")


def _days(bill: Bill) -> tuple[int, int]:
    return bill.days_late, bill.days_under_minimum


def _print_section(title: str, body: str) -> None:
    print(f"{title}:\n{body or 'none'}\n")
