//! Restates a grid as a problem on its faces, which has no conservation constraints (`docs/method/faces.md`).
//!
//! A grid is planar, so its arcs divide the plane into *faces*. Give each face a whole number, and let the net flow
//! between two neighbouring vertices be the difference of the faces on either side, plus an offset that carries the
//! supplies. Every such choice conserves flow, and every flow comes from such a choice. What is left is to pick one
//! number for each face, with a cost on the difference of each two faces that touch.
//!
//! [`Formulation`] runs the steps. Each part uses only the parts before it:
//!
//! - `ids` has the typed indices of faces, edges and terms.
//! - `costs` knows the true cost of each arc, and is the only caller of the oracle.
//! - `dual_graph` finds the faces and edges, each face's window, over-full cuts and directed cycles.
//! - `curves` draws piecewise linear costs that nowhere exceed the true ones.
//! - `flows` converts between values of the faces and flows on the arcs.
//! - `problem` defines and builds what the search solves.

mod costs;
mod curves;
mod dual_graph;
mod feasibility;
#[cfg(test)]
mod fixtures;
mod flows;
mod ids;
mod problem;

pub(crate) use costs::{ArcCosts, CostMemory, Oracle, Priced, Questions, Unsampled};
pub(crate) use curves::{Fit, add_arc_curve};
pub use dual_graph::Cut;
pub(crate) use dual_graph::{Circulation, DualGraph, mark_cycles};
pub(crate) use feasibility::Feasibility;
pub(crate) use flows::{cheapest_flows, exact_flows, faces_of_flow, least_flows, move_to_extreme_point};
pub(crate) use ids::{ByFace, ByGraphFace, ByTerm, FaceId, ListsByFace, ListsByTerm, TermId};
pub(crate) use problem::{FreightCharge, Neighbour, Problem, Term};

use crate::math::Exact;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Monitor, Step};
use curves::Curves;
use dual_graph::{DualGraphBuilder, Windows};
use problem::ProblemBuilder;

/// One grid, restated step by step as a problem on its faces.
///
/// The steps must come in this order: `build_graph`, `find_windows`, `arrange`, `draw_curves`, `build_terms`. The last
/// two are repeated when the curves are refined. Work that depends on no cost is skipped when the same grid comes
/// again.
#[derive(Debug, Default)]
pub(crate) struct Formulation {
    pub graph: DualGraph,
    pub windows: Windows,
    pub curves: Curves,
    pub problem: Problem,
    /// Whether no arc has order rules, dead freight or a break in its cost, so that some optimum is an extreme point.
    pub is_concave: bool,
    /// The serial number of the layout whose dual graph and windows are complete and may be reused. Only windows that
    /// allow for no extra flow on directed cycles are kept.
    kept_for: Option<u64>,
    /// The value that `is_concave` had when the problem's faces were set up, or `None` if the faces have not been set
    /// up for the current windows.
    arranged_as_concave: Option<bool>,
    graph_builder: DualGraphBuilder,
    problem_builder: ProblemBuilder,
}

impl Formulation {
    /// Builds the dual graph: its faces, its edges, and the list of the grid's open arcs.
    pub fn build_graph(&mut self, grid: &Grid, layout: &Layout, monitor: &Monitor) -> Step {
        self.kept_for = None;
        self.graph_builder.build(&mut self.graph, grid, layout, monitor)
    }

    /// Finds each face's window. The dual graph's flow ceiling must have been set.
    pub fn find_windows(&mut self, monitor: &Monitor) -> Result<Feasibility, Halt> {
        self.kept_for = None;
        self.arranged_as_concave = None;
        self.windows.find(&mut self.graph, monitor)
    }

    /// Marks the dual graph and the windows as reusable for later solves of this layout, at any costs.
    pub fn keep_for(&mut self, layout: &Layout) {
        self.kept_for = Some(layout.serial_number());
    }

    /// Whether the dual graph and the windows have been kept for this layout, and so need not be found again.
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

    /// Builds the problem's terms from the curves. Only order rules can make the terms infeasible.
    pub fn build_terms(&mut self, costs: &ArcCosts, monitor: &Monitor) -> Step<Feasibility> {
        self.problem_builder.build_terms(&mut self.problem, &self.graph, &self.windows, &self.curves, costs, monitor)
    }

    /// Adds to `total`, in exact arithmetic, the true cost of a term's edges at one value of the term.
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
    /// Builds the problem and the dual graph of a small grid with built-in costs, in which no arc carries more than a
    /// million. Returns `None` if building them shows that there is no flow.
    pub fn of_grid(grid: &Grid, monitor: &Monitor) -> Option<(Problem, DualGraph)> {
        let layout = grid.layout(monitor).unwrap();
        let mut memory = CostMemory::default();
        let mut costs = ArcCosts::new(grid, None, &mut memory);
        let mut formulation = Formulation::default();

        formulation.build_graph(grid, layout, monitor).unwrap();
        formulation.graph.flow_ceiling = 1_000_000;
        if formulation.graph.arc_without_flow().is_some() {
            return None;
        }
        if formulation.find_windows(monitor).unwrap().is_infeasible() {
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
