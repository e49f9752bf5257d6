"""Gives gridflow and HiGHS the same network at each of several time limits, on one thread each.

The costs and bounds are shares of the cheapest orders that either finds. Only the first seed is used.
"""

import math

from .instances import generate
from .library import network_of, orders_item_by_item, price
from .race import run

# Item by item, the factory's orders are legal, since its machines can work overtime.
FAMILIES = ("factory",)
LIMITS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
HEADINGS = ["limit (s)", "gridflow's cost", "its bound", "HiGHS's cost", "its bound", "item by item"]


def print_table(families: list[str], seeds: list[str], time_limit: float) -> None:
    for family in families:
        races = {limit: run(family, seeds[0], limit, our_limit=limit) for limit in LIMITS if limit <= time_limit}
        network = network_of(generate(family, seeds[0]))
        alone = price(network, orders_item_by_item(network))
        least = min((side.cost for race in races.values() for side in (race.ours, race.theirs)), default=alone)
        print("|", " | ".join(HEADINGS), "|")
        print("|---|" + "--:|" * (len(HEADINGS) - 1))
        for limit, race in races.items():
            figures = (*race.ours, *race.theirs, alone)
            cells = (f"{figure / least:.1%}" if 0 < figure < math.inf else "\N{EN DASH}" for figure in figures)
            print(f"| {limit:g} |", " | ".join(cells), "|")
