//! What lasts for one solve.

use super::best_flow::BestFlow;
use super::start::Start;
use crate::faces::ArcCosts;
use crate::search::{Options, Statistics};

/// What the steps of one solve share. It outlives a stop, so that the best flow so far can be reported.
pub(super) struct SolveState<'a, 'o> {
    pub options: Options,
    pub costs: ArcCosts<'a, 'o>,
    pub best: BestFlow<'a>,
    pub start: Option<Start<'a>>,
    pub statistics: Statistics,
}

impl<'a, 'o> SolveState<'a, 'o> {
    #[inline]
    pub fn new(options: Options, mut costs: ArcCosts<'a, 'o>, best: BestFlow<'a>) -> Self {
        costs.are_ignored = options.ignore_costs;
        Self { options, costs, best, start: None, statistics: Statistics::default() }
    }

    /// Whether the caller's cutoff may rule out the best flow. No gap is then allowed, since that is no answer.
    pub fn is_best_ruled_out(&self) -> bool {
        self.best.cost() >= self.options.cutoff.lowest()
    }
}
