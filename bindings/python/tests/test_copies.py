"""Copies of grids and plans."""

import copy
import gc

import pandas as pd
import pytest

from gridflow import Grid, Kind, Plan

each_way = pytest.mark.parametrize("duplicate", [lambda original: original.copy(), copy.copy, copy.deepcopy])


@each_way
def test_a_grid_s_copy_is_independent_and_outlives_it(duplicate, solver, small_grid):
    parent = duplicate(small_grid)
    parent.set_bounds(Kind.DOWN, 0, 2, capacity=0)
    child = duplicate(parent)
    parent.set_bounds(Kind.DOWN, 0, 1, capacity=0)
    assert [solver.solve(grid).objective for grid in (small_grid, parent)] == [15, 6 + 7 + 4]
    del parent
    gc.collect()
    assert solver.solve(child).objective == 6 + 6 + 4


@each_way
def test_a_plan_s_copy_is_independent_and_outlives_it(duplicate, solver):
    plan = Plan(demand=pd.Series({"May": 2, "June": 3, "July": 4}), setup_cost=6, name="Bolt", supplier_name="Acme")
    variant = duplicate(plan)
    variant.set("Acme", capacity=pd.Series({"July": 0, "May": 9, "June": 9}))
    plan.add_supplier(name="Express", unit_cost=100)
    assert solver.solve_plan(plan).orders == [[5, 0, 4], [0, 0, 0]]
    del plan
    gc.collect()
    result = solver.solve_plan(variant)
    assert (result.name, result.index, result.orders) == ("Bolt", ["May", "June", "July"], [[2, 7, 0]])


@each_way
def test_a_grid_s_copy_has_its_labels(duplicate):
    grid = Grid(pd.DataFrame([[9, 0, 0], [-2, -3, -4]], columns=["May", "June", "July"]))
    grid.set_row_bounds(Kind.FORWARD, 0, capacity=pd.Series({"spring": 7, "summer": 8}))
    branch = duplicate(grid)
    grid.set_row_bounds(Kind.FORWARD, 0, capacity=pd.Series({"early": 7, "late": 8}))
    branch.set_row_bounds(Kind.DOWN, 0, capacity=pd.Series({"July": 3, "May": 1, "June": 2}))
    branch.set_row_bounds(Kind.FORWARD, 0, capacity=pd.Series({"summer": 6, "spring": 5}))
    assert [branch.bounds(Kind.DOWN, 0, column)[1] for column in range(3)] == [1, 2, 3]
    assert [branch.bounds(Kind.FORWARD, 0, column)[1] for column in range(2)] == [5, 6]


@each_way
@pytest.mark.parametrize("base", [Grid, Plan])
def test_a_copy_has_the_caller_s_class_and_tags(duplicate, base, solver):
    class Node(base):
        def __init__(self, fixed):
            super().__init__([[0]] if base is Grid else [{}])
            self.fixed = fixed

    node = Node(fixed=[3])
    node.solver = solver
    node.root = node
    child = duplicate(node)
    is_deep = duplicate is copy.deepcopy
    assert type(child) is Node and child.fixed == [3] and child.solver is solver
    assert (child.fixed is not node.fixed, child.root is child) == (is_deep, is_deep)


def test_an_oracle_may_copy_the_grid_that_is_being_solved(solver):
    grid = Grid([[1, -1]])
    copies = []
    solver.solve(grid, lambda *_: copies.append(grid.copy()) or 0)
    copies[0].set_supplies([[2, -2]])
    assert solver.solve(copies[0]).arcs() == {(Kind.FORWARD, 0, 0): 2}
