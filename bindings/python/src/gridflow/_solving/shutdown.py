"""Stops the calls that other threads are making when the interpreter exits.

Python does not wait for a daemon thread, and a callback into an interpreter that has gone would crash the process. Each
such call is therefore stopped first. The stopped call raises SystemExit, which ends a thread in silence, after its
`finally` blocks. The exit then waits for the thread to end, so that those blocks have time to run.
"""

import atexit
import contextlib
import os
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from .thread_exit import blocked_if_ended

# The exit waits this many seconds for blocked callbacks to return, and as long again for stopped threads to end.
LONGEST_WAIT = 1.0
# While it waits, the exit sleeps this many seconds between checks.
POLL_INTERVAL = 0.002


class Stoppable(Protocol):
    """The methods of a solver that are used when the interpreter exits or the process forks."""

    def _stop_for_exit(self) -> None: ...

    def _is_in_callback(self) -> bool: ...

    def _forget_lock_holder(self) -> None: ...


@dataclass(frozen=True, eq=False)
class _Call:
    solver: Stoppable
    thread: int


class Calls:
    """The running calls that may call back into Python, on threads other than the main one.

    This class has no lock, which a fork could leave held. Each operation on its sets is atomic.
    """

    def __init__(self) -> None:
        self._running: set[_Call] = set()
        self._exiting_thread: int | None = None
        self._stopped_threads: set[int] = set()

    @contextlib.contextmanager
    def stopped_at_exit(self, solver: Stoppable) -> Iterator[None]:
        """Lists one call while the block runs, so that the exit can stop it. During the exit, raises SystemExit."""
        call = _Call(solver, threading.get_ident())
        # The call is listed before it checks for the exit, so either it sees the exit or the exit sees it.
        self._running.add(call)
        try:
            if self._exiting_thread not in (None, call.thread):
                self._stopped_threads.add(call.thread)
                raise SystemExit
            with blocked_if_ended():
                yield
        finally:
            self._running.discard(call)

    def stop(self) -> None:
        """Stops other threads' calls, and returns once none will call back again and the threads had time to end."""
        self._exiting_thread = threading.get_ident()
        for call in self._of_other_threads():
            self._stopped_threads.add(call.thread)
            call.solver._stop_for_exit()
        self._wait_for_calls()
        self._wait_for_threads()

    def _wait_for_calls(self) -> None:
        # The library always stops, but a callback may be blocked for good. If that callback does return, no other
        # follows it.
        deadline = time.monotonic() + LONGEST_WAIT
        while calls := self._of_other_threads():
            if time.monotonic() > deadline and all(call.solver._is_in_callback() for call in calls):
                return
            time.sleep(POLL_INTERVAL)

    def _wait_for_threads(self) -> None:
        """Waits for the stopped threads, which may still have results to read and `finally` blocks to run."""
        blocked = {call.thread for call in self._of_other_threads() if call.solver._is_in_callback()}
        # A thread may catch its SystemExit and live on, so this wait has a limit too.
        deadline = time.monotonic() + LONGEST_WAIT
        while time.monotonic() < deadline:
            alive = {thread.ident for thread in threading.enumerate()}
            if alive.isdisjoint(self._stopped_threads.copy() - blocked):
                return
            time.sleep(POLL_INTERVAL)

    def after_fork(self) -> None:
        """Forgets other threads' calls in a child process, which has only the thread that forked."""
        for call in self._of_other_threads():
            self._running.discard(call)
            call.solver._forget_lock_holder()

    def _of_other_threads(self) -> list[_Call]:
        return [call for call in self._running.copy() if call.thread != threading.get_ident()]


class _LastExitHandler:
    """Stops the calls after every other `atexit` handler, since one of those may wait for a thread's solves.

    Handlers run in reverse order of registration, so none can be sure to be the last. But `atexit` lets go of them
    only when all have run, and other threads are still alive then.
    """

    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        self._is_exiting = False

    def __call__(self) -> None:
        self._is_exiting = True

    def __del__(self) -> None:
        # `multiprocessing` may also drop the handlers, unrun, as it starts a child.
        if self._is_exiting:
            self._calls.stop()


CALLS = Calls()
atexit.register(_LastExitHandler(CALLS))
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=CALLS.after_fork)
