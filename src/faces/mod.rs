//! A grid as faces and edges.
//!
//! Give each face of the drawing a whole number, and let the net flow between two neighbouring vertices
//! be the difference of the faces on its two sides, plus an offset that carries the supplies. Every such
//! choice conserves flow, and every flow is such a choice. What is left is to pick one number for each
//! face, with a cost on each pair of neighbours.
//!
//! Each part uses only those before it:
//!
//! - `ids`: the typed indices of faces, edges and terms.
//! - `costs`: the true cost of each arc, and the only caller of the oracle.
//! - `dual_graph`: the faces and edges, each face's window, over-full cuts and directed cycles.
//! - `curves`: piecewise linear costs that nowhere exceed the true ones.
//! - `flows`: the way back from values of the faces to flows on the arcs.
//! - `problem`: what the search solves, and how it is built.

mod costs;
mod curves;
mod dual_graph;
mod feasibility;
mod flows;
mod ids;
mod problem;

pub(crate) use costs::{ArcCosts, CostMemory, Oracle, Priced, Questions, Unsampled};
pub(crate) use curves::{Fit, add_arc_curve};
pub use dual_graph::Cut;
pub(crate) use dual_graph::{Circulation, DualGraph, mark_cycles};
pub(crate) use feasibility::Feasibility;
pub(crate) use flows::{cheapest_flows, exact_flows, faces_of_flow, least_flows, move_to_extreme_point};
pub(crate) use ids::{ByFace, ByGraphFace, ByTerm, FaceId, GraphFaceId, ListsByFace, ListsByTerm, TermId};
pub(crate) use problem::{FreightCharge, Neighbour, Problem, Term};

use crate::math::Exact;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Monitor, Step};
use curves::Curves;
use dual_graph::{DualGraphBuilder, Windows};
use problem::ProblemBuilder;

/// One grid, restated step by step as a problem on its faces. The steps below must come in their order.
/// Those that look at no cost are skipped when the same grid comes again.
#[derive(Debug, Default)]
pub(crate) struct Formulation {
    pub graph: DualGraph,
    pub windows: Windows,
    pub curves: Curves,
    pub problem: Problem,
    /// Whether no arc has order rules or a break in its cost, so that some optimum is an extreme point.
    pub is_concave: bool,
    /// The serial number of the layout for which the dual graph and the windows, with nothing circling, are complete.
    kept_for: Option<u64>,
    /// `is_concave`, if the problem's faces have been set up for those windows.
    arranged_as_concave: Option<bool>,
    graph_builder: DualGraphBuilder,
    problem_builder: ProblemBuilder,
}

impl Formulation {
    /// Lists the faces, edges and open arcs.
    pub fn build_graph(&mut self, grid: &Grid, layout: &Layout, monitor: &Monitor) -> Step {
        self.kept_for = None;
        self.graph_builder.build(&mut self.graph, grid, layout, monitor)
    }

    /// Finds each face's window under the dual graph's ceiling.
    pub fn find_windows(&mut self, monitor: &Monitor) -> Result<Feasibility, Halt> {
        self.kept_for = None;
        self.arranged_as_concave = None;
        self.windows.find(&mut self.graph, monitor)
    }

    /// Lets the dual graph and the windows serve this layout again, whatever the costs are then.
    pub fn keep_for(&mut self, layout: &Layout) {
        self.kept_for = Some(layout.serial_number());
    }

    /// Whether they have been kept, and so need not be found.
    pub fn is_kept_for(&self, layout: &Layout, costs: &ArcCosts) -> bool {
        // Which trimmed arcs are in the dual graph depends on which of them the oracle prices.
        self.kept_for == Some(layout.serial_number()) && !(layout.is_trimmed(costs.grid) && costs.has_oracle())
    }

    /// Sets up what stays the same while the curves are refined: the arcs' ranges, and the problem's faces.
    pub fn arrange(&mut self, layout: &Layout, costs: &ArcCosts, monitor: &Monitor) -> Step {
        self.is_concave = !layout.has_rules && self.graph.arcs.iter().all(|arc| costs.is_concave(arc.id));
        curves::set_arc_ranges(&mut self.graph, costs, monitor)?;
        if self.arranged_as_concave == Some(self.is_concave) {
            return Ok(());
        }

        self.arranged_as_concave = None;
        self.problem_builder.arrange(&mut self.problem, &self.graph, &self.windows, layout, monitor)?;
        if !self.is_concave {
            // The moves only reach the labels of extreme points.
            self.problem.moves.clear();
        }
        self.arranged_as_concave = Some(self.is_concave);
        Ok(())
    }

    /// Draws every arc's curve from the samples so far.
    pub fn draw_curves(&mut self, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Fit, Halt> {
        self.curves.draw(&self.graph, costs, monitor)
    }

    /// Builds the problem's terms from the curves. Only order rules can make them infeasible.
    pub fn build_terms(&mut self, costs: &ArcCosts, monitor: &Monitor) -> Step<Feasibility> {
        self.problem_builder.build_terms(&mut self.problem, &self.graph, &self.windows, &self.curves, costs, monitor)
    }

    /// Adds the true cost of a term's edges at one of its values, with no rounding of ours.
    pub fn add_exact_cost(
        &self,
        term: TermId,
        value: i64,
        costs: &mut ArcCosts,
        total: &mut Exact,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        for (edge, net) in self.problem_builder.net_flows(&self.problem, &self.graph, term, value) {
            flows::add_exact_cost(&self.graph, &self.curves, edge, net, costs, total, monitor)?;
        }
        Ok(())
    }
}

#[cfg(test)]
impl Problem {
    /// The problem of a small grid with built-in costs, and the dual graph behind it. `None` if there is no flow.
    /// No arc carries more than a million.
    pub fn of_grid(grid: &Grid, monitor: &Monitor) -> Option<(Problem, DualGraph)> {
        let layout = grid.layout(monitor).unwrap();
        let mut memory = CostMemory::default();
        let mut costs = ArcCosts::new(grid, None, &mut memory);
        let mut formulation = Formulation::default();

        formulation.build_graph(grid, layout, monitor).unwrap();
        formulation.graph.flow_ceiling = 1_000_000;
        if formulation.graph.arc_without_flow().is_some() || formulation.find_windows(monitor).unwrap().is_infeasible()
        {
            return None;
        }

        formulation.arrange(layout, &costs, monitor).unwrap();
        formulation.draw_curves(&mut costs, monitor).unwrap();
        if formulation.build_terms(&costs, monitor).unwrap().is_infeasible() {
            return None;
        }
        Some((formulation.problem, formulation.graph))
    }
}
