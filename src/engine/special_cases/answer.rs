//! What a special case makes of a grid.

use crate::engine::gap;
use crate::faces::Priced;
use crate::tolerance::BOUND_MARGIN;

/// Whether a grid's supplies and costs are those of a special case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Suitability {
    Suitable,
    Unsuitable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum SpecialCaseOutcome {
    /// The flow has been written.
    Solved(Answer),
    /// The grid is left to the general method: it is of another shape, has no flow, or needs more precision.
    HandedOver,
}

/// The cost of a special case's flow.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Answer {
    pub cost: f64,
    /// How far under that cost rounding could have hidden a better flow.
    pub error_bound: f64,
}

impl Answer {
    /// No flow costs less.
    #[inline]
    pub fn bound(self) -> f64 {
        self.cost - self.error_bound
    }

    #[inline]
    pub fn proves_optimum(self) -> bool {
        gap::is_closed(self.error_bound, self.cost)
    }

    /// Takes a better figure for the same flow's cost. The difference counts as rounding.
    #[inline]
    pub fn with_cost(self, cost: f64) -> Self {
        Self { cost, error_bound: self.error_bound + (cost - self.cost).abs() }
    }

    /// Takes the true cost of a flow that was chosen on chords of the oracle's costs, less the cost of no flow.
    /// Chords lie under the costs, so this answer is a bound, but a huge range can hide a bend from their samples.
    pub fn with_oracle_cost(self, cost: f64, no_flow: Priced) -> Self {
        let missed = (cost - (self.cost + no_flow.cost)).abs() + BOUND_MARGIN * no_flow.gross;
        Self { cost, error_bound: self.error_bound + missed }
    }
}
