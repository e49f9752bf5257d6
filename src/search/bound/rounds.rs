//! Passes rounds of messages on one set of labels until the bound stalls, and then runs the heuristics.
//!
//! The bound has *stalled* once a round gains no more than a fixed share of the gap between the bound and the cutoff.

use crate::runtime::{Buffer, Monitor, Step};
use crate::search::context::Context;
use crate::search::heuristics::Heuristics;
use crate::search::incumbent::Incumbent;
use crate::search::labels::Labeller;
use crate::search::messages::MessagePassing;
use crate::search::node::{Node, NodeState, Origin};
use crate::tuning::search::{
    COMPACTING_SHARE, EFFORT_PER_FACE, EFFORT_TO_PREPARE_A_LABEL, FINE_BUCKETS_PER_FACE, LEAST_STALLED_SHARE,
    PROOF_SAVING_POWER, STALLED_AT_ROOT, STALLED_IN_COARSE_BOUND, STALLED_IN_TREE, STALLED_ON_BUCKETS,
    STALLED_ON_FINE_BUCKETS,
};
use crate::tuning::zones::WORK_PER_EFFORT;

/// The workspace for the rounds on one node at a time, and the counts of their work in the present search.
#[derive(Debug, Default)]
pub(crate) struct Rounds {
    pub heuristics: Heuristics,
    /// The work of the rounds so far, in labels visited. Unlike time, this count is the same in every run, so the
    /// search may steer by it.
    pub effort: u64,
    /// The largest number of labels that a node has had during its rounds, for the statistics.
    pub most_labels: usize,
    /// The work that a proof of the root is expected to take at the present gap, or 0 if no proof has been tried. The
    /// more it is, the longer the root's rounds go on.
    pub proof_work: usize,
    messages: MessagePassing,
    /// The remainder of each label that [`Self::drop_deleted_labels`] last kept.
    remainders: Buffer<f64>,
    /// A copy of the root as its rounds last stalled, for [`Self::reverse_messages`]. The copy still has the deleted
    /// labels, so it matches what `messages` was prepared for.
    stalled_root: Node,
}

impl Rounds {
    /// Raises the node's bound until it stalls or the search is stale, and drops the labels that the messages delete.
    pub fn run(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        labeller: &mut Labeller,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let mut convergence = Convergence::new(context, node, origin);
        if origin.is_root() && self.proof_work > 0 {
            convergence.weigh_against_proof(node, self.proof_work);
        }
        self.prepare(context, node, monitor)?;
        loop {
            let round_bound = self.run_round(context, node, best, monitor)?;
            convergence.record(round_bound);
            if node.bound < best.cutoff() && convergence.has_stalled(best.gap_above(node.bound)) {
                self.heuristics.find_flow(context, node, self.messages.own_costs(), best, monitor)?;
            }
            if node.bound >= best.cutoff() {
                return Ok(NodeState::Closed);
            }
            if origin.is_root() {
                context.report(best, node.bound, monitor);
            }

            let is_done = convergence.has_stalled(best.gap_above(node.bound)) || context.is_stale(best);
            let are_few_alive = (self.messages.alive_count() as f64) < COMPACTING_SHARE * node.label_count() as f64;
            if is_done || are_few_alive {
                if is_done && origin.is_root() {
                    self.stalled_root.assign(node, monitor)?;
                }
                if self.drop_deleted_labels(context, node, labeller, monitor)?.is_closed() {
                    return Ok(NodeState::Closed);
                }
                if is_done {
                    return Ok(NodeState::Open);
                }
                self.prepare(context, node, monitor)?;
            }
        }
    }

    /// Passes messages only while each round closes much of the gap to the cutoff. No heuristics run.
    pub(super) fn coarse_bound(
        &mut self,
        context: &Context,
        node: &mut Node,
        best: &Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.prepare(context, node, monitor)?;
        loop {
            let before = node.bound;
            self.run_round(context, node, best, monitor)?;
            if node.bound >= best.cutoff() {
                return Ok(NodeState::Closed);
            }
            if node.bound - before < STALLED_IN_COARSE_BOUND * (best.cutoff() - node.bound) {
                return Ok(NodeState::Open);
            }
        }
    }

