"""An interpreter that exits, or forks, while other threads are solving. Each test is a process of its own."""

import os
import pickle
import subprocess
import sys
import textwrap

import pytest

PRELUDE = """
import atexit, os, pickle, sys, threading, time

# Registered before the package's handler, so these run after it.
last_steps = []
atexit.register(lambda: [step() for step in last_steps])

from gridflow import Error, Grid, Plan, Solver

hard_plan = pickle.load(sys.stdin.buffer)
wide_grid = Grid([[5] * 3000, [-5] * 3000])
solver = Solver(threads=2)
inside = threading.Event()

def start(work):
    threading.Thread(target=work, daemon=True).start()
    assert inside.wait(30)

def callback(*_):
    inside.set()
    time.sleep(0.001)
    return 0

def at_finalization(*steps):
    '''Runs the steps once Python ends every thread that wakes, and then leaves time for one to wake.'''
    class Late:
        def __del__(self, steps=steps, sleep=time.sleep, is_finalizing=sys.is_finalizing):
            assert is_finalizing()
            for step in steps:
                step()
            sleep(0.3)
    sys.modules["late"] = Late()
"""
CALLS = {
    "oracle": "solver.solve(wide_grid, callback)",
    "pricing": "solver.price_flow(wide_grid, [[[0] * 3000] * 2, [[5] * 3000, [0] * 3000]], callback)",
    "progress": "solver.solve_plan(hard_plan, progress=callback)",
    "catalogue": "solver.solve_catalogue([hard_plan] * 4, progress=callback)",
    "nested": "solver.solve(wide_grid, lambda *_: Solver().solve_plan(hard_plan, progress=callback).objective)",
}
SILENT_CALLS = {"plan": "solver.solve_plan(hard_plan)", "catalogue": "solver.solve_catalogue([hard_plan] * 4)"}
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")


@pytest.fixture(params=CALLS)
def call(request):
    return CALLS[request.param]


@pytest.fixture
def run(hard_plan):
    def outcome(program):
        """The exit code and the output. Nothing may be written to stderr."""
        command = sys.executable, "-W", "ignore:This process", "-c", PRELUDE + textwrap.dedent(program)
        done = subprocess.run(command, input=pickle.dumps(hard_plan), capture_output=True, timeout=60)
        assert done.stderr.decode() == ""
        return done.returncode, done.stdout.decode().split()

    return outcome


def test_a_daemon_s_call_is_stopped_before_the_exit(call, run):
    program = f"""
        def work():
            try:
                while True:
                    {call}
            except SystemExit:
                os.write(1, b"stopped")
        start(work)
        at_finalization()
        sys.exit(7)
    """
    assert run(program) == (7, ["stopped"])


@pytest.mark.parametrize("name", SILENT_CALLS)
def test_a_call_with_no_callback_is_stopped_and_gives_no_cancelled_result(name, run):
    program = f"""
        def work():
            inside.set()
            try:
                print({SILENT_CALLS[name]})
            except SystemExit:
                os.write(1, b"stopped")
        start(work)
        time.sleep(0.3)
        at_finalization()
    """
    assert run(program) == (0, ["stopped"])


def test_a_stopped_thread_has_time_for_its_finally_blocks(call, run):
    program = f"""
        def work():
            try:
                while True:
                    {call}
            finally:
                # Sleeping lets the main thread go on, as it always can where Python has no GIL.
                time.sleep(0.1)
                os.write(1, b"tidied")
        start(work)
    """
    assert run(program) == (0, ["tidied"])


@pytest.mark.parametrize("steps", ["", "gate.release"], ids=["for good", "until finalization"])
def test_a_blocked_callback_neither_holds_up_the_exit_nor_aborts_it(call, steps, run):
    program = f"""
        gate = threading.Lock()
        gate.acquire()
        def callback(*_):
            inside.set()
            gate.acquire()
            return 0
        start(lambda: {call})
        at_finalization({steps})
    """
    assert run(program) == (0, [])


def test_a_callback_that_never_stops_computing_does_not_abort_the_exit(run):
    program = """
        def oracle(*_):
            inside.set()
            while True:
                pass
        start(lambda: solver.solve(wide_grid, oracle))
        at_finalization()
    """
    assert run(program) == (0, [])


def test_threads_that_share_a_solver_and_ignore_the_stop_cannot_start_again(run):
    program = """
        def work():
            while True:
                try:
                    solver.solve(wide_grid, callback)
                except BaseException:
                    time.sleep(0.001)
        for _ in range(4):
            start(work)
        at_finalization()
    """
    assert run(program) == (0, [])


def test_exit_handlers_and_finalizers_can_still_solve(run):
    program = """
        def solve(solver=Solver(), plan=Plan(demand=[1, 2], unit_cost=3), write=os.write):
            write(1, b"%d " % solver.solve_plan(plan).objective)
        def work():
            inside.set()
            wanted.wait()
            solve()
            done.set()
        wanted = threading.Event()
        done = threading.Event()
        start(work)
        last_steps += [solve, wanted.set, done.wait]
        at_finalization(solve)
    """
    assert run(program) == (0, ["9"] * 3)


def test_a_thread_that_is_no_daemon_finishes_its_solve(run):
    program = """
        grid = Grid([[5] * 50, [-5] * 50])
        threading.Thread(target=lambda: print(solver.solve(grid, callback).status)).start()
    """
    assert run(program) == (0, ["optimal"])


@needs_fork
def test_a_child_does_not_wait_for_its_parent_s_calls_and_stops_its_own(call, run):
    program = f"""
        def work():
            while True:
                {call}
        start(work)
        if os.fork() == 0:
            solver = Solver(threads=2)
            inside = threading.Event()
            start(work)
            at_finalization()
            sys.exit(7)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
        inside.clear()
        print(inside.wait(30))
    """
    assert run(program) == (0, ["7", "True"])


@needs_fork
def test_a_solver_that_was_running_at_a_fork_is_busy_in_the_child(run):
    program = """
        start(lambda: solver.solve_plan(hard_plan, progress=callback))
        if os.fork() == 0:
            try:
                solver.solve_plan(Plan())
            except Error as error:
                print(error.code.name)
        else:
            os.wait()
    """
    assert run(program) == (0, ["BUSY"])


@needs_fork
def test_a_child_of_multiprocessing_can_solve_on_a_thread(run):
    program = """
        import concurrent.futures, multiprocessing
        def child():
            with concurrent.futures.ThreadPoolExecutor() as pool:
                print(pool.submit(Solver().solve_plan, Plan()).result().status)
        start(lambda: solver.solve_plan(hard_plan, progress=callback))
        process = multiprocessing.get_context("fork").Process(target=child)
        process.start()
        process.join()
    """
    assert run(program) == (0, ["optimal"])
