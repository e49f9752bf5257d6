"""Data from Arrow, Parquet and Polars means what the plain list does, however narrow its floats are."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyarrow import parquet

from gridflow import Calendar, Error, Grid, Kind, Plan

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

DEMAND = [60.2, 0.1, 40.5]
FLOAT = pa.float32()


def floats(values):
    return pa.array(values, FLOAT)


def halves(values):
    return pa.array(np.array(values, "f2"))


def decimals(values):
    return pa.array([Decimal(str(value)) for value in values], pa.decimal128(9, 3))


def in_pandas(array):
    return pd.Series(pd.arrays.ArrowExtensionArray(array))


COLUMNS = {
    "float32": floats,
    "float16": halves,
    "decimal": decimals,
    "chunks": lambda values: pa.chunked_array([floats(values[:1]), floats(values[1:])]),
    "dictionary": lambda values: floats(values).dictionary_encode(),
    "scalars": lambda values: list(floats(values)),
    "decimal scalars": lambda values: list(decimals(values)),
    "pandas on float32": lambda values: in_pandas(floats(values)),
    "pandas on float16": lambda values: in_pandas(halves(values)),
    "pandas on decimal": lambda values: in_pandas(decimals(values)),
    "pandas on a dictionary": lambda values: in_pandas(floats(values).dictionary_encode()),
    "categories on float32": lambda values: in_pandas(floats(values)).astype("category"),
    "categories on Float32": lambda values: pd.Series(values, dtype="Float32").astype("category"),
    "categories": lambda values: pd.Series(values, dtype="f4").astype("category"),
    "objects": lambda values: pd.Series(list(np.array(values, "f4")), dtype=object),
    "arrays of no dimensions": lambda values: [np.array(value, "f4") for value in values],
    "NumPy float32": lambda values: np.array(values, "f4"),
    "NumPy float16": lambda values: np.array(values, "f2"),
    "Polars": lambda values: pl.Series(values, dtype=pl.Float32),
    "Polars decimal": lambda values: pl.Series(decimals(values)),
    **{
        f"Series of {dtype}": lambda values, dtype=dtype: pd.Series(values, dtype=dtype)
        for dtype in ("float32", "float16", "Float32", "Sparse[float32]")
    },
}


def through_parquet(table, **options):
    file = io.BytesIO()
    parquet.write_table(table, file)
    return pd.read_parquet(file, **options)


TABLES = {
    "Arrow": lambda table: table,
    "Arrow batch": lambda table: table.to_batches()[0],
    "Arrow columns": lambda table: dict(zip(table.column_names, table.columns, strict=True)),
    "Polars": pl.from_arrow,
    "Polars columns": lambda table: pl.from_arrow(table).to_dict(),
    "read_parquet": through_parquet,
    "read_parquet, nullable": lambda table: through_parquet(table, dtype_backend="numpy_nullable"),
    "read_parquet, Arrow": lambda table: through_parquet(table, dtype_backend="pyarrow"),
}


@pytest.fixture(params=COLUMNS)
def column(request):
    return COLUMNS[request.param]


@pytest.fixture(params=TABLES)
def hold(request):
    return TABLES[request.param]


def test_plans_grids_and_calendars_read_the_decimals_that_were_meant(column, solver):
    plan = Plan(demand=column(DEMAND))
    assert plan.get("demand") == DEMAND
    assert solver.price_orders(plan, column(DEMAND)).stock == [[0, 0, 0]]
    grid = Grid(np.zeros((2, 3)))
    grid.set_row_linear_costs(Kind.DOWN, unit=column(DEMAND))
    assert [grid.cost(Kind.DOWN, 0, period, 1) for period in range(3)] == DEMAND
    days = pd.date_range("2031-01-06", periods=3)
    assert Calendar().fields(days, capacity=column(DEMAND))["capacity"] == DEMAND


def test_a_table_s_narrow_demand_orders_no_extra_pack(column, solver):
    items = {"item": ["a"], "order_multiple": column([0.1])}
    demand = {"item": ["a"] * 3, "period": [1, 2, 3], "demand": column(DEMAND)}
    orders = [pytest.approx(DEMAND, abs=1e-9)]
    assert solver.solve_tables(items, demand)["a"].orders == orders
    if isinstance(demand["demand"], pd.Series):
        assert solver.solve_tables(pd.DataFrame(items), pd.DataFrame(demand))["a"].orders == orders


@pytest.mark.parametrize("dtype", ["float32[pyarrow]", "Float32", "float32", "float16", "Sparse[float32]", "category"])
def test_a_blank_among_narrow_floats_leaves_the_others_as_they_are(dtype, solver):
    quantities = pd.Series([60.2, None, 0.1], dtype="f4").astype(dtype)
    demand = pd.DataFrame({"item": "a", "period": [1, 2, 3], "demand": quantities})
    assert solver.solve_tables([{"item": "a"}], demand).plans["a"].get("demand") == [60.2, 0, 0.1]


def test_whole_tables_and_their_starting_orders_keep_their_decimals(hold, solver):
    items = pa.table({"item": ["a"], "order_multiple": floats([0.1]), "unit_cost": decimals([4.1])})
    demand = pa.table({"item": ["a"] * 3, "period": [1, 2, 3], "demand": floats(DEMAND)})
    orders = demand.rename_columns(["item", "release", "quantity"])
    run = solver.solve_tables(hold(items), hold(demand), start_orders=hold(orders))
    assert (run.plans["a"].get("demand"), run.plans["a"].get("unit_cost")) == (DEMAND, [4.1] * 3)
    assert not run["a"].start_ignored


TIERS = [(0, 5.3), (60.2, 4.1)]
RECORD = pa.struct([("price", FLOAT), ("start", FLOAT)])
PRICE_LISTS = {
    "pairs": (TIERS, pa.list_(pa.list_(FLOAT))),
    "pairs of doubles": (TIERS, pa.list_(pa.list_(pa.float64()))),
    "pairs of fixed size": (TIERS, pa.large_list(pa.list_(FLOAT, 2))),
    "pairs of decimals": ([decimals(tier).to_pylist() for tier in TIERS], pa.list_(pa.list_(pa.decimal128(9, 3)))),
    "records": ([{"start": start, "price": price} for start, price in TIERS], pa.list_(RECORD)),
    "map": (TIERS, pa.map_(FLOAT, FLOAT)),
    "record of columns": (
        {"start": [0, 60.2], "price": [5.3, 4.1]},
        pa.struct([("start", pa.list_(FLOAT)), ("price", pa.list_(FLOAT))]),
    ),
}


@pytest.fixture(params=PRICE_LISTS)
def price_lists(request):
    """A column whose first item has a price list, and whose second has none."""
    prices, arrow_type = PRICE_LISTS[request.param]
    return pa.array([prices, None], arrow_type)


def test_a_price_list_stands_in_a_cell_as_lists_records_or_a_map(price_lists, hold, solver):
    items = hold(pa.table({"item": ["a", "b"], "all_units_prices": price_lists}))
    run = solver.solve_tables(items, {"item": ["a", "b"], "period": [1, 1], "demand": [4, 5]})
    assert [plan.get("all_units_prices") for plan in run.plans.values()] == [TIERS, []]


def test_dicts_with_different_starts_keep_their_own_tiers(hold, solver):
    prices = [{"0": 5.3, "50": 4.1}, {"0": 3, "10": 2}, {}]
    items = hold(pa.table({"item": ["a", "b", "c"], "all_units_prices": prices}))
    run = solver.solve_tables(items, {"item": ["a", "b", "c"], "period": [1, 1, 1], "demand": [4, 5, 6]})
    found = [plan.get("all_units_prices") for plan in run.plans.values()]
    assert found == [[(0, 5.3), (50, 4.1)], [(0, 3), (10, 2)], []]


def test_a_plan_takes_such_a_cell_as_its_price_list(price_lists, hold):
    prices = hold(pa.table({"prices": price_lists}))["prices"][0]
    assert Plan(all_units_prices=prices).get("all_units_prices") == TIERS


def test_a_double_in_a_price_list_is_passed_on_as_it_is():
    tiers = [(0, 200 / 3), (60.20000076, 4 + 1 / 1024), (9000.03125, 600_000.125), (float(np.float32(3e10)), 0.1)]
    assert Plan(all_units_prices=tiers).get("all_units_prices") == tiers


@pytest.mark.parametrize(
    ("prices", "words"),
    [
        ([{"cost": 5.0, "from": 0.0}], r"each entry must be \(start, price\), not \(cost, from\)"),
        ([{"start": 0.0, "price": None}, {"start": 9.0, "price": 1.0}], "'None' is not a number"),
        ([[0.0, 5.0, 1.0]], "is not a price list"),
    ],
)
def test_an_unclear_price_list_loses_only_its_item(prices, words, hold, solver):
    items = hold(pa.table({"item": ["a", "b"], "all_units_prices": [prices, None]}))
    with pytest.warns(UserWarning, match=f"a: the items table, row 0, all_units_prices: .*{words}"):
        run = solver.solve_tables(items, {"item": ["a", "b"], "period": [1, 1], "demand": [4, 5]})
    assert list(run.plans) == ["b"]


@pytest.mark.parametrize(
    "rows", [pa.array([DEMAND], pa.list_(FLOAT)), pl.Series([DEMAND], dtype=pl.Array(pl.Float32, 3))]
)
def test_a_column_of_lists_is_a_matrix(rows, solver):
    assert solver.price_orders(Plan(demand=DEMAND), rows).stock == [[0, 0, 0]]


@pytest.mark.parametrize("name", ["float32", "scalars", "pandas on float32", "pandas on a dictionary", "Polars"])
def test_a_missing_value_names_its_period(name):
    with pytest.raises(Error, match=r"demand, period 1\b"):
        Plan(demand=COLUMNS[name]([4, None, 6]))
