"""Links each made item to the items that it takes."""

from graphlib import CycleError, TopologicalSorter

from .items import Item, Record
from .recipes import leave_out_recipe


def link_components(items: list[Item]) -> None:
    """Sets each item's components. An input that the run cannot supply is none, so that it holds up no production."""
    while cycle := _find_cycle(items):
        names = " takes ".join(item.name for item in cycle)
        for item in cycle[1:]:
            leave_out_recipe(item, f"the BOMs form a cycle, in which {names}")


def parents_first(items: list[Item]) -> list[Item]:
    """The items, each before all of its components."""
    return list(TopologicalSorter({item: item.components for item in items}).static_order())[::-1]


def with_components(item: Item) -> list[Item]:
    """The item, its components, their components, and so on."""
    family = [item]
    for member in family:
        family += [component for component in member.components if component not in family]
    return family


def note_unplanned_inputs(item: Item) -> None:
    """Tryton keeps no stock of a consumable, so that needs no note."""
    planned = {component.product for component in item.components}
    for product in _inputs(item):
        if product not in planned and not product.consumable:
            item.notes.append(f"{product.rec_name} is not supplied by this run: taken to be in stock")


def _find_cycle(items: list[Item]) -> list[Item]:
    """Links the items, and returns a chain of components that ends where it began, or else an empty list."""
    supplied = {item.product: item for item in items if item.can_be_supplied}
    for item in items:
        inputs = _inputs(item)
        item.components = {supplied[product]: inputs[product] for product in inputs if product in supplied}
    try:
        parents_first(items)
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def _inputs(item: Item) -> dict[Record, float]:
    return item.recipe.inputs if item.recipe and item.fault is None else {}
