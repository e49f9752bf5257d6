"""Makes a catalogue of plans from two tables, items and demand, and makes tables of the answers.

`sources` opens a table as `cells`, and `sheet` finds its headings. `figures`, `codes` and `periods` read its numbers,
item codes and periods, and `horizon` lays out the periods on one of the `scales`. `items` and `demand` gather each
item's fields, and `catalogue` makes plans of them. `result` makes tables of the answers, and `starts` reads such a
table of orders back as the start of a later run.

A mistake that affects a whole table raises `Error`. A mistake in one item is a `Fault`, which loses only that item.
"""


class Fault(Exception):
    """The reason why one item cannot be planned. A fault reaches the caller as text, and never as an exception."""
