"""Runs Python functions as C callbacks, and hands their exceptions to the caller without unwinding through C.

ctypes prints and then drops an exception that leaves a callback. A `try` in the callback is not enough: Python runs
pending signal handlers as a function begins, before its `try`, so that is where KeyboardInterrupt would be raised. A
generator, though, resumes inside its `try`. Callbacks therefore run in a generator, and no Python code lies on the way
from C to it. No signal handler is replaced, and whatever a handler raises reaches the caller.
"""

import inspect
from collections.abc import Callable, Generator
from functools import partial
from typing import Any

from .._library import CatalogueCallback, CostOracle, ProgressCallback

# A callback returns one of these codes to the library.
CONTINUE = 0
STOP = 1


def _dispatch(caught: list[BaseException]) -> Generator[int, BaseException, None]:
    """Runs each callback that is sent to this generator, and yields the code to return to C.

    A callback is sent as an object whose `args` are C's arguments. The first, `user_data`, is the Python function to
    call with the others. Exceptions are added to `caught`, and no function is called while that list has any.
    """
    while True:
        try:
            arguments: tuple[Any, ...] = ()
            while True:
                arguments = (yield STOP if caught else CONTINUE).args
                if not caught:
                    arguments[0](*arguments[1:])
                arguments = ()
        except GeneratorExit as error:
            # Between callbacks, GeneratorExit closes the generator. Within one, it is the callback's own error.
            if not arguments:
                raise
            caught += [error]
        except BaseException as error:
            caught += [error]


class Callbacks:
    """The C function pointers for one solver's oracle and progress callbacks, and the exceptions that they caught."""

    def __init__(self) -> None:
        self._caught: list[BaseException] = []
        dispatcher = _dispatch(self._caught)
        next(dispatcher)
        self._dispatcher = dispatcher
        # ctypes calls the class `call`, whose built-in base keeps the arguments. ctypes then asks the instance for the
        # integer to return to C, and the instance's `__index__` sends it to the generator.
        call = type("Call", (BaseException,), {"__index__": property(partial(partial, dispatcher.send))})
        self.oracle = CostOracle(call)
        self.progress = ProgressCallback(call)
        self.catalogue = CatalogueCallback(call)

    @property
    def is_in_callback(self) -> bool:
        """Whether some thread is in one of these callbacks."""
        return inspect.getgeneratorstate(self._dispatcher) == inspect.GEN_RUNNING

    def interrupt(self, error: BaseException) -> None:
        """Ends the running call as if its callback had raised `error`. Any thread may call this method."""
        self._caught.append(error)

    def run(self, function: Callable[..., None], *arguments: object) -> None:
        """Makes a call that uses these callbacks. An exception from a callback replaces the call's result or error."""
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
