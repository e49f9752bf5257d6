//! Serial stages with one source and no limits, by Zangwill's recursion.
//!
//! An extreme flow of such a grid is a tree, and each of its arcs carries the demand of a *run* of consecutive sinks.
//! At a vertex, the earlier part of the run goes down and the later part forward.
//!
//! The [`recursion`] finds the least cost of serving each of the [`runs`] from each vertex, over the [`arcs`]. With L
//! rows and T columns, the recursion takes O(L T W³) steps, where no vertex under the top row serves more than W sinks.
//! [`bands`] finds such a limit from the costs. [`tree`] then follows the cheapest choices from the source.

mod arcs;
mod bands;
mod recursion;
mod runs;
#[cfg(test)]
mod tests;
mod tree;

use super::answer::{Answer, SpecialCaseOutcome, Suitability};
use super::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::Layout;
use crate::runtime::{Halt, Monitor};
use crate::tolerance::SERIAL_STEP_ROUNDING;
use arcs::{Formulas, SerialArcs};
use bands::BandFinder;
use recursion::{SerialInstance, Zangwill};
use runs::Sinks;
use tree::{Branches, FlowTree};

/// The memory of the serial case, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct Serial {
    formulas: Formulas,
    sinks: Sinks,
    band_finder: BandFinder,
    recursion: Zangwill,
    tree: FlowTree,
}

impl Serial {
    /// Writes the optimum to `flow`, which must hold zeros. The answer's cost leaves out what an oracle charges for no
    /// flow.
    pub fn solve(
        &mut self,
        layout: &Layout,
        costs: &mut ArcCosts,
        probe: &mut Probe,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Result<SpecialCaseOutcome, Halt> {
        let grid = costs.grid;
        let demand = |column: usize| -layout.supply(grid, (layout.rows - 1, column));
        let last_row_demand: i64 = (0..layout.columns).map(demand).sum();
        if last_row_demand != layout.total_supply {
            return Ok(SpecialCaseOutcome::HandedOver);
        }
        if self.formulas.read(layout, costs, probe, monitor)? == Suitability::Unsuitable {
            return Ok(SpecialCaseOutcome::HandedOver);
        }

        let arcs = SerialArcs { layout, costs, formulas: &self.formulas };
        self.sinks.list(layout.columns, demand, monitor)?;
        let Some(bands) = self.band_finder.find(&arcs, &self.sinks, monitor)? else {
            return Ok(SpecialCaseOutcome::HandedOver);
        };
        let instance = SerialInstance { arcs: &arcs, sinks: &self.sinks, bands };
        self.recursion.fill(instance, monitor)?;
        let cost = self.sinks.from(0).map_or(0.0, |all| self.recursion.least_cost(instance, (0, 0), all));

        let has_flow = cost < f64::INFINITY;
        if !has_flow || self.tree.write_flow(instance, &self.recursion, flow, monitor)? == Branches::Meet {
            flow.fill(0);
            return Ok(SpecialCaseOutcome::HandedOver);
        }

        // The rounding grows with the length of a path, because a run's cost is summed arc by arc along one.
        let steps = layout.rows + layout.columns;
        let gross = cost.abs() + 2.0 * self.formulas.revenue();
        Ok(SpecialCaseOutcome::Solved(Answer { cost, error_bound: SERIAL_STEP_ROUNDING * steps as f64 * gross }))
    }
}
