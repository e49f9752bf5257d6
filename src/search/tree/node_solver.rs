//! All the work on one node: bound it, and choose where to split it.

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

/// What became of a node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NodeOutcome {
    /// It holds nothing that beats the incumbent.
    Closed,
    /// It gave a flow so much cheaper that the search has to start again.
    Stale,
    Branch(Split),
}

#[derive(Debug, Default)]
pub(crate) struct NodeSolver {
    pub bounder: Bounder,
    sweep: Sweep,
    splitter: Splitter,
}

impl NodeSolver {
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
        self.bounder.tighten(context, node, origin, best, monitor)
    }

    /// Chooses where to split the node that was bounded last. `None` means that its linear relaxation closes it.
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

    /// Tries to close the solved root by exact labels and the sweep alone, in about `budget` steps.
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

    /// Offers what the heuristics make of these values.
    pub fn improve(
        &mut self,
        context: &Context,
        values: &ByFace<i64>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        self.bounder.rounds.heuristics.improve(context, values, best, monitor)
    }

    /// The work on all nodes so far, in labels visited.
    pub fn effort(&self) -> u64 {
        self.bounder.rounds.effort
    }

    pub fn most_labels(&self) -> usize {
        self.bounder.rounds.most_labels
    }

    pub fn take_piece_count(&mut self) -> usize {
        self.bounder.rounds.heuristics.take_piece_count()
    }

    /// Whether some method was given up for lack of memory.
    pub fn ran_out_of_memory(&self) -> bool {
        self.bounder.labeller.ran_out_of_memory || self.sweep.ran_out_of_memory
    }

    /// Clears the counts and flags above.
    pub fn forget_last_search(&mut self) {
        self.take_piece_count();
        self.bounder.rounds.effort = 0;
        self.bounder.rounds.most_labels = 0;
        self.bounder.labeller.ran_out_of_memory = false;
        self.sweep.ran_out_of_memory = false;
    }
}
