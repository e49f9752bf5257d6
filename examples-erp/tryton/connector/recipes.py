"""Reads how a product is made, from the bill of materials (BOM) that Tryton's own supply would use."""

from collections import defaultdict
from collections.abc import Iterator

from .faults import DATA_FAULTS, cause_of
from .items import Item, Recipe, Record
from .productions import new_request
from .units import to_stock_unit


def read_recipe(item: Item) -> Recipe | None:
    """The item's recipe, or None if it cannot be made. What is amiss goes into the item's notes."""
    try:
        return _read_recipe(item)
    except DATA_FAULTS as fault:
        leave_out_recipe(item, cause_of(fault))
        return None


def leave_out_recipe(item: Item, cause: str) -> None:
    """The item is then only bought or, if it has no supplier, not planned."""
    item.recipe = None
    if item.sources:
        item.notes.append(f"production is left out: {cause}")
    else:
        item.give_up(cause)


def _read_recipe(item: Item) -> Recipe | None:
    trial = new_request(item, item.days[0])
    if trial.bom is None and item.sources:
        item.notes.append("production is left out: it has no BOM")
        return None
    if trial.bom is None:
        item.notes.append("it has no BOM: its productions take nothing")

    return Recipe(
        multiple=to_stock_unit(item.product, trial.unit.rounding, trial.unit),
        lead_time=trial.compute_lead_time().days,
        inputs=_read_inputs(item, trial.bom) if trial.bom else {},
    )


def _read_inputs(item: Item, bom: Record) -> dict[Record, float]:
    product = item.product
    factor = bom.compute_factor(product, 1, product.default_uom)
    if factor == 0:
        raise ValueError(f"the BOM {bom.rec_name} makes none of it")

    by_products = {output.rec_name for output, _ in _quantities(bom, "outputs", factor) if output != product}
    for name in sorted(by_products):
        item.notes.append(f"its productions also yield {name}, which counts only once a request is accepted")

    inputs: dict[Record, float] = defaultdict(float)
    for component, quantity in _quantities(bom, "inputs", factor):
        inputs[component] += quantity
    return dict(inputs)


def _quantities(bom: Record, side: str, factor: float) -> Iterator[tuple[Record, float]]:
    """The product and quantity of each line on one side of the BOM, for `factor` times the BOM, and not rounded."""
    for line in getattr(bom, side):
        for part, quantity in _parts(line, side, line.quantity * factor):
            if quantity > 0:
                yield part.product, to_stock_unit(part.product, quantity, part.unit)


def _parts(line: Record, side: str, quantity: float) -> Iterator[tuple[Record, float]]:
    """The line itself or, if it stands for a phantom BOM, the lines of that BOM."""
    phantom = line.phantom_bom
    if phantom is None:
        yield line, quantity
        return
    factor = phantom.compute_factor(None, quantity, line.unit)
    for part in getattr(phantom, side):
        if part.phantom_bom:
            raise ValueError(f"the phantom BOM {phantom.rec_name} holds another, which Tryton cannot turn into moves")
        yield part, part.quantity * factor
