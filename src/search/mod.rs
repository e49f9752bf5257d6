//! Finds the best values for a problem's faces, and proves it.
//!
//! Start reading at [`schedule`]. Each part uses only those below it in this table:
//!
//! | part | what it does |
//! |---|---|
//! | [`schedule`] | decides which of the methods below runs when |
//! | [`tree`] | branch and bound |
//! | [`zones`] | the dynamic program for a few rows, which closes most roots |
//! | [`integer`] | branch and bound on a reduced basis, for short problems with packs or vehicles |
//! | [`bound`] | raises one node's bound, by messages on ever finer labels |
//! | [`heuristics`] | turns messages into good flows |
//! | [`sweep`] | the paper's Algorithm 1 |
//! | [`messages`] | one round of message passing, and its vector kernels |
//! | [`labels`] | the values that a face can take: exact labels, and buckets |
//! | [`relaxation`] | the linear relaxation and its reduced costs |
//! | [`chain`] | the dynamic program for one row of faces, which lies between two rows of vertices |
//! | [`propagation`] | narrows the ranges of the terms |
//!
//! All parts share the [`context`] of a search, its [`incumbent`] with its cutoff, and the [`node`].

mod bound;
mod chain;
mod context;
mod cutoff;
#[cfg(test)]
mod fixtures;
mod heuristics;
mod ids;
mod incumbent;
mod integer;
mod labels;
mod messages;
mod node;
mod options;
mod propagation;
mod relaxation;
mod schedule;
mod size_check;
mod statistics;
mod sweep;
mod tree;
#[cfg(test)]
mod worked_example;
mod zones;

pub(crate) use context::CostKind;
pub(crate) use cutoff::Cutoff;
pub(crate) use incumbent::Incumbent;
pub use messages::Instructions;
pub use options::Method;
pub(crate) use options::Options;
pub use statistics::{EndedBy, Statistics};

use crate::faces::{ByTerm, Problem};
use crate::math::Sum;
use crate::runtime::{Monitor, Step, Stop};
use context::Request;
use node::NodeState;
use schedule::Methods;

/// The search, with the memory that it keeps from one run to the next.
#[derive(Debug, Default)]
pub(crate) struct Search {
    methods: Methods,
    /// The incumbent that the latest run began with.
    start: Incumbent,
}

impl Search {
    /// Lowers `best` until no flow beats it. After a stop, `best` holds what was found, and the monitor holds a bound.
    pub fn run(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        options: Options,
        kind: CostKind,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        // No term is negative, so 0 is a bound on their sum.
        monitor.note_bound(problem.bound_from(0.0));
        if options.method == Method::Automatic && best.cutoff() <= 0.0 {
            return Ok(());
        }

        self.start.assign(best, monitor)?;
        let request = Request { problem, options, kind };
        match self.methods.run(request, best, statistics, monitor) {
            Err(Stop::Memory) if options.threads > 1 => self.solve_alone(request, best, statistics, monitor),
            outcome => outcome,
        }
    }

    /// Narrows the problem's ranges to the values that cost at most `ceiling`, and adds to each edge's tilt what
    /// takes the linear relaxation's slope out of its cost. The problem is closed if no flow has such values.
    pub fn relax(
        &mut self,
        problem: &mut Problem,
        ceiling: f64,
        tilts: &mut ByTerm<Sum>,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if self.methods.relaxation.solve(problem, ceiling, monitor)? == f64::INFINITY {
            return Ok(NodeState::Closed);
        }
        for (tilt, &more) in tilts.iter_mut().zip(self.methods.relaxation.tilts().iter()) {
            tilt.add(more);
        }
        problem.ranges.copy_from_slice(self.methods.relaxation.ranges());
        Ok(NodeState::Open)
    }

    /// Starts the search again on one thread, after the workspaces of several did not fit in memory. The search begins
    /// from the same incumbent, so it finds the flow that one thread would have found.
    fn solve_alone(
        &mut self,
        request: Request,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        let start = std::mem::take(&mut self.start);
        let found_together = std::mem::replace(best, start);
        *self = Self::default();

        let options = Options { threads: 1, ..request.options };
        let outcome = self.methods.run(Request { options, ..request }, best, statistics, monitor);
        if outcome.is_err() {
            best.offer(request.problem, &found_together.values);
        }
        outcome
    }
}
