#!/usr/bin/env python3
"""Races gridflow against HiGHS on grids and on networks, and prints a Markdown table for each.

It needs highspy, and the library from `cargo build --release`.
"""

import argparse
import os
import sys
from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
LIBRARY = {"win32": "gridflow.dll", "darwin": "libgridflow.dylib"}.get(sys.platform, "libgridflow.so")
os.environ.setdefault("GRIDFLOW_LIBRARY", str(ROOT / "target" / "release" / LIBRARY))
sys.path.insert(0, str(ROOT / "bindings" / "python" / "src"))

from highs import instances, race  # noqa: E402
from highs.networks import instances as network_instances  # noqa: E402
from highs.networks import progress  # noqa: E402
from highs.networks import race as network_race  # noqa: E402


class Table(NamedTuple):
    families: Collection[str]
    default_limit: float
    print_for: Callable[[list[str], list[str], float], None]


TABLES = {
    "grids": Table(instances.FAMILIES, 60, race.print_table),
    "networks": Table(network_instances.FAMILIES, 20, network_race.print_table),
    "progress": Table(progress.FAMILIES, 100, progress.print_table),
}


def main() -> None:
    description = "\n".join(text or "" for text in (__doc__, race.__doc__, network_race.__doc__, progress.__doc__))
    families = ", ".join(dict.fromkeys(family for table in TABLES.values() for family in table.families))
    limits = ", ".join(f"{table.default_limit} for {name}" for name, table in TABLES.items())
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=f"by default all: {families}")
    parser.add_argument("--only", choices=TABLES, help="print one table; by default all")
    parser.add_argument("--seeds", nargs="+", default=["1", "2", "3"], metavar="SEED", help="by default 1 2 3")
    parser.add_argument("--limit", type=float, metavar="SECONDS", help=f"for each solve; by default {limits}")
    options = parser.parse_args()

    tables = {name: table for name, table in TABLES.items() if options.only in (None, name)}
    known = [family for table in tables.values() for family in table.families]
    if unknown := [family for family in options.families if family not in known]:
        parser.error(f"there is no family {unknown[0]}; choose from {', '.join(known)}")

    for name, table in tables.items():
        if chosen := [family for family in options.families or known if family in table.families]:
            print(f"\n## {name}\n")
            table.print_for(chosen, options.seeds, table.default_limit if options.limit is None else options.limit)


if __name__ == "__main__":
    main()
