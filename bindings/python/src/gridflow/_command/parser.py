"""Defines the command's options and its help. An option that stands for a keyword has that keyword as its `dest`."""

import argparse
import os
from pathlib import Path

from .._library import library_version
from .._tables.kinds import INPUT_TABLES, LINK_TABLES
from .exit_codes import MEANINGS

DEFAULT_OUTPUT = "plan.xlsx"
# A decimal mark may be given by its name, because some shells give a bare comma a meaning of their own.
MARK_NAMES = {".": "dot", ",": "comma"}
# A solver accepts at most this many threads.
MOST_THREADS = 1024

DESCRIPTION = """\
Finds the cheapest orders for each item, from a table of items and a table of
demand. Writes the orders, the exceptions (limits on stock that the orders miss),
the problems in the data, and a summary.

Items that share components, locations, machines or a supplier's orders are planned
together. They get orders that keep every rule, and a proved limit on what any
others could save. Ctrl-C ends that search, and writes the best orders so far."""

EXAMPLES = """\
examples:
  gridflow items.csv demand.csv --output plan.xlsx

  If you plan again every week, look ahead, and start from last week's orders.
  They stay unless new ones save more than the gap, here 0.05% of an item's cost:

  gridflow items.csv demand.csv --lookahead 52 \\
      --start-orders last-week.xlsx --gap 0.0005

  A factory, from files, and from the sheets of one workbook:

  gridflow items.csv demand.csv --bom bom.csv --machines machines.csv \\
      --routings routings.csv --suppliers suppliers.csv --budget 30
  gridflow factory.xlsx --budget 30"""


def new_parser() -> argparse.ArgumentParser:
    """Returns the parser. An option that is not given, and has no default of its own, is absent from its result."""
    exit_codes = "\n".join(f"  {code.value:<4} {meaning}" for code, meaning in MEANINGS.items())
    parser = argparse.ArgumentParser(
        prog="gridflow",
        usage="%(prog)s ITEMS [DEMAND] [--output PATH] [other options]",
        description=DESCRIPTION,
        epilog=f"{EXAMPLES}\n\nexit codes:\n{exit_codes}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        argument_default=argparse.SUPPRESS,
        # A later option would make an abbreviation ambiguous, and so break the scripts that use it.
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version="gridflow {}.{}.{}".format(*library_version()))
    _add_files(parser)
    _add_links(parser)
    _add_reading(parser)
    _add_periods(parser)
    _add_planning(parser)
    _add_limits(parser)
    return parser


