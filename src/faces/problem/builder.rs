//! The steps that make a problem from a network.

use super::Problem;
use super::chains::list_chains;
use super::freight::unavoidable_freight;
use super::lattices::spread_lattices;
use super::merge::{FaceMerger, MergedEdge};
use super::moves::list_moves;
use super::neighbours::list_neighbours;
use super::terms::{Sources, TermBuilder};
use crate::faces::costs::ArcCosts;
use crate::faces::curves::Curves;
use crate::faces::feasibility::Feasibility;
use crate::faces::network::{Edge, Network, Windows};
use crate::model::Layout;
use crate::runtime::{Step, Watch};

#[derive(Debug, Default)]
pub(crate) struct ProblemBuilder {
    merger: FaceMerger,
    terms: TermBuilder,
    /// Whether the neighbours and the chains have been listed for these faces.
    are_faces_linked: bool,
}

impl ProblemBuilder {
    /// Sets up the faces, which stay the same while the curves are refined.
    pub fn arrange(
        &mut self,
        problem: &mut Problem,
        network: &Network,
        windows: &Windows,
        layout: &Layout,
        watch: &Watch,
    ) -> Step {
        self.are_faces_linked = false;
        self.merger.merge(problem, network, windows, watch)?;
        self.terms.group_edges(problem, network, watch)?;
        list_moves(network, layout, &mut problem.moves, watch)
    }

    /// Builds the terms from the curves, and all that follows from the terms.
    pub fn build_terms(
        &mut self,
        problem: &mut Problem,
        network: &Network,
        windows: &Windows,
        curves: &Curves,
        costs: &ArcCosts,
        watch: &Watch,
    ) -> Step<Feasibility> {
        if self.terms.build(problem, &Sources { network, windows, curves, costs }, watch)?.is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }
        problem.rounding = problem.rounding_share() * curves.revenue(network, costs);
        problem.least_freight = unavoidable_freight(problem, watch)?;
        if !self.are_faces_linked {
            list_neighbours(problem, watch)?;
            list_chains(problem, network, watch)?;
            self.are_faces_linked = true;
        }
        spread_lattices(problem, watch)
    }

    /// The network's edges that make up a term, each with its net flow at this value of the term.
    pub fn net_flows<'a>(
        &'a self,
        problem: &'a Problem,
        network: &'a Network,
        term: usize,
        value: i64,
    ) -> impl Iterator<Item = (&'a Edge, i64)> {
        let edges = self.terms.edges_of(term).iter().map(|&edge| &network.edges[edge as usize]);
        edges.map(move |edge| (edge, MergedEdge::of(edge, &problem.members).net_flow(value)))
    }
}
