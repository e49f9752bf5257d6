//! Finds the best values for a problem's faces, and proves it.
//!
//! Two rows are solved outright by a dynamic program. Anything else goes to branch and bound. Each part uses only
//! those below it:
//!
//! | part | what it does |
//! |---|---|
//! | [`tree`] | branch and bound, with shares of the work for the zones, the sweep and the bands |
//! | [`zones`] | the dynamic program for a few rows, which closes most roots |
//! | [`bound`] | raises one node's bound, by messages on ever finer labels |
//! | [`heuristics`] | turns messages into good flows |
//! | [`sweep`] | the paper's Algorithm 1 |
//! | [`messages`] | one round of message passing, and its vector kernels |
//! | [`labels`] | the values that a face can take: exact labels, and buckets |
//! | [`relaxation`] | the linear relaxation and its reduced costs |
//! | [`chain`] | the dynamic program for one row of faces |
//! | [`propagation`] | narrows the ranges of the terms |

mod bound;
mod budget;
mod chain;
mod context;
mod cutoff;
#[cfg(test)]
mod fixtures;
mod heuristics;
mod ids;
mod incumbent;
mod labels;
mod messages;
mod node;
mod options;
mod propagation;
mod relaxation;
mod statistics;
mod sweep;
mod tree;
mod zones;

pub(crate) use context::CostKind;
pub(crate) use cutoff::Cutoff;
pub(crate) use incumbent::Incumbent;
pub use messages::Instructions;
pub use options::Method;
pub(crate) use options::Options;
pub use statistics::Statistics;

use crate::faces::{ByTerm, Feasibility, Problem};
use crate::math::Sum;
use crate::runtime::{Monitor, Step, Stop};
use chain::SeparateChains;
use context::Task;
use node::NodeState;
use relaxation::RootRelaxation;
use tree::BranchAndBound;

/// The memory that searches keep from one to the next.
#[derive(Debug, Default)]
pub(crate) struct Search {
    chains: SeparateChains,
    relaxation: RootRelaxation,
    branch_and_bound: BranchAndBound,
    /// The incumbent that the latest run began with.
    start: Incumbent,
}

impl Search {
    /// Lowers `best` until nothing beats it. After a stop, `best` holds what was found, and the monitor a bound.
    pub fn run(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        options: Options,
        kind: CostKind,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        // No term is negative.
        monitor.note_bound(problem.bound_from(0.0));
        if options.method == Method::Automatic && best.cutoff() <= 0.0 {
            return Ok(());
        }

        self.start.assign(best, monitor)?;
        self.branch_and_bound.limit_workers(options.threads);
        let task = Task { problem, options, kind };
        match self.solve(task, best, statistics, monitor) {
            Err(Stop::Memory) if options.threads > 1 => self.solve_alone(task, best, statistics, monitor),
            outcome => outcome,
        }
    }

    /// Narrows the problem's ranges to the values that cost at most `ceiling`, and adds to each edge's tilt what
    /// takes the linear relaxation's slope out of its cost.
    pub fn relax(
        &mut self,
        problem: &mut Problem,
        ceiling: f64,
        tilts: &mut ByTerm<Sum>,
        monitor: &Monitor,
    ) -> Step<Feasibility> {
        if self.relaxation.solve(problem, ceiling, monitor)? == f64::INFINITY {
            return Ok(Feasibility::Infeasible);
        }
        for (tilt, &more) in tilts.iter_mut().zip(self.relaxation.tilts().iter()) {
            tilt.add(more);
        }
        problem.ranges.copy_from_slice(self.relaxation.ranges());
        Ok(Feasibility::Feasible)
    }

    fn solve(&mut self, task: Task, best: &mut Incumbent, statistics: &mut Statistics, monitor: &Monitor) -> Step {
        let problem = task.problem;
        if task.options.method == Method::Paper {
            return sweep::solve_unpruned(problem, best, statistics, monitor);
        }
        if problem.is_chains_alone() && self.chains.solve(problem, best, statistics, monitor)? == NodeState::Closed {
            return Ok(());
        }
        self.branch_and_bound.run(task, &mut self.relaxation, best, statistics, monitor)
    }

    /// Each thread has its own workspace. Where those did not fit, this starts again just as one thread would have.
    fn solve_alone(
        &mut self,
        task: Task,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        let start = std::mem::take(&mut self.start);
        let found_together = std::mem::replace(best, start);
        *self = Self::default();

        let options = Options { threads: 1, ..task.options };
        let outcome = self.solve(Task { options, ..task }, best, statistics, monitor);
        if outcome.is_err() {
            best.offer(task.problem, &found_together.values);
        }
        outcome
    }
}
