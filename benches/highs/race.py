"""Times gridflow beside HiGHS on grids, on one thread each and to a zero gap.

Where gurobipy is installed, Gurobi gets columns too.
On each instance a rival gets the faster of the natural and the multi-commodity formulation, if its licence takes both.
gridflow gets the median of five calls of gridflow_solve, each on a new solver.
Times and ratios are geometric means over the seeds. The race fails if the optima differ.
"""

import ctypes
import sys
import time
from statistics import geometric_mean, median

from gridflow import Grid, Solver, Status
from gridflow._library import CostOracle, lib

from .formulations import Rival, installed_rivals, solve_with_better_formulation
from .instances import generate
from .program import TOLERANCE

REPEATS = 5


def time_gridflow(grid: Grid, time_limit: float) -> tuple[float, float]:
    """The seconds of the C call alone, and the optimum."""
    solver = Solver(time_limit=time_limit)
    no_oracle = CostOracle()
    flow = (ctypes.c_int64 * lib.gridflow_grid_flow_length(grid._pointer))()
    solve = lib.gridflow_solve
    arguments = (solver._pointer, grid._pointer, no_oracle, None, flow, len(flow))

    started = time.perf_counter()
    code = solve(*arguments)
    seconds = time.perf_counter() - started

    status = Status(lib.gridflow_solver_status(solver._pointer))
    if code or status not in (Status.OPTIMAL, Status.INFEASIBLE):
        sys.exit(f"gridflow did not finish: code {code}, {status!s}")
    return seconds, lib.gridflow_solver_objective(solver._pointer)


def time_all(family: str, seed: str, rivals: dict[str, Rival], time_limit: float) -> dict[str, float]:
    """Each solver's seconds on one instance. A rival whose licence does not take it is left out."""
    instance = generate(family, seed)
    grid = instance.to_grid()
    runs = [time_gridflow(grid, time_limit) for _ in range(REPEATS)]
    seconds = {"gridflow": median(seconds for seconds, _ in runs)}

    for name, rival in rivals.items():
        answer = solve_with_better_formulation(instance, rival, time_limit)
        if answer is None:
            continue
        for _, optimum in runs:
            if not answer.bound * (1 - TOLERANCE) <= optimum <= answer.best * (1 + TOLERANCE):
                theirs = f"{name} from {answer.bound} to {answer.best}"
                sys.exit(f"{family}, seed {seed}: gridflow has {optimum}, but {theirs}")
        if not answer.is_proved:
            print(f"{family}, seed {seed}: {name} reached the time limit, which counts as its time", file=sys.stderr)
        seconds[name] = answer.seconds
    return seconds


def cells_of(rival: str, instances: list[dict[str, float]]) -> list[str]:
    """Its seconds, and its ratio to gridflow's: the mean and the lowest."""
    if any(rival not in seconds for seconds in instances):
        return ["\N{EN DASH}"] * 3
    mean = geometric_mean(seconds[rival] for seconds in instances)
    ratios = [seconds[rival] / seconds["gridflow"] for seconds in instances]
    return [f"{mean:,.3f}", times(geometric_mean(ratios)), times(min(ratios))]


def times(ratio: float) -> str:
    return f"{ratio:,.{0 if ratio >= 10 else 1}f}\N{MULTIPLICATION SIGN}"


def print_table(families: list[str], seeds: list[str], time_limit: float) -> None:
    rivals = installed_rivals()
    headings = [heading for name in rivals for heading in (f"{name} (s)", "ratio", "lowest ratio")]
    print("| family | gridflow (ms) |", " | ".join(headings), "|")
    print("|---|--:|" + "--:|" * len(headings), flush=True)
    for family in families:
        instances = [time_all(family, seed, rivals, time_limit) for seed in seeds]
        milliseconds = 1000 * geometric_mean(seconds["gridflow"] for seconds in instances)
        cells = [cell for name in rivals for cell in cells_of(name, instances)]
        print(f"| {family} | {milliseconds:,.3f} |", " | ".join(cells), "|", flush=True)
