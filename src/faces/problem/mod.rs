//! The problem that the search solves: choose one whole number for each face, so that the sum of the terms is least.
//!
//! Faces of the dual graph whose difference is fixed are merged into one face of the problem. The dual graph's edges
//! between the same two merged faces then add up to one *term*. A face's *own term* joins it to the outer face. A term
//! between two inner faces is again called an *edge*, and its faces are *neighbours*.
//!
//! This file defines the finished problem, and `builder` makes it from a dual graph.

mod builder;
mod chains;
mod freight;
mod lattices;
mod merge;
mod moves;
mod neighbours;
mod terms;
#[cfg(test)]
mod tests;

pub(super) use builder::ProblemBuilder;
pub(crate) use freight::FreightCharge;

use crate::faces::ids::{ByFace, ByGraphFace, ByTerm, FaceId, GraphFaceId, ListsByFace, ListsByTerm, TermId};
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::tolerance::{LONG_SUM_ROUNDING, ROUNDING_PER_TERM, TERM_SUM_BLOCK, TERM_SUM_ROUNDING};

/// A cost on the term's *value* `X[to] - X[from]`, where `X` holds the values of the faces. A face's own term runs from
/// the outer face, and every other term is an edge. `from` comes before `to`, except in the outer face's own term,
/// where the two are equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub from: FaceId,
    pub to: FaceId,
    /// The values of the term that order multiples allow. An edge has `Lattice::ALL` where the lattices of its two
    /// faces already imply its multiples.
    pub lattice: Lattice,
}

impl Term {
    /// The term's value at these values of the faces.
    #[inline]
    pub fn value(&self, faces: &ByFace<i64>) -> i64 {
        faces[self.to] - faces[self.from]
    }

    /// Whether the term joins two inner faces, rather than being a face's own term.
    #[inline]
    pub fn is_edge(&self) -> bool {
        self.from != FaceId::OUTER
    }
}

/// One of the faces that a face shares an edge with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Neighbour {
    /// The term of the shared edge.
    pub term: TermId,
    pub face: FaceId,
    /// The index of the same edge in the neighbour's own list of neighbours.
    pub twin: u32,
    /// Whether the neighbour is in the same chain as the face.
    pub is_in_same_chain: bool,
}

/// The place of a face of the dual graph within the merged face that it belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// The face of the problem that the dual graph's face was merged into.
    pub face: FaceId,
    /// The value of the dual graph's face, minus the value of the problem's face.
    pub offset: i64,
}

/// One step by which labels pass between faces of the dual graph: each label of `source`, plus `shift`, is a label of
/// `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub source: GraphFaceId,
    pub target: GraphFaceId,
    pub shift: i64,
}

/// A grid's costs and bounds as terms on the values of its merged faces. On the curves, a flow costs `constant` plus
/// the sum of the terms.
#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// The terms, face by face: each face's own term, and then its edges to earlier faces.
    pub terms: ByTerm<Term>,
    /// Each term's curve, as a function of the term's value. Each curve has been lowered or raised to a minimum of 0.
    pub costs: ListsByTerm<Piece>,
    /// The dead freight, which the terms' curves leave out, in the order of the terms. Dead freight is never negative.
    pub freight: Buffer<FreightCharge>,
    /// A lower bound on the total dead freight of any flow.
    pub least_freight: f64,
    /// Each term's restricted values, in rising order: the values that put the arcs of one of the term's edges at a
    /// bound or at the end of a stretch.
    pub restricted: ListsByTerm<i64>,
    /// Each term's range, which holds all of its possible values. The range of a face's own term is the face's window.
    pub ranges: ByTerm<Interval>,
    /// The cost that every flow has on top of the terms.
    pub constant: f64,
    /// How far rounding may have moved the cost of a flow, where negative costs cancel against others.
    pub rounding: f64,
    /// Each face's neighbours, with the earlier faces first. The outer face is no neighbour of any face.
    pub neighbours: ListsByFace<Neighbour>,
    /// The *chains*, from the top row down. A chain is a list of inner faces in which only consecutive faces share an
    /// edge, and each inner face is in one chain.
    pub chains: Jagged<FaceId>,
    /// For each face, the row of its representative in the upright grid, counted from the top.
    pub rows: ByFace<u32>,
    /// For each face of the dual graph, the face of the problem that it was merged into.
    pub members: ByGraphFace<Member>,
    /// The moves that pass labels between the dual graph's faces, in the order in which to make them. The list is empty
    /// if labels may need any path.
    pub moves: Buffer<Move>,
    /// Whether some arc of the grid has a lower bound, or a capacity that could restrict a flow.
    pub has_limits: bool,
    /// Each face's own term, followed by one last entry that holds the number of terms.
    own_terms: ByFace<TermId>,
    /// For each face, the first of the dual graph's faces that were merged into it. The two have the same value.
    representatives: ByFace<GraphFaceId>,
}

impl Problem {
    /// The number of faces, the outer one included.
    pub fn faces(&self) -> usize {
        self.representatives.len()
    }

    /// Every face in order, starting with the outer one.
    #[inline]
    pub fn face_ids(&self) -> impl DoubleEndedIterator<Item = FaceId> + ExactSizeIterator + Clone + use<> {
        self.representatives.ids()
    }

