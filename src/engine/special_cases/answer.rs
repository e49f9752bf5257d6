//! The results of a special case: whether it suits a grid, whether it solved the grid, and at what cost.

use crate::engine::gap;
use crate::faces::Priced;
use crate::tolerance::BOUND_MARGIN;

/// Whether a grid's supplies, costs and size suit a special case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Suitability {
    Suitable,
    Unsuitable,
}

/// How a special case ended, if no limit stopped it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SpecialCaseOutcome {
    /// The special case has written its flow, which has this cost.
    Solved(Answer),
    /// The grid is left to the general method, because it does not suit the case, has no flow, or needs more precision.
    HandedOver,
}

/// The cost of a special case's flow, and how far that cost may be from the optimum.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Answer {
    pub cost: f64,
    /// The most by which rounding could have hidden a cheaper flow.
    pub error_bound: f64,
}

impl Answer {
    /// A lower bound on the cost of every flow.
    #[inline]
    pub fn bound(self) -> f64 {
        self.cost - self.error_bound
    }

    #[inline]
    pub fn proves_optimum(self) -> bool {
        gap::is_closed(self.error_bound, self.cost)
    }

    /// The sum of two parts of a cost, each with its own error bound.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, error_bound: self.error_bound + other.error_bound }
    }

    /// The answer with a constant added to the cost of every flow. The error bound grows by the rounding of the
    /// constant and of the sum.
    #[inline]
    pub fn plus_constant(self, constant: f64) -> Self {
        let cost = self.cost + constant;
        Self { cost, error_bound: self.error_bound + f64::EPSILON * (constant.abs() + cost.abs()) }
    }

    /// The answer with a more accurate figure for the same flow's cost. The difference is added to the error bound.
    #[inline]
    pub fn with_cost(self, cost: f64) -> Self {
        Self { cost, error_bound: self.error_bound + (cost - self.cost).abs() }
    }

    /// The answer with the true `cost` of a flow that was chosen on chords of the oracle's costs. The chords leave out
    /// `no_flow`, which is what the oracle charges for no flow at all.
    ///
    /// Chords lie under the costs, so the old answer plus `no_flow` is a lower bound. A huge range can hide a bend from
    /// the samples, so any difference between that sum and the true cost is added to the error bound.
    pub fn with_oracle_cost(self, cost: f64, no_flow: Priced) -> Self {
        let missed = (cost - (self.cost + no_flow.cost)).abs() + BOUND_MARGIN * no_flow.gross;
        Self { cost, error_bound: self.error_bound + missed }
    }
}
