//! The data that all parts of a search read, and none changes.
//!
//! A search's *scale* is the [cost to beat](Incumbent::cost_to_beat) at the time when its relaxation was solved. Values
//! that cost more are removed, so the scale is the size of the largest costs in the search, and sets the size of its
//! rounding errors. A search is *stale* once the incumbent has become so much cheaper than the scale that those errors
//! could hide a better flow. A stale search ends early, and starts again from the relaxation at the new scale.

use super::incumbent::Incumbent;
use super::messages::Kernel;
use super::options::Options;
use super::relaxation::RootRelaxation;
use crate::faces::{ByFace, ByTerm, ListsByTerm, Problem};
use crate::math::{Interval, Piece};
use crate::runtime::Monitor;
use crate::tolerance::REPORTED_BOUND_ROUNDING;

/// Whether a problem's costs are the caller's true costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CostKind {
    /// The costs are the caller's own, so the cost of each better flow is reported to the monitor.
    True,
    /// The costs stand in for the caller's, as chords under them do, so no flow's cost is reported.
    Surrogate,
}

/// The problem and the options that the engine gives to a search.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub problem: &'a Problem,
    pub options: Options,
    pub kind: CostKind,
}

/// The data that all nodes of a search share, once the root's relaxation is solved.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub kind: CostKind,
    /// The reduced cost of each term. A flow's sum of terms is `base` plus the sum of its reduced costs.
    pub costs: &'a ListsByTerm<Piece>,
    /// The bound that the root's relaxation gives on the sum of the terms.
    pub base: f64,
    /// The root's propagated range of each term. Every flow that beats the incumbent lies within these ranges.
    pub ranges: &'a ByTerm<Interval>,
    /// The value of each face in the root's relaxation. Good flows tend to lie near these values.
    pub centre: &'a ByFace<i64>,
    /// The cost to beat when the relaxation was solved, which sets the size of the search's rounding errors. It is
    /// infinite if there was neither a flow nor a caller's cutoff.
    pub scale: f64,
    /// The vector instructions that the messages use.
    pub kernel: Kernel,
    /// The most threads that the search may use.
    pub threads: usize,
}

impl<'a> Context<'a> {
    /// Makes the context of a root whose relaxation gave the bound `base`, while the cost to beat was `scale`.
    pub fn new(request: Request<'a>, relaxation: &'a RootRelaxation, base: f64, scale: f64) -> Self {
        Self {
            problem: request.problem,
            kind: request.kind,
            costs: relaxation.reduced_costs(),
            base,
            ranges: relaxation.ranges(),
            centre: relaxation.values(),
            scale,
            kernel: Kernel::detect(request.options.instructions),
            threads: request.options.threads,
        }
    }

    /// The size of the costs that the messages have to tell apart. While there is no cost to beat, the relaxation's
    /// bound is the only guide to that size.
    pub fn message_scale(&self) -> f64 {
        if self.scale < f64::INFINITY { self.scale } else { self.base }
    }

    /// Whether the incumbent is now so much cheaper than `scale` that rounding could hide a better flow. The search
    /// must then start again.
    pub fn is_stale(&self, best: &Incumbent) -> bool {
        best.has_outgrown(self.scale)
    }

    /// Tells the monitor of `bound`, which must hold for the whole search, after lowering it for rounding. The
    /// incumbent's cost is reported too, if it is a true cost that the caller's cutoff does not rule out.
    pub fn report(&self, best: &Incumbent, bound: f64, monitor: &Monitor) {
        let rounding = if self.scale < f64::INFINITY { REPORTED_BOUND_ROUNDING * self.scale } else { 0.0 };
        let bound = (bound - rounding).min(best.cutoff());
        monitor.note_bound(self.problem.bound_from(bound));
        if self.kind == CostKind::True && !best.is_ruled_out() {
            monitor.note_cost(self.problem.constant + best.cost + self.problem.rounding);
        }
    }
}
