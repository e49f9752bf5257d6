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
use crate::faces::{Feasibility, Problem};
use crate::runtime::{Step, Watch};
use crate::tuning::search::{
    BUCKET_ERROR_GROWTH, EXACT_LABELS_PER_BUCKET, FIRST_BUCKETS_PER_FACE, FIRST_EXACT_LABELS_PER_FACE,
    LEAST_BUCKET_ERROR, LEAST_LABEL_GROWTH, LEAST_NARROWING, TOLERATED_BUCKET_ERROR,
};
use rounds::Rounds;

/// Splitting a bucket in four adds so many labels.
const LABELS_PER_SPLIT: usize = 3;

/// What came of a try for finer labels.
enum Refinement {
    Finer,
    /// They would not pay, or not fit.
    Declined,
    Infeasible,
}

/// Where the messages stalled on one set of buckets.
#[derive(Clone, Copy)]
struct Stall {
    bound: f64,
    /// The sum of the widths of the faces' best buckets.
    width: f64,
}

#[derive(Debug, Default)]
pub(super) struct Bounder {
    pub labeller: Labeller,
    pub rounds: Rounds,
}

impl Bounder {
    /// Passes messages, and refines the labels, until that stops paying. Flows found on the way go to `best`.
    pub fn tighten(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        best: &mut Incumbent,
        watch: &Watch,
    ) -> Step<NodeState> {
        if self.fit_labels(context, node, watch)?.is_infeasible() {
            return Ok(NodeState::Closed);
        }
        let mut last_stall = None;
        while self.rounds.run(context, node, origin, &mut self.labeller, best, watch)? == NodeState::Open {
            if node.is_exact || context.is_stale(best) {
                return Ok(NodeState::Open);
            }

            let gap = best.gap_above(node.bound);
            let stall = Stall { bound: node.bound, width: self.width_of_best_labels(node).max(1.0) };
            node.bucket_error = estimate_bucket_error(node, stall, last_stall.replace(stall), gap);
            match self.refine(context.problem, node, origin, node.bucket_error * stall.width, gap, watch)? {
                Refinement::Finer => {}
                Refinement::Declined => return Ok(NodeState::Open),
                Refinement::Infeasible => break,
            }
        }
        Ok(NodeState::Closed)
    }

    /// Propagates the node's ranges, and cuts its labels to them. A node without labels gets its first.
    fn fit_labels(&mut self, context: &Context, node: &mut Node, watch: &Watch) -> Step<Feasibility> {
        let problem = context.problem;
        let is_new = !node.has_labels();
        if is_new {
            node.label_with_windows(problem, watch)?;
        }
        if propagate(problem, context.costs, &mut node.ranges, watch)?.is_infeasible()
            || self.labeller.trim(problem, node, watch)?.is_infeasible()
        {
            return Ok(Feasibility::Infeasible);
        }
        if !is_new {
            return Ok(Feasibility::Feasible);
        }

        let faces = problem.faces();
        match self.labeller.make_exact(problem, node, FIRST_EXACT_LABELS_PER_FACE * faces, watch)? {
            ExactLabels::Found => Ok(Feasibility::Feasible),
            ExactLabels::Infeasible => Ok(Feasibility::Infeasible),
            ExactLabels::TooMany => self.labeller.split_evenly(problem, node, FIRST_BUCKETS_PER_FACE * faces, watch),
        }
    }

    /// Tries exact labels, and then splits the best buckets. `hidden` is what the buckets seem to cost the bound.
    fn refine(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        origin: Origin,
        hidden: f64,
        gap: f64,
        watch: &Watch,
    ) -> Step<Refinement> {
        let count = node.label_count();
        let few = FIRST_BUCKETS_PER_FACE * problem.faces();
        let is_too_coarse = hidden > TOLERATED_BUCKET_ERROR * gap;

        if is_too_coarse || origin.is_root() || count < few {
            match self.labeller.make_exact(problem, node, EXACT_LABELS_PER_BUCKET * (count + few), watch)? {
                ExactLabels::Found => return Ok(Refinement::Finer),
                ExactLabels::Infeasible => return Ok(Refinement::Infeasible),
                ExactLabels::TooMany => {}
            }
        }

        // The labels double, as far as the memory allows.
        let more = affordable(count + count.max(few), watch).saturating_sub(count);
        if !is_too_coarse || (more as f64) < LEAST_LABEL_GROWTH * count as f64 {
            return Ok(Refinement::Declined);
        }
        let face_error = hidden.min(gap) / problem.faces() as f64;
        let splits = more / LABELS_PER_SPLIT;
        Ok(match self.labeller.split_best(problem, node, self.rounds.excesses(), splits, face_error, watch)? {
            Feasibility::Feasible => Refinement::Finer,
            Feasibility::Infeasible => Refinement::Infeasible,
        })
    }

    /// The sum over the faces of the widest label whose belief is the least.
    fn width_of_best_labels(&self, node: &Node) -> f64 {
        let widest = |face: usize| {
            let labels = node.labels[face].iter().zip(&self.rounds.excesses()[node.labels.span(face)]);
            let best_labels = labels.filter(|(_, excess)| **excess <= 0.0);
            best_labels.map(|(label, _)| label.width()).max().unwrap_or(0) as f64
        };
        (0..node.labels.len()).map(widest).sum()
    }
}

/// What the bound loses for each unit of the best buckets' width.
fn estimate_bucket_error(node: &Node, stall: Stall, last_stall: Option<Stall>, gap: f64) -> f64 {
    match last_stall {
        // What buckets hide shrinks about as their width does, so the last refinement shows what is left.
        Some(last) => (stall.bound - last.bound) / (last.width - stall.width).max(LEAST_NARROWING * last.width),
        // A bucket can hide a whole setup, which shows in no refinement but the last. So the estimate that a node
        // inherits grows with its depth.
        None => {
            let least = LEAST_BUCKET_ERROR * TOLERATED_BUCKET_ERROR * gap / stall.width;
            (BUCKET_ERROR_GROWTH * node.bucket_error).max(least)
        }
    }
}
