//! Lists the labels of the sweep's next face that can follow a state, cheapest first.
//!
//! A list depends only on the state's label for the face's first earlier neighbour, so many states share one list.

use super::remainders::Remainders;
use crate::faces::FaceId;
use crate::math::Interval;
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::ids::LabelId;

/// A label of the sweep's next face that may follow a state.
#[derive(Clone, Copy, Debug)]
pub(super) struct NextLabel {
    pub label: LabelId,
    /// The least that this label adds to a state's sum of remainders. The amount leaves out only the remainders of the
    /// edges to the face's earlier neighbours other than the first.
    pub least_excess: f64,
}

/// The place of one list within the `items` of [`NextLabels`].
#[derive(Clone, Copy, Debug)]
struct ListSpan {
    start: usize,
    end: usize,
}

/// The lists of labels for one face. Each list is made when a state first needs it.
#[derive(Debug, Default)]
pub(super) struct NextLabels {
    /// For each label of the face, the label's own cost plus the messages from later faces, less the face's part of the
    /// bound. The edges to earlier faces are not counted.
    own_excess: Buffer<f64>,
    /// For each label of the face's first earlier neighbour, the list that follows that label, once it has been made.
    lists: Buffer<Option<ListSpan>>,
    /// The entries of all lists, one list after another.
    items: Buffer<NextLabel>,
}

impl NextLabels {
    /// Prepares for a new face, and forgets the last face's lists.
    pub fn begin_face(&mut self, remainders: Remainders, face: FaceId, monitor: &Monitor) -> Step {
        let Remainders { problem, node, .. } = remainders;
        let above_bound = |label: &Interval| remainders.cost(problem.own_term(face), label.lo) - node.face_bounds[face];
        self.own_excess.clear();
        self.own_excess.extend(node.labels[face].iter().map(above_bound), monitor)?;
        node.add_later_messages(problem, face, &mut self.own_excess);

        // A face with no earlier neighbour has one list.
        let first = problem.earlier_neighbours(face).first();
        self.items.clear();
        self.lists.reset(first.map_or(1, |first| node.labels[first.face].len()), None, monitor)
    }

    /// Makes the list that follows `first_label` of the face's first earlier neighbour, unless that list exists.
    /// Returns the number of labels that the call looked at.
    #[inline]
    pub fn list_after(
        &mut self,
        remainders: Remainders,
        face: FaceId,
        first_label: LabelId,
        monitor: &Monitor,
    ) -> Step<usize> {
        if self.lists[first_label].is_some() { Ok(0) } else { self.list(remainders, face, first_label, monitor) }
    }

    /// The labels that can follow `first_label`, cheapest first. `list_after` must have made their list.
    #[inline]
    pub fn after(&self, first_label: LabelId) -> &[NextLabel] {
        self.lists[first_label].map_or(&[], |list| &self.items[list.start..list.end])
    }

    fn list(&mut self, remainders: Remainders, face: FaceId, first_label: LabelId, monitor: &Monitor) -> Step<usize> {
        let node = remainders.node;
        let labels = &node.labels[face];
        let earlier = remainders.problem.earlier_neighbours(face);
        let reach = earlier.first().map_or(Interval::new(i64::MIN, i64::MAX), |first| {
            node.labels[first.face][first_label].plus(node.ranges[first.term])
        });
        let first_within = labels.partition_point(|label| label.lo < reach.lo);
        let first_beyond = labels.partition_point(|label| label.lo <= reach.hi);
        let within_reach = LabelId::range(first_within..first_beyond);

        let start = self.items.len();
        for label in within_reach.clone().filter(|&label| self.own_excess[label] < f64::INFINITY) {
            // An edge's cost less its message is at least minus the face's deposit, which bounds each edge but the
            // first.
            let deposits: f64 = (1..earlier.len()).map(|place| remainders.deposit(face, place, label)).sum();
            let first_edge = if earlier.is_empty() { 0.0 } else { remainders.edge(face, 0, first_label, label) };
            let least_excess = self.own_excess[label] + first_edge - deposits;
            if least_excess < remainders.gap && deposits < f64::INFINITY {
                self.items.push(NextLabel { label, least_excess }, monitor)?;
            }
            monitor.spend(15)?;
        }

        self.items[start..]
            .sort_unstable_by(|a, b| a.least_excess.total_cmp(&b.least_excess).then(a.label.cmp(&b.label)));
        self.lists[first_label] = Some(ListSpan { start, end: self.items.len() });
        Ok(within_reach.len())
    }
}
