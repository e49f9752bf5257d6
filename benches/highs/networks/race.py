"""Compares gridflow's orders for networks after 1 s with those of HiGHS at its time limit, on one thread each.

Each figure is the median over the seeds, or the higher of the middle two. gridflow prices the orders of HiGHS.
The race fails if those orders are illegal, or if either side's bound is above the other's cost.
"""

import math
import sys
from statistics import median_high
from typing import NamedTuple

import gridflow

from ..program import TOLERANCE
from .formulation import NetworkFormulation, Strengthening
from .instances import PERIODS, generate
from .library import network_of, price

GRIDFLOW_SECONDS = 1


class Result(NamedTuple):
    """The cost is infinite if the solver found no orders."""

    cost: float
    bound: float

    def gap(self) -> float:
        return max(0, 1 - self.bound / self.cost) if math.isfinite(self.cost) else math.inf


class Race(NamedTuple):
    ours: Result
    theirs: Result
    their_seconds: float

    def cost_ratio(self) -> float:
        return self.theirs.cost / self.ours.cost if math.isfinite(self.theirs.cost) else math.inf


def run(family: str, seed: str, time_limit: float, our_limit: float = GRIDFLOW_SECONDS) -> Race:
    instance = generate(family, seed)
    # Where items share resources, the larger formulation leaves HiGHS too little time to find good orders.
    strengthening = Strengthening.ECHELON if instance.resources else Strengthening.MULTI_COMMODITY
    formulation = NetworkFormulation(instance, strengthening)
    answer = formulation.solve_with_highs(time_limit)
    network = network_of(instance)
    solved = gridflow.Solver(time_limit=our_limit).solve_network(network)
    ours = Result(solved.objective, solved.bound)
    try:
        cost = price(network, formulation.best_orders()) if math.isfinite(answer.best) else math.inf
    except gridflow.Error as error:
        sys.exit(f"{family}, seed {seed}: the orders of HiGHS are illegal: {error}")

    theirs = Result(cost, answer.bound)
    # The price may be under HiGHS's own figure, which can include setups that no order uses.
    if cost > answer.best * (1 + TOLERANCE):
        sys.exit(f"{family}, seed {seed}: HiGHS has a cost of {answer.best} for orders that cost {cost}")
    if max(ours.bound, theirs.bound) > min(ours.cost, theirs.cost) * (1 + TOLERANCE):
        sys.exit(f"{family}, seed {seed}: a bound is above a cost: gridflow has {ours}, and HiGHS {theirs}")
    return Race(ours, theirs, answer.seconds)


def cell(figures: list[float], form: str) -> str:
    figure = median_high(figures)
    return format(figure, form) if math.isfinite(figure) else "no orders"


def print_table(families: list[str], seeds: list[str], time_limit: float) -> None:
    headings = [
        "items \N{MULTIPLICATION SIGN} periods",
        f"gridflow's cost after {GRIDFLOW_SECONDS} s",
        "gap",
        f"HiGHS's cost after {time_limit:g} s, over ours",
        "gap",
        "HiGHS (s)",
    ]
    print("| family |", " | ".join(headings), "|")
    print("|---|" + "--:|" * len(headings), flush=True)
    for family in families:
        races = [run(family, seed, time_limit) for seed in seeds]
        cells = [
            f"{len(generate(family, seeds[0]).items)} \N{MULTIPLICATION SIGN} {PERIODS}",
            cell([race.ours.cost for race in races], ",.0f"),
            cell([race.ours.gap() for race in races], ".2%"),
            cell([race.cost_ratio() for race in races], ".4f"),
            cell([race.theirs.gap() for race in races], ".2%"),
            cell([race.their_seconds for race in races], ".1f"),
        ]
        print(f"| {family} |", " | ".join(cells), "|", flush=True)
