"""Plans a sample company's purchases in Tryton, and compares their cost with that of Tryton's own rule."""

import argparse
from pathlib import Path

import connector
import report
from comparison import costs, tryton_rule
from connector.plans import orders_of
from sample import catalogue, company, database

POLICY = connector.Policy(
    horizon=catalogue.HORIZON,
    order_cost=catalogue.ORDER_COST,
    yearly_carrying_rate=catalogue.YEARLY_CARRYING_RATE,
    lookahead=catalogue.LOOKAHEAD,
)


def plan() -> list[connector.Outcome]:
    outcomes = connector.supply(company.warehouse(), POLICY)
    report.print_requests(outcomes)
    report.print_exceptions(outcomes)
    return outcomes


def compare(outcomes: list[connector.Outcome]) -> None:
    items = [outcome.item for outcome in outcomes]
    tryton_orders = tryton_rule.replay(items)
    report.print_tryton_orders(items, tryton_orders)

    ours = []
    theirs = []
    for outcome, orders in zip(outcomes, tryton_orders, strict=True):
        item = outcome.item
        if outcome.plan is None or outcome.result is None or item.fault:
            raise SystemExit(f"{item.name} was not planned, so there is nothing to compare: {item.fault}")
        ours.append(costs.price(item, outcome.plan, orders_of(item, outcome.result.orders)))
        theirs.append(costs.price(item, outcome.plan, orders))
    report.print_costs(items, ours, theirs)


def run(folder: Path, seed: int) -> Path:
    """Returns the file of Tryton's database, which holds gridflow's purchase requests."""
    file = database.start(folder)
    with database.today_is(catalogue.FIRST_DAY):
        company.set_up(seed)
        with database.transaction() as transaction:
            outcomes = plan()
            # The comparison rolls its own changes back, and must not take the requests with them.
            transaction.commit()
            compare(outcomes)
    return file


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where Tryton's database is made anew")
    parser.add_argument("--seed", type=int, default=0, help="draws other customer orders")
    arguments = parser.parse_args()
    print(f"Tryton's database is {run(arguments.folder, arguments.seed)}")
