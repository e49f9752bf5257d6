//! Makes and refines a node's labels: the values that the search considers for each face. See `docs/method/labels.md`.
//!
//! A *label* is an interval of a face's values. It is [`exact`] when it holds one value, and a [bucket](buckets)
//! otherwise. Labels only ever get finer or fewer, and each new label inherits the messages of the old label that it
//! lies in. The bound stays true, because a part of a bucket costs no less than the whole bucket.

mod buckets;
mod exact;
mod gaps;
mod sets;
#[cfg(test)]
mod tests;

use super::node::{Node, NodeState};
use super::size_check::SizeCheck;
use crate::faces::{ByFace, ListsByFace, Problem};
use crate::math::Interval;
use crate::mechanism::Mechanism;
use crate::runtime::{Buffer, Id, Monitor, Step, Stop};
use crate::search::ids::LabelId;
use crate::tuning::search::{BYTES_PER_LABEL, LABEL_MEMORY_PARTS};
use buckets::{FirstSizes, NextBucket};
use sets::LabelSets;

/// The result of an attempt to give a node exact labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum ExactLabels {
    /// The node now has exact labels.
    Found,
    /// Some face has no exact label within its present labels, so the node holds no flow that beats the incumbent.
    Closed,
    /// The exact labels would exceed their budget or the memory, so the node is unchanged.
    TooMany,
}

/// The workspace for changing a node's labels.
#[derive(Debug, Default)]
pub(super) struct Labeller {
    sets: LabelSets,
    /// Whether an attempt at exact labels has been given up for lack of memory.
    pub ran_out_of_memory: bool,
    /// The labels that a node is about to get. They are swapped with the node's old labels, whose memory is then
    /// reused.
    labels: ListsByFace<Interval>,
    /// The messages that go with `labels`, which are swapped with the node's in the same way.
    messages: ListsByFace<f64>,
    /// For each new label of one face, the old label that it lies in.
    parents: Buffer<LabelId>,
    /// The scores by which [`Self::split_best`] ranks the buckets. The lowest are split.
    scores: Buffer<f64>,
    /// The runs of values that one face can reach, while [`gaps`] lists them.
    reached: Buffer<Interval>,
}

