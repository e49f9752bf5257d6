//! Raises one node's bound: [`rounds`] of messages until they stall, then finer labels, and again.
//!
//! Labels are exact where those are few. Otherwise they are buckets, which are split where the messages favour them
//! and stay wide elsewhere, until exact labels within the surviving ones are few.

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
    FIRST_EXACT_LABELS_PER_FACE, LEAST_BUCKET_ERROR, LEAST_LABEL_GROWTH, LEAST_NARROWING, TOLERATED_BUCKET_ERROR,
};
use rounds::Rounds;

/// Splitting a bucket in four adds so many labels.
const LABELS_PER_SPLIT: usize = 3;

/// What came of a try for finer labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refinement {
    Finer,
    /// They would not pay, or not fit.
    Declined,
    /// The finer labels show that the node holds no flow that beats the incumbent.
    Closed,
}

/// Where the messages stalled on one set of buckets.
#[derive(Clone, Copy, Debug)]
struct BucketBound {
    bound: f64,
    /// The sum of the widths of the faces' best buckets.
    width: f64,
}

/// What a node's buckets seem to cost its bound.
#[derive(Clone, Copy)]
pub(super) struct BucketError {
    hidden: f64,
    /// From the bound to the cutoff.
    gap: f64,
    tolerated: f64,
}

impl BucketError {
    /// Asks for finer buckets whatever they seem to hide.
    pub fn intolerable(self) -> Self {
        Self { tolerated: f64::NEG_INFINITY, ..self }
    }

    fn is_too_large(self) -> bool {
        self.hidden > self.tolerated
    }
}

#[derive(Debug, Default)]
pub(super) struct Bounder {
    pub labeller: Labeller,
    pub rounds: Rounds,
    /// On the present node's buckets before these.
    previous_buckets: Option<BucketBound>,
    coarse_root: Node,
}

impl Bounder {
    /// Propagates the node's ranges, and cuts its labels to them. A node without labels gets its first.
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
        // A chain comes here only if its curves were long, and a vehicle's loads make many labels too.
        let expects_many_labels =
            problem.is_chains_alone() || !problem.freight.is_empty() || !monitor.may_use(Mechanism::EarlyExactLabels);
        let budget = FIRST_EXACT_LABELS_PER_FACE * faces;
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

    /// Tries to close the root by a few rounds on coarse buckets, which are then dropped.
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

    /// Passes messages, and refines the labels, until that stops paying. Flows found on the way go to `best`.
    pub fn tighten(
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

            let error = self.note_stall(node, best);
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

    /// Passes messages on the node's present labels until its bound stalls. Flows found on the way go to `best`.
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

    /// Follows rounds that have stalled on buckets.
    pub fn note_stall(&mut self, node: &mut Node, best: &Incumbent) -> BucketError {
        let gap = best.gap_above(node.bound);
        let present = BucketBound { bound: node.bound, width: self.width_of_best_labels(node).max(1.0) };
        node.bucket_error = estimate_bucket_error(node, present, self.previous_buckets, gap);
        self.previous_buckets = Some(present);
        BucketError { hidden: node.bucket_error * present.width, gap, tolerated: TOLERATED_BUCKET_ERROR * gap }
    }

    /// Puts exact labels in the place of the buckets, unless they are far more.
    fn make_exact(&mut self, problem: &Problem, node: &mut Node, monitor: &Monitor) -> Step<Refinement> {
        let buckets = node.label_count() + FIRST_BUCKETS_PER_FACE * problem.faces();
        Ok(match self.labeller.make_exact(problem, node, EXACT_LABELS_PER_BUCKET * buckets, monitor)? {
            ExactLabels::Found => Refinement::Finer,
            ExactLabels::Closed => Refinement::Closed,
            ExactLabels::TooMany => Refinement::Declined,
        })
    }

    /// Splits the best buckets, if they hide much. The labels double, as far as the memory allows.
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

    /// Sets `out` to the root that has just stalled, with messages that look back instead of ahead.
    pub fn reverse_messages(&mut self, context: &Context, out: &mut Node, monitor: &Monitor) -> Step<NodeState> {
        self.rounds.reverse_messages(context, &mut self.labeller, out, monitor)
    }

    /// The sum over the faces of the widest label whose belief is the least.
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

/// What the bound loses for each unit of the best buckets' width.
fn estimate_bucket_error(node: &Node, present: BucketBound, previous: Option<BucketBound>, gap: f64) -> f64 {
    match previous {
        // What buckets hide shrinks about as their width does, so the last refinement shows what is left.
        Some(previous) => {
            (present.bound - previous.bound) / (previous.width - present.width).max(LEAST_NARROWING * previous.width)
        }
        // A bucket can hide a whole setup, which shows in no refinement but the last. So the estimate that a node
        // inherits grows with its depth.
        None => {
            let least = LEAST_BUCKET_ERROR * TOLERATED_BUCKET_ERROR * gap / present.width;
            (BUCKET_ERROR_GROWTH * node.bucket_error).max(least)
        }
    }
}
