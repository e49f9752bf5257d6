"""An instance as a mixed-integer program, in two formulations."""

import importlib.util
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from .instances import Instance, Link, Vertex
from .program import Answer, Program, Terms


class Piece(NamedTuple):
    """One tier of a link's cost, as a line. A concave cost is the least of its lines, so the program may choose."""

    link: Link
    flow: int
    switch: int | None


class Formulation(Program):
    """The natural formulation: a flow for each piece, and a binary that pays its fixed cost."""

    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self._supplies = {(r, c): supply for r, row in enumerate(instance.supplies) for c, supply in enumerate(row)}
        self._demands = {vertex: -supply for vertex, supply in self._supplies.items() if supply < 0}
        self._has_backlog = any(link.head < link.tail for link in instance.links)
        self._pieces = [piece for link in instance.links for piece in self._add_link(link)]
        self._conserve(((piece.link, piece.flow) for piece in self._pieces), self._supplies)

    def split_by_sink(self) -> None:
        """Makes this the multi-commodity formulation, which is tighter and larger. It needs a single source."""
        (source,) = (vertex for vertex, supply in self._supplies.items() if supply > 0)
        sums: dict[int, Terms] = {piece.flow: [(piece.flow, -1)] for piece in self._pieces}
        for sink, demand in self._demands.items():
            fractions = []
            for link, flow, switch in self._pieces:
                if self._may_serve(link, sink):
                    fraction = self._add_column(0, 1)
                    fractions.append((link, fraction))
                    sums[flow].append((fraction, demand))
                    if switch is not None:
                        self._add_row([(fraction, 1), (switch, -1)], -math.inf, 0)
            self._conserve(fractions, {source: 1, sink: -1})
        for terms in sums.values():
            self._add_row(terms, 0, 0)

    def _may_serve(self, link: Link, sink: Vertex) -> bool:
        return link.head[0] <= sink[0] and (self._has_backlog or link.head[1] <= sink[1])

    def _add_link(self, link: Link) -> list[Piece]:
        most = min(link.capacity, sum(demand for sink, demand in self._demands.items() if self._may_serve(link, sink)))
        lines = [(link.setup, link.price)]
        for start, price in link.discounts:
            fixed, dearer = lines[-1]
            lines.append((fixed + (dearer - price) * start, price))

        pieces = []
        for fixed, price in lines:
            flow = self._add_column(price, most)
            switch = None
            if fixed:
                switch = self._add_integer_column(fixed, 1)
                self._add_row([(flow, 1), (switch, -most)], -math.inf, 0)
            pieces.append(Piece(link, flow, switch))
        if len(pieces) > 1:
            self._add_row([(piece.switch, 1) for piece in pieces if piece.switch is not None], 0, 1)
        return pieces

    def _conserve(self, flows: Iterable[tuple[Link, int]], supplies: dict[Vertex, int]) -> None:
        outflows: dict[Vertex, Terms] = defaultdict(list, {vertex: [] for vertex in supplies})
        for link, column in flows:
            outflows[link.tail].append((column, 1))
            outflows[link.head].append((column, -1))
        for vertex, terms in outflows.items():
            self._add_row(terms, supplies.get(vertex, 0), supplies.get(vertex, 0))


Rival = Callable[[Formulation, float], Answer | None]


def installed_rivals() -> dict[str, Rival]:
    rivals: dict[str, Rival] = {"HiGHS": Formulation.solve_with_highs}
    if importlib.util.find_spec("gurobipy"):
        rivals["Gurobi"] = Formulation.solve_with_gurobi
    return rivals


def solve_with_better_formulation(instance: Instance, solve: Rival, time_limit: float) -> Answer | None:
    """The faster of the two formulations. The second is given only as long as the first took."""
    natural = solve(Formulation(instance), time_limit)
    if natural is None or sum(supply > 0 for row in instance.supplies for supply in row) != 1:
        return natural
    formulation = Formulation(instance)
    formulation.split_by_sink()
    split = solve(formulation, natural.seconds)
    return split if split and split.is_proved and split.seconds < natural.seconds else natural
