//! A part of the search space, with the labels and messages that bound it.

use crate::faces::{ByFace, ByTerm, FaceId, ListsByFace, Problem};
use crate::math::Interval;
use crate::runtime::{Monitor, Step};

/// What is known of a node after some work on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum NodeState {
    /// It may hold a flow that beats the incumbent.
    Open,
    /// It holds none.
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
    /// It holds the whole problem, so its bound is the search's.
    Root,
    /// It is part of a node with this bound.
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
    /// By term.
    pub ranges: ByTerm<Interval>,
    /// By face, in rising order. A new node has none, nor has one that was stripped to save memory.
    pub labels: ListsByFace<Interval>,
    /// By face: for each of its neighbours in turn, a number for each label. See [`messages`](super::messages).
    pub messages: ListsByFace<f64>,
    /// By face: its part of the bound that the messages give, which is its least belief.
    pub face_bounds: ByFace<f64>,
    /// Whether every label is one value.
    pub is_exact: bool,
    /// An estimate of what the bound loses for each unit of width in the faces' best buckets.
    pub bucket_error: f64,
    /// No flow in the node costs less, except for flows that are no better than the incumbent.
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

    /// Adds the messages from a face's later neighbours to `totals`, which is by the face's label.
    #[inline]
    pub fn add_later_messages(&self, problem: &Problem, face: FaceId, totals: &mut [f64]) {
        for messages in self.messages[face].chunks(totals.len()).skip(problem.earlier_count(face)) {
            totals.iter_mut().zip(messages).for_each(|(total, message)| *total += message);
        }
    }

    pub fn bytes(&self) -> usize {
        // A face has its bound, and the ends of its two lists.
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

    /// Makes this a new node, with no labels yet.
    pub fn reset(&mut self, ranges: &ByTerm<Interval>, bound: f64, monitor: &Monitor) -> Step {
        self.labels.clear();
        self.bound = bound;
        self.ranges.assign(ranges, monitor)
    }

    /// Frees the labels and messages. They can be worked out again from the ranges.
    pub fn free_labels(&mut self) {
        self.labels = ListsByFace::default();
        self.messages = ListsByFace::default();
        self.face_bounds = ByFace::default();
    }

    /// Gives each face one bucket, its window, and messages of 0.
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

    /// Narrows each window to its labels.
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

/// From the first label's lowest value to the last one's highest.
#[inline]
pub(super) fn hull_of(labels: &[Interval]) -> Interval {
    match (labels.first(), labels.last()) {
        (Some(first), Some(last)) => Interval::new(first.lo, last.hi),
        _ => Interval::EMPTY,
    }
}
