//! Builds a plan's grid, and reads the orders from its flow.
//!
//! The grid has a row for each stage, under one for the suppliers. Arcs along a row carry stock, and down arcs carry
//! orders. The stock arcs count from each cell's *baseline*, which is as a rule the stock that costs least there. So no
//! arc's cost is negative, but for the credit of best effort, and the plan costs a constant more than the grid's flow.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `loose_limits` | holds the limits that best effort puts in the place of the plan's own |
//! | `scope` | shows the plan as the grid is to see it: whole, with parts left out, or with loose limits |
//! | `misses` | measures a given stock against loose limits |
//! | `layout` | gives each cell and each order its column |
//! | `arc_row`, `memory` | gather a row of arcs, and hold the grid to the memory limit |
//! | `stock_cost`, `stock_arcs` | price a cell's stock, and set the arcs along a stage's row |
//! | `supplies` | sets each cell's baseline, and each vertex's supply |
//! | `order_tariffs`, `order_arcs` | price an order, and set the down arcs into a stage's row |
//! | `start` | turns starting orders into a flow |
//! | `builder` | runs these steps, and reads the orders back |

mod arc_row;
mod builder;
mod layout;
mod loose_limits;
mod memory;
mod misses;
mod order_arcs;
mod order_tariffs;
mod scope;
mod start;
mod stock_arcs;
mod stock_cost;
mod supplies;
#[cfg(test)]
mod tests;

pub(super) use builder::{Built, GridBuilder};
pub(super) use loose_limits::{ByKind, BySpan, LooseCell, LooseLimits};
pub(super) use scope::{CellId, Scope, ScopedPlan, Sizes};
