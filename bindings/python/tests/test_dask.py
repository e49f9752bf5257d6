import os

import psutil
import pytest
from distributed import Client

import gridflow


def test_two_dask_workers_on_loopback_give_the_results_of_one_process(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "bindings/python/examples")
    import dask_catalogue as example

    plans = [*example.make_catalogue(200), gridflow.Plan(demand=[5, 5], lead_time=1)]
    company = example.make_company(3)
    with example.local_cluster() as cluster, Client(cluster) as client:
        results = example.solve_on_cluster(client, plans, batch=10)
        parts = example.solve_parts_on_cluster(client, company)
        workers = client.run(os.getpid).values()
        tasks_run = client.run(lambda dask_worker: dask_worker.state.executed_count).values()
        sockets = [each for pid in (os.getpid(), *workers) for each in psutil.Process(pid).net_connections()]
    assert results == gridflow.Solver().solve_catalogue(plans)
    assert {result.status for result in results} == {gridflow.Status.OPTIMAL, gridflow.Status.INFEASIBLE}
    assert len(parts) == 3 and parts == list(map(example.solve_part, company.split()))
    orders = {item: part[item].orders for part in parts for item in part}
    cost = gridflow.Solver().price_network(company, orders).objective
    assert len(orders) == len(company.items) and cost == pytest.approx(sum(part.objective for part in parts))
    assert len({os.getpid(), *workers}) == 3 and min(tasks_run) > 0
    assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