    /// Moves the stalled root to `out`, and passes forward over it, so that each face has messages from its earlier
    /// neighbours. This uses up the copy of the root, so call it at most once after each stall of the root.
    pub(super) fn reverse_messages(
        &mut self,
        context: &Context,
        labeller: &mut Labeller,
        out: &mut Node,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        std::mem::swap(out, &mut self.stalled_root);
        let bound = self.messages.reverse_messages(context.problem, out, context.kernel, monitor)?;
        if bound == f64::INFINITY {
            return Ok(NodeState::Closed);
        }
        let own_costs = self.messages.own_costs();
        labeller.retain(context.problem, out, |label| own_costs[label] < f64::INFINITY, |_, _| {}, monitor)
    }

    /// The remainder of each label of the node that [`Self::run`] last left open: how far the label's belief lies above
    /// the least belief of its face.
    pub fn remainders(&self) -> &[f64] {
        &self.remainders
    }

    /// Prepares the messages for the node's present labels, and counts the effort of doing so.
    fn prepare(&mut self, context: &Context, node: &Node, monitor: &Monitor) -> Step {
        self.most_labels = self.most_labels.max(node.label_count());
        self.effort += EFFORT_TO_PREPARE_A_LABEL * node.label_count() as u64;
        self.messages.prepare(context.problem, context.costs, node, context.message_scale(), monitor)
    }

    /// Runs one round, and returns that round's own bound. Momentum can leave it under the node's bound, which is the
    /// best so far.
    fn run_round(&mut self, context: &Context, node: &mut Node, best: &Incumbent, monitor: &Monitor) -> Step<f64> {
        let cutoff = best.cutoff() - context.base;
        let message_bound = self.messages.round(context.problem, node, context.kernel, cutoff, monitor)?;
        let bound = context.base + message_bound;
        self.effort += node.label_count() as u64 + EFFORT_PER_FACE * context.problem.faces() as u64;
        node.bound = node.bound.max(bound);
        Ok(bound)
    }

    /// Removes the deleted labels from the node, and records the remainders of the labels that stay.
    fn drop_deleted_labels(
        &mut self,
        context: &Context,
        node: &mut Node,
        labeller: &mut Labeller,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.remainders.clear();
        self.remainders.reserve(node.label_count(), monitor)?;
        let own_costs = self.messages.own_costs();
        let beliefs = self.messages.beliefs();
        let is_alive = |label: usize| own_costs[label] < f64::INFINITY;
        let note_remainder = |face_bound: f64, label: usize| self.remainders.put(beliefs[label] - face_bound);
        labeller.retain(context.problem, node, is_alive, note_remainder, monitor)
    }
}

/// Follows the bound from round to round, to say when it has stalled.
struct Convergence {
    /// The bound has stalled once a round gains at most this share of the gap.
    stalled_share: f64,
    /// Whether the problem consists of separate chains, on which the first round finds the optimum over the labels.
    is_one_round_enough: bool,
    rounds: usize,
    /// The best bound as of the round before the latest, and as of the latest round.
    recent_bounds: [f64; 2],
    /// The mean rise of the bound in each of the last two rounds.
    gain: f64,
}

impl Convergence {
    fn new(context: &Context, node: &Node, origin: Origin) -> Self {
        let has_fine_buckets = node.label_count() > FINE_BUCKETS_PER_FACE * context.problem.faces();
        let stalled_share = match origin {
            Origin::Root if !node.is_exact && has_fine_buckets => STALLED_ON_FINE_BUCKETS,
            _ if !node.is_exact => STALLED_ON_BUCKETS,
            Origin::Root => STALLED_AT_ROOT,
            Origin::Child { .. } => STALLED_IN_TREE,
        };
        Self {
            stalled_share,
            is_one_round_enough: context.problem.is_chains_alone(),
            rounds: 0,
            recent_bounds: [f64::NEG_INFINITY; 2],
            gain: f64::INFINITY,
        }
    }

    /// Lets the rounds go on for as long as each should save more of a proof's work than it takes itself.
    fn weigh_against_proof(&mut self, node: &Node, proof_work: usize) {
        let round_work = (WORK_PER_EFFORT * node.label_count()) as f64;
        let break_even = round_work / (PROOF_SAVING_POWER * proof_work as f64);
        self.stalled_share = self.stalled_share.min(break_even.max(LEAST_STALLED_SHARE));
    }

    /// Takes note of the bound of one more round.
    fn record(&mut self, bound: f64) {
        let [older, newer] = self.recent_bounds;
        self.gain = (bound - older) / 2.0;
        self.recent_bounds = [newer, bound.max(newer)];
        self.rounds += 1;
    }

    fn has_stalled(&self, gap: f64) -> bool {
        self.is_one_round_enough || self.gain <= self.stalled_share * gap
    }
}
