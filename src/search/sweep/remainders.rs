//! What is left of each cost once a node's messages have moved all that they can into the bound.

use crate::faces::{FaceId, ListsByTerm, Problem, TermId};
use crate::math::{Piece, curve};
use crate::runtime::Id;
use crate::search::ids::LabelId;
use crate::search::node::Node;

#[derive(Clone, Copy)]
pub(super) struct Remainders<'a> {
    pub problem: &'a Problem,
    /// The costs that the messages were passed on.
    pub costs: &'a ListsByTerm<Piece>,
    /// Its labels must be exact.
    pub node: &'a Node,
    /// A flow matters only if its remainders sum to less than this.
    pub gap: f64,
}

impl Remainders<'_> {
    #[inline]
    pub fn cost(&self, term: TermId, value: i64) -> f64 {
        curve::value(&self.costs[term], value) + self.problem.dead_freight(term, value)
    }

    /// The cost of the edge to the earlier neighbour at `place`, less the message that the neighbour had from it.
    /// With the face's deposit in it, it is never negative.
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

    /// What the face has deposited in the edge to the earlier neighbour at `place`.
    #[inline]
    pub fn deposit(&self, face: FaceId, place: usize, label: LabelId) -> f64 {
        self.node.messages[face][place * self.node.labels[face].len() + label.index()]
    }
}
