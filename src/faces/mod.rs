//! A grid as faces and edges.
//!
//! Give each face of the drawing a whole number, and let the net flow between two neighbouring vertices
//! be the difference of the faces on its two sides, plus an offset that carries the supplies. Every such
//! choice conserves flow, and every flow is such a choice. What is left is to pick one number for each
//! face, with a cost on each pair of neighbours.

mod costs;
mod curves;
mod flows;
mod network;
mod problem;

pub(crate) use costs::{Oracle, Priced, Prices, Samples, Unknown};
pub(crate) use flows::move_to_extreme_point;
pub use network::Cut;
pub(crate) use network::{Circulation, Network, Windows, mark_cycles};
pub(crate) use problem::{Neighbour, Problem, Term};

/// The face around the grid. Its value is always 0.
pub(crate) const OUTER: u32 = 0;
/// No index.
pub(crate) const NONE: u32 = u32::MAX;

/// What narrowing the possible values has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum Feasibility {
    /// Some values are left.
    Feasible,
    /// No flow is left.
    Infeasible,
}

impl Feasibility {
    pub fn is_infeasible(self) -> bool {
        self == Self::Infeasible
    }
}
