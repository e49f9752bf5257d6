"""Wagner and Whitin's example (1958) as a grid, priced by an oracle. Row 0 is the supplier, and row 1 the stock."""

import gridflow
from gridflow import Kind

demand = [69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56]
setups = [85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114]


def cost(kind: Kind, row: int, column: int, flow: int) -> float:
    if kind == Kind.DOWN:
        return setups[column] if flow else 0
    return flow if row == 1 else 0


grid = gridflow.Grid([[sum(demand)] + [0] * 11, [-need for need in demand]])
print(gridflow.Solver().solve(grid, cost))
