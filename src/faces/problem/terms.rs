//! Builds the problem's terms. Each term is the sum of the dual graph's edges between the same two merged faces.

use super::merge::MergedEdge;
use super::{FreightCharge, Problem, Term};
use crate::faces::costs::ArcCosts;
use crate::faces::curves::{Curves, EdgeCurve, visit_restricted_values};
use crate::faces::dual_graph::{DualGraph, GraphEdge, Windows};
use crate::faces::feasibility::Feasibility;
use crate::faces::ids::{ByTerm, EdgeId, FaceId, ListsByFace, TermId};
use crate::math::{Interval, Lattice, Piece, Sum, curve};
use crate::runtime::{Buffer, Id, Monitor, Step};

/// What the terms are made from.
pub(super) struct TermInputs<'s, 'a, 'o> {
    pub graph: &'s DualGraph,
    pub windows: &'s Windows,
    pub curves: &'s Curves,
    pub costs: &'s ArcCosts<'a, 'o>,
}

/// Builds the terms, and remembers which of the dual graph's edges make up each term.
#[derive(Debug, Default)]
pub(super) struct TermBuilder {
    /// The dual graph's edges in the order of their terms: listed by their later merged face, and sorted within each
    /// list by their earlier merged face.
    edges_by_face: ListsByFace<EdgeId>,
    /// Where each term's edges start among the items of `edges_by_face`. One last entry holds the number of edges.
    first_edges: ByTerm<u32>,
    /// The sum of the minima that have been subtracted from the terms' curves so far.
    constant: Sum,
    /// The term that is being built.
    sum: EdgeSum,
}

impl TermBuilder {
    /// Puts the edges in the order of their terms. The faces must have been merged.
    pub fn group_edges(&mut self, problem: &Problem, graph: &DualGraph, monitor: &Monitor) -> Step {
        let merged = |edge: EdgeId| MergedEdge::of(&graph.edges[edge], &problem.members);
        let by_later_face = graph.edges.ids().map(|edge| (merged(edge).later_face(), edge));
        self.edges_by_face.group(problem.faces(), by_later_face, monitor)?;

        for face in problem.inner_faces() {
            self.edges_by_face[face].sort_unstable_by_key(|&edge| (merged(edge).earlier_face(), edge));
            monitor.spend(30)?;
        }
        Ok(())
    }

    /// The dual graph's edges that make up a term.
    pub fn edges_of(&self, term: TermId) -> &[EdgeId] {
        let start = self.first_edges[term] as usize;
        let end = self.first_edges[term.next()] as usize;
        &self.edges_by_face.items[start..end]
    }

    /// Sets the problem's terms with their costs, restricted values and ranges, and its constant.
    pub fn build(&mut self, problem: &mut Problem, inputs: &TermInputs, monitor: &Monitor) -> Step<Feasibility> {
        self.start(problem, inputs, monitor)?;
        for face in problem.face_ids() {
            problem.own_terms.push(problem.terms.next_id(), monitor)?;
            if self.add_terms_of(face, problem, inputs, monitor)?.is_infeasible() {
                return Ok(Feasibility::Infeasible);
            }
        }

        problem.own_terms.push(problem.terms.next_id(), monitor)?;
        self.first_edges.push(self.edges_by_face.items.len() as u32, monitor)?;
        problem.constant = self.constant.value();
        Ok(Feasibility::Feasible)
    }

    /// Empties the problem's terms, and reserves room for the new ones.
    fn start(&mut self, problem: &mut Problem, inputs: &TermInputs, monitor: &Monitor) -> Step {
        self.first_edges.clear();
        self.constant = Sum::default();
        problem.terms.clear();
        problem.costs.clear();
        problem.freight.clear();
        problem.restricted.clear();
        problem.ranges.clear();
        problem.own_terms.clear();

        // Most faces have a term of their own, one to the left and one above.
        let faces = problem.faces();
        problem.terms.reserve(3 * faces, monitor)?;
        problem.ranges.reserve(3 * faces, monitor)?;
        problem.costs.items.reserve(inputs.curves.pieces() + faces, monitor)
    }

    /// Adds a face's own term, which may consist of no edges, and then one term for each earlier neighbour of the face.
    fn add_terms_of(
        &mut self,
        face: FaceId,
        problem: &mut Problem,
        inputs: &TermInputs,
        monitor: &Monitor,
    ) -> Step<Feasibility> {
        let mut places = self.edges_by_face.span(face);
        let mut from = FaceId::OUTER;
        loop {
            let window = |face: FaceId| inputs.windows.of(problem.representatives[face]);
            self.first_edges.push(places.start as u32, monitor)?;
            self.sum.start(window(face).minus(window(from)), monitor)?;

            let mut next_from = None;
            while !places.is_empty() {
                let edge = &inputs.graph.edges[self.edges_by_face.items[places.start]];
                let merged = MergedEdge::of(edge, &problem.members);
                if merged.earlier_face() != from {
                    next_from = Some(merged.earlier_face());
                    break;
                }
                if self.sum.add(edge, merged, inputs, monitor)?.is_infeasible() {
                    return Ok(Feasibility::Infeasible);
                }
                add_freight(edge, merged, problem, inputs, monitor)?;
                places.start += 1;
            }

            if self.push_term(from, face, problem, monitor)?.is_infeasible() {
                return Ok(Feasibility::Infeasible);
            }
            match next_from {
                Some(next) => from = next,
                None => return Ok(Feasibility::Feasible),
            }
        }
    }

