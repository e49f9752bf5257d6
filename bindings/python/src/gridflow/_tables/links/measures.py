"""Converts between units of measure, such as grams and kilograms."""

import re
from fractions import Fraction

from ..._calendar.dates import simplified
from ..cells import Cell

PIECES = "pieces"
# For each thing that is measured, these are the words for its units, each with the unit's size.
SIZES = {
    PIECES: {"ea each pc pce pcs piece pieces st stk stuck stueck unit units un no nos": "1", "dz doz dozen": "12"},
    "mass": {
        "mg": "0.001",
        "g gr gram grams gramm": "1",
        "kg kgs kilo kilos kilogram kilograms": "1000",
        "t tonne tonnes": "1000000",
        "oz ounce ounces": "28.349523125",
        "lb lbs pound pounds": "453.59237",
    },
    "length": {
        "mm": "1",
        "cm": "10",
        "m metre metres meter meters": "1000",
        "in inch inches": "25.4",
        "ft foot feet": "304.8",
    },
    "area": {"cm2": "1", "m2 sqm": "10000"},
    "volume": {"ml": "1", "cl": "10", "l ltr litre litres liter liters": "1000", "hl": "100000", "m3 cbm": "1000000"},
}
UNITS = {
    word: (measure, Fraction(size))
    for measure, sizes in SIZES.items()
    for words, size in sizes.items()
    for word in words.split()
}


def _word(unit: Cell) -> str:
    return re.sub(r"\W", "", simplified(str(unit)))


def factor(given: Cell, wanted: Cell) -> float | None:
    """Returns how many of the `wanted` unit make one of the `given`, or None if that is not known."""
    if _word(given) == _word(wanted):
        return 1.0
    one = UNITS.get(_word(given))
    other = UNITS.get(_word(wanted))
    return float(one[1] / other[1]) if one and other and one[0] == other[0] else None


def is_counted(unit: Cell) -> bool | None:
    """Whether a unit counts pieces, and does not measure an amount. An unknown unit gives None."""
    known = UNITS.get(_word(unit))
    return None if known is None else known[0] == PIECES
