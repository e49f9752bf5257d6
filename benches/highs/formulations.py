"""An instance as a mixed-integer program, solved by HiGHS or Gurobi on one thread to a zero gap."""

import importlib
import importlib.util
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple

import highspy

from .instances import Instance, Link, Vertex

Terms = list[tuple[int, float]]
# The tolerance within which gridflow calls a flow optimal.
GAP = 1e-9


@dataclass(frozen=True)
class Answer:
    """`best` and `bound` enclose the optimum. The time is that of the solve alone, without building the model."""

    is_proved: bool
    best: float
    bound: float
    seconds: float


class Piece(NamedTuple):
    """One tier of a link's cost, as a line. A concave cost is the least of its lines, so the program may choose."""

    link: Link
    flow: int
    switch: int | None


class Formulation:
    """The natural formulation: a flow for each piece, and a binary that pays its fixed cost."""

    def __init__(self, instance: Instance) -> None:
        self._columns: list[tuple[float, float]] = []
        self._rows: list[tuple[Terms, float, float]] = []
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

    def solve_with_highs(self, time_limit: float) -> Answer:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.passModel(self._model())
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("mip_rel_gap", GAP)
        highs.setOptionValue("time_limit", time_limit)

        started = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - started

        status = highs.getModelStatus()
        info = highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Answer(is_proved=True, best=math.inf, bound=math.inf, seconds=seconds)
        if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
            raise RuntimeError(f"HiGHS ended with {status}")
        is_proved = status == highspy.HighsModelStatus.kOptimal
        return Answer(is_proved, info.objective_function_value, info.mip_dual_bound, min(seconds, time_limit))

    def solve_with_gurobi(self, time_limit: float) -> Answer | None:
        """There is no answer if the model is too large for the licence."""
        gurobi = importlib.import_module("gurobipy")
        codes = gurobi.GRB
        options = {"OutputFlag": 0, "Threads": 1, "MIPGap": GAP, "TimeLimit": time_limit}
        with gurobi.Env(params=options) as environment, gurobi.Model(env=environment) as model:
            switches = {piece.switch for piece in self._pieces}
            columns = [
                model.addVar(obj=cost, ub=upper, vtype=codes.BINARY if column in switches else codes.CONTINUOUS)
                for column, (cost, upper) in enumerate(self._columns)
            ]
            for terms, lower, upper in self._rows:
                total = gurobi.LinExpr([(factor, columns[column]) for column, factor in terms])
                # No row needs both of its limits, unless they are equal.
                model.addLConstr(total, codes.EQUAL if lower == upper else codes.LESS_EQUAL, upper)
            model.update()

            started = time.perf_counter()
            try:
                model.optimize()
            except gurobi.GurobiError as error:
                if error.errno == codes.Error.SIZE_LIMIT_EXCEEDED:
                    return None
                raise
            seconds = time.perf_counter() - started

            if model.Status == codes.INFEASIBLE:
                return Answer(is_proved=True, best=math.inf, bound=math.inf, seconds=seconds)
            if model.Status not in (codes.OPTIMAL, codes.TIME_LIMIT):
                raise RuntimeError(f"Gurobi ended with status {model.Status}")
            best = model.ObjVal if model.SolCount else math.inf
            return Answer(model.Status == codes.OPTIMAL, best, model.ObjBound, min(seconds, time_limit))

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
                switch = self._add_column(fixed, 1)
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

    def _add_column(self, cost: float, upper: float) -> int:
        self._columns.append((cost, upper))
        return len(self._columns) - 1

    def _add_row(self, terms: Terms, lower: float, upper: float) -> None:
        self._rows.append((terms, lower, upper))

    def _model(self) -> highspy.HighsLp:
        model = highspy.HighsLp()
        model.num_col_ = len(self._columns)
        model.num_row_ = len(self._rows)
        model.col_cost_, model.col_upper_ = map(list, zip(*self._columns, strict=True))
        model.col_lower_ = [0] * len(self._columns)

        switches = {piece.switch for piece in self._pieces}
        binary = highspy.HighsVarType.kInteger
        continuous = highspy.HighsVarType.kContinuous
        model.integrality_ = [binary if column in switches else continuous for column in range(len(self._columns))]

        rows, model.row_lower_, model.row_upper_ = map(list, zip(*self._rows, strict=True))
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = [0, *accumulate(map(len, rows))]
        matrix.index_, matrix.value_ = map(list, zip(*chain.from_iterable(rows), strict=True))
        return model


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