    /// Appends the current sum of edges to the problem as a term, and moves its minimum into the constant.
    fn push_term(&mut self, from: FaceId, to: FaceId, problem: &mut Problem, monitor: &Monitor) -> Step<Feasibility> {
        let EdgeSum { cost, restricted, lattice, .. } = &mut self.sum;
        let least = curve::least(cost.iter().copied());
        self.constant.add(least);
        problem.costs.items.extend(cost.iter().map(|piece| piece.moved(0, -least)), monitor)?;
        problem.costs.close(monitor)?;

        let range = lattice.narrow(curve::hull(cost));
        restricted.retain(|&value| range.contains(value));
        restricted.sort_and_dedup();
        problem.restricted.push(restricted, monitor)?;
        problem.ranges.push(range, monitor)?;
        problem.terms.push(Term { from, to, lattice: *lattice }, monitor)?;
        Ok(if range.is_empty() { Feasibility::Infeasible } else { Feasibility::Feasible })
    }
}

/// Gives the dead freight of an edge's arcs to the term that is being built.
#[inline]
fn add_freight(
    edge: &GraphEdge,
    merged: MergedEdge,
    problem: &mut Problem,
    inputs: &TermInputs,
    monitor: &Monitor,
) -> Step {
    for (arc, sign) in [(edge.along, 1), (edge.against, -1)] {
        if let Some(freight) = arc.and_then(|arc| inputs.costs.dead_freight(inputs.graph.arc(arc).id)) {
            let flow_at_zero = sign * merged.net_at_zero;
            let is_reversed = merged.is_reversed() != (sign < 0);
            let charge = FreightCharge { term: problem.terms.next_id(), freight, flow_at_zero, is_reversed };
            problem.freight.push(charge, monitor)?;
        }
    }
    Ok(())
}

/// The sum of the edges that have been added to one term so far, as a function of the term's value.
#[derive(Debug)]
struct EdgeSum {
    cost: Buffer<Piece>,
    /// The restricted values of the edges so far, in no order and perhaps with repeats.
    restricted: Buffer<i64>,
    /// The values that the order multiples of the edges so far allow.
    lattice: Lattice,
    edge_curve: EdgeCurve,
    spare: Buffer<Piece>,
}

impl Default for EdgeSum {
    fn default() -> Self {
        Self {
            cost: Buffer::default(),
            restricted: Buffer::default(),
            lattice: Lattice::ALL,
            edge_curve: EdgeCurve::default(),
            spare: Buffer::default(),
        }
    }
}

impl EdgeSum {
    /// Starts a new sum with no edges, which costs 0 everywhere on `range`.
    fn start(&mut self, range: Interval, monitor: &Monitor) -> Step {
        self.restricted.clear();
        self.lattice = Lattice::ALL;
        self.cost.assign(&[Piece::line(range, 0.0, |_| 0.0)], monitor)
    }

    /// Adds an edge's curve, restricted values and order multiples. Returns `Infeasible` if its multiples contradict
    /// those of the edges before it.
    fn add(
        &mut self,
        edge: &GraphEdge,
        merged: MergedEdge,
        inputs: &TermInputs,
        monitor: &Monitor,
    ) -> Step<Feasibility> {
        let TermInputs { graph, costs, .. } = *inputs;
        self.add_cost(edge, merged, inputs, monitor)?;

        if !merged.is_fixed() {
            visit_restricted_values(graph, costs, edge, |net| {
                self.restricted.push(merged.term_value(net), monitor)?;
                monitor.spend(8)
            })?;
        }

        for arc in [edge.along, edge.against].into_iter().flatten() {
            // Any multiple past the flow ceiling allows only a flow of 0, so the multiple is capped to avoid overflow.
            let multiple = costs.grid.arc_rules(graph.arc(arc).id).multiple.min(2 * graph.flow_ceiling);
            match self.lattice.meet(Lattice::through(merged.term_value(0), multiple)) {
                Some(lattice) => self.lattice = lattice,
                None => return Ok(Feasibility::Infeasible),
            }
        }
        monitor.spend(30)?;
        Ok(Feasibility::Feasible)
    }

    /// Adds an edge's curve to the sum's curve.
    fn add_cost(&mut self, edge: &GraphEdge, merged: MergedEdge, inputs: &TermInputs, monitor: &Monitor) -> Step {
        let TermInputs { graph, curves, costs, .. } = *inputs;
        let pieces = self.edge_curve.draw(edge, graph, curves, costs, &mut self.spare, monitor)?;

        // The edge's curve is a function of its net flow, and must become a function of the term's value.
        pieces.iter_mut().for_each(|piece| *piece = piece.moved(-merged.net_at_zero, 0.0));
        if merged.is_reversed() {
            curve::mirror(pieces);
        }

        curve::sum(&self.cost, pieces, &mut self.spare, monitor)?;
        std::mem::swap(&mut self.cost, &mut self.spare);
        Ok(())
    }
}
