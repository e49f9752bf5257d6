//! Builds a plan's grid, and reads the orders from its flow.
//!
//! The grid has a row for each stage. Arcs along a row carry stock, and down arcs carry orders. No arc's cost is
//! negative, but for the credit of best effort, and the plan costs a constant more than the grid's flow.

mod arc_row;
mod builder;
mod layout;
mod loose_limits;
mod loose_stock;
mod memory;
mod misses;
mod order_arcs;
mod order_tariffs;
mod scope;
mod start;
mod stock_arcs;
mod stock_cost;
mod supplies;

pub(super) use builder::{Built, GridBuilder};
pub(super) use loose_limits::{ByKind, LooseCell, LooseLimits};
pub(super) use scope::{CellId, Scope, ScopedPlan, Sizes};
