//! The steps that make a problem from a dual graph.

use super::Problem;
use super::chains::list_chains;
use super::freight::unavoidable_freight;
use super::lattices::propagate_lattices;
use super::merge::{FaceMerger, MergedEdge};
use super::moves::list_moves;
use super::neighbours::list_neighbours;
use super::terms::{TermBuilder, TermInputs};
use crate::faces::costs::ArcCosts;
use crate::faces::curves::Curves;
use crate::faces::dual_graph::{DualGraph, GraphEdge, Windows};
use crate::faces::feasibility::Feasibility;
use crate::faces::ids::TermId;
use crate::model::Layout;
use crate::runtime::{Monitor, Step};

/// Builds a [`Problem`], and keeps what stays the same when its terms are built again from new curves.
#[derive(Debug, Default)]
pub(crate) struct ProblemBuilder {
    merger: FaceMerger,
    terms: TermBuilder,
    /// Whether the neighbours and the chains have been listed since the faces were last merged.
    are_faces_linked: bool,
}

impl ProblemBuilder {
    /// Merges the faces, groups the edges by term, and lists the moves. None of these change when curves are refined.
    pub fn arrange(
        &mut self,
        problem: &mut Problem,
        graph: &DualGraph,
        windows: &Windows,
        layout: &Layout,
        monitor: &Monitor,
    ) -> Step {
        self.are_faces_linked = false;
        problem.has_limits = layout.has_limits;
        self.merger.merge(problem, graph, windows, monitor)?;
        self.terms.group_edges(problem, graph, monitor)?;
        list_moves(graph, layout, &mut problem.moves, monitor)
    }

    /// Builds the terms from the curves, and all that follows from the terms.
    pub fn build_terms(
        &mut self,
        problem: &mut Problem,
        graph: &DualGraph,
        windows: &Windows,
        curves: &Curves,
        costs: &ArcCosts,
        monitor: &Monitor,
    ) -> Step<Feasibility> {
        let inputs = TermInputs { graph, windows, curves, costs };
        if self.terms.build(problem, &inputs, monitor)?.is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }
        problem.rounding = problem.rounding_share() * curves.revenue(graph, costs);
        problem.least_freight = unavoidable_freight(problem, monitor)?;
        if !self.are_faces_linked {
            list_neighbours(problem, monitor)?;
            list_chains(problem, graph, monitor)?;
            self.are_faces_linked = true;
        }
        propagate_lattices(problem, monitor)
    }

    /// The dual graph's edges that make up a term, each with its net flow at this value of the term.
    pub fn net_flows<'a>(
        &'a self,
        problem: &'a Problem,
        graph: &'a DualGraph,
        term: TermId,
        value: i64,
    ) -> impl Iterator<Item = (&'a GraphEdge, i64)> {
        let edges = self.terms.edges_of(term).iter().map(|&edge| &graph.edges[edge]);
        edges.map(move |edge| (edge, MergedEdge::of(edge, &problem.members).net_flow(value)))
    }
}
