"""Gives each table of a result its headings, and the sort of value under each."""

import dataclasses
from collections.abc import Mapping

from ..._output.table import Holds
from ..._results.classes import Costs

COST_PARTS = [part.name for part in dataclasses.fields(Costs)]
HEADINGS = {
    Holds.NAME: "item location supplier machine from to order kind status cause topic",
    Holds.PERIOD: "release arrival first last period",
    Holds.QUANTITY: "quantity amount orders exceptions lines trucks volume price hours capacity load overtime "
    "load_percent gap_percent",
    Holds.COST: f"cost bound {' '.join(COST_PARTS)} value order_cost freight overtime_cost",
    Holds.SENTENCE: "message problem statement",
}
HOLDS = {heading: holds for holds, headings in HEADINGS.items() for heading in headings.split()}

# These are all the tables, in the order of their sheets.
TABLES = {
    "overview": "topic statement",
    "purchase_orders": "order supplier location release lines value trucks volume order_cost freight",
    "purchase_lines": "order supplier location release arrival item quantity price value",
    "production_orders": "machine location release arrival order item quantity hours",
    "transfers": "order from to release arrival item quantity trucks",
    "load": "machine location period capacity load overtime load_percent overtime_cost",
    "orders": "item location supplier release arrival quantity",
    "exceptions": "item location kind first last amount cause message",
    "problems": "item location problem",
    "summary": f"item location status cost bound gap_percent {' '.join(COST_PARTS)} orders quantity exceptions problem",
}
# A run with no locations and no table that links items writes only these tables, and has none of LINKED_COLUMNS.
PLAIN_TABLES = ("orders", "exceptions", "problems", "summary")
LINKED_COLUMNS = ("cause", "gap_percent")


def columns_of(table: str) -> Mapping[str, Holds]:
    """Returns every column that a table can have."""
    return {heading: HOLDS[heading] for heading in TABLES[table].split()}
