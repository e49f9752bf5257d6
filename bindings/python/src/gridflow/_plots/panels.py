"""Draws what the panels of all plots over periods have in common: their axes, level lines and legend."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .._model.snapshot import PlanSnapshot
from .._text import number

DARK_GREY = "#3c4043"
RED = "#e5484d"
# Each period gets a tick, and a dot on a line, only if there are at most this many periods.
MOST_MARKED_PERIODS = 60
# The number of characters that fit across the figure, in the periods' labels and in the legend.
AXIS_WIDTH = 95
LEGEND_WIDTH = 110
# The number of characters that fit in one line up the side of a panel.
SIDE_WIDTH = 22

# A legend maps each label to what was drawn for it. matplotlib's own list would drop a name that begins with "_".
Legend = dict[str, Artist]


def width_for(snapshot: PlanSnapshot) -> int:
    """Returns the width of a figure with these periods, in inches."""
    return 9 if snapshot.periods <= 2 * MOST_MARKED_PERIODS else 13


def literal(text: str) -> str:
    """Escapes dollar signs, since matplotlib would set the text between two of them as a formula."""
    return text.replace("$", r"\$")


def add_legend(figure: Figure, legend: Legend) -> None:
    labels = [literal(label) for label in legend]
    columns = max(1, min(len(labels), LEGEND_WIDTH // (max(map(len, labels)) + 3)))
    figure.legend(legend.values(), labels, loc="outside lower center", ncols=columns, frameon=False)


def draw_level(axes: Axes, label: str, values: Sequence[float], **style: Any) -> Legend:
    """Draws a line that is level across each period, with a gap where the value is infinite."""
    edges = [period + side for period in range(len(values)) for side in (-0.5, 0.5)]
    heights = [value if value < math.inf else math.nan for value in values for _ in range(2)]
    (line,) = axes.plot(edges, heights, label=label, linewidth=1.1, **style)
    return {label: line}


def label_values(axes: Axes, name: str) -> None:
    axes.set_ylabel(literal(textwrap.fill(name, SIDE_WIDTH)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(round(value, 6) + 0.0)))
    axes.spines[["top", "right"]].set_visible(False)


def label_periods(axes: Axes, snapshot: PlanSnapshot) -> None:
    """Labels as many periods as there is room for. Periods stand at their positions, whatever their labels."""
    axes.set_xlabel("period")
    axes.set_xlim(-0.6, snapshot.periods - 0.4)
    if snapshot.labels is None:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        return
    texts = snapshot.period_texts()
    room = max(1, AXIS_WIDTH // (max(map(len, texts)) + 2))
    periods = range(0, snapshot.periods, math.ceil(snapshot.periods / room))
    axes.set_xticks(periods, [literal(texts[period]) for period in periods])
    if snapshot.periods <= MOST_MARKED_PERIODS:
        axes.set_xticks(range(snapshot.periods), minor=True)
