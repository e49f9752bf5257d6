"""Copies of the handles that have them: grids and plans."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from .handle import Handle

T = TypeVar("T", bound="Copyable")


class Copyable(Handle):
    """A handle that the library can copy. The copy has the original's class, and the caller's own attributes."""

    _copy: Callable[..., int]

    def copy(self: T) -> T:
        """An independent copy. It shares the values of the caller's own tags, which `copy.deepcopy` copies too."""
        duplicate = self._bare_copy(type(self))
        vars(duplicate).update(self._attributes_beyond(duplicate))
        return duplicate

    def __copy__(self: T) -> T:
        # A subclass may have a `copy` of its own that calls `copy.copy`.
        return Copyable.copy(self)

    def __deepcopy__(self: T, memo: dict[int, Any]) -> T:
        duplicate = self._bare_copy(type(self))
        memo[id(self)] = duplicate
        for name, value in self._attributes_beyond(duplicate).items():
            vars(duplicate)[name] = _deep_copy_or_same(value, memo)
        return duplicate

    def _bare_copy(self, sort: type[T]) -> T:
        """A copy with only the package's own state."""
        duplicate = object.__new__(sort)
        with self._lock:
            Handle.__init__(duplicate, self._copy, self._pointer, subject=f"a copy of a {type(self).__name__}")
            vars(duplicate).update(self._copied_state())
        return duplicate

    def _copied_state(self) -> dict[str, Any]:
        """The attributes that the package keeps beside the handle, with a copy of each that can change."""
        raise NotImplementedError

    def _attributes_beyond(self, duplicate: Handle) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in vars(duplicate)}


def _deep_copy_or_same(value: Any, memo: dict[int, Any]) -> Any:
    """A tag may hold anything. One that cannot be copied, such as a solver or a connection, is shared."""
    try:
        return copy.deepcopy(value, memo)
    except Exception:
        # The memo may hold half a copy, which the next object with this tag would take.
        memo[id(value)] = value
        return value
