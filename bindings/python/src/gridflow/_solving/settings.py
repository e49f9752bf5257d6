"""Presents a solver's settings as attributes."""

import math
from collections.abc import Callable

from .._input.numbers import limit, or_default, real, whole
from .._library import lib
from .._library.constants import GRIDFLOW_UNLIMITED
from .._library.enums import Method
from .._library.handle import Handle, pointer_of
from .cancel_token import CancelToken

SETTINGS = ("time_limit", "memory_limit", "gap", "threads", "method", "cancel_token", "cutoff")
# A caller may guess these names for settings, or know them from another solver. Assigning one is refused.
OTHER_NAMES = (
    *("timeout", "max_time", "max_seconds", "deadline", "memory", "max_memory", "mem_limit", "node_limit"),
    *("mip_gap", "rel_gap", "max_gap", "tolerance", "num_threads", "workers", "n_jobs"),
    *("algorithm", "token", "cancelled", "progress", "callback", "oracle", "verbose"),
)


class Settings(Handle):
    """The base class of `Solver` that has its settings. The library cannot report them, so each is also kept here."""

    _settable = (*SETTINGS, *OTHER_NAMES)
    _remedy = f"its settings are {', '.join(SETTINGS)}, and callbacks are arguments of a solve"

    @property
    def time_limit(self) -> float:
        """The time that each solve may take, in seconds."""
        return self._time_limit

    @time_limit.setter
    def time_limit(self, seconds: float | None) -> None:
        seconds = real(or_default(seconds, math.inf), "time_limit")
        self._configure(lib.gridflow_solver_set_time_limit, seconds)
        self._time_limit = seconds

    @property
    def memory_limit(self) -> float | None:
        """The memory that the solver may use, in bytes. None suits the machine, and `math.inf` is no limit."""
        return self._memory_limit

    @memory_limit.setter
    def memory_limit(self, size: float | None) -> None:
        size = real(or_default(size, 0), "memory_limit")
        # The size is rounded up, because a share of the machine's memory is seldom a whole number of bytes.
        if 0 < size < math.inf:
            size = math.ceil(size) if size < GRIDFLOW_UNLIMITED else math.inf
        self._configure(lib.gridflow_solver_set_memory_limit, limit(size, "memory_limit"))
        self._memory_limit = size or None

    @property
    def gap(self) -> float:
        """The relative gap between the objective and the bound at which a solve may end."""
        return self._gap

    @gap.setter
    def gap(self, gap: float | None) -> None:
        gap = real(or_default(gap, 0), "gap")
        self._configure(lib.gridflow_solver_set_gap, gap)
        self._gap = gap

    @property
    def threads(self) -> int:
        """The most threads that a call uses, the caller's included."""
        return self._threads

    @threads.setter
    def threads(self, count: int | None) -> None:
        count = whole(or_default(count, 1), "threads")
        self._configure(lib.gridflow_solver_set_threads, count)
        self._threads = count

    @property
    def method(self) -> Method:
        """The algorithm that solves use."""
        return self._method

    @method.setter
    def method(self, method: Method | None) -> None:
        method = Method(or_default(method, Method.AUTOMATIC))
        self._configure(lib.gridflow_solver_set_method, method)
        self._method = method

    @property
    def cancel_token(self) -> CancelToken | None:
        """The token that stops this solver's solves."""
        return self._cancel_token

    @cancel_token.setter
    def cancel_token(self, token: CancelToken | None) -> None:
        # A solver always watches a token, so that its solve can be stopped when the interpreter exits.
        watched = CancelToken() if token is None else token
        self._configure(lib.gridflow_solver_set_cancel_token, pointer_of(watched, CancelToken))
        self._watched_token = watched
        self._cancel_token = token

    @property
    def cutoff(self) -> float:
        """The cost below which a solve looks for an answer. `math.inf` is no cutoff."""
        return self._cutoff

    @cutoff.setter
    def cutoff(self, cost: float | None) -> None:
        cost = real(or_default(cost, math.inf), "cutoff")
        self._configure(lib.gridflow_solver_set_cutoff, cost)
        self._cutoff = cost

    def _would_ignore(self, name: str) -> bool:
        return name not in SETTINGS and super()._would_ignore(name)

    def _configure(self, setter: Callable[..., int], value: object) -> None:
        # A subclass may assign a setting before it calls `__init__`, which then sets them all.
        if self._pointer:
            self._change(setter, value)
