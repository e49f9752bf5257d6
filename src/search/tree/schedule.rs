//! What follows the root: the tree, with shares of the work for other searches.
//!
//! The zones come first, and get most of the work: on a few rows they nearly always win.
//! The root's sweep carries the polynomial guarantee. On a polynomial grid it succeeds within a polynomial
//! budget, and its budget grows with the tree's work, so it bounds the whole search. The last share goes
//! to the bands, which find good flows far sooner than the tree.

use super::bands::Bands;
use super::best_first::{Tree, Worker};
use super::root::Root;
use super::split::Split;
use crate::runtime::{Monitor, Step, Stop};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::NodeState;
use crate::search::statistics::Statistics;
use crate::tuning::search::{EFFORT_PER_SWEEP_STEP, FIRST_SWEEP_EFFORT_PER_LABEL, SWEEP_EFFORT_GROWTH};

/// Searches below a root that is solved, and is to be split here.
pub(super) fn run(
    context: &Context,
    root: Root,
    split: Split,
    workers: &mut [Worker],
    best: &mut Incumbent,
    statistics: &mut Statistics,
    monitor: &Monitor,
) -> Step {
    let mut schedule = Schedule {
        tree: Tree::new(root.node, split, monitor)?,
        bands: Bands::new(context.problem.faces()),
        effort_at_next_sweep: FIRST_SWEEP_EFFORT_PER_LABEL * root.node.label_count() as u64,
        root,
    };
    let outcome = schedule.run(context, workers, best, monitor);
    statistics.nodes += schedule.tree.solved_count() + schedule.bands.solved_count();
    outcome
}

struct Schedule<'a> {
    tree: Tree,
    bands: Bands,
    root: Root<'a>,
    effort_at_next_sweep: u64,
}

impl Schedule<'_> {
    fn run(&mut self, context: &Context, workers: &mut [Worker], best: &mut Incumbent, monitor: &Monitor) -> Step {
        while !self.tree.is_done() && !context.is_stale(best) {
            check_memory(workers)?;
            if best.is_proved_by(self.tree.bound()) {
                best.settle_for(self.tree.bound());
                break;
            }

            if self.root.zones.is_due(self.tree.effort(), best) {
                if self.root.zones.try_again(context, best, monitor)? == NodeState::Closed {
                    break;
                }
                continue;
            }

            self.bands.follow(best);
            if self.bands.are_due(self.tree.effort()) {
                self.bands.search_next(context, workers, best, monitor)?;
            } else {
                self.tree.grow(context, workers, best, monitor)?;
            }
            context.report(best, self.tree.bound(), monitor);

            if self.is_sweep_due() && self.sweep_root(context, &mut workers[0], best, monitor)? == NodeState::Closed {
                break;
            }
        }
        Ok(())
    }

    fn is_sweep_due(&self) -> bool {
        self.tree.effort() >= self.effort_at_next_sweep && !self.tree.is_done()
    }

    fn sweep_root(
        &mut self,
        context: &Context,
        worker: &mut Worker,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.effort_at_next_sweep = SWEEP_EFFORT_GROWTH * self.tree.effort();
        let budget = (self.tree.effort() / EFFORT_PER_SWEEP_STEP) as usize;
        worker.solver.sweep_root(context, self.root.node, budget, best, monitor)
    }
}

/// A method that one thread would have had room for must not be lost to several, because the flow could then
/// depend on their number. Stopping here makes the search start again on one.
fn check_memory(workers: &[Worker]) -> Step {
    let is_crowded = workers.len() > 1 && workers.iter().any(|worker| worker.solver.ran_out_of_memory());
    if is_crowded { Err(Stop::Memory) } else { Ok(()) }
}
