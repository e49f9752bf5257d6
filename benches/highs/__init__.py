"""The instances, and the mixed-integer programs, of the comparison with HiGHS."""
