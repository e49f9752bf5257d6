//! The tests of whether a *gap*, which is a flow's cost less a lower bound, is small enough to end a solve.

use crate::faces::{ArcCosts, Priced};
use crate::tolerance::{CANCELLED_SHARE, FULL_PROOF_VERTICES, NEGLIGIBLE_SHARE, OPTIMAL_GAP};

/// Whether a gap proves a flow of this cost optimal.
#[inline]
pub(super) fn is_closed(gap: f64, cost: f64) -> bool {
    gap <= OPTIMAL_GAP * cost.abs()
}

/// Whether a gap is only the rounding of the costs that cancel in a flow.
pub(super) fn is_rounding(gap: f64, flow: Priced) -> bool {
    gap <= CANCELLED_SHARE * flow.gross
}

/// Whether a gap may stand without an exact proof. The gap must be mere rounding, and too small for any arc's cost to
/// hide in, and the proof must be expensive.
pub(super) fn is_negligible(gap: f64, flow: Priced, costs: &ArcCosts) -> bool {
    // The exact proof would ask an oracle many more times, only to chase the oracle's own rounding.
    let is_proof_dear = costs.grid.vertices() > FULL_PROOF_VERTICES || costs.oracle_calls() > 0;
    // A flow with no gross cost gives no scale for rounding, so only the size of the arcs' costs decides.
    let may_be_rounding = is_rounding(gap, flow) || flow.gross == 0.0;
    is_proof_dear && may_be_rounding && gap <= NEGLIGIBLE_SHARE * costs.least_first_unit()
}

#[cfg(test)]
mod tests;
