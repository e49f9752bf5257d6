"""Dates, and the working days in a plan's periods.

`dates` reads and counts dates, `spans` works out which days each period covers, and `working_days` has the public
`Calendar`, which turns those days into capacities and lead times.
"""
