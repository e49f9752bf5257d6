"""Writes tables to a workbook or to CSV files, in which the users' text stays text.

`table` defines what is written. `csv_files` writes one format, and `workbook` the other, with `workbook_cells` and
`workbook_layout`. `files` replaces the earlier output only once the new one is complete.
"""
