"""What a solve returns, and how it is shown.

`classes` has the results of grids and plans, and `schedule_tables` lays out a plan's orders and stock as tables.
`networks` has a network's result, `resources` the use of its resources, and `causes` what holds up its late demand.
`comparison` sets a network's orders beside those that its items get one by one.
"""
