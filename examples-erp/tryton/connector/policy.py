"""The costs and settings that Tryton has no field for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import gridflow

from .items import Record


@dataclass(frozen=True)
class Policy:
    """What Tryton has no field for. Costs and values are in the company's currency."""

    horizon: int
    """In days, from today."""
    order_cost: float
    """For each purchase request, which is one line of a supplier's order."""
    yearly_carrying_rate: float
    """What it costs to hold stock for a year, as a share of its value."""
    time_budget: float = 60
    """In seconds, for the solves of all items. With `math.inf`, the same records always give the same requests."""
    lookahead: int = 0
    """In days after the horizon, for which the demand is taken to go on. Leave it at 0 to buy only for firm demand."""
    shared_order_cost: float = 0
    """For each supplier and day on which anything is ordered, however many lines the order has."""
    least_order_values: Mapping[int, float] = field(default_factory=dict)
    """The least value of one order, by the id of the supplier's party."""
    production_cost: float | None = None
    """For setting up each production. None stands for the `order_cost`."""

    @property
    def cost_of_a_production(self) -> float:
        return self.order_cost if self.production_cost is None else self.production_cost

    def least_order_value(self, party: Record) -> float:
        return self.least_order_values.get(party.id, 0.0)

    def shares_orders(self, party: Record) -> bool:
        """Whether the lines of this supplier's order depend on each other."""
        return self.shared_order_cost > 0 or self.least_order_value(party) > 0


def check_policy(policy: Policy) -> None:
    """Raises a `gridflow.Error` if gridflow refuses the policy, so that no product or supplier is blamed for it."""
    if policy.horizon < 1:
        message = f"the policy's horizon is {policy.horizon} days, but must be at least 1"
        raise gridflow.Error(gridflow.ErrorCode.VALUE, message)
    if not policy.time_budget >= 0:
        message = f"the policy's time budget is {policy.time_budget} seconds, but must be 0 or more"
        raise gridflow.Error(gridflow.ErrorCode.VALUE, message)

    stage = gridflow.Stage(demand=[0.0], setup_cost=policy.order_cost, holding_cost=policy.yearly_carrying_rate)
    gridflow.Plan(stage, name="the policy", lookahead=policy.lookahead)
    network = gridflow.Network(periods=1)
    network.add_item("the policy's production", setup_cost=policy.cost_of_a_production)
    network.add_resource("the policy's shared order", setup_cost=policy.shared_order_cost)
    for party_id, value in policy.least_order_values.items():
        network.add_resource(f"the policy's order from party {party_id}", minimum_order=value)
