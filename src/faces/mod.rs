//! A grid as faces and edges.
//!
//! Give each face of the drawing a whole number, and let the net flow between two neighbouring vertices
//! be the difference of the faces on its two sides, plus an offset that carries the supplies. Every such
//! choice conserves flow, and every flow is such a choice. What is left is to pick one number for each
//! face, with a cost on each pair of neighbours.
//!
//! Each part uses only those before it:
//!
//! - `costs`: the true cost of each arc, and the only caller of the oracle.
//! - `network`: the faces and edges, each face's window, over-full cuts and directed cycles.
//! - `curves`: piecewise linear costs that nowhere exceed the true ones.
//! - `flows`: the way back from values of the faces to flows on the arcs.
//! - `problem`: what the search solves, and how it is built.

mod costs;
mod curves;
mod feasibility;
mod flows;
mod network;
mod problem;

pub(crate) use costs::{ArcCosts, CostMemory, Oracle, Priced, Questions, Unsampled};
pub(crate) use curves::{Fit, add_arc_curve};
pub(crate) use feasibility::Feasibility;
pub(crate) use flows::{cheapest_flows, exact_flows, faces_of_flow, least_flows, move_to_extreme_point};
pub use network::Cut;
pub(crate) use network::{Circulation, Network, OUTER, mark_cycles};
pub(crate) use problem::{FreightCharge, Neighbour, Problem, Term};

use crate::math::Exact;
use crate::model::{Grid, Layout};
use crate::runtime::{Halt, Step, Watch};
use curves::Curves;
use network::{NetworkBuilder, Windows};
use problem::ProblemBuilder;

/// One grid, restated step by step as a problem on its faces. The steps below must come in their order.
/// Those that look at no cost are skipped when the same grid comes again.
#[derive(Debug, Default)]
pub(crate) struct Formulation {
    pub network: Network,
    pub windows: Windows,
    pub curves: Curves,
    pub problem: Problem,
    /// Whether no arc has order rules or a break in its cost, so that some optimum is an extreme point.
    pub is_concave: bool,
    /// The serial number of the layout for which the network and the windows, with nothing circling, are complete.
    drawn_for: Option<u64>,
    /// `is_concave`, if the problem's faces have been set up for those windows.
    arranged_as: Option<bool>,
    network_builder: NetworkBuilder,
    problem_builder: ProblemBuilder,
}

impl Formulation {
    /// Lists the faces, edges and open arcs.
    pub fn build_network(&mut self, grid: &Grid, layout: &Layout, watch: &Watch) -> Step {
        self.drawn_for = None;
        self.network_builder.build(&mut self.network, grid, layout, watch)
    }

    /// Finds each face's window under the network's ceiling.
    pub fn find_windows(&mut self, watch: &Watch) -> Result<Feasibility, Halt> {
        self.drawn_for = None;
        self.arranged_as = None;
        self.windows.find(&mut self.network, watch)
    }

    /// Lets the network and the windows serve this layout again, whatever the costs are then.
    pub fn keep_for(&mut self, layout: &Layout) {
        self.drawn_for = Some(layout.serial_number());
    }

    /// Whether they have been kept, and so need not be found.
    pub fn is_kept_for(&self, layout: &Layout, costs: &ArcCosts) -> bool {
        // Which trimmed arcs are in the network depends on which of them the oracle prices.
        self.drawn_for == Some(layout.serial_number()) && !(layout.is_trimmed(costs.grid) && costs.has_oracle())
    }

    /// Sets up what stays the same while the curves are refined: the arcs' ranges, and the problem's faces.
    pub fn arrange(&mut self, layout: &Layout, costs: &ArcCosts, watch: &Watch) -> Step {
        self.is_concave = !layout.has_rules && self.network.arcs.iter().all(|arc| costs.is_concave(arc.id));
        curves::set_arc_ranges(&mut self.network, costs, watch)?;
        if self.arranged_as == Some(self.is_concave) {
            return Ok(());
        }

        self.arranged_as = None;
        self.problem_builder.arrange(&mut self.problem, &self.network, &self.windows, layout, watch)?;
        if !self.is_concave {
            // The moves only reach the labels of extreme points.
            self.problem.moves.clear();
        }
        self.arranged_as = Some(self.is_concave);
        Ok(())
    }

    /// Draws every arc's curve from the samples so far.
    pub fn draw_curves(&mut self, costs: &mut ArcCosts, watch: &Watch) -> Result<Fit, Halt> {
        self.curves.draw(&self.network, costs, watch)
    }

    /// Builds the problem's terms from the curves. Only order rules can make them infeasible.
    pub fn build_terms(&mut self, costs: &ArcCosts, watch: &Watch) -> Step<Feasibility> {
        self.problem_builder.build_terms(&mut self.problem, &self.network, &self.windows, &self.curves, costs, watch)
    }

    /// Adds the true cost of a term's edges at one of its values, with no rounding of ours.
    pub fn add_exact_cost(
        &self,
        term: usize,
        value: i64,
        costs: &mut ArcCosts,
        total: &mut Exact,
        watch: &Watch,
    ) -> Result<(), Halt> {
        for (edge, net) in self.problem_builder.net_flows(&self.problem, &self.network, term, value) {
            flows::add_exact_cost(&self.network, &self.curves, edge, net, costs, total, watch)?;
        }
        Ok(())
    }
}

#[cfg(test)]
impl Problem {
    /// The problem of a small grid with built-in costs, and the network behind it. `None` if there is no flow.
    /// No arc carries more than a million.
    pub fn of_grid(grid: &Grid, watch: &Watch) -> Option<(Problem, Network)> {
        let layout = grid.layout(watch).unwrap();
        let mut memory = CostMemory::default();
        let mut costs = ArcCosts::new(grid, None, &mut memory);
        let mut formulation = Formulation::default();

        formulation.build_network(grid, layout, watch).unwrap();
        formulation.network.ceiling = 1_000_000;
        if formulation.network.arc_without_flow().is_some() || formulation.find_windows(watch).unwrap().is_infeasible()
        {
            return None;
        }

        formulation.arrange(layout, &costs, watch).unwrap();
        formulation.draw_curves(&mut costs, watch).unwrap();
        if formulation.build_terms(&costs, watch).unwrap().is_infeasible() {
            return None;
        }
        Some((formulation.problem, formulation.network))
    }
}
