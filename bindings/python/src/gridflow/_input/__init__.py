"""Reads the caller's numbers, series and matrices, whichever library holds them, and keeps their labels.

`numbers` reads one value, `containers` opens a list, an array or a table, and `arrays` and `matrices` check shapes and
pack values for C. `labels` aligns series by their indexes. `arrow`, `low_precision` and `instants` deal with Arrow's
types, with floats of fewer than 64 bits, and with times in a time zone. `frames` turns labels back into a pandas index.

A reading function takes an argument called `place` or `name`, which holds the words that tell where the data stands,
such as "stage 0, demand". An error message begins with those words.
"""
