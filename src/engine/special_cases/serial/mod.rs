//! Serial stages with one source and no limits, by Zangwill's recursion.
//!
//! An extreme flow of such a grid is a tree, and each of its arcs carries the demand of a *run* of consecutive sinks.
//! At a vertex, the earlier part of the run goes down and the later part forward.
//!
//! The [`recursion`] finds the least cost of serving each of the [`runs`] from each vertex, over the [`arcs`]. With L
//! rows and T columns, the recursion takes O(L T W³) steps, where no vertex under the top row serves more than W sinks.
//! [`bands`] finds such a limit from the costs. [`tree`] then follows the cheapest choices from the source.
//!
//! All of that needs the sinks to lie in the last row. With sinks in other rows too, [`stage_demands`] takes the grid.

mod arcs;
mod bands;
mod recursion;
mod runs;
mod stage_demands;
#[cfg(test)]
mod tests;
mod tree;

use super::answer::{Answer, SpecialCaseOutcome, Suitability};
use super::probe::Probe;
use crate::faces::ArcCosts;
use crate::mechanism::Mechanism;
use crate::model::Layout;
use crate::runtime::{Halt, Monitor, Step};
use crate::tolerance::SERIAL_STEP_ROUNDING;
use arcs::{Formulas, SerialArcs};
use bands::BandFinder;
use recursion::{SerialInstance, Zangwill};
use runs::Sinks;
use stage_demands::StageDemands;
use tree::{Branches, FlowTree};

/// The memory of the serial case, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct Serial {
    formulas: Formulas,
    sinks: Sinks,
    band_finder: BandFinder,
    recursion: Zangwill,
    tree: FlowTree,
    stage_demands: StageDemands,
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
        let has_stage_demands = last_row_demand != layout.total_supply;
        if has_stage_demands
            && !(StageDemands::is_quick(layout.rows, layout.columns, monitor)
                && monitor.may_use(Mechanism::StageDemands))
        {
            return Ok(SpecialCaseOutcome::HandedOver);
        }
        if self.formulas.read(layout, costs, probe, monitor)? == Suitability::Unsuitable {
            return Ok(SpecialCaseOutcome::HandedOver);
        }

        let arcs = SerialArcs { layout, costs, formulas: &self.formulas };
        let (cost, steps) = if has_stage_demands {
            // The cost is a sum of runs, and each run's cost is a sum along a path and along the run.
            (self.stage_demands.solve(&arcs, flow, monitor)?, 2 * layout.rows * layout.columns)
        } else {
            // A run's cost is summed arc by arc along a path.
            self.sinks.list(layout.columns, demand, monitor)?;
            let Self { sinks, band_finder, recursion, tree, .. } = self;
            let cost = match band_finder.find(&arcs, sinks, monitor)? {
                Some(bands) => {
                    solve_runs(SerialInstance { arcs: &arcs, sinks, bands }, recursion, tree, flow, monitor)?
                }
                None => None,
            };
            (cost, layout.rows + layout.columns)
        };
        let Some(cost) = cost else { return Ok(SpecialCaseOutcome::HandedOver) };

        let gross = cost.abs() + 2.0 * self.formulas.revenue();
        Ok(SpecialCaseOutcome::Solved(Answer { cost, error_bound: SERIAL_STEP_ROUNDING * steps as f64 * gross }))
    }
}

/// Runs Zangwill's recursion, writes its flow and returns its cost. Returns `None`, and leaves zeros in `flow`, if
/// there is no flow or the cheapest choices form no tree.
fn solve_runs(
    instance: SerialInstance,
    recursion: &mut Zangwill,
    tree: &mut FlowTree,
    flow: &mut [i64],
    monitor: &Monitor,
) -> Step<Option<f64>> {
    recursion.fill(instance, monitor)?;
    let cost = instance.sinks.from(0).map_or(0.0, |all| recursion.least_cost(instance, (0, 0), all));
    let has_flow = cost < f64::INFINITY;
    if !has_flow || tree.write_flow(instance, recursion, flow, monitor)? == Branches::Meet {
        flow.fill(0);
        return Ok(None);
    }
    Ok(Some(cost))
}
