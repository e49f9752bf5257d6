//! Tells when a bound is close enough to a cost for a search to end.

use crate::tolerance::OPTIMAL_GAP;

/// Whether the bound is within this share of the cost. A gap of 0 still allows for rounding.
pub(crate) fn is_within_gap(cost: f64, bound: f64, gap: f64) -> bool {
    cost - bound <= gap.max(OPTIMAL_GAP) * cost
}