    /// Every face in order, except the outer one.
    #[inline]
    pub fn inner_faces(&self) -> impl Iterator<Item = FaceId> + Clone + use<> {
        FaceId::range(1..self.faces())
    }

    /// The term between a face and the outer face, which is a cost on the face's value alone.
    #[inline]
    pub fn own_term(&self, face: FaceId) -> TermId {
        self.own_terms[face]
    }

    /// The values of a face that order multiples allow.
    #[inline]
    pub fn lattice_of(&self, face: FaceId) -> Lattice {
        self.terms[self.own_term(face)].lattice
    }

    /// The number of a face's neighbours that come before it.
    #[inline]
    pub fn earlier_count(&self, face: FaceId) -> usize {
        self.own_term(face.next()).index() - self.own_term(face).index() - 1
    }

    #[inline]
    pub fn earlier_neighbours(&self, face: FaceId) -> &[Neighbour] {
        &self.neighbours[face][..self.earlier_count(face)]
    }

    /// The dual graph's first face among those that were merged into this one.
    pub fn representative(&self, face: FaceId) -> GraphFaceId {
        self.representatives[face]
    }

    /// Whether some term has dead freight or an order multiple.
    pub fn has_freight_or_multiples(&self) -> bool {
        !self.freight.is_empty() || self.terms.iter().any(|term| term.lattice != Lattice::ALL)
    }

    /// Whether some edge has multiples that the lattices of its faces do not imply, as where suppliers' packs differ.
    pub fn has_multiples_on_edges(&self) -> bool {
        self.terms.iter().any(|term| term.is_edge() && term.lattice != Lattice::ALL)
    }

    /// Whether no edge joins two chains, so that each can be solved alone.
    pub fn is_chains_alone(&self) -> bool {
        let edges = self.terms.len() - self.faces();
        let edges_in_chains = self.chains.items.len() - self.chains.len();
        edges == edges_in_chains
    }

    /// What a term costs at these values of the faces, with its dead freight. The cost is infinite if the term's value
    /// is not allowed.
    #[inline]
    pub fn term_cost(&self, term: TermId, faces: &ByFace<i64>) -> f64 {
        let value = self.terms[term].value(faces);
        if !self.terms[term].lattice.contains(value) {
            return f64::INFINITY;
        }
        let cost = curve::value(&self.costs[term], value);
        if self.freight.is_empty() { cost } else { cost + self.dead_freight(term, value) }
    }

    /// The dead freight charges of a term's arcs.
    #[inline]
    pub fn freight_of(&self, term: TermId) -> &[FreightCharge] {
        let start = self.freight.partition_point(|charge| charge.term < term);
        let rest = &self.freight[start..];
        let count = rest.iter().take_while(|charge| charge.term == term).count();
        &rest[..count]
    }

    /// The dead freight of the arcs whose flow is fixed. Those arcs make up the outer face's own term.
    pub fn fixed_freight(&self) -> f64 {
        self.dead_freight(self.own_term(FaceId::OUTER), 0)
    }

    /// The dead freight that a term pays at a value, on top of its curve.
    #[inline]
    pub fn dead_freight(&self, term: TermId, value: i64) -> f64 {
        self.freight_of(term).iter().fold(0.0, |sum, charge| sum + charge.at(value))
    }

    /// The sum of the terms at these values of the faces, without `constant`. Summing in blocks limits the rounding.
    pub fn cost(&self, faces: &ByFace<i64>) -> f64 {
        let block = |first: usize| TermId::range(first..self.terms.len().min(first + TERM_SUM_BLOCK));
        let block_cost = |first: usize| block(first).map(|term| self.term_cost(term, faces)).sum::<f64>();
        (0..self.terms.len()).step_by(TERM_SUM_BLOCK).map(block_cost).sum()
    }

    /// The greatest rounding error of a sum of the terms, as a share of that sum.
    pub fn rounding_share(&self) -> f64 {
        TERM_SUM_ROUNDING + (ROUNDING_PER_TERM * self.terms.len() as f64).min(LONG_SUM_ROUNDING)
    }

    /// Turns a lower bound on the sum of the terms into a lower bound on a flow's cost, with an allowance for rounding.
    pub fn bound_from(&self, terms: f64) -> f64 {
        let bound = self.constant + terms;
        bound - self.rounding - self.rounding_share() * bound.abs().min(f64::MAX)
    }

    /// Converts values of the dual graph's faces to values of the problem's faces.
    pub fn gather(&self, graph_faces: &ByGraphFace<i64>, faces: &mut ByFace<i64>, monitor: &Monitor) -> Step {
        faces.clear();
        faces.extend(self.representatives.iter().map(|&member| graph_faces[member]), monitor)
    }

    /// Converts values of the problem's faces to values of the dual graph's faces.
    pub fn scatter(&self, faces: &ByFace<i64>, graph_faces: &mut ByGraphFace<i64>, monitor: &Monitor) -> Step {
        graph_faces.clear();
        graph_faces.extend(self.members.iter().map(|member| faces[member.face] + member.offset), monitor)
    }
}
