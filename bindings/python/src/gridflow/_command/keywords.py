"""Turns the options that were given into keywords of the library, whose own defaults hold for the rest."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from .._calendar.working_days import Calendar
from .._output.csv_files import csv_path
from .._tables.kinds import INPUT_TABLES
from .holidays import holidays_in

Options: TypeAlias = Mapping[str, Any]

SOLVER_SETTINGS = ("threads", "gap", "time_limit")
# These keywords of `solve_tables` take their options' values as they are.
PLAIN_KEYWORDS = ("decimal", "day_first", "encoding", "start", "end", "step", "lookahead", "best_effort", "budget")
# The values of these keywords have a space where the options' values have a hyphen.
HYPHENATED_KEYWORDS = ("dated_by", "past_due", "other_columns")
# These options name the tables to plan from. Each has an option for its sheet too.
TABLES = tuple(kind.keyword for kind in INPUT_TABLES)


def solver_keywords(options: Options) -> dict[str, Any]:
    return {name: options[name] for name in SOLVER_SETTINGS if name in options}


def table_keywords(options: Options) -> dict[str, Any]:
    """Returns the keywords of `solve_tables`, other than `progress`."""
    keywords = {name: options[name] for name in (*TABLES, *PLAIN_KEYWORDS) if name in options}
    keywords |= {name: options[name].replace("-", " ") for name in HYPHENATED_KEYWORDS if name in options}
    if "columns" in options:
        keywords["columns"] = _columns(options["columns"])
    if "more_items" in options:
        keywords["items"] = [options["items"], *options["more_items"]]
    if sheets := {table: options[f"{table}_sheet"] for table in TABLES if f"{table}_sheet" in options}:
        keywords["sheets"] = sheets | ({"items": _one_or_all(sheets["items"])} if "items" in sheets else {})
    if calendar := _calendar_keywords(options):
        keywords["calendar"] = Calendar(**calendar)
    if "start_orders" in options:
        keywords["start_orders"] = _orders_file(options["start_orders"])
    return keywords


def protected_files(options: Options) -> list[Path]:
    """Returns the files that the output must not replace, which are all that are read except the starting orders."""
    return [*table_files(options), *map(Path, options.get("holidays", ()))]


def table_files(options: Options) -> list[Path]:
    return [*(options[table] for table in TABLES if options.get(table)), *options.get("more_items", ())]


def _columns(pairs: list[tuple[str, str | None]]) -> dict[str, Any]:
    """Returns the names of each heading. Where a table knows several of them, the one that was given last holds."""
    names: dict[str, list[str | None]] = {}
    for heading, name in pairs:
        names.setdefault(heading, []).insert(0, name)
    return {heading: _one_or_all(own) for heading, own in names.items()}


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _calendar_keywords(options: Options) -> dict[str, Any]:
    keywords = {}
    if "working_days" in options:
        keywords["working_days"] = options["working_days"]
    if "holidays" in options:
        day_first = options.get("day_first")
        keywords["holidays"] = [day for given in options["holidays"] for day in holidays_in(given, day_first=day_first)]
    return keywords


def _orders_file(path: Path) -> Path:
    """Returns the file of orders in an earlier output, which is a workbook or a folder."""
    return csv_path(path, "orders") if path.is_dir() else path
