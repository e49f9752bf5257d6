//! Branch and bound, from the root's relaxation to the last node.
//!
//! A [`node_solver`] bounds a node and chooses its [`split`]. What the [`root`] leaves open goes to the [`schedule`],
//! which shares the work among the zones, the [`best_first`] tree, the root's sweep and the [`bands`].

mod bands;
mod best_first;
mod fractional;
mod node_solver;
mod root;
mod schedule;
mod split;

use super::context::{Context, Task};
use super::incumbent::Incumbent;
use super::messages::Kernel;
use super::node::Node;
use super::propagation::keep_affordable;
use super::relaxation::RootRelaxation;
use super::statistics::Statistics;
use super::zones::ZoneSearch;
use crate::faces::ListsByTerm;
use crate::math::Piece;
use crate::runtime::{Buffer, Monitor, Step, Stop};
use best_first::Worker;
use node_solver::Verdict;
use root::Root;

#[derive(Debug, Default)]
pub(super) struct BranchAndBound {
    /// One for each thread. The first is the caller's.
    workers: Buffer<Worker>,
    root: Node,
    zones: ZoneSearch,
    /// The root's reduced costs, without the values that a better flow cannot afford.
    costs: ListsByTerm<Piece>,
}

impl BranchAndBound {
    /// Frees the workspaces of any threads beyond these.
    pub fn limit_workers(&mut self, threads: usize) {
        self.workers.truncate(threads);
    }

    /// Lowers `best` until nothing beats it.
    pub fn run(
        &mut self,
        task: Task,
        relaxation: &mut RootRelaxation,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        self.workers.grow_to(1, monitor)?;
        self.workers.iter_mut().for_each(|worker| worker.solver.forget_last_search());
        let outcome = loop {
            let scale = best.cost_to_beat();
            let outcome = self.attempt(task, relaxation, best, statistics, monitor);
            if outcome.is_err() || !best.has_outgrown(scale) {
                break outcome;
            }
        };

        // A search that needed no labels counts the pieces of its dynamic programs, as one of two rows does.
        let most_labels = self.workers.iter().map(|worker| worker.solver.most_labels()).max().unwrap_or(0);
        statistics.note_labels(if most_labels > 0 { most_labels } else { self.workers[0].solver.take_piece_count() });
        outcome
    }

    /// Searches on the costs that a better flow could afford. It ends early if it finds a flow so much
    /// cheaper that the search should start again without the costs that it now rules out.
    fn attempt(
        &mut self,
        task: Task,
        relaxation: &mut RootRelaxation,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        let Task { problem, options, kind } = task;
        let scale = best.cost_to_beat();
        let base = relaxation.solve(problem, best.cutoff(), monitor)?;
        if base == f64::INFINITY {
            return Ok(());
        }
        let costs = relaxation.reduced_costs();
        let kernel = Kernel::detect(options.instructions);
        let context = Context {
            problem,
            kind,
            costs,
            base,
            ranges: relaxation.ranges(),
            centre: relaxation.values(),
            scale,
            kernel,
            threads: options.threads,
        };

        let solver = &mut self.workers[0].solver;
        best.offer(problem, relaxation.values());
        context.report(best, base, monitor);
        if !best.is_feasible() {
            solver.improve(&context, relaxation.values(), best, monitor)?;
        }
        if context.is_stale(best) || base >= best.cutoff() {
            return Ok(());
        }

        keep_affordable(context.costs, context.ranges, best.cutoff() - base, &mut self.costs, monitor)?;
        let context = Context { costs: &self.costs, ..context };
        self.root.reset(context.ranges, base, monitor)?;
        let mut root = Root { node: &mut self.root, zones: &mut self.zones };
        let Verdict::Branch(split) = root.solve(&context, solver, best, monitor)? else {
            return Ok(());
        };

        // Where there is no room for more workspaces, the first one does all the work.
        match self.workers.grow_to(options.threads, monitor) {
            Ok(()) | Err(Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
        schedule::run(&context, root, split, &mut self.workers, best, statistics, monitor)
    }
}
