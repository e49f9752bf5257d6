//! The state that the steps of one solve share.

use super::best_flow::BestFlow;
use super::start::Start;
use crate::faces::ArcCosts;
use crate::search::{Options, Statistics};

/// The options, costs and findings of one solve. The state outlives a stop, so that the best flow so far can be
/// reported.
pub(super) struct SolveState<'a, 'o> {
    pub options: Options,
    pub costs: ArcCosts<'a, 'o>,
    pub best: BestFlow<'a>,
    /// The caller's start, if one was given and is a flow of the grid.
    pub start: Option<Start<'a>>,
    pub statistics: Statistics,
}

impl<'a, 'o> SolveState<'a, 'o> {
    #[inline]
    pub fn new(options: Options, mut costs: ArcCosts<'a, 'o>, best: BestFlow<'a>) -> Self {
        costs.are_ignored = options.ignore_costs;
        Self { options, costs, best, start: None, statistics: Statistics::default() }
    }

    /// Whether the caller's cutoff may rule out the best flow. The caller's gap does not apply then, because a gap is
    /// measured from an answer, and such a flow is none.
    pub fn is_best_ruled_out(&self) -> bool {
        self.best.cost() >= self.options.cutoff.lowest()
    }
}
