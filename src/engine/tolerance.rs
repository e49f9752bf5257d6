//! How near a bound must come to a cost. Together these keep the promise of 1e-9.

use crate::faces::{Priced, Prices};
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP};

/// Where costs cancel, the objective can be less than their own rounding. This share of the gross cost then does,
const CANCELLED_SHARE: f64 = 1e-12;
/// and at once if it is also under this share of the least that any arc charges for its first unit.
const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// Up to so many vertices the full proof takes a millisecond or two, so no gap is negligible.
const SMALL_GRID: usize = 24;
/// A power, or an oracle's cost, is taken to be right to this share.
pub(super) const SAMPLE_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Whether a gap is only the rounding of the costs that cancel in a flow.
pub(super) fn is_rounding(gap: f64, flow: Priced) -> bool {
    gap <= CANCELLED_SHARE * flow.gross
}

/// Whether such a gap is too small for any arc's cost to hide in. A flow that costs nothing has no rounding to go by.
pub(super) fn is_negligible(gap: f64, flow: Priced, prices: &Prices) -> bool {
    // An oracle would be asked many more times, only to chase its own rounding.
    (prices.grid.vertices() > SMALL_GRID || prices.oracle_calls > 0)
        && (is_rounding(gap, flow) || flow.gross == 0.0)
        && gap <= NEGLIGIBLE_SHARE * prices.least_first_unit()
}

/// The cost of a special case's flow, and how far under it rounding could have hidden a better one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Answer {
    pub cost: f64,
    pub doubt: f64,
}

impl Answer {
    /// Whether it proves the flow optimal as it stands.
    #[inline]
    pub fn is_trusted(self) -> bool {
        self.doubt <= OPTIMAL_GAP * self.cost.abs()
    }

    /// Takes the true cost of a flow that was chosen on chords of the oracle's costs. Those lie under the costs, so
    /// this answer is a bound, but a huge range can hide a bend from the samples that drew them.
    pub fn checked(self, idle: Priced, true_cost: f64) -> Self {
        let missed = (true_cost - (self.cost + idle.cost)).abs() + BOUND_MARGIN * idle.gross;
        Self { cost: true_cost, doubt: self.doubt + missed }
    }
}
