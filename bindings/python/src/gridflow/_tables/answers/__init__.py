"""Presents the answers of `solve_tables`.

`result` has the public class. Its tables come from `orders`, which also groups the orders for their release, and from
`loads`, with the headings in `columns`. `overview` sums a run up in sentences, and `report` keeps its problems short.
"""
