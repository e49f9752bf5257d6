"""Exceptions, signals and threads: the ways in which a solve meets the rest of the process."""

import contextlib
import gc
import os
import random
import signal
import threading
import time
import weakref

import pytest

from gridflow import CancelToken, Error, ErrorCode, Grid, Plan, Solver, Status

# The aim is 50 ms. The rest is for a busy machine.
PATIENCE = 0.5


@pytest.fixture
def small_grid():
    return Grid([[9, 0, 0], [-2, -3, -4]])


@pytest.fixture(params=["grid", "plan", "catalogue", "catalogue on two threads"])
def long_call(request, hard_grid, hard_plan):
    """Runs for far longer than a test waits, and returns the set of its statuses."""

    def call(progress=None, cancel_token=None):
        solver = Solver(time_limit=10, threads=1 + ("two" in request.param), cancel_token=cancel_token)
        if request.param == "grid":
            return {solver.solve(hard_grid, progress=progress).status}
        if request.param == "plan":
            return {solver.solve_plan(hard_plan, progress=progress).status}
        return {result.status for result in solver.solve_catalogue([hard_plan] * 3, progress=progress)}

    return call


@contextlib.contextmanager
def handling(number, handler):
    previous = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


@contextlib.contextmanager
def stopped_promptly_by(action):
    """Runs `action` on another thread, which can do so only if the call in the block has released the GIL."""
    delay = 0.2
    timer = threading.Timer(delay, action)
    started = time.monotonic()
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
    assert time.monotonic() - started < delay + PATIENCE


def raising(error):
    def callback(*_):
        raise error

    return callback


@pytest.mark.parametrize("sort", [ValueError, KeyboardInterrupt, SystemExit, StopIteration, GeneratorExit])
def test_an_oracle_s_exception_is_raised_from_the_solve_and_the_solver_lives_on(sort, solver, small_grid, capfd):
    error = sort("mine")
    calls = []
    with pytest.raises(sort) as caught:
        solver.solve(small_grid, lambda *call: calls.append(call) or raising(error)())
    assert caught.value is error and error.__context__ is None and len(calls) == 1
    assert caught.traceback[-1].name == "callback"
    result = solver.solve(small_grid, lambda kind, row, column, flow: flow)
    assert result.objective == 2 * 1 + 3 * 2 + 4 * 3
    with pytest.raises(sort):
        solver.price_flow(small_grid, result.flow, raising(error))
    assert capfd.readouterr() == ("", "")


def test_an_oracle_that_returns_no_number_is_a_type_error(solver, small_grid):
    with pytest.raises(TypeError):
        solver.solve(small_grid, lambda *_: None)


def test_a_progress_callback_s_exception_stops_the_call_and_is_raised_from_it(long_call):
    started = time.monotonic()
    with pytest.raises(LookupError, match="mine"):
        long_call(progress=raising(LookupError("mine")))
    assert time.monotonic() - started < PATIENCE


def test_ctrl_c_stops_the_call(long_call, capfd):
    with handling(signal.SIGINT, signal.default_int_handler):
        with stopped_promptly_by(lambda: os.kill(os.getpid(), signal.SIGINT)), pytest.raises(KeyboardInterrupt):
            long_call()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert capfd.readouterr() == ("", "")


def test_another_thread_runs_during_the_call_and_can_cancel_it(long_call):
    token = CancelToken()
    with stopped_promptly_by(token.cancel):
        assert long_call(cancel_token=token) == {Status.CANCELLED}
    assert token.cancelled
    token.reset()
    assert not token.cancelled


def test_callbacks_run_on_the_calling_thread(long_call):
    token = CancelToken()
    threads = []

    def progress(*_):
        threads.append(threading.get_ident())
        if len(threads) == 5:
            token.cancel()

    assert long_call(progress, token) == {Status.CANCELLED}
    assert set(threads) == {threading.get_ident()}


def test_a_signal_handler_s_exception_is_never_lost_wherever_it_lands(solver):
    rng = random.Random(1)
    grid = Grid([[5] * 40, [-5] * 40])
    # Python drops an exception that lands in the finalizer of some earlier test's garbage.
    gc.collect()
    with handling(signal.SIGALRM, raising(TimeoutError)):
        for _ in range(500):
            with pytest.raises(TimeoutError):
                signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 1e-3))
                while signal.getitimer(signal.ITIMER_REAL)[0]:
                    solver.solve(grid, lambda kind, row, column, flow: flow)
                time.sleep(1)
    assert solver.solve(grid, lambda kind, row, column, flow: flow).objective == 200


def test_an_oracle_may_use_another_solver_but_not_its_own_nor_change_its_grid(solver, small_grid):
    inner = Plan(demand=[1], unit_cost=1)
    nested = solver.solve(small_grid, lambda *call: call[3] * Solver().solve_plan(inner).objective)
    assert nested.objective == 20
    for oracle in (lambda *_: solver.solve(small_grid), lambda *call: small_grid.set_bounds(*call[:3])):
        with pytest.raises(Error) as caught:
            solver.solve(small_grid, oracle)
        assert caught.value.code == ErrorCode.BUSY


def test_threads_that_share_a_solver_each_get_their_own_result(solver):
    found = {}

    def work(price):
        found[price] = {solver.solve_plan(Plan(demand=[1, 1], unit_cost=price)).objective for _ in range(300)}

    threads = [threading.Thread(target=work, args=(price,)) for price in (1, 2, 3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {1: {2}, 2: {4}, 3: {6}}


def test_a_solver_is_freed_without_waiting_for_the_cycle_collector(small_grid):
    gc.disable()
    try:
        solver = Solver()
        solver.solve(small_grid, lambda *call: call[3])
        reference = weakref.ref(solver)
        del solver
        assert reference() is None
    finally:
        gc.enable()
