"""Prints the example's tables."""

from tabulate import tabulate

from comparison.costs import Bill
from connector import Outcome
from connector.items import Item, Order, Source
from connector.units import from_stock_unit

ORDER_HEADINGS = ["product", "from", "order on", "arrives", "quantity", "unit"]
COST_HEADINGS = ["rule", "suppliers' orders", "lines and setups", "holding", "goods", "closing stock", "net"]
MISS_HEADINGS = ["rule", "late", "under the minimum"]


def print_orders(title: str, orders: dict[Item, list[Order]]) -> None:
    """The lines of a supplier's order come one after another."""
    rows = []
    for item, its_orders in orders.items():
        for order in its_orders:
            unit = item.product.purchase_uom if isinstance(order.source, Source) else item.product.default_uom
            quantity = from_stock_unit(item.product, order.quantity, unit)
            rows.append((item.name, order.source.name, order.day, order.arrival, quantity, unit.name))
    rows.sort(key=lambda row: (row[1], row[2]))
    _print_section(title, tabulate(rows, ORDER_HEADINGS))


def print_exceptions(outcomes: list[Outcome]) -> None:
    results = [outcome.result for outcome in outcomes if outcome.result is not None]
    exceptions = [exception.sentence for result in results for exception in result.exceptions]
    notes = [f"{outcome.item.name}: {note}" for outcome in outcomes for note in outcome.item.notes]
    _print_section("Exceptions", "\n".join(exceptions))
    _print_section("Notes", "\n".join(notes))


def print_costs(ours: Bill, theirs: Bill) -> None:
    costs = []
    misses = []
    for rule, bill in (("Tryton", theirs), ("gridflow", ours)):
        parts = (bill.suppliers_orders, bill.lines_and_setups, bill.holding, bill.goods, bill.closing_stock)
        costs.append((rule, *parts, bill.net))
        misses.append((rule, bill.days_late, bill.days_under_minimum))
    _print_section("Days with an exception, over all products", tabulate(misses, MISS_HEADINGS))
    _print_section("Costs", tabulate(costs, COST_HEADINGS, floatfmt=".2f"))

    change = ours.net / theirs.net - 1
    print(f"gridflow's net cost is {abs(change):.1%} {'above' if change > 0 else 'below'} that of Tryton's rule.")


def _print_section(title: str, body: str) -> None:
    print(f"{title}:\n{body or 'none'}\n")
