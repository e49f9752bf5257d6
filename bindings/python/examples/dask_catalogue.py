"""Plans a catalogue on Dask. Items are independent, so each task takes a batch of them."""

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
    optimal = [result for result in results if result.status == gridflow.Status.OPTIMAL]
    print(f"{len(optimal)} of {len(results)} plans are optimal, and cost {sum(r.objective for r in optimal):,.0f}")
