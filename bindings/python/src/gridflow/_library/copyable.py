"""Copies the objects whose handles the library can copy: grids, plans and networks."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from .handle import Handle

T = TypeVar("T", bound="Copyable")


class Copyable(Handle):
    """A handle that the library can copy. The copy has the original's class, and the caller's own attributes."""

    # Each subclass names the C function that copies its handle.
    _copy: Callable[..., int]

    def copy(self: T) -> T:
        """Returns an independent copy. The values of the caller's own attributes are shared, unlike with `deepcopy`."""
        duplicate = self._bare_copy(type(self))
        vars(duplicate).update(self._attributes_beyond(duplicate))
        return duplicate

    def __copy__(self: T) -> T:
        # `self.copy()` could recurse for ever, since a subclass may have a `copy` of its own that calls `copy.copy`.
        return Copyable.copy(self)

    def __deepcopy__(self: T, memo: dict[int, Any]) -> T:
        duplicate = self._bare_copy(type(self))
        memo[id(self)] = duplicate
        for name, value in self._attributes_beyond(duplicate).items():
            vars(duplicate)[name] = _deep_copy_or_same(value, memo)
        return duplicate

    def _bare_copy(self, sort: type[T]) -> T:
        """Returns a copy of class `sort` that has the package's own state, and none of the caller's attributes."""
        duplicate = object.__new__(sort)
        with self._lock:
            Handle.__init__(duplicate, self._copy, self._pointer, subject=f"a copy of a {type(self).__name__}")
            vars(duplicate).update(self._copied_state())
        return duplicate

    def _copied_state(self) -> dict[str, Any]:
        """Returns the attributes that the package keeps beside the handle, with a copy of each that can change."""
        raise NotImplementedError

    def _attributes_beyond(self, duplicate: Handle) -> dict[str, Any]:
        """Returns the attributes that this object has and `duplicate` lacks, which are the caller's own."""
        return {name: value for name, value in vars(self).items() if name not in vars(duplicate)}


def _deep_copy_or_same(value: Any, memo: dict[int, Any]) -> Any:
    """Copies the value of a caller's attribute. A value that cannot be copied, such as a connection, is shared."""
    try:
        return copy.deepcopy(value, memo)
    except Exception:
        # The memo may hold half a copy, which would otherwise go to the next object that has this value.
        memo[id(value)] = value
        return value
