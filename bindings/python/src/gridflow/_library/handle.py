"""Ownership of the library's handles."""

import ctypes
import difflib
import functools
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .constants import GRIDFLOW_OK
from .enums import ErrorCode
from .errors import Error, check

# How alike a name must be to one of ours, from 0 to 1, to count as a misspelling of it.
MISSPELLING_SIMILARITY = 0.85
# The name of the whole package, which begins the module name of each of its classes.
PACKAGE = __name__.rsplit(".", 2)[0]


@functools.lru_cache
def _is_like(name: str, names: tuple[str, ...]) -> bool:
    """Each plan of a catalogue gets the same tags, and the comparison takes longer than making a plan."""
    return bool(difflib.get_close_matches(name.lower(), names, cutoff=MISSPELLING_SIMILARITY))


class Handle:
    """Owns one handle, which is freed with the last reference to it, and so never while a call is using it."""

    _free: Callable[[int | None], None]
    _message: Callable[[ctypes.c_void_p], bytes]
    # What a caller might try to change by assignment, and how it is really changed.
    _settable: tuple[str, ...]
    _remedy: str
    # Freeing NULL does nothing, so an object whose arguments were refused can be dropped like any other.
    _pointer = ctypes.c_void_p()

    def __init__(self, new: Callable[..., int], *arguments: object, subject: str) -> None:
        self._pointer = ctypes.c_void_p()
        self._lock = threading.RLock()
        check(new(*arguments, self._pointer), subject)

    def __del__(self) -> None:
        # In a garbage cycle, another object's finalizer may still make a call. It then finds NULL, and is refused.
        address = self._pointer.value
        self._pointer.value = None
        self._free(address)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    # A type checker that saw this would allow every assignment.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            if name[:1] != "_" and not self._is_callers_own(name, value) and self._would_ignore(name):
                raise AttributeError(f"assigning {name!r} would not change this {type(self).__name__}; {self._remedy}")
            object.__setattr__(self, name, value)

    def _is_callers_own(self, name: str, value: object) -> bool:
        """Whether this is an attribute of the caller's subclass, or a method that the caller replaces."""
        if not type(self).__module__.startswith(f"{PACKAGE}."):
            return True
        return callable(value) and hasattr(type(self), name)

    def _would_ignore(self, name: str) -> bool:
        """Whether an attribute looks like a way to change the handle. A tag such as `plan.sku` does not."""
        return _is_like(name, self._settable)

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        """Makes a call that keeps its message on this handle. The lock saves that message from other threads."""
        with self._lock:
            code = function(self._pointer, *arguments)
            if code != GRIDFLOW_OK:
                raise Error(ErrorCode(code), self._message(self._pointer).decode(errors="replace"))


def pointer_of(value: Handle, expected: type[Handle]) -> ctypes.c_void_p:
    """C cannot tell one sort of handle from another."""
    if not isinstance(value, expected):
        raise TypeError(f"expected a {expected.__name__}, not {type(value).__name__}")
    return value._pointer
