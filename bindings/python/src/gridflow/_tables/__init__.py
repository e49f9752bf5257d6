"""A catalogue from two tables, items and demand.

`sources` opens a table, and `sheet` finds its headings. `figures`, `codes` and `periods` read its cells, and `horizon`
lays out the periods on one of the `scales`. `items` and `demand` gather each item's fields, `catalogue` makes plans of
them, and `result` makes tables of the answers.

What is wrong with a whole table raises `Error`. What is wrong with one item is a `Fault`, which loses only that item.
"""


class Fault(Exception):
    """Why one item cannot be planned. It never reaches the caller as an exception."""
