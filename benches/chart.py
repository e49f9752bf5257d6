#!/usr/bin/env python3
"""Draws the charts in docs/ from their tables in docs/performance.md. It needs matplotlib."""

import argparse
import math
import sys
from collections.abc import Callable
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[1] / "docs"
TIMES = "\N{MULTIPLICATION SIGN}"
NO_FIGURE = "\N{EN DASH}"
# The background is transparent, so all colours lie midway between a white page and a black one.
INK = "#767d86"
BLUE = "#3987e5"
ORANGE = "#d9772b"

# The numbers of each row, by its first cell.
Table = dict[str, list[float]]


def read_table(page: str, headings: list[str]) -> Table:
    """These columns of the first table that starts with them."""
    lines = [[cell.strip(" `*") for cell in line.strip().strip("|").split("|")] for line in page.splitlines()]
    starts = [number for number, cells in enumerate(lines) if cells[: len(headings)] == headings]
    if not starts:
        return {}

    rows = takewhile(lambda cells: len(cells) >= len(headings), lines[starts[0] + 2 :])
    return {cells[0]: [read_number(cell) for cell in cells[1 : len(headings)]] for cells in rows}


def read_number(cell: str) -> float:
    return math.nan if cell == NO_FIGURE else float(cell.replace(",", "").rstrip(TIMES + "%"))


def new_chart(title: str, height: float) -> tuple[Figure, Axes]:
    """Its horizontal scale is logarithmic."""
    figure = Figure(figsize=(8, height), layout="constrained")
    figure.suptitle(title, color=INK, size=12, weight="bold")
    axes = figure.subplots()
    axes.set_xscale("log")
    axes.minorticks_off()
    axes.tick_params(length=0, pad=6, labelcolor=INK)
    axes.grid(axis="x", color=INK, alpha=0.25)
    axes.spines[:].set_visible(False)
    return figure, axes


def set_decades(axes: Axes, low: float, high: float, label: Callable[[float], str]) -> None:
    ticks = [10.0**power for power in range(math.ceil(math.log10(low)), math.floor(math.log10(high)) + 1)]
    axes.set_xticks(ticks, [label(tick) for tick in ticks])
    axes.set_xlim(low, high)


def label_ratio(ratio: float) -> str:
    return (f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:g}") + TIMES


def label_time(milliseconds: float) -> str:
    return f"{milliseconds:g} ms" if milliseconds < 1000 else f"{milliseconds / 1000:g} s"


def draw_speedup(table: Table) -> Figure:
    families = sorted(table, key=lambda family: table[family][-1])
    ratios = [table[family][-1] for family in families]
    figure, axes = new_chart("Times faster than HiGHS to a proven optimum, one thread each", 0.9 + 0.3 * len(table))

    # Bars start where the two are equally fast.
    axes.barh(families, [ratio - 1 for ratio in ratios], left=1, height=0.66, color=BLUE, zorder=2)
    for position, ratio in enumerate(ratios):
        end = max(ratio, 1), position
        text = label_ratio(ratio)
        axes.annotate(text, end, (5, 0), textcoords="offset points", va="center", color=INK, weight="bold")
    set_decades(axes, min(1, ratios[0]), max(1, ratios[-1]) * 4, label_ratio)
    axes.set_ylim(-0.6, len(families) - 0.4)
    return figure


def draw_plans(table: Table) -> Figure:
    figure, axes = new_chart(
        "Time for a plan with ERP master data, on one thread, stopped at 1 s", 1.3 + 0.35 * len(table)
    )
    shapes = list(table)
    medians, most, slowest = zip(*table.values(), strict=True)
    axes.hlines(shapes, medians, slowest, color=BLUE, alpha=0.35, linewidth=3)
    axes.plot(medians, shapes, "o", color=BLUE, markersize=10, label="median")
    axes.plot(most, shapes, "D", color=BLUE, markersize=6, label="9 in 10")
    axes.plot(slowest, shapes, "s", color=ORANGE, markersize=7, label="slowest")
    set_decades(axes, min(medians) / 3, max(slowest) * 1.5, label_time)
    axes.set_ylim(len(shapes) - 0.5, -0.5)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, labelcolor=INK)
    return figure


def draw_progress(table: Table) -> Figure:
    figure, axes = new_chart("Cost and bound of a hard plan at each time limit, in % of the optimum", 3.2)
    limits = [read_number(limit) for limit in table]
    costs, bounds = zip(*table.values(), strict=True)
    axes.plot(limits, costs, "o-", color=ORANGE, label="cost of the orders")
    axes.plot(limits, bounds, "o-", color=BLUE, label="bound")
    axes.grid(axis="y", color=INK, alpha=0.25)
    set_decades(axes, 1, limits[-1] * 1.2, label_time)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, labelcolor=INK)
    return figure


def draw_network(table: Table) -> Figure:
    figure, axes = new_chart("A factory of 24 items over 18 weeks, in % of the cheapest orders found", 3.6)
    limits = [1000 * read_number(limit) for limit in table]
    costs, bounds, their_costs, their_bounds, alone = zip(*table.values(), strict=True)
    axes.plot(limits, costs, "o-", color=BLUE, label="gridflow's cost")
    axes.plot(limits, bounds, "--", color=BLUE, label="gridflow's bound")
    axes.fill_between(limits, bounds, costs, color=BLUE, alpha=0.12, linewidth=0)
    axes.plot(limits, their_costs, "s-", color=ORANGE, label="HiGHS's cost")
    axes.plot(limits, their_bounds, "--", color=ORANGE, label="HiGHS's bound")
    axes.plot(limits, alone, ":", color=INK, linewidth=2, label="item by item")
    axes.grid(axis="y", color=INK, alpha=0.25)
    axes.set_ylim(bottom=0)
    axes.set_xlabel("time limit, on one thread", color=INK)
    set_decades(axes, limits[0] / 1.2, limits[-1] * 1.2, label_time)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, labelcolor=INK)
    return figure


class Chart(NamedTuple):
    headings: list[str]
    draw: Callable[[Table], Figure]


CHARTS = {
    "speedup": Chart(["family", "gridflow (ms)", "HiGHS (s)", "ratio"], draw_speedup),
    "plans": Chart(["plans", "median (ms)", "9 in 10 (ms)", "slowest (ms)"], draw_plans),
    "progress": Chart(["limit (ms)", "cost", "bound"], draw_progress),
    "network": Chart(
        ["limit (s)", "gridflow's cost", "its bound", "HiGHS's cost", "its bound", "item by item"], draw_network
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", nargs="?", type=Path, default=DOCS / "performance.md")
    parser.add_argument("folder", nargs="?", type=Path, default=DOCS, help="for the charts")
    options = parser.parse_args()
    page = options.page.read_text(encoding="utf-8")
    for name, (headings, draw) in CHARTS.items():
        table = read_table(page, headings)
        if not table:
            sys.exit(f"{options.page} has no table with the columns {' | '.join(headings)}")
        # With a fixed salt and no date, the same table gives the same file.
        with matplotlib.rc_context({"svg.hashsalt": "gridflow", "font.size": 11}):
            draw(table).savefig(
                options.folder / f"{name}.svg", transparent=True, metadata={"Date": None, "Creator": None}
            )


if __name__ == "__main__":
    main()
