"""What a catalogue says of each item, and what is left of it after a stop."""

import dataclasses
import gc
import json
import signal
import sys
import threading
import time

import pytest

import gridflow
from gridflow import CancelToken, Error, ErrorCode, Plan, Solver, Status

SHARED = ("status", "objective", "bound", "orders", "stock", "costs", "exceptions", "explanation", "conflict")


def easy(size):
    return Plan(demand=[size, size], setup_cost=100)


def test_each_item_has_what_a_solve_of_its_own_would_give(solver):
    plans = [
        Plan(demand=[5, 6], setup_cost=9, unit_cost=2, vehicle_size=4, vehicle_cost=1, name="good"),
        Plan(demand=[5, 6], lead_time=1, name="infeasible"),
        Plan(demand=[5, 6], lead_time=1, safety_stock=2, best_effort=True, name="late"),
    ]
    results = solver.solve_catalogue(plans)
    for result, alone in zip(results, map(solver.solve_plan, plans), strict=True):
        assert [getattr(result, name) for name in SHARED] == [getattr(alone, name) for name in SHARED]
        assert str(result) == str(alone)
    assert (results[0].costs.vehicles, results[1].conflict.shortfall, len(results[2].exceptions)) == (3, 5, 2)


def test_a_refused_item_has_its_error_s_message(solver):
    too_large = Plan(demand=[9e15] * 9, setup_cost=1, name="Sand")
    _, refused = solver.solve_catalogue([easy(1), too_large])
    with pytest.raises(Error, match="Sand") as alone:
        solver.solve_plan(too_large)
    assert (refused.error, refused.explanation, refused.costs) == (ErrorCode.TOO_LARGE, str(alone.value), None)


def test_a_result_is_still_plain_data(solver):
    (result,) = solver.solve_catalogue([easy(3)])
    assert json.loads(json.dumps(dataclasses.asdict(result)))["costs"]["setups"] == 100
    assert str(dataclasses.replace(result)) == str(result)


def test_a_budget_ends_the_run_and_hard_items_do_not_starve_easy_ones(solver, hard_plan):
    started = time.monotonic()
    *hard, last = solver.solve_catalogue([hard_plan, hard_plan, easy(3)], budget=1)
    assert time.monotonic() - started < 3
    assert (last.status, last.orders) == (Status.OPTIMAL, [[6, 0]])
    assert all(result.status == Status.TIME_LIMIT and result.bound < result.objective for result in hard)


@pytest.mark.parametrize("budget", [-1, float("nan")])
def test_a_budget_is_not_negative(budget, solver):
    with pytest.raises(Error, match="budget"):
        solver.solve_catalogue([easy(1)], budget=budget)


def after_two(action):
    return lambda done, _: done >= 2 and action()


def assert_two_are_done(results):
    assert [result.status for result in results] == [Status.OPTIMAL] * 2 + [Status.CANCELLED] * 2
    assert [result.orders for result in (*results[:2], results[3])] == [[[2, 0]], [[4, 0]], []]


def test_the_token_keeps_the_items_that_are_done(hard_plan):
    token = CancelToken()
    solver = Solver(time_limit=20, cancel_token=token)
    assert_two_are_done(
        solver.solve_catalogue([easy(1), easy(2), hard_plan, easy(3)], progress=after_two(token.cancel))
    )
    assert gridflow.interrupted_result() is None


@pytest.mark.parametrize(
    ("action", "sort"),
    [(lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt), (lambda: 1 / 0, ArithmeticError)],
)
def test_an_interruption_is_raised_and_keeps_the_items_that_are_done(action, sort, hard_plan, ctrl_c):
    with pytest.raises(sort) as caught:
        Solver(time_limit=20).solve_catalogue([easy(1), easy(2), hard_plan, easy(3)], progress=after_two(action))
    assert_two_are_done(gridflow.interrupted_result())
    if sort is KeyboardInterrupt and sys.version_info >= (3, 11):
        assert "interrupted_result()" in caught.value.__notes__[0]

    elsewhere = []
    thread = threading.Thread(target=lambda: elsewhere.append(gridflow.interrupted_result()))
    thread.start()
    thread.join()
    Solver().solve_catalogue([])
    assert elsewhere == [None] and gridflow.interrupted_result() is None


def test_an_interruption_at_any_moment_never_leaves_an_earlier_run_s_results(solver, ctrl_c):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    catalogues = [[easy(size)] * 3 for size in (1, 2)]
    kept = []
    try:
        for attempt in range(1, 400):
            with pytest.raises(KeyboardInterrupt):
                solver.solve_catalogue(catalogues[1])
                signal.setitimer(signal.ITIMER_REAL, attempt * 1e-6)
                solver.solve_catalogue(catalogues[0])
                for _ in range(5000):
                    time.sleep(0.001)
            kept += gridflow.interrupted_result() or []
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert kept
    assert all(
        result.status == Status.CANCELLED or (result.objective, result.orders) == (101, [[2, 0]]) for result in kept
    )


def test_the_collector_stays_on_if_another_thread_s_run_has_just_resumed_it(solver, small_plan, monkeypatch):
    try:
        with monkeypatch.context() as patch:
            # The run sees the collector as another thread's run had it a moment ago.
            patch.setattr(gc, "isenabled", lambda: False)
            solver.solve_catalogue([small_plan])
        assert gc.isenabled()
    finally:
        gc.enable()


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_the_garbage_collector_is_left_as_it_was(switch, solver):
    switch()
    try:
        solver.solve_catalogue([easy(1)])
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()


def test_a_progress_bar_ends_with_every_item(solver, capsys):
    solver.solve_catalogue([easy(1)] * 1200, progress=True)
    shown = capsys.readouterr()
    assert shown.out == "" and shown.err.endswith(f"\r[{'#' * 30}] 1,200 of 1,200 items\n")
