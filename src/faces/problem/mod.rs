//! What the search solves: one whole number for each face, at the least sum of terms.
//!
//! This file is the finished problem. `builder` makes it from a dual graph: faces whose difference is fixed are
//! merged, and the edges between the same two faces then add up to one term.

mod builder;
mod chains;
mod freight;
mod lattices;
mod merge;
mod moves;
mod neighbours;
mod terms;

pub(super) use builder::ProblemBuilder;
pub(crate) use freight::FreightCharge;

use crate::faces::ids::{ByFace, ByGraphFace, ByTerm, FaceId, GraphFaceId, ListsByFace, ListsByTerm, TermId};
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::tolerance::{LONG_SUM_ROUNDING, ROUNDING_PER_TERM, TERM_SUM_BLOCK, TERM_SUM_ROUNDING};

/// A cost on `X[to] - X[from]`, where `from < to`. A face's own term runs from the outer face; the others are edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub from: FaceId,
    pub to: FaceId,
    /// The values that order multiples leave. An edge has none of its own where its faces' imply it.
    pub lattice: Lattice,
}

impl Term {
    #[inline]
    pub fn value(&self, faces: &ByFace<i64>) -> i64 {
        faces[self.to] - faces[self.from]
    }

    /// Whether it joins two inner faces, rather than being a face's own.
    #[inline]
    pub fn is_edge(&self) -> bool {
        self.from != FaceId::OUTER
    }
}

/// One of the faces that a face shares an edge with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Neighbour {
    /// The edge's term.
    pub term: TermId,
    pub face: FaceId,
    /// The place of the same edge among the neighbour's own neighbours.
    pub twin: u32,
    /// Whether the neighbour is in the same chain.
    pub is_along: bool,
}

/// What a face of the dual graph was merged into.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// The face of the problem.
    pub face: FaceId,
    /// By how much the dual graph's face exceeds it.
    pub offset: i64,
}

/// Each label of the dual graph's face `source`, plus `shift`, is a label of `target`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub source: GraphFaceId,
    pub target: GraphFaceId,
    pub shift: i64,
}

#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// For each face in turn: its own term, then its edges to earlier faces.
    pub terms: ByTerm<Term>,
    /// By term. The least value of each is 0.
    pub costs: ListsByTerm<Piece>,
    /// What those curves leave out, in the order of the terms. It is never negative.
    pub freight: Buffer<FreightCharge>,
    /// No flow pays less of that in all.
    pub least_freight: f64,
    /// By term: the values at which some arc is at a bound or a break.
    pub restricted: ListsByTerm<i64>,
    /// By term: the values that are possible. For a face's own term, that is its window.
    pub ranges: ByTerm<Interval>,
    /// The cost that every flow has on top of the terms.
    pub constant: f64,
    /// How far rounding may have moved the cost of a flow, where negative costs cancel against others.
    pub rounding: f64,
    /// By face: the earlier faces first.
    pub neighbours: ListsByFace<Neighbour>,
    /// Lists of faces, from the top row down, in which only consecutive ones share an edge.
    pub chains: Jagged<FaceId>,
    /// By face: its place from the top row down.
    pub rows: ByFace<u32>,
    /// By face of the dual graph.
    pub members: ByGraphFace<Member>,
    /// How labels pass between the dual graph's faces, or nothing where they may take any path.
    pub moves: Buffer<Move>,
    /// Each face's own term, and then the number of terms.
    own_terms: ByFace<TermId>,
    /// The first member of each face.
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

    #[inline]
    pub fn own_term(&self, face: FaceId) -> TermId {
        self.own_terms[face]
    }

    /// The values that order multiples leave a face.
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

    /// Whether there is dead freight or a multiple.
    pub fn has_stairs(&self) -> bool {
        !self.freight.is_empty() || self.terms.iter().any(|term| term.lattice != Lattice::ALL)
    }

    /// Whether no edge joins two chains, so that each can be solved alone.
    pub fn is_chains_alone(&self) -> bool {
        let edges = self.terms.len() - self.faces();
        let edges_in_chains = self.chains.items.len() - self.chains.len();
        edges == edges_in_chains
    }

    /// What a term costs at these values of the faces. It is infinite where they are not allowed.
    #[inline]
    pub fn term_cost(&self, term: TermId, faces: &ByFace<i64>) -> f64 {
        let value = self.terms[term].value(faces);
        if !self.terms[term].lattice.contains(value) {
            return f64::INFINITY;
        }
        let cost = curve::value(&self.costs[term], value);
        if self.freight.is_empty() { cost } else { cost + self.dead_freight(term, value) }
    }

    #[inline]
    pub fn freight_of(&self, term: TermId) -> &[FreightCharge] {
        let rest = &self.freight[self.freight.partition_point(|charge| charge.term < term)..];
        &rest[..rest.iter().take_while(|charge| charge.term == term).count()]
    }

    /// That of the arcs whose flow is fixed. They make up the outer face's own term.
    pub fn fixed_freight(&self) -> f64 {
        self.dead_freight(self.own_term(FaceId::OUTER), 0)
    }

    /// What a term costs at a value, on top of its curve.
    #[inline]
    pub fn dead_freight(&self, term: TermId, value: i64) -> f64 {
        self.freight_of(term).iter().fold(0.0, |sum, charge| sum + charge.at(value))
    }

    /// The sum of the terms.
    pub fn cost(&self, faces: &ByFace<i64>) -> f64 {
        let block = |first: usize| TermId::range(first..self.terms.len().min(first + TERM_SUM_BLOCK));
        let block_cost = |first: usize| block(first).map(|term| self.term_cost(term, faces)).sum::<f64>();
        (0..self.terms.len()).step_by(TERM_SUM_BLOCK).map(block_cost).sum()
    }

    /// What rounding may add to a sum of the terms, as a share of it.
    pub fn rounding_share(&self) -> f64 {
        TERM_SUM_ROUNDING + (ROUNDING_PER_TERM * self.terms.len() as f64).min(LONG_SUM_ROUNDING)
    }

    /// A bound on the cost of a flow, from one on the sum of its terms.
    pub fn bound_from(&self, terms: f64) -> f64 {
        let bound = self.constant + terms;
        bound - self.rounding - self.rounding_share() * bound.abs().min(f64::MAX)
    }

    /// From values of the dual graph's faces to those of the problem's.
    pub fn gather(&self, graph_faces: &ByGraphFace<i64>, faces: &mut ByFace<i64>, monitor: &Monitor) -> Step {
        faces.clear();
        faces.extend(self.representatives.iter().map(|&member| graph_faces[member]), monitor)
    }

    /// The reverse of `gather`.
    pub fn scatter(&self, faces: &ByFace<i64>, graph_faces: &mut ByGraphFace<i64>, monitor: &Monitor) -> Step {
        graph_faces.clear();
        graph_faces.extend(self.members.iter().map(|member| faces[member.face] + member.offset), monitor)
    }
}
