//! What lasts for one solve.

use super::best_flow::BestFlow;
use crate::faces::ArcCosts;
use crate::search::{Options, Statistics};

/// What the steps of one solve share. It outlives a stop, so that the best flow so far can be reported.
pub(super) struct SolveState<'a, 'o> {
    pub options: Options,
    pub costs: ArcCosts<'a, 'o>,
    pub best: BestFlow<'a>,
    pub statistics: Statistics,
}

impl<'a, 'o> SolveState<'a, 'o> {
    #[inline]
    pub fn new(options: Options, mut costs: ArcCosts<'a, 'o>, best: BestFlow<'a>) -> Self {
        costs.are_ignored = options.ignore_costs;
        Self { options, costs, best, statistics: Statistics::default() }
    }
}
