//! What is left of each cost once a node's messages have moved all that they can into the bound.

use crate::faces::Problem;
use crate::math::{Piece, curve};
use crate::runtime::Jagged;
use crate::search::node::Node;

#[derive(Clone, Copy)]
pub(super) struct Remainders<'a> {
    pub problem: &'a Problem,
    /// The costs that the messages were passed on.
    pub costs: &'a Jagged<Piece>,
    /// Its labels must be exact.
    pub node: &'a Node,
    /// A flow matters only if its remainders sum to less than this.
    pub gap: f64,
}

impl Remainders<'_> {
    #[inline]
    pub fn cost(&self, term: usize, value: i64) -> f64 {
        curve::value(&self.costs[term], value) + self.problem.dead_freight(term, value)
    }

    /// The cost of the edge to the earlier neighbour at `place`, less the message that the neighbour had from it.
    /// With the face's deposit in it, it is never negative.
    #[inline]
    pub fn edge(&self, face: usize, place: usize, neighbour_label: u32, label: u32) -> f64 {
        let neighbour = self.problem.neighbours[face][place];
        let term = neighbour.term as usize;
        let neighbour_labels = &self.node.labels[neighbour.face as usize];
        let value = self.node.labels[face][label as usize].lo - neighbour_labels[neighbour_label as usize].lo;
        if !self.node.ranges[term].contains(value) || !self.problem.terms[term].lattice.contains(value) {
            return f64::INFINITY;
        }
        let messages = &self.node.messages[neighbour.face as usize];
        let message = messages[neighbour.twin as usize * neighbour_labels.len() + neighbour_label as usize];
        self.cost(term, value) - message
    }

    /// What the face has deposited in the edge to the earlier neighbour at `place`.
    #[inline]
    pub fn deposit(&self, face: usize, place: usize, label: u32) -> f64 {
        self.node.messages[face][place * self.node.labels[face].len() + label as usize]
    }
}
