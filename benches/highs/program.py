"""A mixed-integer program, solved by HiGHS or Gurobi on one thread to a zero gap."""

import importlib
import math
import time
from dataclasses import dataclass
from itertools import accumulate, chain

import highspy

Terms = list[tuple[int, float]]
# The tolerance within which gridflow calls a flow optimal.
GAP = 1e-9
# A rival lets a binary miss 0 or 1 by 1e-6, and its objective strays likewise.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Answer:
    """`best` and `bound` enclose the optimum. The time is that of the solve alone, without building the model."""

    is_proved: bool
    best: float
    bound: float
    seconds: float


class Program:
    """A formulation adds columns and rows to this program, which minimises. No column may be negative."""

    def __init__(self) -> None:
        self._columns: list[tuple[float, float]] = []
        self._integers: set[int] = set()
        self._rows: list[tuple[Terms, float, float]] = []
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)

    def solve_with_highs(self, time_limit: float) -> Answer:
        highs = self._highs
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

    def polished_values(self) -> list[float]:
        """Returns the columns of HiGHS's best answer, solved again with each integer fixed at its nearest whole number.

        HiGHS lets an integer miss by 1e-6, which would let a small order pass with no setup.
        """
        values = self._highs.getSolution().col_value
        for column in self._integers:
            self._highs.changeColIntegrality(column, highspy.HighsVarType.kContinuous)
            self._highs.changeColBounds(column, round(values[column]), round(values[column]))
        self._highs.setOptionValue("time_limit", math.inf)
        self._highs.run()
        if (status := self._highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {status} once its integers were rounded")
        return list(self._highs.getSolution().col_value)

    def solve_with_gurobi(self, time_limit: float) -> Answer | None:
        """There is no answer if the model is too large for the licence."""
        gurobi = importlib.import_module("gurobipy")
        codes = gurobi.GRB
        options = {"OutputFlag": 0, "Threads": 1, "MIPGap": GAP, "TimeLimit": time_limit}
        with gurobi.Env(params=options) as environment, gurobi.Model(env=environment) as model:
            columns = [
                model.addVar(obj=cost, ub=upper, vtype=codes.INTEGER if column in self._integers else codes.CONTINUOUS)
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

    def _add_column(self, cost: float, upper: float) -> int:
        self._columns.append((cost, upper))
        return len(self._columns) - 1

    def _add_integer_column(self, cost: float, upper: float) -> int:
        column = self._add_column(cost, upper)
        self._integers.add(column)
        return column

    def _add_row(self, terms: Terms, lower: float, upper: float) -> None:
        self._rows.append((terms, lower, upper))

    def _model(self) -> highspy.HighsLp:
        model = highspy.HighsLp()
        model.num_col_ = len(self._columns)
        model.num_row_ = len(self._rows)
        model.col_cost_, model.col_upper_ = map(list, zip(*self._columns, strict=True))
        model.col_lower_ = [0] * len(self._columns)

        integer = highspy.HighsVarType.kInteger
        continuous = highspy.HighsVarType.kContinuous
        model.integrality_ = [
            integer if column in self._integers else continuous for column in range(len(self._columns))
        ]

        rows, model.row_lower_, model.row_upper_ = map(list, zip(*self._rows, strict=True))
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = [0, *accumulate(map(len, rows))]
        matrix.index_, matrix.value_ = map(list, zip(*chain.from_iterable(rows), strict=True))
        return model
