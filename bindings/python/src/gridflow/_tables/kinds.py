"""Lists the kinds of table that are read, and the columns that each may have."""

from typing import NamedTuple

from .._model.fields import FIELDS, MOVEMENTS, PRICE_LISTS

ITEM_FIELDS = [name for name in (*FIELDS, *PRICE_LISTS) if name not in (*MOVEMENTS, "usage")]
DEMAND_FIELDS = [name for name in FIELDS if name not in ("opening_stock", "usage")]
# These columns of the items table matter only where items are planned together.
NETWORK_COLUMNS = ("location", "supplied_from", "volume", "unit")
TIMES = ("setup_time", "unit_time")
HOURS = ("hours", "overtime_hours")
TERMS = ("order_cost", "minimum_value", "truck_size", "truck_cost")

# These columns hold codes, which are taken as a workbook shows them.
CODE_COLUMNS = ("item", "supplier", "location", "supplied_from", "parent", "component", "machine")
# These columns hold numbers. Those of money may have a currency.
NUMERIC_COLUMNS = (
    *(*FIELDS, "price_from", "lookahead", "volume"),
    *("quantity", "scrap", *TIMES, *HOURS, "overtime_cost", *TERMS),
)
MONEY_COLUMNS = frozenset([*(name for name in NUMERIC_COLUMNS if name.endswith("_cost")), "minimum_value"])
# The values of these columns add up over the rows of a period, so none may be counted twice.
AMOUNTS = (*MOVEMENTS, *HOURS)


class TableKind(NamedTuple):
    """One kind of table."""

    keyword: str
    """The table's keyword in `solve_tables`, and its key in `sheets=`."""
    title: str
    """The words with which a message names the table, if it is not a file."""
    columns: tuple[str, ...]
    """The columns that the table may have. The first is its key, which says what each row is about."""
    needed: tuple[str, ...] = ()
    """The columns that the table must have, beside its key."""
    some_of: tuple[str, ...] = ()
    """The columns of which the table must have at least one."""
    by_period: str | None = None
    """The column that may instead come as a column for each period."""

    @property
    def key(self) -> str:
        return self.columns[0]


ITEMS = TableKind(
    "items", "the items table", ("item", "supplier", *ITEM_FIELDS, "price_from", "lookahead", *NETWORK_COLUMNS)
)
DEMAND = TableKind(
    "demand",
    "the demand table",
    ("item", "period", "year", "supplier", *DEMAND_FIELDS, "location"),
    needed=("period", "demand"),
    by_period="demand",
)
RECEIPTS = TableKind(
    "receipts",
    "the receipts table",
    ("item", "period", "year", "receipts", "supplier", "location"),
    needed=("period", "receipts"),
)
BOM = TableKind(
    "bom",
    "the bill of materials",
    ("parent", "component", "quantity", "scrap", "unit", "location", "valid_from", "valid_to"),
    needed=("component", "quantity"),
)
MACHINES = TableKind(
    "machines",
    "the machines table",
    ("machine", "period", "year", *HOURS, "overtime_cost", "location"),
    needed=("hours",),
    by_period="hours",
)
ROUTINGS = TableKind(
    "routings", "the routings table", ("item", "machine", *TIMES, "location"), needed=("machine",), some_of=TIMES
)
SUPPLIERS = TableKind("suppliers", "the suppliers table", ("supplier", *TERMS, "location"), some_of=TERMS)
ORDERS = TableKind(
    "start_orders",
    "the starting orders",
    ("item", "location", "supplier", "release", "arrival", "quantity"),
    needed=("release",),
)

# These tables link items to each other.
LINK_TABLES = (BOM, MACHINES, ROUTINGS, SUPPLIERS)
OPTIONAL_TABLES = (RECEIPTS, *LINK_TABLES)
INPUT_TABLES = (ITEMS, DEMAND, *OPTIONAL_TABLES)
