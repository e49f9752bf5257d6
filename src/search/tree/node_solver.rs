//! Does all the work on one node of the tree: bounds the node, and chooses where to split it.

use super::split::{Split, Splitter};
use crate::faces::ByFace;
use crate::runtime::{Monitor, Step};
use crate::search::bound::Bounder;
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::labels::ExactLabels;
use crate::search::node::{Node, NodeState, Origin};
use crate::search::sweep::Sweep;
use crate::tuning::search::SWEEP_STEPS_PER_EXACT_LABEL;

/// The result of solving a node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NodeOutcome {
    /// The node holds no flow that beats the incumbent.
    Closed,
    /// The node gave a flow so much cheaper than the last that the search is [stale](Context::is_stale).
    Stale,
    /// The node is still open, and is to be split here.
    Branch(Split),
}

#[derive(Debug, Default)]
pub(crate) struct NodeSolver {
    pub bounder: Bounder,
    sweep: Sweep,
    splitter: Splitter,
}

impl NodeSolver {
    /// Bounds a node, and chooses its split if it stays open. Flows that are found on the way are offered to `best`.
    pub fn solve(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeOutcome> {
        if self.bound(context, node, origin, best, monitor)?.is_closed() {
            return Ok(NodeOutcome::Closed);
        }
        if context.is_stale(best) {
            return Ok(NodeOutcome::Stale);
        }
        let split = self.choose_split(context, node, origin, best, monitor)?;
        Ok(split.map_or(NodeOutcome::Closed, NodeOutcome::Branch))
    }

    /// Fits the node's labels to its ranges, and raises its bound as far as messages and finer labels pay.
    fn bound(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if self.bounder.begin(context, node, monitor)?.is_closed() {
            return Ok(NodeState::Closed);
        }
        self.bounder.raise_bound(context, node, origin, best, monitor)
    }

    /// Chooses where to split `node`, which must be the node that this solver bounded last. `None` means that the
    /// node's linear relaxation has closed it.
    pub fn choose_split(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Option<Split>> {
        self.splitter.choose(context, node, origin, self.bounder.rounds.remainders(), best, monitor)
    }

    /// Tries to close the bounded root by a sweep of about `budget` steps. A root with buckets first gets exact labels,
    /// if those are few enough for the budget.
    pub fn sweep_root(
        &mut self,
        context: &Context,
        root: &mut Node,
        budget: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if !root.is_exact {
            let most_labels = budget / SWEEP_STEPS_PER_EXACT_LABEL;
            match self.bounder.labeller.make_exact(context.problem, root, most_labels, monitor)? {
                ExactLabels::Found => {}
                ExactLabels::Closed => return Ok(NodeState::Closed),
                ExactLabels::TooMany => return Ok(NodeState::Open),
            }
            if self.bound(context, root, Origin::Root, best, monitor)?.is_closed() {
                return Ok(NodeState::Closed);
            }
        }
        self.sweep.try_to_close(context, root, budget, best, monitor)
    }

    /// Improves these values of the faces row by row, and offers the result to `best`.
    pub fn improve(
        &mut self,
        context: &Context,
        values: &ByFace<i64>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        self.bounder.rounds.heuristics.improve(context, values, best, monitor)
    }

    /// The work on all nodes of the present search so far, in labels visited.
    pub fn effort(&self) -> u64 {
        self.bounder.rounds.effort
    }

    /// The largest number of labels that messages have been passed on at once in the present search.
    pub fn most_labels(&self) -> usize {
        self.bounder.rounds.most_labels
    }

    /// The number of pieces that the heuristics' dynamic programs have kept since the last call.
    pub fn take_piece_count(&mut self) -> usize {
        self.bounder.rounds.heuristics.take_piece_count()
    }

    /// Whether exact labels or a sweep have been given up for lack of memory in the present search.
    pub fn ran_out_of_memory(&self) -> bool {
        self.bounder.labeller.ran_out_of_memory || self.sweep.ran_out_of_memory
    }

    /// Clears the counts of work and the record of running out of memory, ready for a new search.
    pub fn forget_last_search(&mut self) {
        self.take_piece_count();
        self.bounder.rounds.effort = 0;
        self.bounder.rounds.proof_work = 0;
        self.bounder.rounds.most_labels = 0;
        self.bounder.labeller.ran_out_of_memory = false;
        self.sweep.ran_out_of_memory = false;
    }
}
