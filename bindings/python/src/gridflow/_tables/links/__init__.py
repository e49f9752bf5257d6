"""Reads the tables that link items to each other, and makes a network of the items that they link.

`bom`, `routings`, `machines` and `terms` each read one table, with the checks of `values`. `measures` converts units of
measure. `linker` finds the stocks and the machines that each item's lines mean, with `cycles` for the lines that lead
round in a circle. `assembly` then makes the network, whose `resources` have names, and `plausibility` doubts its units.

A faulty line is left out, and the items that it concerns get a doubt. Only the items of a cycle are lost.
"""
