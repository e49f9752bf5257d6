"""Draws a plan's orders and stock, with a panel for each stage.

A panel's patches are the bars of its orders, and its first line is its stock, for callers who restyle them.
"""

import itertools
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._library.enums import ExceptionKind
from .._model.schedule import Schedule, StockException
from .._model.snapshot import PlanSnapshot
from . import BLUE, GREY, ORANGE
from .panels import (
    DARK_GREY,
    MOST_MARKED_PERIODS,
    RED,
    Legend,
    add_legend,
    draw_level,
    label_periods,
    label_values,
    literal,
    width_for,
)

SUPPLIER_COLOURS = (BLUE, "#2a9d8f", "#7b52ab", "#8c564b", "#6cb8e6", "#8a9a1b", "#d667b1", "#1b2f55")
EXCEPTION_COLOURS = {
    ExceptionKind.LATE_DEMAND: RED,
    ExceptionKind.UNDER_SAFETY_STOCK: "#f5c518",
    ExceptionKind.OVER_MAXIMUM: "#a970d6",
}
SLATE = "#8296a8"
# The width of an order's bar, as a share of a period.
BAR_WIDTH = 0.6
# The number of characters that fit across the figure in the title.
TITLE_WIDTH = 90
# While a title is wrapped, this character stands in for a space at which a line must not break.
UNBREAKABLE_SPACE = "\0"
# A maximum stock above this multiple of a panel's highest value would flatten the picture, so it is left out.
HIGHEST_MAXIMUM = 3


def plot_schedule(title: str, schedule: Schedule, exceptions: Sequence[StockException]) -> Figure:
    snapshot = schedule.snapshot
    size = width_for(snapshot), 1.8 + 2 * snapshot.stages
    figure, panels = pyplot.subplots(snapshot.stages, squeeze=False, sharex=True, figsize=size, layout="constrained")
    legend: Legend = {}
    for stage, axes in enumerate(panels[:, 0]):
        legend |= _draw_orders(axes, schedule, stage)
        legend |= _draw_stock(axes, schedule, stage)
        legend |= _draw_demand(axes, snapshot, stage)
        legend |= _draw_limits(axes, snapshot, stage)
        legend |= _draw_exceptions(axes, [exception for exception in exceptions if exception.stage == stage])
        label_values(axes, snapshot.row_names[stage] or (f"stage {stage}" if snapshot.stages > 1 else "quantity"))
    label_periods(axes, snapshot)
    add_legend(figure, legend)
    figure.suptitle(literal(_wrapped(title)))
    return figure


def _wrapped(title: str) -> str:
    """Breaks a title into lines that fit the figure. A number stays on the line of its name, as in "holding 35"."""
    joined = re.sub(r"(?<=[a-z]) (?=-?\d)", UNBREAKABLE_SPACE, title)
    return textwrap.fill(joined, TITLE_WIDTH).replace(UNBREAKABLE_SPACE, " ")


def _draw_orders(axes: Axes, schedule: Schedule, stage: int) -> Legend:
    """Draws a stage's orders as bars. The orders to several suppliers are stacked."""
    snapshot = schedule.snapshot
    supplying_rows = snapshot.supplying_rows(stage)
    legend: Legend = {}
    bottoms = [0.0] * snapshot.periods
    for row, colour in zip(supplying_rows, itertools.cycle(SUPPLIER_COLOURS)):
        supplier = snapshot.supplier(row) or (f"supplier in row {row}" if row >= snapshot.stages else None)
        label = f"order released to {supplier}" if supplier else "order released"
        if stage and (snapshot.supplier_name or snapshot.rows > snapshot.stages):
            label = "order released by a later stage"
            colour = SLATE
        bars = axes.bar(range(snapshot.periods), schedule.orders[row], BAR_WIDTH, bottoms, color=colour, label=label)
        for bar in bars:
            # Only 0 may end the axis without a margin. By default, so could the foot of an empty bar on top of a stack.
            bar.sticky_edges.y[:] = [0]
            # An edge keeps a bar in sight however many periods there are.
            bar.set(edgecolor=colour, linewidth=0.7 if bar.get_height() else 0)
        legend[label] = bars[0]
        bottoms = [bottom + order for bottom, order in zip(bottoms, schedule.orders[row], strict=True)]
    return legend


def _line(axes: Axes, label: str, values: Sequence[float], **style: Any) -> Legend:
    (line,) = axes.plot(range(len(values)), values, label=label, **style)
    return {label: line}


def _draw_stock(axes: Axes, schedule: Schedule, stage: int) -> Legend:
    stock = schedule.stock[stage]
    marker = "." if len(stock) <= MOST_MARKED_PERIODS else ""
    legend = _line(axes, "stock at the period's end", stock, color=ORANGE, marker=marker, zorder=3, clip_on=False)
    if min(stock) < 0:
        axes.axhline(0, color=GREY, linewidth=0.6)
    return legend


def _draw_demand(axes: Axes, snapshot: PlanSnapshot, stage: int) -> Legend:
    legend: Legend = {}
    if any(demand := snapshot.values(stage, "demand")):
        legend |= draw_level(axes, "demand", demand, color=DARK_GREY)
    if any(taken := snapshot.values(stage, "taken")):
        legend |= draw_level(axes, "taken by other items' orders", taken, color=DARK_GREY, linestyle="-.")
    if any(receipts := snapshot.values(stage, "receipts")):
        points = [quantity or math.nan for quantity in receipts]
        legend |= _line(axes, "receipt", points, color=DARK_GREY, marker="^", linestyle="")
    return legend


def _draw_limits(axes: Axes, snapshot: PlanSnapshot, stage: int) -> Legend:
    legend: Legend = {}
    if any(floor := snapshot.values(stage, "safety_stock")):
        legend |= draw_level(axes, "safety stock", floor, color="#b8860b", linestyle="--")
    highest = HIGHEST_MAXIMUM * axes.dataLim.ymax
    ceiling = [value if value <= highest else math.inf for value in snapshot.values(stage, "maximum_stock", math.inf)]
    if min(ceiling) < math.inf:
        legend |= draw_level(axes, "maximum stock", ceiling, color="#7b3fa8", linestyle=":")
    return legend


def _draw_exceptions(axes: Axes, exceptions: list[StockException]) -> Legend:
    """Shades each period by its gravest exception, since late demand is always under the safety stock too."""
    gravest: dict[int, ExceptionKind] = {}
    for exception in sorted(exceptions, key=lambda exception: exception.kind, reverse=True):
        gravest |= dict.fromkeys(range(exception.first_period, exception.last_period + 1), exception.kind)

    legend: Legend = {}
    for kind, run in itertools.groupby(range(max(gravest, default=-1) + 1), gravest.get):
        if kind is not None:
            periods = list(run)
            span = periods[0] - 0.5, periods[-1] + 0.5
            style: dict[str, Any] = {"color": EXCEPTION_COLOURS[kind], "alpha": 0.22, "linewidth": 0, "zorder": 0}
            # Under this transform, the heights 0 and 1 are the bottom and the top of the panel.
            height = axes.get_xaxis_transform()
            legend[str(kind)] = axes.fill_between(span, 0, 1, transform=height, label=str(kind), **style)
    return legend
