#!/usr/bin/env python3
"""Draws the comparison with HiGHS, from its table in docs/performance.md, as docs/speedup.svg. It needs matplotlib."""

import argparse
import math
import sys
from itertools import takewhile
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[1] / "docs"
HEADINGS = ["family", "HiGHS (s)", "gridflow (ms)", "ratio", "lowest ratio"]
TIMES = "\N{MULTIPLICATION SIGN}"
# The background is transparent, so both colours lie midway between a white page and a black one.
INK = "#767d86"
BAR = "#3987e5"


def read_ratios(page: str) -> dict[str, float]:
    """Each family's ratio, from the first table that starts with the comparison's headings."""
    lines = [[cell.strip(" `*") for cell in line.strip().strip("|").split("|")] for line in page.splitlines()]
    starts = [number for number, cells in enumerate(lines) if cells[: len(HEADINGS)] == HEADINGS]
    if not starts:
        return {}

    rows = takewhile(lambda cells: len(cells) >= len(HEADINGS), lines[starts[0] + 2 :])
    return {cells[0]: float(cells[HEADINGS.index("ratio")].replace(",", "").removesuffix(TIMES)) for cells in rows}


def label(ratio: float) -> str:
    return (f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:g}") + TIMES


def draw(ratios: dict[str, float]) -> Figure:
    families = sorted(ratios, key=ratios.__getitem__)
    values = [ratios[family] for family in families]
    figure = Figure(figsize=(8, 0.9 + 0.3 * len(families)), layout="constrained")
    axes = figure.subplots()
    axes.set_xscale("log")

    # Bars start where the two are equally fast.
    axes.barh(families, [value - 1 for value in values], left=1, height=0.66, color=BAR, zorder=2)
    for position, value in enumerate(values):
        end = max(value, 1), position
        axes.annotate(label(value), end, (5, 0), textcoords="offset points", va="center", color=INK, weight="bold")

    low, high = min(1, values[0]), max(1, values[-1]) * 4
    ticks = [10.0**power for power in range(math.ceil(math.log10(low)), math.floor(math.log10(high)) + 1)]
    axes.set_xticks(ticks, [label(tick) for tick in ticks])
    axes.set(xlim=(low, high), ylim=(-0.6, len(families) - 0.4))
    axes.minorticks_off()
    axes.tick_params(length=0, pad=6, labelcolor=INK)
    axes.grid(axis="x", color=INK, alpha=0.25)
    axes.spines[:].set_visible(False)
    figure.suptitle("Times faster than HiGHS to a proven optimum, one thread each", color=INK, size=12, weight="bold")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", nargs="?", type=Path, default=DOCS / "performance.md")
    parser.add_argument("chart", nargs="?", type=Path, default=DOCS / "speedup.svg")
    options = parser.parse_args()
    ratios = read_ratios(options.page.read_text(encoding="utf-8"))
    if not ratios:
        sys.exit(f"{options.page} has no table with the columns {' | '.join(HEADINGS)}")
    # With a fixed salt and no date, the same table gives the same file.
    with matplotlib.rc_context({"svg.hashsalt": "gridflow", "font.size": 11}):
        draw(ratios).savefig(options.chart, transparent=True, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
