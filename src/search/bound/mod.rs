//! Chooses a node's labels: exact ones where those are few, and otherwise buckets that are split as needed.

use crate::faces::Problem;
use crate::runtime::{Step, Stop, Watch};
use crate::search::context::{Desk, Setting};
use crate::search::labels::Labeller;
use crate::search::node::Node;

/// A node starts with exact labels if there are at most so many for each face.
const FIRST_EXACT: usize = 320;
/// Otherwise it starts with so many buckets for each face.
const FIRST_BUCKETS: usize = 32;
/// An exact label is worth so many buckets: it is cheaper to work on, and hides nothing.
const EXACT_PER_BUCKET: usize = 4;
/// Buckets are split, rather than branched on, while they seem to hide this share of the gap.
const BLURRED: f64 = 0.1;
/// A generous figure for all that one label takes while it is worked on.
const BYTES_PER_LABEL: usize = 256;

impl Desk {
    /// Passes messages, and refines the labels, until that stops paying.
    /// Returns false if the node holds nothing better than the incumbent.
    pub fn tighten(&mut self, setting: &Setting, node: &mut Node, is_root: bool, watch: &Watch) -> Step<bool> {
        let (problem, is_new) = (setting.problem, node.labels.len() == 0);
        if is_new {
            node.begin(problem, watch)?;
        }
        if !self.compact(setting, node, false, watch)? || (is_new && !self.first_labels(problem, node, watch)?) {
            return Ok(false);
        }
        let (mut before, few): (Option<(f64, f64)>, _) = (None, FIRST_BUCKETS * problem.faces());
        while self.converge(setting, node, is_root, watch)? {
            if node.is_exact || setting.is_stale(&self.best) {
                return Ok(true);
            }
            let (width, count) = (self.best_width(node, problem.faces()).max(1.0), node.label_count());
            node.blur = match before.replace((node.bound, width)) {
                // What buckets hide shrinks about as their width does, so the last refinement shows what is left.
                Some((bound, wider)) => (node.bound - bound) / (wider - width).max(0.25 * wider),
                // A bucket can hide a whole setup, which shows in no refinement but the last. So doubt grows with depth.
                None => (1.5 * node.blur).max(0.2 * BLURRED * self.gap(node) / width),
            };
            let is_blurred = node.blur * width > BLURRED * self.gap(node);
            if is_blurred || is_root || count < few {
                match self.make_exact(problem, node, EXACT_PER_BUCKET * (count + few), watch)? {
                    Some(true) => continue,
                    Some(false) => break,
                    None => {}
                }
            }
            let more = affordable(count + count.max(few), watch).saturating_sub(count);
            if !is_blurred || 4 * more < count {
                return Ok(true);
            }
            let error = (node.blur * width).min(self.gap(node)) / problem.faces() as f64;
            self.split_best(problem, node, more / 3, error, watch)?;
        }
        Ok(false)
    }

    /// Replaces the windows with exact labels if those are few, and otherwise with buckets of one width.
    fn first_labels(&mut self, problem: &Problem, node: &mut Node, watch: &Watch) -> Step<bool> {
        if let Some(has_labels) = self.make_exact(problem, node, FIRST_EXACT * problem.faces(), watch)? {
            return Ok(has_labels);
        }
        let shift = node.even_shift(problem, affordable(FIRST_BUCKETS * problem.faces(), watch));
        node.split(problem, |_| shift, &mut self.labels, watch)?;
        self.relabel(problem, node, watch)
    }

    /// Returns `None` if there are too many exact labels, and otherwise whether every face has one.
    pub fn make_exact(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        budget: usize,
        watch: &Watch,
    ) -> Step<Option<bool>> {
        let budget = affordable(budget, watch);
        match self.labeller.find(problem, &node.ranges, &node.labels, budget, &mut self.labels, watch) {
            Ok(true) => self.relabel(problem, node, watch).map(Some),
            Ok(false) => Ok(None),
            Err(Stop::Memory) => {
                self.labeller = Labeller::default();
                self.is_cramped = true;
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// The sum over the faces of the widest label whose belief is the least.
    fn best_width(&self, node: &Node, faces: usize) -> f64 {
        let widest = |face: usize| {
            let labels = node.labels[face].iter().zip(&self.excesses[node.labels.span(face)]);
            labels.filter(|(_, excess)| **excess <= 0.0).map(|(label, _)| label.width()).max().unwrap_or(0) as f64
        };
        (0..faces).map(widest).sum()
    }

    /// Splits `count` buckets in four: those whose beliefs are best for their width. `error` is a typical face's.
    fn split_best(&mut self, problem: &Problem, node: &mut Node, count: usize, error: f64, watch: &Watch) -> Step {
        let (labels, excesses) = (&node.labels.items, &self.excesses);
        let score = |k: usize| (excesses[k] + error.max(f64::MIN_POSITIVE)) / labels[k].width() as f64;
        self.scores.clear();
        self.scores.extend((0..labels.len()).map(score), watch)?;
        let worst = *self.scores.select_nth_unstable_by(count.min(labels.len() - 1), f64::total_cmp).1;
        let shift =
            |k: usize| if score(k) <= worst { (labels[k].width() | 1).ilog2().saturating_sub(1) } else { u32::MAX };
        node.split(problem, shift, &mut self.labels, watch)?;
        self.relabel(problem, node, watch).map(drop)
    }
}

/// So many labels, or as many as a quarter of the memory limit holds.
fn affordable(wanted: usize, watch: &Watch) -> usize {
    match watch.ledger().affords(wanted.saturating_mul(4 * BYTES_PER_LABEL)) {
        true => wanted,
        false => watch.ledger().limit() / (4 * BYTES_PER_LABEL),
    }
}
