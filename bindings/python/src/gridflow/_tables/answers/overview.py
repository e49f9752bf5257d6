"""Sums up a run with linked items in a few sentences for a planner."""

import math
from collections import Counter
from collections.abc import Iterator

from ... import _text
from ..._library.enums import ExceptionKind, Status
from ..._results.classes import ItemResult
from ..._results.comparison import Comparison
from ..._results.networks import NetworkResult
from ..._text import counted
from ..codes import Code
from .columns import COST_PARTS
from .loads import Loads
from .orders import Releases

# These are a planner's words for the parts of the cost, by the attribute of an item's costs or of a resource's use.
COST_WORDS = {
    "purchases": "goods",
    **dict.fromkeys(("setups", "setup_costs"), "orders and setups"),
    "holding": "holding",
    **dict.fromkeys(("vehicles", "vehicle_costs"), "trucks"),
    "overtime_costs": "overtime",
    "backlog": "lacking stock",
}
# A saving of less than this share of the cost is called none.
LEAST_SAVING = 1e-9


def statements(
    results: dict[Code, ItemResult],
    networks: list[NetworkResult],
    comparison: Comparison | None,
    releases: Releases,
    loads: Loads,
) -> Iterator[tuple[str, str]]:
    """Yields a topic and a statement for each thing that there is to say."""
    counts = {
        "purchase order": len(releases.purchases),
        "production order": len(releases.production),
        "transfer": len(releases.transfers),
    }
    if any(counts.values()):
        yield "to release", ", ".join(counted(count, noun) for noun, count in counts.items() if count)
    if parts := _cost_parts(results, networks):
        yield "cost", f"of that cost: {parts}"
    if comparison:
        yield "saving", _saving(comparison)
    if solved := [network for network in networks if network.items]:
        yield "gap", _gap(solved)
    if loads.machines:
        yield "machines", loads.statement()
    if late := _late_demand(results):
        yield "late demand", late


def _cost_parts(results: dict[Code, ItemResult], networks: list[NetworkResult]) -> str:
    sums = dict.fromkeys(COST_WORDS.values(), 0.0)
    for part in COST_PARTS:
        sums[COST_WORDS[part]] += math.fsum(getattr(result.costs, part) for result in results.values() if result.costs)
    for part in COST_WORDS.keys() - COST_PARTS:
        uses = (use for network in networks for use in network.resources.values())
        sums[COST_WORDS[part]] += math.fsum(cost for use in uses for cost in getattr(use, part))
    return ", ".join(f"{words} {_text.cost(cost)}" for words, cost in sums.items() if cost)


def _saving(comparison: Comparison) -> str:
    saving = comparison.saving
    share = abs(saving) / comparison.cost if comparison.cost else math.inf
    size = f"{_text.cost(abs(saving))}" + (f" ({_text.share(share)})" if share < math.inf else "")
    difference = "the same" if not saving or share < LEAST_SAVING else f"{size} {'more' if saving > 0 else 'less'}"
    faults = []
    if comparison.overloads:
        faults.append(f"overload a machine {_times(comparison.overloads)}")
    if comparison.small_orders:
        faults.append(f"miss a supplier's minimum value {_times(comparison.small_orders)}")
    if comparison.shortages:
        faults.append(f"take stock that is not there {_times(comparison.shortages)}")
    if not faults:
        return f"planned item by item, the orders would cost {difference}"
    joined = " and ".join(filter(None, [", ".join(faults[:-1]), faults[-1]]))
    return f"planned item by item, the orders would cost {difference}, {'but' if saving < 0 else 'and'} would {joined}"


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _gap(networks: list[NetworkResult]) -> str:
    others = "no orders that miss as little" if any(network.exceptions for network in networks) else "no other orders"
    if all(network.status == Status.OPTIMAL for network in networks):
        return f"it is proved that {others} cost less"
    parts = {part for network in networks for part in network._parts().values()}
    cost = math.fsum(part.cost for part in parts)
    gap = math.fsum(part.cost - part.bound for part in parts) / cost if cost else 0.0
    return f"it is proved that {others} could save more than {_text.share_above(gap)} of the cost"


def _late_demand(results: dict[Code, ItemResult]) -> str:
    """Returns a sentence that counts the items with late demand and names its commonest cause, or "" if none is."""
    misses = [(code, miss) for code, result in results.items() for miss in result.exceptions]
    late = [(code, getattr(miss, "cause", None)) for code, miss in misses if miss.kind == ExceptionKind.LATE_DEMAND]
    if not late:
        return ""
    sentence = f"demand is late for {counted(len({code for code, _ in late}), 'item')}"
    causes = Counter(
        cause for _, cause in dict.fromkeys((code, str(cause)) for code, cause in late if cause is not None)
    )
    for cause, count in causes.most_common(1):
        sentence += f", and {cause} holds up {count:,} of them"
    return f"{sentence}; the exceptions say why"
