"""Draws a grid's flow as arrows between its vertices."""

from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .._library.enums import Kind
from .._model.grid import Arc
from . import BLUE, GREY, ORANGE

# An arrow is labelled with its flow only in a grid of at most this many columns.
MOST_LABELLED_COLUMNS = 30

# For each kind of arc, the offsets of its tail and its head, as (row, column), from the position that names the arc.
ENDS = {
    Kind.FORWARD: ((0, 0), (0, 1)),
    Kind.DOWN: ((0, 0), (1, 0)),
    Kind.BACKWARD: ((0, 1), (0, 0)),
    Kind.UP: ((1, 0), (0, 0)),
    Kind.DOWN_FORWARD: ((0, 0), (1, 1)),
    Kind.DOWN_BACKWARD: ((0, 1), (1, 0)),
}


def plot_flow(title: str, flows: dict[Arc, int], rows: int, columns: int) -> Figure:
    size = min(max(0.7 * columns, 6), 16), min(1.4 + 0.8 * rows, 12)
    figure, axes = pyplot.subplots(figsize=size, layout="constrained")
    vertices = range(rows * columns)
    axes.scatter([vertex % columns for vertex in vertices], [vertex // columns for vertex in vertices], 12, GREY)
    largest = max(flows.values(), default=1)
    for (kind, row, column), flow in flows.items():
        tail, head = ((column + right, row + down) for down, right in ENDS[kind])
        is_level = tail[1] == head[1]
        # Opposite arcs bend apart, so that both can be seen.
        bend = -0.3 if kind in (Kind.BACKWARD, Kind.UP) else 0
        style = {
            "arrowstyle": "-|>",
            "connectionstyle": f"arc3,rad={bend}",
            "color": ORANGE if is_level else BLUE,
            "linewidth": 0.6 + 3 * flow / largest,
            "shrinkA": 4,
            "shrinkB": 4,
        }
        axes.annotate("", head, tail, arrowprops=style)
        if columns <= MOST_LABELLED_COLUMNS:
            middle = (tail[0] + head[0]) / 2, (tail[1] + head[1]) / 2
            offset = (0, -15 if bend else 9) if is_level else (-10 if bend else 6, 0)
            # A long number would cross its arrow if it were centred beside it.
            side = "center" if is_level else "right" if bend else "left"
            axes.annotate(f"{flow:,}", middle, offset, textcoords="offset points", ha=side, va="center", size=8)
    axes.set(xlabel="column", ylabel="row", xlim=(-0.5, columns - 0.5), ylim=(rows - 0.6, -0.4))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[:].set_visible(False)
    figure.suptitle(title)
    return figure
