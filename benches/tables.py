"""Times `Solver.solve_tables` on a large catalogue, from CSV files or from DataFrames, and prints its peak memory.

Run it in an environment that has the package: python benches/tables.py --items 100000 --source frames
"""

import argparse
import csv
import datetime
import importlib
import random
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import gridflow

FIRST_MONDAY = datetime.date(2031, 1, 6)
ITEM_HEADINGS = ["item", "supplier", "opening_stock", "lead_time", "holding_cost", "setup_cost", "unit_cost"]
MOST_DEMAND = 100
# The operating system counts peak memory in bytes on macOS, and in kibibytes elsewhere.
BYTES_IN_MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


def write_tables(folder: Path, items: int, weeks: int) -> list[Path]:
    """Writes clean tables, in which each item's opening stock lasts until its first order can arrive."""
    rng = random.Random(1)
    dates = [FIRST_MONDAY + datetime.timedelta(weeks=week) for week in range(weeks)]
    paths = [folder / "items.csv", folder / "demand.csv"]
    with paths[0].open("w", newline="") as item_file, paths[1].open("w", newline="") as demand_file:
        item_rows = csv.writer(item_file)
        demand_rows = csv.writer(demand_file)
        item_rows.writerow(ITEM_HEADINGS)
        demand_rows.writerow(["item", "date", "demand"])
        for number in range(items):
            code = f"SKU-{number:06}"
            lead_time = rng.randint(0, 2)
            opening_stock = lead_time * MOST_DEMAND + rng.randint(0, 50)
            costs = rng.randint(5, 50) / 100, rng.randint(20, 200), rng.randint(100, 9999) / 100
            item_rows.writerow([code, f"Supplier {number % 200}", opening_stock, lead_time, *costs])
            demand_rows.writerows([code, date, rng.randint(1, MOST_DEMAND)] for date in dates)
    return paths


@contextmanager
def measured(name: str) -> Iterator[None]:
    """Prints the time that a block takes, and the most memory that the process has used by its end."""
    start = time.perf_counter()
    cpu_start = time.process_time()
    yield
    seconds = time.perf_counter() - start
    cpu_seconds = time.process_time() - cpu_start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * BYTES_IN_MEMORY_UNIT / 1e6
    print(f"{name:12} {seconds:6.2f} s, CPU {cpu_seconds:6.2f} s, peak memory {megabytes:,.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=100_000)
    parser.add_argument("--weeks", type=int, default=10, help="the number of demand rows of each item")
    parser.add_argument("--source", choices=["files", "frames"], default="files")
    parser.add_argument("--results", action="store_true", help="also time run.orders and run.summary")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        tables: list[Any] = write_tables(Path(folder), options.items, options.weeks)
        if options.source == "frames":
            with measured("read_csv"):
                tables = [importlib.import_module("pandas").read_csv(path) for path in tables]
        with measured("solve_tables"):
            run = gridflow.Solver().solve_tables(*tables)
    if options.results:
        importlib.import_module("pandas")
        for table in ("orders", "summary"):
            with measured(f"run.{table}"):
                getattr(run, table)
    print(run)


if __name__ == "__main__":
    main()
