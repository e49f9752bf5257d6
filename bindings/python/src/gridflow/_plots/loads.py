"""Draws the loads of resources against their capacities, with a panel for each resource."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._model.snapshot import PlanSnapshot
from . import BLUE, ORANGE
from .panels import DARK_GREY, RED, Legend, add_legend, draw_level, label_periods, label_values, literal, width_for

# A figure has panels for at most this many resources, which are the busiest.
MOST_PANELS = 8
BAR_WIDTH = 0.75


class Panel(NamedTuple):
    """The figures of one resource, by period."""

    name: str
    load: Sequence[float]
    capacity: Sequence[float]
    bottleneck: int | None
    """The period in which this resource is the bottleneck, if it is."""
    limit: Sequence[float] | None = None
    """The capacity together with all the overtime that is allowed, if that is limited."""


def plot_loads(panels: list[Panel], horizon: PlanSnapshot, unit: str) -> Figure:
    """Draws the first of the panels, which are the busiest. `unit` names what a load counts, such as "hours"."""
    shown = panels[:MOST_PANELS]
    size = width_for(horizon), 1.3 + 1.6 * len(shown)
    figure, grid = pyplot.subplots(len(shown), squeeze=False, sharex=True, figsize=size, layout="constrained")
    legend: Legend = {}
    for panel, axes in zip(shown, grid[:, 0], strict=True):
        legend |= _draw_panel(axes, panel)
        axes.set_title(literal(panel.name), loc="left", fontsize="medium")
        label_values(axes, unit)
    label_periods(axes, horizon)
    add_legend(figure, legend)
    others = f": the {len(shown)} busiest of {len(panels):,}" if len(shown) < len(panels) else ""
    figure.suptitle(f"Load against capacity{others}")
    return figure


def _draw_panel(axes: Axes, panel: Panel) -> Legend:
    periods = range(len(panel.load))
    regular = list(map(min, panel.load, panel.capacity))
    overtime = [load - within for load, within in zip(panel.load, regular, strict=True)]
    legend: Legend = {"load": axes.bar(periods, regular, BAR_WIDTH, color=BLUE, label="load")[0]}
    if any(overtime):
        bars = axes.bar(periods, overtime, BAR_WIDTH, regular, color=ORANGE, label="overtime")
        for bar in bars:
            # Only 0 may end the axis without a margin. By default, so could the foot of an empty bar.
            bar.sticky_edges.y[:] = [0]
        legend["overtime"] = bars[0]
    legend |= draw_level(axes, "capacity", panel.capacity, color=DARK_GREY)
    if panel.limit:
        legend |= draw_level(axes, "with all overtime", panel.limit, color=DARK_GREY, linestyle=":")
    axes.set_ylim(0, 1.2 * axes.dataLim.ymax or 1)
    if panel.bottleneck is not None:
        height = panel.load[panel.bottleneck] + 0.1 * axes.dataLim.ymax
        (legend["bottleneck"],) = axes.plot([panel.bottleneck], [height], "v", color=RED, label="bottleneck")
    return legend
