"""The race on networks: the instances, their formulation for HiGHS, their statement for gridflow, and the tables."""
