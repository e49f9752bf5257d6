"""Owns the library's handles, which are pointers to its grids, plans, solvers and cancel tokens.

A tag is an attribute that the caller adds to such an object, such as `plan.sku`. Tags are allowed, but an assignment
that looks like an attempt to change the handle is refused, because it would have no effect.
"""

import ctypes
import difflib
import functools
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .constants import GRIDFLOW_OK
from .enums import ErrorCode
from .errors import Error, check

# An attribute's name counts as a misspelling of one of the package's from this similarity on, on a scale from 0 to 1.
MISSPELLING_SIMILARITY = 0.85
# The name of the whole package, which begins the module name of each of its classes.
PACKAGE = __name__.rsplit(".", 2)[0]


@functools.lru_cache
def _is_like(name: str, names: tuple[str, ...]) -> bool:
    """Whether `name` is one of `names`, or a misspelling of one.

    Answers are cached, because each plan of a catalogue gets the same tags, and comparing takes longer than making a
    plan.
    """
    return bool(difflib.get_close_matches(name.lower(), names, cutoff=MISSPELLING_SIMILARITY))


class Handle:
    """Owns one handle, which is freed with the last reference to this object, and so never during a call."""

    # Each subclass names the C function that frees its handle, and any that gives the handle's last error message.
    _free: Callable[[int | None], None]
    _message: Callable[[ctypes.c_void_p], bytes]
    # `_settable` lists the names that a caller might assign in order to change the handle. `_remedy` ends the message
    # that refuses such an assignment, and says how the change is really made.
    _settable: tuple[str, ...]
    _remedy: str
    # Freeing NULL does nothing, so an object whose arguments were refused can be dropped like any other.
    _pointer = ctypes.c_void_p()

    def __init__(self, new: Callable[..., int], *arguments: object, subject: str) -> None:
        """Makes the handle with the C function `new`. `subject` names the object in the error if that fails."""
        self._pointer = ctypes.c_void_p()
        self._lock = threading.RLock()
        check(new(*arguments, self._pointer), subject)

    def __del__(self) -> None:
        # In a garbage cycle, another object's finalizer may still call this object. The call then finds NULL, and is
        # refused.
        address = self._pointer.value
        self._pointer.value = None
        self._free(address)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    # A type checker that saw `__setattr__` would allow every assignment.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            if name[:1] != "_" and not self._is_callers_own(name, value) and self._would_ignore(name):
                raise AttributeError(f"assigning {name!r} would not change this {type(self).__name__}; {self._remedy}")
            object.__setattr__(self, name, value)

    def _is_callers_own(self, name: str, value: object) -> bool:
        """Whether an assignment is to an instance of the caller's own subclass, or replaces a method."""
        if not type(self).__module__.startswith(f"{PACKAGE}."):
            return True
        return callable(value) and hasattr(type(self), name)

    def _would_ignore(self, name: str) -> bool:
        """Whether an attribute looks like a way to change the handle. A tag such as `plan.sku` does not."""
        return _is_like(name, self._settable)

    def _change(self, function: Callable[..., int], *arguments: object) -> None:
        """Calls a C function on this handle, and raises the handle's error message if the call fails.

        The lock keeps other threads from replacing that message before it is read.
        """
        with self._lock:
            code = function(self._pointer, *arguments)
            if code != GRIDFLOW_OK:
                raise Error(ErrorCode(code), self._message(self._pointer).decode(errors="replace"))


def pointer_of(value: Handle, expected: type[Handle]) -> ctypes.c_void_p:
    """Returns an object's handle after checking its class, because C cannot tell one kind of handle from another."""
    if not isinstance(value, expected):
        raise TypeError(f"expected a {expected.__name__}, not {type(value).__name__}")
    return value._pointer
