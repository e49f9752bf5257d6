"""What a solve returns, and how it is shown.

`classes` has the public result classes, and `schedule_tables` lays out a plan's orders and stock as tables.
"""
