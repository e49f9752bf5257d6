"""Ownership of the library's handles."""

import ctypes
import threading
from collections.abc import Callable
from typing import Any

from ._constants import GRIDFLOW_OK
from ._enums import ErrorCode
from ._errors import Error, check


class Handle:
    """Owns one handle, which is freed with the last reference to it, and so never while a call is using it."""

    _free: Callable[[ctypes.c_void_p], None]
    _message: Callable[[ctypes.c_void_p], bytes]
    # Freeing NULL does nothing, so an object whose arguments were refused can be dropped like any other.
    _pointer = ctypes.c_void_p()

    def __init__(self, new: Callable[..., int], *sizes: int, subject: str) -> None:
        self._pointer = ctypes.c_void_p()
        self._lock = threading.RLock()
        check(new(*sizes, self._pointer), subject)

    def __del__(self) -> None:
        self._free(self._pointer)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        """Makes a call that keeps its message on this handle. The lock saves that message from other threads."""
        with self._lock:
            code = function(self._pointer, *arguments)
            if code != GRIDFLOW_OK:
                raise Error(ErrorCode(code), self._message(self._pointer).decode(errors="replace"))
