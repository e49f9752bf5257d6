#!/usr/bin/env python3
"""Times gridflow beside HiGHS, on one thread each and to a zero gap, and prints a Markdown table.

It needs highspy, and the library from `cargo build --release`. Where gurobipy is installed, Gurobi gets columns too.
On each instance a rival gets the faster of the natural and the multi-commodity formulation, if its licence takes both.
gridflow gets the median of five calls of gridflow_solve, each on a new solver.
Times and ratios are geometric means over the seeds. It fails if the optima differ.
"""

import argparse
import ctypes
import os
import sys
import time
from pathlib import Path
from statistics import geometric_mean, median

ROOT = Path(__file__).resolve().parents[1]
LIBRARY = {"win32": "gridflow.dll", "darwin": "libgridflow.dylib"}.get(sys.platform, "libgridflow.so")
os.environ.setdefault("GRIDFLOW_LIBRARY", str(ROOT / "target" / "release" / LIBRARY))
sys.path.insert(0, str(ROOT / "bindings" / "python" / "src"))

from gridflow import Grid, Solver, Status  # noqa: E402
from gridflow._library import CostOracle, lib  # noqa: E402
from highs.formulations import Rival, installed_rivals, solve_with_better_formulation  # noqa: E402
from highs.instances import FAMILIES, generate  # noqa: E402

REPEATS = 5
# A rival lets a binary miss 0 or 1 by 1e-6, and its objective strays likewise.
TOLERANCE = 1e-6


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=f"by default all: {', '.join(FAMILIES)}")
    parser.add_argument("--seeds", nargs="+", default=["1", "2", "3"], metavar="SEED", help="by default 1 2 3")
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS", help="for each solve; by default 60")
    options = parser.parse_args()
    if unknown := [family for family in options.families if family not in FAMILIES]:
        parser.error(f"there is no family {unknown[0]}; choose from {', '.join(FAMILIES)}")

    rivals = installed_rivals()
    headings = [heading for name in rivals for heading in (f"{name} (s)", "ratio", "lowest ratio")]
    print("| family | gridflow (ms) |", " | ".join(headings), "|")
    print("|---|--:|" + "--:|" * len(headings), flush=True)
    for family in options.families or FAMILIES:
        instances = [time_all(family, seed, rivals, options.limit) for seed in options.seeds]
        milliseconds = 1000 * geometric_mean(seconds["gridflow"] for seconds in instances)
        cells = [cell for name in rivals for cell in cells_of(name, instances)]
        print(f"| {family} | {milliseconds:,.3f} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
