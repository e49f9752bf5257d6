//! Raises one node's bound, by [`rounds`] of messages on ever finer labels. `docs/method/bound.md` has the method.
//!
//! A node's labels are exact where exact labels are few. Otherwise they are buckets, which *hide* some cost from the
//! bound, because a bucket pays only the least cost of its values. Each time that the rounds *stall*, or gain little,
//! the buckets are *refined*: those with the best beliefs are split, and the others stay wide. Exact labels take over
//! once the surviving buckets hold few of them.

mod rounds;

use super::context::Context;
use super::incumbent::Incumbent;
use super::labels::{ExactLabels, Labeller, affordable};
use super::node::{Node, NodeState, Origin};
use super::propagation::propagate;
use crate::faces::{FaceId, Problem};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::tuning::search::{
    BUCKET_ERROR_GROWTH, COARSE_BUCKETS_PER_FACE, EXACT_LABELS_PER_BUCKET, FIRST_BUCKETS_PER_FACE,
    FIRST_EXACT_LABELS_PER_FACE, FIRST_EXACT_LABELS_UNDER_LIMITS, LEAST_BUCKET_ERROR, LEAST_LABEL_GROWTH,
    LEAST_NARROWING, TOLERATED_BUCKET_ERROR,
};
use rounds::Rounds;

/// The number of labels that a node gains when one bucket is split in four.
const LABELS_PER_SPLIT: usize = 3;

/// The result of an attempt to give a node finer labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refinement {
    /// The node now has finer labels.
    Finer,
    /// The node keeps its labels, because finer ones would gain too little or would not fit in memory.
    Declined,
    /// The finer labels show that the node holds no flow that beats the incumbent.
    Closed,
}

/// The bound at which the rounds stalled on one set of buckets, and how wide those buckets were.
#[derive(Clone, Copy, Debug)]
struct BucketBound {
    bound: f64,
    /// The sum of the widths of the faces' best buckets.
    width: f64,
}

/// An estimate of how much a node's buckets lower its bound, and how much of that is acceptable. All are costs.
#[derive(Clone, Copy)]
pub(super) struct BucketError {
    /// The amount by which exact labels would be expected to raise the bound.
    hidden: f64,
    /// The distance from the node's bound to the cutoff.
    gap: f64,
    /// The largest hidden cost at which the buckets are left unsplit.
    tolerated: f64,
}

impl BucketError {
    /// Returns this estimate with no tolerance, so that the buckets are split however little they seem to hide.
    pub fn intolerable(self) -> Self {
        Self { tolerated: f64::NEG_INFINITY, ..self }
    }

    fn is_too_large(self) -> bool {
        self.hidden > self.tolerated
    }
}

/// The workspace for bounding one node at a time.
#[derive(Debug, Default)]
pub(super) struct Bounder {
    pub labeller: Labeller,
    pub rounds: Rounds,
    /// The result of the present node's previous, coarser buckets. It is `None` until the node's rounds first stall.
    previous_buckets: Option<BucketBound>,
    /// The scratch node on which [`Self::coarse_bound`] works.
    coarse_root: Node,
}

impl Bounder {
    /// Starts the work on a node: propagates its ranges, and cuts its labels to them. A node without labels gets exact
    /// ones if those are few, and buckets otherwise.
    pub fn begin(&mut self, context: &Context, node: &mut Node, monitor: &Monitor) -> Step<NodeState> {
        let problem = context.problem;
        let is_new = !node.has_labels();
        self.previous_buckets = None;
        if is_new {
            node.label_with_windows(problem, monitor)?;
        }
        if fit_labels(context, node, &mut self.labeller, monitor)?.is_closed() {
            return Ok(NodeState::Closed);
        }
        if !is_new {
            return Ok(NodeState::Open);
        }

        let faces = problem.faces();
        // Exact labels are not tried where they are sure to be many. A chain gets this far only if the curves of its
        // dynamic program were long, and an edge's packs and vehicles add a restricted value for every stair.
        let has_stairs = !problem.freight.is_empty() || problem.has_multiples_on_edges();
        let expects_many_labels =
            problem.is_chains_alone() || has_stairs || !monitor.may_use(Mechanism::EarlyExactLabels);
        let budget =
            faces * if problem.has_limits { FIRST_EXACT_LABELS_UNDER_LIMITS } else { FIRST_EXACT_LABELS_PER_FACE };
        let exact_labels = if expects_many_labels {
            ExactLabels::TooMany
        } else {
            self.labeller.make_exact(problem, node, budget, monitor)?
        };
        match exact_labels {
            ExactLabels::Found => Ok(NodeState::Open),
            ExactLabels::Closed => Ok(NodeState::Closed),
            ExactLabels::TooMany => {
                self.labeller.make_buckets(problem, node, context.centre, FIRST_BUCKETS_PER_FACE * faces, monitor)
            }
        }
    }

    /// Tries to close the root by a few rounds on coarse buckets. The buckets and their messages are not used again.
    pub fn coarse_bound(&mut self, context: &Context, best: &Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let problem = context.problem;
        let Self { labeller, rounds, coarse_root: node, .. } = self;
        let count = COARSE_BUCKETS_PER_FACE * problem.faces();
        node.reset(context.ranges, context.base, monitor)?;
        node.label_with_windows(problem, monitor)?;
        if fit_labels(context, node, labeller, monitor)?.is_closed() {
            return Ok(NodeState::Closed);
        }
        if labeller.make_buckets(problem, node, context.centre, count, monitor)?.is_closed() {
            return Ok(NodeState::Closed);
        }
        rounds.coarse_bound(context, node, best, monitor)
    }

