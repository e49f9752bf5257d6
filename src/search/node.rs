//! A *node* of the search: a range for every term, with the labels and messages that bound the flows in those ranges.

use crate::faces::{ByFace, ByTerm, FaceId, ListsByFace, Problem};
use crate::math::Interval;
use crate::runtime::{Monitor, Step};

/// What is known of a node after some work on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum NodeState {
    /// The node may hold a flow that beats the incumbent.
    Open,
    /// The node holds no flow that beats the incumbent. It may hold dearer flows, or none at all.
    Closed,
}

impl NodeState {
    pub fn is_closed(self) -> bool {
        self == Self::Closed
    }
}

/// Where a node lies in its tree.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// The node holds the whole problem, so its bound is the search's bound.
    Root,
    /// The node is one half of a parent that had this bound.
    Child { parent_bound: f64 },
}

impl Origin {
    pub fn is_root(self) -> bool {
        matches!(self, Self::Root)
    }

    pub fn parent_bound(self) -> f64 {
        match self {
            Self::Root => f64::NEG_INFINITY,
            Self::Child { parent_bound } => parent_bound,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Node {
    /// The values that each term may take in this node. The range of a face's own term is the face's window.
    pub ranges: ByTerm<Interval>,
    /// The labels of each face, in rising order. There are none in a new node, or after [`Self::free_labels`].
    pub labels: ListsByFace<Interval>,
    /// For each face, one list for each of its neighbours in turn, with a message or a deposit for each of the face's
    /// labels. See [`messages`](super::messages).
    pub messages: ListsByFace<f64>,
    /// Each face's least belief, which is its part of the bound that the messages give.
    pub face_bounds: ByFace<f64>,
    /// Whether every label is a single value.
    pub is_exact: bool,
    /// An estimate of the cost that the bound loses for each unit of the total width of the faces' best buckets. It is
    /// infinite until the first estimate, and a child inherits it.
    pub bucket_error: f64,
    /// A lower bound on the sum of the terms, for every flow in the node that beats the incumbent.
    pub bound: f64,
}

impl Node {
    #[inline]
    pub fn window(&self, problem: &Problem, face: FaceId) -> Interval {
        self.ranges[problem.own_term(face)]
    }

    pub fn has_labels(&self) -> bool {
        self.labels.len() > 0
    }

    pub fn label_count(&self) -> usize {
        self.labels.items.len()
    }

    pub fn most_labels_of_a_face(&self) -> usize {
        self.labels.ids().map(|face| self.labels.span(face).len()).max().unwrap_or(0)
    }

    /// The bound that the messages give on the sum of the reduced costs.
    pub fn message_bound(&self) -> f64 {
        self.face_bounds.iter().sum()
    }

    /// Adds the messages from a face's later neighbours to `totals`, which has an entry for each of the face's labels.
    #[inline]
    pub fn add_later_messages(&self, problem: &Problem, face: FaceId, totals: &mut [f64]) {
        for messages in self.messages[face].chunks(totals.len()).skip(problem.earlier_count(face)) {
            totals.iter_mut().zip(messages).for_each(|(total, message)| *total += message);
        }
    }

    /// The memory that a copy of this node takes.
    pub fn bytes(&self) -> usize {
        // Each face stores its bound, and where its labels and its messages end.
        const BYTES_PER_FACE: usize = 3 * size_of::<u64>();
        size_of_val(self.ranges.as_slice())
            + size_of_val(&*self.labels.items)
            + size_of_val(&*self.messages.items)
            + BYTES_PER_FACE * self.face_bounds.len()
    }

    pub fn assign(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.ranges.assign(&other.ranges, monitor)?;
        self.labels.assign(&other.labels, monitor)?;
        self.messages.assign(&other.messages, monitor)?;
        self.face_bounds.assign(&other.face_bounds, monitor)?;
        self.is_exact = other.is_exact;
        self.bucket_error = other.bucket_error;
        self.bound = other.bound;
        Ok(())
    }

    /// Makes this a new node with these ranges and this bound, and with no labels yet.
    pub fn reset(&mut self, ranges: &ByTerm<Interval>, bound: f64, monitor: &Monitor) -> Step {
        self.labels.clear();
        self.bound = bound;
        self.ranges.assign(ranges, monitor)
    }

    /// Frees the labels and messages to save memory. They can be worked out again from the ranges.
    pub fn free_labels(&mut self) {
        self.labels = ListsByFace::default();
        self.messages = ListsByFace::default();
        self.face_bounds = ByFace::default();
    }

    /// Gives each face its whole window as its only bucket, with messages of 0.
    pub fn label_with_windows(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.labels.clear();
        self.messages.clear();
        self.face_bounds.reset(problem.faces(), 0.0, monitor)?;
        for face in problem.face_ids() {
            let window = self.window(problem, face);
            self.labels.push(&[window], monitor)?;
            self.messages.items.extend(problem.neighbours[face].iter().map(|_| 0.0), monitor)?;
            self.messages.close(monitor)?;
        }
        self.is_exact = false;
        self.bucket_error = f64::INFINITY;
        Ok(())
    }

    /// Narrows each face's window to the hull of its labels. The node is closed if that leaves some window empty.
    pub fn fit_windows(&mut self, problem: &Problem) -> NodeState {
        for face in problem.face_ids() {
            let window = &mut self.ranges[problem.own_term(face)];
            *window = window.meet(hull_of(&self.labels[face]));
            if window.is_empty() {
                return NodeState::Closed;
            }
        }
        NodeState::Open
    }
}

/// The smallest interval that holds all of these sorted labels.
#[inline]
pub(super) fn hull_of(labels: &[Interval]) -> Interval {
    match (labels.first(), labels.last()) {
        (Some(first), Some(last)) => Interval::new(first.lo, last.hi),
        _ => Interval::EMPTY,
    }
}
