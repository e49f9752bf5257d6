"""Plans a small workshop: tables and stools share their legs and one saw, and the wood and the screws a supplier."""

import datetime

import gridflow

weeks = [datetime.date(2031, 1, 6) + datetime.timedelta(weeks=week) for week in range(6)]
network = gridflow.Network(index=weeks)

network.add_item("table", demand=[0, 4, 6, 2, 8, 5], setup_cost=60, holding_cost=4, order_multiple=1)
network.add_item("stool", demand=[0, 10, 0, 12, 6, 9], setup_cost=40, holding_cost=1.5, order_multiple=1)
network.add_item("leg", opening_stock=50, setup_cost=30, holding_cost=0.2, order_multiple=1)
network.add_item("wood", opening_stock=20, lead_time=1, holding_cost=0.1, order_multiple=10)
network.add_item("screw", opening_stock=100, lead_time=1, holding_cost=0.01, order_multiple=100)
for product, legs in (("table", 4), ("stool", 3)):
    network.set_usage(product, "leg", legs)
    network.set_usage(product, "screw", 2 * legs)
network.set_usage("leg", "wood", 0.5)

network.add_resource("saw", capacity=8, overtime_cost=45)
network.set_load("table", "saw", setup=1, unit=0.4)
network.set_load("leg", "saw", setup=1.5, unit=0.05)

network.add_resource("timber yard", setup_cost=50)
network.set_load("wood", "timber yard")
network.set_load("screw", "timber yard")

result = gridflow.Solver(time_limit=10).solve_network(network)
print(result)
print("hours on the saw:", *(f"{hours:g}" for hours in result.resources["saw"].load))
