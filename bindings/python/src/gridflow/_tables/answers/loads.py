"""Presents the load of a run's machines: as a table, as charts and a plot, and as the bottleneck."""

import itertools
import math
from collections import Counter
from collections.abc import Hashable

from ... import _text
from ..._model.network_snapshot import horizon_of
from ..._output.table import Chart, Row
from ..._results.classes import Figure
from ..._results.networks import NetworkResult
from ..._results.resources import ResourceUse, bottleneck_of, by_busyness
from ..codes import sort_key
from ..links.resources import Resource
from ..periods import Period
from .orders import DECIMALS

# A workbook has a chart for at most this many machines, which are the busiest.
MOST_CHARTS = 20


class Loads:
    """The use of each machine of a run."""

    def __init__(self, periods: tuple[Period, ...], networks: list[NetworkResult]) -> None:
        self._periods = periods
        uses = {name: use for network in networks for name, use in network.resources.items()}
        names = sorted(uses, key=lambda name: (sort_key(name.name), sort_key(name.location)))
        self.machines: dict[Resource, ResourceUse] = {name: uses[name] for name in names if name.kind == "machine"}
        self._limits = {_machine(name): use.capacity for name, use in uses.items() if name.kind == "overtime limit"}
        held_up: Counter[tuple[Hashable, int]] = Counter()
        for network in networks:
            held_up.update({(_machine(name), period): late for (name, period), late in network._held_up().items()})
        self.bottleneck = bottleneck_of(self.machines, held_up, list(map(str, periods)), unit=" hours")

    def has_locations(self) -> bool:
        return any(machine.location is not None for machine in self.machines)

    def rows(self) -> list[Row]:
        rows = []
        for machine, use in self.machines.items():
            for position, period in enumerate(self._periods):
                hours = (round(values[position], DECIMALS) for values in (use.capacity, use.load, use.overtime))
                percent = round(100 * use.share(position), 1) if use.capacity[position] else math.nan
                rows.append((machine.name, machine.location, period, *hours, percent, use.overtime_costs[position]))
        return rows

    def charts(self) -> list[Chart]:
        """Returns a chart of the table's rows for each of the busiest machines, the bottleneck first."""
        count = len(self._periods)
        rows = {
            machine: range(first, first + count) for machine, first in zip(self.machines, itertools.count(0, count))
        }
        return [
            Chart(f"{machine}, in hours", rows[machine], "period", "load", "capacity")
            for machine in self._busiest()[:MOST_CHARTS]
        ]

    def plot(self) -> Figure:
        if not self.machines:
            raise ValueError("there is no load to plot, since no machine was planned")
        from ..._plots.loads import Panel, plot_loads

        marked = {self.bottleneck.resource: self.bottleneck.period} if self.bottleneck else {}
        panels = [
            Panel(str(machine), use.load, use.capacity, marked.get(machine), self._limits.get(machine))
            for machine in self._busiest()
            for use in [self.machines[machine]]
        ]
        return plot_loads(panels, horizon_of(len(self._periods), self._periods), "hours")

    def statement(self) -> str:
        """Returns a sentence on the bottleneck, or on the busiest machine if there is none."""
        if self.bottleneck:
            return f"the bottleneck is {self.bottleneck}"
        places = itertools.product(self.machines, range(len(self._periods)))
        machine, period = max(places, key=lambda place: self.machines[place[0]].share(place[1]))
        share = _text.share_above(self.machines[machine].share(period))
        return f"no machine is full; the busiest is {machine} in period {self._periods[period]}, at {share}"

    def _busiest(self) -> list[Resource]:
        return by_busyness(self.machines, self.bottleneck)


def _machine(name: Hashable) -> Hashable:
    """Returns the machine that a limit on overtime belongs to. A machine is returned as it is."""
    return name._replace(kind="machine") if isinstance(name, Resource) else name
