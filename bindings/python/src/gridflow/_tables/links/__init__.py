"""Reads the tables that link items to each other, and makes a network of the items that they link.

`bom`, `routings`, `machines` and `terms` each read one table, with the checks of `values`. `measures` converts units of
measure. `linker` gathers each item's links from them. `assembly` then takes out any `cycles` and makes the network,
whose `resources` have names, and `plausibility` doubts its units.

A faulty line is left out, and the items that it concerns get a doubt. Only the items of a cycle are lost.
"""
