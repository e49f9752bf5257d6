//! What a pass leaves behind: its cost and bound, and the layers by which it can guide another pass.

use super::zone::Zone;
use crate::math::lesser;
use crate::runtime::{Buffer, Jagged};

/// What a pass has found. Its costs are sums of reduced costs, so they leave out the context's `base`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PassOutcome {
    /// The cost of the cheapest path through all layers, or infinity if no path is left. A pass that stops before the
    /// last transition has its last layer's best score here.
    pub cost: f64,
    /// Every flow that the pass or its guide has dropped costs at least this.
    pub dropped: f64,
    /// Whether the pass itself dropped only what its pruning score rules out. This proves nothing alone, because the
    /// pass may be relaxed, or its guide may have dropped more. Only [`Self::bound`] can close the root.
    pub is_complete: bool,
    /// Whether the pass left out any stairs.
    pub has_relaxed: bool,
    /// The most that ties and rounding may have added to `cost` and `dropped`.
    pub rounding: f64,
    /// The work that the pass took.
    pub work: usize,
    /// An estimate of the further work that the pass would have taken, or 0 if it did not give up.
    pub work_ahead: usize,
    /// Whether the pass has applied all the transitions that it was asked to, and still had zones.
    pub has_arrived: bool,
}

/// A frontier, with a lower bound on the score of every flow there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cut {
    /// The number of transitions that lead to the frontier.
    pub applied: usize,
    pub score: f64,
}

impl PassOutcome {
    /// A lower bound on the sum of the reduced costs of every flow.
    pub fn bound(&self) -> f64 {
        lesser(self.cost, self.dropped) - self.rounding
    }
}

/// The outcome and the layers of a pass.
#[derive(Debug, Default)]
pub(super) struct PassRecord<const N: usize> {
    /// List `k` is the layer after `k` transitions. Only a pass that may guide another keeps its layers.
    pub layers: Jagged<Zone<N>>,
    /// Each frontier at which the pass's bound rose, for as long as the messages gave its cost-to-go.
    pub cuts: Buffer<Cut>,
    pub outcome: PassOutcome,
}
