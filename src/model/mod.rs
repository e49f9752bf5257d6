//! The problem as the caller states it: a grid with supplies, and arcs with bounds, costs and order rules.
//!
//! A [`Grid`] keeps one [`Plane`] of arcs for each [`ArcKind`]. The solver works on the *upright* grid, which is the
//! caller's grid with idle outer rows and columns trimmed off, turned so that it has few rows. The upright grid is not
//! a copy: a [`Layout`] maps its vertices and arcs to the caller's. The solver sees each arc with any [`fixing`] of
//! its setup applied.

mod arc;
mod complexity;
mod cost;
mod fixing;
mod flow;
mod freight;
mod grid;
mod layout;
mod plane;
mod setters;
mod upright;

pub(crate) use arc::Vertex;
pub use arc::{ArcId, ArcKind};
pub use complexity::{Complexity, ComplexityClass, Terminals};
pub(crate) use cost::{Cost, Shape, Tariff, check_cost};
pub(crate) use fixing::FixedCost;
pub use fixing::SetupFixing;
pub(crate) use freight::{DeadFreight, Vehicles};
pub use grid::Grid;
pub(crate) use layout::Layout;
pub(crate) use plane::{OrderRules, Plane};

/// The capacity of an arc that has no limit.
pub const UNLIMITED: i64 = i64::MAX;
/// The largest total supply, sum of lower bounds, or flow: 2^53, so that each is exact as an `f64`.
pub const MAX_QUANTITY: i64 = 1 << 53;
/// The most vertices in a grid.
pub const MAX_VERTICES: usize = 100_000_000;
/// The largest magnitude of a setup, price or other coefficient of a cost.
pub const MAX_COST: f64 = 1e100;
