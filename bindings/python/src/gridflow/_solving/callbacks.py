"""Carries calls from C to Python functions, and their exceptions back round C to the caller.

ctypes prints and then drops an exception that leaves a callback. A `try` in the callback is not enough: Python runs
pending signal handlers as a function begins, before its `try`, so that is where KeyboardInterrupt would be raised.
A generator, though, resumes inside its `try`. So callbacks run in one, and nothing on the way to it is Python code.
No signal handler is replaced, and whatever a handler raises reaches the caller.
"""

import inspect
from collections.abc import Callable, Generator
from functools import partial
from typing import Any

from .._library import CatalogueCallback, CostOracle, ProgressCallback

CONTINUE = 0
STOP = 1


def _dispatch(caught: list[BaseException]) -> Generator[int, BaseException, None]:
    """Is sent calls whose first argument, C's `user_data`, is the function to call with the others."""
    while True:
        try:
            arguments: tuple[Any, ...] = ()
            while True:
                arguments = (yield STOP if caught else CONTINUE).args
                if not caught:
                    arguments[0](*arguments[1:])
                arguments = ()
        except GeneratorExit as error:
            if not arguments:
                raise
            caught += [error]
        except BaseException as error:
            caught += [error]


class Callbacks:
    """The C callbacks of one solver."""

    def __init__(self) -> None:
        self._caught: list[BaseException] = []
        dispatcher = _dispatch(self._caught)
        next(dispatcher)
        self._dispatcher = dispatcher
        # ctypes calls this class, whose built-in base keeps the arguments. It then asks the instance for the integer
        # to return to C, and that sends the instance to the generator.
        call = type("Call", (BaseException,), {"__index__": property(partial(partial, dispatcher.send))})
        self.oracle = CostOracle(call)
        self.progress = ProgressCallback(call)
        self.catalogue = CatalogueCallback(call)

    @property
    def is_in_callback(self) -> bool:
        """Whether some thread is in one of these callbacks."""
        return inspect.getgeneratorstate(self._dispatcher) == inspect.GEN_RUNNING

    def interrupt(self, error: BaseException) -> None:
        """Ends the running call as if its callback had raised this. Any thread may do so."""
        self._caught.append(error)

    def run(self, function: Callable[..., None], *arguments: object) -> None:
        """Makes a call that uses these callbacks. What one of them raised replaces the call's own result or error."""
        self._caught.clear()
        try:
            function(*arguments)
        except Exception:
            if not self._caught:
                raise
        if self._caught:
            try:
                raise self._caught[0]
            finally:
                self._caught.clear()
