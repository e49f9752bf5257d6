"""Plans on Dask: a catalogue in batches of items, and a company's network in the parts that share nothing."""

import random

from distributed import Client, LocalCluster

import gridflow


def make_catalogue(count: int) -> list[gridflow.Plan]:
    rng = random.Random(1)
    return [
        gridflow.Plan(
            demand=[rng.randint(0, 100) for _ in range(52)],
            opening_stock=200,
            lead_time=rng.randint(0, 2),
            order_multiple=rng.choice([0, 12]),
            setup_cost=rng.randint(100, 400),
            lookahead=26,
        )
        for _ in range(count)
    ]


def solve_batch(plans: list[gridflow.Plan]) -> list[gridflow.ItemResult]:
    return gridflow.Solver().solve_catalogue(plans)


def solve_on_cluster(client: Client, plans: list[gridflow.Plan], batch: int = 100) -> list[gridflow.ItemResult]:
    batches = [plans[start : start + batch] for start in range(0, len(plans), batch)]
    futures = client.map(solve_batch, batches, pure=False)
    return [result for future in futures for result in future.result()]


def make_company(plants: int) -> gridflow.Network:
    """Each plant makes five products from two components, on one press. The plants share nothing."""
    rng = random.Random(1)
    network = gridflow.Network(13, best_effort=True)
    for plant in (f"plant {number}" for number in range(plants)):
        network.add_resource(("press", plant), capacity=40, overtime_cost=50)
        components = [(component, plant) for component in ("sheet", "frame")]
        for component in components:
            network.add_item(component, setup_cost=150, holding_cost=0.1, order_multiple=50)
        for product in ((f"product {number}", plant) for number in range(5)):
            network.add_item(product, demand=[rng.randint(0, 60) for _ in range(13)], setup_cost=100, order_multiple=1)
            network.set_load(product, ("press", plant), setup=2, unit=0.2)
            network.set_usage(product, rng.choice(components), rng.randint(1, 3))
    return network


def solve_part(part: gridflow.Network) -> gridflow.NetworkResult:
    return gridflow.Solver(gap=0.05).solve_network(part)


def solve_parts_on_cluster(client: Client, network: gridflow.Network) -> list[gridflow.NetworkResult]:
    # The largest parts go first, so that no worker begins a long solve when the others are nearly done.
    parts = sorted(network.split(), key=lambda part: len(part.items), reverse=True)
    return [future.result() for future in client.map(solve_part, parts, pure=False)]


def local_cluster() -> LocalCluster:
    """Two worker processes on this machine's loopback. A real cluster needs gridflow installed on each worker."""
    return LocalCluster(  # type: ignore[no-untyped-call]
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Even with no dashboard, the scheduler serves its health over HTTP, so keep that on loopback too.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


if __name__ == "__main__":
    with local_cluster() as cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
        results = solve_on_cluster(client, make_catalogue(1000))
        parts = solve_parts_on_cluster(client, make_company(8))
    optimal = [result for result in results if result.status == gridflow.Status.OPTIMAL]
    print(f"{len(optimal)} of {len(results)} plans are optimal, and cost {sum(r.objective for r in optimal):,.0f}")
    cost = sum(part.objective for part in parts)
    print(f"{len(parts)} parts cost {cost:,.0f}, and no orders cost less than {sum(p.bound for p in parts):,.0f}")
