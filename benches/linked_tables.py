"""Times the steps of `Solver.solve_tables` on a made-up factory, with every table that links items.

Run it in an environment that has the package: python benches/linked_tables.py --items 2000 --budget 20
"""

import argparse
import csv
import datetime
import random
import tempfile
import time
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import gridflow

WEEKS = [datetime.date(2031, 1, 6) + datetime.timedelta(weeks=week) for week in range(52)]
# A quarter of the items are products, a quarter assemblies, and half are bought. Each made item takes three others.
COMPONENTS = 3
ITEMS_FOR_A_RESOURCE = 10


def tables_of(count: int) -> dict[str, list[Sequence[object]]]:
    """Returns each table as its headings and its rows. Each item's opening stock lasts until it can be replenished."""
    rng = random.Random(1)
    products, assemblies, parts = range(count // 4), range(count // 4, count // 2), range(count // 2, count)
    usages = [(item, part) for item in assemblies for part in rng.sample(parts, COMPONENTS)]
    usages += [(item, assembly) for item in products for assembly in rng.sample(assemblies, COMPONENTS)]
    rates = [rng.randint(5, 40) if item in products else 0 for item in range(count)]
    for parent, component in reversed(usages):
        rates[component] += rates[parent]
    values = [rng.randint(1, 9) if item in parts else 0 for item in range(count)]
    for parent, component in usages:
        values[parent] += values[component]

    def group(item: int) -> str:
        return f"{'Supplier' if item in parts else 'Machine'} {item // ITEMS_FOR_A_RESOURCE}"

    def item_row(item: int) -> Sequence[object]:
        supply = (group(item), 2, 10, values[item]) if item in parts else (None, 1, 150, None)
        return item, 4 * rates[item], values[item] / 200, *supply

    used = [item for item in range(count) if rates[item]]
    made = [item for item in used if item not in parts]
    return {
        "items": [
            ["item", "opening_stock", "holding_cost", "supplier", "lead_time", "setup_cost", "unit_cost"],
            *map(item_row, used),
        ],
        "demand": [
            ["item", "week", "demand"],
            *((item, week, rng.randint(0, 2 * rates[item])) for item in products for week in WEEKS),
        ],
        "bom": [["parent", "component", "quantity"], *((*usage, 1) for usage in usages if rates[usage[0]])],
        "machines": [["machine", "hours", "overtime_cost"], *((name, 40, 80) for name in sorted({*map(group, made)}))],
        "routings": [
            ["item", "machine", "setup_time", "unit_time"],
            *((item, group(item), 2, round(2.5 / rates[item], 4)) for item in made),
        ],
        "suppliers": [["supplier", "order_cost"], *((name, 100) for name in sorted({*map(group, {*used} - {*made})}))],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=500)
    parser.add_argument("--budget", type=float, default=10)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        paths: dict[str, Any] = {}
        for name, rows in tables_of(options.items).items():
            paths[name] = Path(folder, f"{name}.csv")
            with paths[name].open("w", newline="") as file:
                csv.writer(file).writerows(rows)

        times = [time.perf_counter()]
        # With no time to search, a run is only the reading of the tables and the making of its result.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            gridflow.Solver().solve_tables(**paths, budget=0)
        times.append(time.perf_counter())
        run = gridflow.Solver(threads=2).solve_tables(**paths, budget=options.budget)
        times.append(time.perf_counter())
        run.to_excel(Path(folder, "plan.xlsx"))
        times.append(time.perf_counter())
    for step, begun, ended in zip(["with no search", "whole run", "workbook"], times, times[1:], strict=False):
        print(f"{step:15} {ended - begun:6.2f} s")
    print(run)


if __name__ == "__main__":
    main()