    /// Passes messages and refines the labels in turn, until the node is closed, finer labels are declined, or the
    /// search is stale. Flows that are found on the way are offered to `best`.
    pub fn raise_bound(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let problem = context.problem;
        while self.pass_messages(context, node, origin, best, monitor)? == NodeState::Open {
            if node.is_exact || context.is_stale(best) {
                return Ok(NodeState::Open);
            }

            let error = self.assess_buckets(node, best);
            let has_few_labels = node.label_count() < FIRST_BUCKETS_PER_FACE * problem.faces();
            let mut refinement = Refinement::Declined;
            if error.is_too_large() || origin.is_root() || has_few_labels {
                refinement = self.make_exact(problem, node, monitor)?;
            }
            if refinement == Refinement::Declined {
                refinement = self.split_buckets(problem, node, error, monitor)?;
            }
            match refinement {
                Refinement::Finer => {}
                Refinement::Declined => return Ok(NodeState::Open),
                Refinement::Closed => break,
            }
        }
        Ok(NodeState::Closed)
    }

    /// Passes messages on the node's present labels until its bound stalls. Flows that are found on the way are offered
    /// to `best`.
    pub fn pass_messages(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.rounds.run(context, node, origin, &mut self.labeller, best, monitor)
    }

    /// Estimates how much the node's buckets hide. Call this once each time that the rounds have stalled on buckets,
    /// because it records their bound for the next estimate.
    pub fn assess_buckets(&mut self, node: &mut Node, best: &Incumbent) -> BucketError {
        let gap = best.gap_above(node.bound);
        let present = BucketBound { bound: node.bound, width: self.width_of_best_labels(node).max(1.0) };
        node.bucket_error = estimate_bucket_error(node, present, self.previous_buckets, gap);
        self.previous_buckets = Some(present);
        BucketError { hidden: node.bucket_error * present.width, gap, tolerated: TOLERATED_BUCKET_ERROR * gap }
    }

    /// Replaces the node's buckets with exact labels, unless the exact labels would be far more numerous.
    fn make_exact(&mut self, problem: &Problem, node: &mut Node, monitor: &Monitor) -> Step<Refinement> {
        let buckets = node.label_count() + FIRST_BUCKETS_PER_FACE * problem.faces();
        Ok(match self.labeller.make_exact(problem, node, EXACT_LABELS_PER_BUCKET * buckets, monitor)? {
            ExactLabels::Found => Refinement::Finer,
            ExactLabels::Closed => Refinement::Closed,
            ExactLabels::TooMany => Refinement::Declined,
        })
    }

    /// Splits the buckets with the best beliefs, if `error` is too large. The number of labels doubles, as far as the
    /// memory allows.
    pub fn split_buckets(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        error: BucketError,
        monitor: &Monitor,
    ) -> Step<Refinement> {
        let count = node.label_count();
        let first_count = FIRST_BUCKETS_PER_FACE * problem.faces();
        let added_count = affordable(count + count.max(first_count), monitor).saturating_sub(count);
        if !error.is_too_large() || (added_count as f64) < LEAST_LABEL_GROWTH * count as f64 {
            return Ok(Refinement::Declined);
        }
        let face_error = error.hidden.min(error.gap) / problem.faces() as f64;
        let splits = added_count / LABELS_PER_SPLIT;
        let state = self.labeller.split_best(problem, node, self.rounds.remainders(), splits, face_error, monitor)?;
        Ok(match state {
            NodeState::Open => Refinement::Finer,
            NodeState::Closed => Refinement::Closed,
        })
    }

    /// Sets `out` to the root as its rounds last stalled, but with each face holding messages from its earlier
    /// neighbours instead of its later ones. The zones take the cost-to-go of their backward direction from `out`.
    pub fn reverse_messages(&mut self, context: &Context, out: &mut Node, monitor: &Monitor) -> Step<NodeState> {
        self.rounds.reverse_messages(context, &mut self.labeller, out, monitor)
    }

    /// The sum over the faces of the width of each face's best label. Of labels that tie in belief, the widest counts.
    fn width_of_best_labels(&self, node: &Node) -> f64 {
        let widest = |face: FaceId| {
            let labels = node.labels[face].iter().zip(&self.rounds.remainders()[node.labels.span(face)]);
            let best_labels = labels.filter(|(_, remainder)| **remainder <= 0.0);
            best_labels.map(|(label, _)| label.width()).max().unwrap_or(0) as f64
        };
        node.labels.ids().map(widest).sum()
    }
}

/// Propagates a node's ranges, and cuts its labels to them.
fn fit_labels(context: &Context, node: &mut Node, labeller: &mut Labeller, monitor: &Monitor) -> Step<NodeState> {
    if propagate(context.problem, context.costs, &mut node.ranges, monitor)?.is_closed() {
        return Ok(NodeState::Closed);
    }
    labeller.trim(context.problem, node, monitor)
}

/// Estimates the cost that the bound loses for each unit of the best buckets' total width.
fn estimate_bucket_error(node: &Node, present: BucketBound, previous: Option<BucketBound>, gap: f64) -> f64 {
    match previous {
        // The cost that buckets hide is about proportional to their width, so the gain of the last refinement for each
        // unit of width predicts what is left.
        Some(previous) => {
            (present.bound - previous.bound) / (previous.width - present.width).max(LEAST_NARROWING * previous.width)
        }
        // The node's first buckets take the estimate of its parent, which is infinite for a new node. A bucket can hide
        // a whole setup, which only the very last refinement reveals, so the inherited estimate grows with the depth.
        None => {
            let least = LEAST_BUCKET_ERROR * TOLERATED_BUCKET_ERROR * gap / present.width;
            (BUCKET_ERROR_GROWTH * node.bucket_error).max(least)
        }
    }
}