def _add_files(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("files").add_argument
    add(
        "items",
        metavar="ITEMS",
        type=_path,
        help="a CSV file or workbook with the column item, and any of supplier, opening_stock, safety_stock, "
        "holding_cost, lead_time, setup_cost, unit_cost, minimum_order and more",
    )
    add(
        "demand",
        metavar="DEMAND",
        type=_path,
        nargs="?",
        default=None,
        help="a CSV file or workbook with the columns item, period and demand; without it, ITEMS is a workbook whose "
        "sheets hold all the tables",
    )
    add(
        "--more-items",
        metavar="PATH",
        type=_path,
        action="append",
        help="a further table with columns of ITEMS, such as the stock or the suppliers' prices; may be repeated",
    )
    add("--receipts", metavar="PATH", type=_path, help="the open orders, with the columns item, arrival and quantity")
    add(
        "-o",
        "--output",
        metavar="PATH",
        type=_path,
        default=DEFAULT_OUTPUT,
        help="a workbook if PATH ends in .xlsx, or else a folder of CSV files; an earlier output is replaced "
        "(default: %(default)s)",
    )
    add(
        "--output-decimal",
        metavar="MARK",
        type=_mark,
        help="dot or comma, for the CSV files that are written; with a comma, semicolons separate the fields "
        "(default: as --decimal, or else dot)",
    )


def _add_links(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "tables that link items", "ITEMS may also have the columns location, supplied_from, volume and unit."
    )
    for kind in LINK_TABLES:
        group.add_argument(
            f"--{kind.keyword}", metavar="PATH", type=_path, help=f"{kind.title}: {', '.join(kind.columns)}"
        )


def _add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the tables")
    add = group.add_argument
    add(
        "--rename",
        dest="columns",
        metavar="HEADING=NAME",
        action="append",
        type=_renamed_column,
        help="read a column under a known name, as in Article=item; may be repeated",
    )
    add(
        "--leave-out",
        dest="columns",
        metavar="HEADING",
        action="append",
        type=lambda heading: (heading, None),
        help="ignore a column; may be repeated",
    )
    add("--other-columns", choices=["refuse", "leave-out"], help="what happens to unknown columns (default: refuse)")
    add("--decimal", metavar="MARK", type=_mark, help="dot or comma, if the tables' numbers leave a doubt")
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", dest="day_first", action="store_true", help="read 01/02/2031 as 1 February")
    order.add_argument("--month-first", dest="day_first", action="store_false", help="read 01/02/2031 as January 2")
    add("--encoding", metavar="NAME", help="the encoding of the CSV files that are read, such as cp1250")
    add("--items-sheet", metavar="NAME", action="append", help="the sheet that holds the items; may be repeated")
    for kind in INPUT_TABLES[1:]:
        add(f"--{kind.keyword}-sheet", metavar="NAME", help=f"the sheet that holds {kind.title}")


def _add_periods(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("periods").add_argument
    add("--start", metavar="DATE", help="the first period to plan (default: the demand's first)")
    add("--end", metavar="DATE", help="the last period to plan (default: the demand's last)")
    add("--step", type=_step, help="a period's length: day, week, month, quarter or a number (default: as dates show)")
    add("--dated-by", choices=["first-day", "last-day"], help="which of a period's days is its date")
    add(
        "--past-due",
        choices=["leave-out", "first-period"],
        help="what happens to demand and receipts before the start (default: leave-out)",
    )
    add(
        "--working-days",
        metavar="DAYS",
        help="such as Mon-Fri; lead times then count in working days, and capacities are for one working day",
    )
    add(
        "--holidays",
        metavar="DATES",
        action="append",
        help="dates with commas between them, or a file with a date on each line; the working days are then Mon-Fri "
        "unless you give others; may be repeated",
    )


def _add_planning(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("planning").add_argument
    add(
        "--lookahead",
        metavar="PERIODS",
        type=int,
        help="plan as if business went on for this many more periods; use --lookahead 52 if you plan again every week "
        "(default: 0)",
    )
    add(
        "--start-orders",
        metavar="PATH",
        type=_path,
        help="earlier orders to start from: an earlier output, which may be this run's --output, or a table like it",
    )
    add(
        "--gap",
        metavar="SHARE",
        type=float,
        help="accept an item's orders once no others can save more than this share of their cost; 0.01 is 1%% "
        "(default: 0)",
    )
    add(
        "--no-best-effort",
        dest="best_effort",
        action="store_false",
        help="do not plan an item that cannot meet all its limits on stock",
    )


def _add_limits(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("time").add_argument
    add("--budget", metavar="SECONDS", type=float, help="the time for solving all the items (default: no limit)")
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help="the time for solving each item, and for all linked items together (default: no limit)",
    )
    add(
        "--threads",
        metavar="COUNT",
        type=int,
        default=min(os.cpu_count() or 1, MOST_THREADS),
        help="the number of threads that solve (default: one for each processor)",
    )


def _path(text: str) -> Path:
    # An empty path would mean the current folder, but comes from a script's unset variable.
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))


def _mark(text: str) -> str:
    for mark, name in MARK_NAMES.items():
        if text in (mark, name):
            return mark
    raise argparse.ArgumentTypeError(f"{text!r} is neither dot nor comma")


def _renamed_column(text: str) -> tuple[str, str]:
    heading, _, name = text.rpartition("=")
    if not heading or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} is not like Article=item")
    return heading, name.strip()


def _step(text: str) -> str | int:
    return int(text) if text.isdecimal() else text
