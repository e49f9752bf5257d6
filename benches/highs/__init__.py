"""The instances, the mixed-integer programs and the race with HiGHS on grids. `networks` has those for networks."""
