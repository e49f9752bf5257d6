"""Plans a sample company's purchases and productions in Tryton, and compares them with Tryton's own rule."""

import argparse
import math
from pathlib import Path

import connector
import report
from comparison import costs, tryton_rule, written
from connector.networks import make_network
from sample import catalogue, company, database

POLICY = connector.Policy(
    horizon=catalogue.HORIZON,
    order_cost=catalogue.LINE_COST,
    shared_order_cost=catalogue.SHARED_ORDER_COST,
    production_cost=catalogue.PRODUCTION_COST,
    yearly_carrying_rate=catalogue.YEARLY_CARRYING_RATE,
    lookahead=catalogue.LOOKAHEAD,
    time_budget=math.inf,
)


def plan() -> list[connector.Outcome]:
    outcomes = connector.supply(company.warehouse(), POLICY)
    orders = {outcome.item: written.orders_in(outcome) for outcome in outcomes}
    report.print_orders("Requests written to Tryton", orders)
    report.print_exceptions(outcomes)
    return outcomes


def compare(outcomes: list[connector.Outcome]) -> None:
    items = [outcome.item for outcome in outcomes]
    for item in items:
        if item.fault:
            raise SystemExit(f"{item.name} was not planned, so there is nothing to compare: {item.fault}")
    our_orders = {outcome.item: written.orders_in(outcome) for outcome in outcomes}
    tryton_orders = tryton_rule.replay(items)
    report.print_orders("Orders of Tryton's own rule, run every day", tryton_orders)

    network = make_network(items, POLICY)
    report.print_costs(costs.price(network, our_orders), costs.price(network, tryton_orders))


def run(folder: Path, seed: int) -> Path:
    """Returns the file of Tryton's database, which holds gridflow's requests."""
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
