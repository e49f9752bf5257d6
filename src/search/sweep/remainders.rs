//! Reads the *remainders* of a node: what is left of each cost once the messages have moved all they can into the
//! bound.
//!
//! A face's *deposit* in an edge is the share of its beliefs that message passing has moved from the face to that edge.

use crate::faces::{FaceId, ListsByTerm, Problem, TermId};
use crate::math::{Piece, curve};
use crate::runtime::Id;
use crate::search::ids::LabelId;
use crate::search::node::Node;

/// What a sweep reads: a node with its messages, the costs, and the gap that prunes the states.
#[derive(Clone, Copy)]
pub(super) struct Remainders<'a> {
    pub problem: &'a Problem,
    /// The costs that the messages were passed on.
    pub costs: &'a ListsByTerm<Piece>,
    /// The node to sweep, whose labels must be exact.
    pub node: &'a Node,
    /// A flow matters only if its remainders sum to less than this gap.
    pub gap: f64,
}

impl Remainders<'_> {
    /// The cost of a term at this value, with its dead freight.
    #[inline]
    pub fn cost(&self, term: TermId, value: i64) -> f64 {
        curve::value(&self.costs[term], value) + self.problem.dead_freight(term, value)
    }

    /// The cost of the edge from `face` to its earlier neighbour at `place`, less the message that the neighbour had
    /// from that edge. Adding the face's deposit gives the edge's remainder, which is never negative. The result is
    /// infinite if the edge does not allow the two labels.
    #[inline]
    pub fn edge(&self, face: FaceId, place: usize, neighbour_label: LabelId, label: LabelId) -> f64 {
        let neighbour = self.problem.neighbours[face][place];
        let term = neighbour.term;
        let neighbour_labels = &self.node.labels[neighbour.face];
        let value = self.node.labels[face][label].lo - neighbour_labels[neighbour_label].lo;
        if !self.node.ranges[term].contains(value) || !self.problem.terms[term].lattice.contains(value) {
            return f64::INFINITY;
        }
        let messages = &self.node.messages[neighbour.face];
        let message = messages[neighbour.twin as usize * neighbour_labels.len() + neighbour_label.index()];
        self.cost(term, value) - message
    }

    /// The amount that `face` has deposited, for this label, in the edge to its earlier neighbour at `place`.
    #[inline]
    pub fn deposit(&self, face: FaceId, place: usize, label: LabelId) -> f64 {
        self.node.messages[face][place * self.node.labels[face].len() + label.index()]
    }
}