impl Labeller {
    /// Replaces the node's labels with the exact labels within them, unless there are more than about `budget` of
    /// those.
    pub fn make_exact(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        budget: usize,
        monitor: &Monitor,
    ) -> Step<ExactLabels> {
        let budget = affordable(budget, monitor);
        match exact::list(problem, node, budget, &mut self.sets, &mut self.labels, monitor) {
            Ok(SizeCheck::Within) => Ok(match self.install_labels(problem, node, monitor)? {
                NodeState::Open => ExactLabels::Found,
                NodeState::Closed => ExactLabels::Closed,
            }),
            Ok(SizeCheck::Exceeded) => Ok(ExactLabels::TooMany),
            Err(Stop::Memory) => {
                self.sets = LabelSets::default();
                self.ran_out_of_memory = true;
                Ok(ExactLabels::TooMany)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Splits the windows of a new node into about `count` buckets in all. The buckets may be narrower near `centre`,
    /// which has a value for each face.
    pub fn make_buckets(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        centre: &ByFace<i64>,
        count: usize,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if gaps::has_gaps(problem) && monitor.may_use(Mechanism::ReachableValues) {
            gaps::list_reachable(problem, node, &mut self.reached, &mut self.labels, monitor)?;
            if self.install_labels(problem, node, monitor)?.is_closed() {
                return Ok(NodeState::Closed);
            }
        }

        let sizes = FirstSizes::new(problem, node, centre, count, monitor);
        buckets::split(problem, node, |bucket| sizes.bits(bucket), &mut self.labels, monitor)?;
        self.install_labels(problem, node, monitor)
    }

    /// Splits in four about `count` buckets: those with the least remainder for their width.
    ///
    /// `remainders` has an entry for each label. `face_error` is the cost that the buckets of a typical face seem to
    /// hide. It is added to each remainder, so that the widest go first among buckets that are all near the best.
    pub fn split_best(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        remainders: &[f64],
        count: usize,
        face_error: f64,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let labels = &node.labels.items;
        let score =
            |label: usize| (remainders[label] + face_error.max(f64::MIN_POSITIVE)) / labels[label].width() as f64;
        self.scores.clear();
        self.scores.extend((0..labels.len()).map(score), monitor)?;
        let last_place = count.min(labels.len() - 1);
        let (_, &mut worst_split, _) = self.scores.select_nth_unstable_by(last_place, f64::total_cmp);

        let bits = |NextBucket { label, .. }| {
            if score(label) <= worst_split { buckets::quarter_bits(labels[label]) } else { buckets::WHOLE }
        };
        buckets::split(problem, node, bits, &mut self.labels, monitor)?;
        self.install_labels(problem, node, monitor)
    }

    /// Cuts each of the node's labels to its face's window.
    pub fn trim(&mut self, problem: &Problem, node: &mut Node, monitor: &Monitor) -> Step<NodeState> {
        self.retain(problem, node, |_| true, |_, _| {}, monitor)
    }

    /// Cuts each of the node's labels to its face's window, and drops the labels that are not alive.
    ///
    /// `on_kept` is called for each label that stays, with the bound of the label's face and then the label. Both
    /// closures get a label as its old position among the labels of all faces.
    pub fn retain(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        is_alive: impl Fn(usize) -> bool,
        mut on_kept: impl FnMut(f64, usize),
        monitor: &Monitor,
    ) -> Step<NodeState> {
        self.labels.clear();
        self.labels.items.reserve(node.label_count(), monitor)?;
        for face in problem.face_ids() {
            let window = node.window(problem, face);
            let lattice = problem.lattice_of(face);
            let span = node.labels.span(face);
            for label in span.clone().filter(|&label| is_alive(label)) {
                let trimmed = lattice.narrow(node.labels.items[label].meet(window));
                if !trimmed.is_empty() {
                    self.labels.items.put(trimmed);
                    on_kept(node.face_bounds[face], label);
                }
            }
            self.labels.close(monitor)?;
            monitor.spend(3 * span.len())?;
        }
        self.install_labels(problem, node, monitor)
    }

    /// Gives the node `self.labels`, each with the messages of the old label that it lies in, and narrows the node's
    /// windows to them.
    fn install_labels(&mut self, problem: &Problem, node: &mut Node, monitor: &Monitor) -> Step<NodeState> {
        const USUAL_NEIGHBOURS: usize = 4;
        self.messages.clear();
        self.messages.items.reserve(USUAL_NEIGHBOURS * self.labels.items.len(), monitor)?;
        for face in problem.face_ids() {
            let old_labels = &node.labels[face];
            let mut parent = 0;
            let find_parent = |label: &Interval| {
                parent += old_labels[parent..].iter().take_while(|old| old.hi < label.lo).count();
                LabelId::new(parent)
            };
            self.parents.clear();
            self.parents.extend(self.labels[face].iter().map(find_parent), monitor)?;

            for old_messages in node.messages[face].chunks(old_labels.len().max(1)) {
                self.messages.items.extend(self.parents.iter().map(|&parent| old_messages[parent]), monitor)?;
            }
            self.messages.close(monitor)?;
            monitor.spend(6 * self.parents.len())?;
        }

        std::mem::swap(&mut node.labels, &mut self.labels);
        std::mem::swap(&mut node.messages, &mut self.messages);
        node.is_exact = node.labels.items.iter().all(|label| label.is_point());
        Ok(node.fit_windows(problem))
    }
}

/// Returns `wanted`, or the number of labels that fit in one node's share of the memory limit if that is fewer.
pub(super) fn affordable(wanted: usize, monitor: &Monitor) -> usize {
    let limit_per_label = LABEL_MEMORY_PARTS * BYTES_PER_LABEL;
    if monitor.memory_budget().affords(wanted.saturating_mul(limit_per_label)) {
        wanted
    } else {
        monitor.memory_budget().limit() / limit_per_label
    }
}
