"""Finds the cycles in which an item takes itself, through its components or its transfers."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def cycles_among(nodes: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> Iterator[list[Node]]:
    """Yields cycles that share no node, and without whose nodes no cycle is left. Each node leads to the next.

    This is a depth-first search that takes a cycle's nodes off its path as soon as it closes, so its time is linear.
    """
    finished: set[Node] = set()
    for root in nodes:
        # The path maps each of its nodes, in order, to the successors that are still to be followed.
        path = {} if root in finished else {root: iter(successors(root))}
        while path:
            node = next(reversed(path))
            successor = next((other for other in path[node] if other not in finished), None)
            if successor is None:
                finished.add(path.popitem()[0])
            elif successor in path:
                cycle: list[Node] = []
                while successor in path:
                    cycle.append(path.popitem()[0])
                finished.update(cycle)
                yield cycle[::-1]
            else:
                path[successor] = iter(successors(successor))
