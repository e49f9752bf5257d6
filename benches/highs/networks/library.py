"""An instance as a network of gridflow's, and the costs of its orders."""

from collections.abc import Sequence

from gridflow import Network, Solver

from .instances import PERIODS, Instance


def network_of(instance: Instance) -> Network:
    """Each item and each resource is named by its number."""
    network = Network(PERIODS)
    for number, item in enumerate(instance.items):
        network.add_item(number, demand=item.demand, holding_cost=item.holding_cost, setup_cost=item.setup_cost)
    for number, item in enumerate(instance.items):
        for component, quantity in item.usages.items():
            network.set_usage(number, component, quantity)
    for number, resource in enumerate(instance.resources):
        network.add_resource(number, **{name: value for name, value in vars(resource).items() if name != "loads"})
        for user, load in resource.loads.items():
            network.set_load(user, number, setup=load.setup, unit=load.unit)
    return network


def price(network: Network, orders: Sequence[float]) -> float:
    """Returns the cost of orders that lie item after item. Orders that break a rule raise `gridflow.Error`."""
    by_item = {item: orders[item * PERIODS : (item + 1) * PERIODS] for item in network.items}
    return Solver().price_network(network, by_item).objective


def orders_item_by_item(network: Network) -> list[float]:
    """Returns each item's cheapest orders when it is planned alone, after its parents."""
    demands = {item: network.plan(item).get("demand") for item in network.items}
    orders: list[float] = []
    for item in network.items:
        plan = network.plan(item)
        plan.set(demand=demands[item])
        (own,) = Solver().solve_plan(plan).orders
        orders += own
        for component, quantity in network.usages(item).items():
            demands[component] = [need + quantity * made for need, made in zip(demands[component], own, strict=True)]
    return orders
