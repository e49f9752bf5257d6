#!/usr/bin/env python3
"""Times gridflow beside HiGHS, on one thread each and to a zero gap, and prints a Markdown table.

It needs highspy, and the library from `cargo build --release`. On each instance HiGHS gets the faster of the natural
and the multi-commodity formulation, and gridflow the median of five calls of gridflow_solve, each on a new solver.
Times and ratios are geometric means over the seeds. It fails if the two optima differ.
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
from highs.formulations import solve_with_better_formulation  # noqa: E402
from highs.instances import FAMILIES, generate  # noqa: E402

REPEATS = 5
# HiGHS lets a binary miss 0 or 1 by 1e-6, and its objective strays likewise.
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


def time_both(family: str, seed: str, time_limit: float) -> tuple[float, float]:
    """The seconds of HiGHS and of gridflow on one instance."""
    instance = generate(family, seed)
    highs = solve_with_better_formulation(instance, time_limit)
    grid = instance.to_grid()
    runs = [time_gridflow(grid, time_limit) for _ in range(REPEATS)]

    for _, optimum in runs:
        if not highs.bound * (1 - TOLERANCE) <= optimum <= highs.best * (1 + TOLERANCE):
            sys.exit(f"{family}, seed {seed}: gridflow has {optimum}, but HiGHS from {highs.bound} to {highs.best}")
    if not highs.is_proved:
        print(f"{family}, seed {seed}: HiGHS reached the time limit, which counts as its time", file=sys.stderr)
    return highs.seconds, median(seconds for seconds, _ in runs)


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

    print("| family | HiGHS (s) | gridflow (ms) | ratio | lowest ratio |")
    print("|---|--:|--:|--:|--:|", flush=True)
    for family in options.families or FAMILIES:
        pairs = [time_both(family, seed, options.limit) for seed in options.seeds]
        highs, gridflow = map(geometric_mean, zip(*pairs, strict=True))
        ratios = times(highs / gridflow), times(min(theirs / ours for theirs, ours in pairs))
        print("|", " | ".join([family, f"{highs:,.3f}", f"{gridflow * 1000:,.3f}", *ratios]), "|", flush=True)


if __name__ == "__main__":
    main()
