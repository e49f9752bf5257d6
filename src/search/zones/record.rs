//! What a pass leaves behind.

use super::zone::Zone;
use crate::math::lesser;
use crate::runtime::Jagged;

/// Costs are sums of reduced costs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PassOutcome {
    /// That of the way through all layers. It is infinite if there is none.
    pub cost: f64,
    /// Whatever the pass or its guide has dropped costs at least this.
    pub dropped: f64,
    /// Whether the pass dropped only what the cutoff rules out.
    pub is_complete: bool,
    /// Whether it left out any stairs.
    pub has_relaxed: bool,
    /// What rounding may have added to these costs.
    pub rounding: f64,
    pub work: usize,
    /// About how much more it would have taken, if it gave up.
    pub work_ahead: usize,
}

impl PassOutcome {
    /// No flow costs less.
    pub fn bound(&self) -> f64 {
        lesser(self.cost, self.dropped) - self.rounding
    }
}

#[derive(Debug, Default)]
pub(super) struct PassRecord<const N: usize> {
    /// By the number of turns before each. Only a pass that may guide another keeps them.
    pub layers: Jagged<Zone<N>>,
    pub outcome: PassOutcome,
}
