"""Names the resources of a network that is made from tables."""

from typing import Any, Literal, NamedTuple

from ..codes import Stock


class Resource(NamedTuple):
    """A machine, or the orders to one supplier for one location.

    A machine whose overtime is limited has a second resource, which holds that limit. The orders to a supplier who has
    both a minimum value and trucks have a resource for each.
    """

    kind: Literal["machine", "overtime limit", "order", "trucks"]
    name: Any
    location: Any

    def __str__(self) -> str:
        is_machine = self.kind in ("machine", "overtime limit")
        return str(Stock(self.name, self.location) if is_machine or self.location is None else self._delivery())

    def _delivery(self) -> str:
        return f"{self.name} to {self.location}"
