//! What stays the same throughout a search.

use super::incumbent::Incumbent;
use super::messages::Kernel;
use super::options::Options;
use super::relaxation::RootRelaxation;
use crate::faces::{ByFace, ByTerm, ListsByTerm, Problem};
use crate::math::{Interval, Piece};
use crate::runtime::Monitor;
use crate::tolerance::REPORTED_BOUND_ROUNDING;

/// What a problem's costs stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CostKind {
    /// The caller's own, so the cost of each better flow is reported.
    True,
    /// Chords under the caller's, or another stand-in.
    Surrogate,
}

/// What the engine asks of a search.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub problem: &'a Problem,
    pub options: Options,
    pub kind: CostKind,
}

/// What every node of a tree shares, once the root's relaxation is solved.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub kind: CostKind,
    /// The reduced costs. A flow costs `base` plus their sum.
    pub costs: &'a ListsByTerm<Piece>,
    pub base: f64,
    /// Propagated ranges that hold every flow worth finding.
    pub ranges: &'a ByTerm<Interval>,
    /// By face: its value in the root's relaxation. Good flows tend to lie near it.
    pub centre: &'a ByFace<i64>,
    /// The cost to beat when the search began, which bounds every cost in it.
    pub scale: f64,
    pub kernel: Kernel,
    pub threads: usize,
}

impl<'a> Context<'a> {
    /// The context for a root whose relaxation has been solved, with the bound `base`, while `scale` was to be beaten.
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

    /// Whether rounding at the scale of this search could now hide a better flow.
    pub fn is_stale(&self, best: &Incumbent) -> bool {
        best.has_outgrown(self.scale)
    }

    /// Tells the monitor of a bound on the whole search, and of the incumbent.
    pub fn report(&self, best: &Incumbent, bound: f64, monitor: &Monitor) {
        let rounding = if self.scale < f64::INFINITY { REPORTED_BOUND_ROUNDING * self.scale } else { 0.0 };
        let bound = (bound - rounding).min(best.cutoff());
        monitor.note_bound(self.problem.bound_from(bound));
        if self.kind == CostKind::True && !best.is_ruled_out() {
            monitor.note_cost(self.problem.constant + best.cost + self.problem.rounding);
        }
    }
}
