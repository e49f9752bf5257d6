"""Makes a catalogue of plans from tables of items, of demand and of their links, and tables of the answers.

`kinds` lists the tables and their columns. `reader` leads the work, by the caller's `options`, in these steps:

1. `opening` has each table opened as `cells`: by `sources` if it is in memory, and otherwise by `files`, which hands it
   to `text_files`, or to `workbooks` and `xlsx`. `sheet` finds its `headings`, and `figures` reads its numbers.
2. `joining` makes one table of several of items. `rows` finds each row's item, `codes` matches the items of the
   tables, and `locations` splits each item into its stocks, which `stocks` finds for the rows of further tables.
3. `timeline` finds each row's period. `labels` reads one period and `periods` a column of them, `subtotals` leaves out
   their sums, and `years` tells the year of a numbered one. `horizon` lays them out on one of the `scales`.
4. `units` converts lead times, `items`, `demand` and `receipts` gather each item's fields, and `doubts` names the
   implausible ones.
5. The plans make a `catalogue`, in which the folder `links` joins the linked items into a network.
6. The folder `answers` makes tables of the answers. `starts` reads a table of orders back as the start of a later run.

`words` has the words for units, totals and locations in several languages.

A mistake that affects a whole table raises `Error`. A mistake in one item is a `Fault`, which loses only that item. A
doubt loses nothing, and is noted for its item or its table.
"""

# This text joins several remarks on one item.
ALSO = ". Also, "


class Fault(Exception):
    """The reason why one item cannot be planned. A fault reaches the caller as text, and never as an exception."""
