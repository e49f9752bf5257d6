//! One item's supply chain in a planner's terms. This layer turns a plan into a grid, and the grid's flow into orders.
//!
//! A *cell* is one stage in one period, and its *floor* and *ceiling* are the limits on its stock. A plan's *rows* are
//! its stages and then its further suppliers. The search counts every quantity in whole *units* of one size. Where no
//! size measures all quantities, it uses a *fine unit*, and lets stock miss a limit by a *slack* that covers the
//! rounding. `docs/method/plans.md` and `docs/method/best-effort.md` have the arguments.
//!
//! Each part uses only those above it in this table, and [`PlanWorkspace`] runs them:
//!
//! | part | its job |
//! |---|---|
//! | `quantity` | reads doubles as decimals and fractions, and holds every tolerance on them |
//! | `model` | holds the plan as the caller states it |
//! | `solution` | holds the status, the costs and the bound that a solve ends with |
//! | `simulation` | checks and prices any orders in the caller's own numbers, and lists their exceptions |
//! | `counting` | chooses a unit, and counts the plan's stock, rules and prices in it |
//! | `grid` | builds the grid of a counted plan, or of a part of it |
//! | `search` | bounds the surplus, and has the engine solve the grid |
//! | `orders` | turns orders in units into exact quantities |
//! | `optimise` | searches, and verifies the orders by simulation |
//! | `best_effort` | loosens the limits of a plan that cannot be met |
//! | `tighten` | solves again where the simulation finds a miss that the slack hid from the search |
//! | `rule_of_thumb` | makes orders by a simple lot-sizing rule, with no search |
//! | `fallback` | answers with the rule of thumb's orders at a time limit, if the search has none as good |
//! | `start` | checks the caller's starting orders, and keeps them unless the search beats them |
//! | `diagnosis` | finds why a plan cannot be met |

mod best_effort;
mod counting;
mod diagnosis;
mod fallback;
#[cfg(test)]
mod fixtures;
mod grid;
mod model;
mod optimise;
mod orders;
mod quantity;
mod rule_of_thumb;
mod search;
mod simulation;
mod solution;
mod start;
mod tighten;

pub use diagnosis::{Conflict, Rule};
pub use model::{Field, Plan, PlanCosts, PriceBreaks};
pub use simulation::{Exception, ExceptionKind};
pub(crate) use solution::PlanSolution;

use crate::Error;
use crate::engine::{Engine, Options, Status};
use crate::error::require;
use crate::runtime::{Halt, Monitor};
use best_effort::Loosening;
use counting::{StockCells, in_best_unit, is_too_large};
use diagnosis::Diagnosis;
use fallback::Fallback;
use grid::GridBuilder;
use orders::OrderSchedule;
use search::OrderSearch;
use simulation::{Reading, Simulated, Simulation};
use start::{StartComparison, StartingOrders};
use tighten::CheckedSearch;

/// Solves, explains and prices plans, and keeps the memory of each for the next.
#[derive(Debug, Default)]
pub(crate) struct PlanWorkspace {
    cells: StockCells,
    builder: GridBuilder,
    schedule: OrderSchedule,
    /// The orders that were last found or priced.
    simulation: Simulation,
    loosening: Loosening,
    fallback: Fallback,
    start: StartingOrders,
    /// Whether the answer of the last call is the caller's starting orders, and not those in `simulation`.
    has_kept_start: bool,
}

impl PlanWorkspace {
    /// Finds a plan's cheapest orders, beginning from any `start`. The workspace keeps them until the next call.
    pub fn solve(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        start: Option<&[f64]>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<PlanSolution, Error> {
        let accepted = start.and_then(|orders| self.start.accept(plan, orders));
        let mut solution = self.search(engine, plan, accepted.as_ref(), options, monitor)?;

        let comparison = accepted.as_ref().map(|start| self.start.compare(plan, start, &solution, &self.simulation));
        solution.statistics.start_ignored =
            start.is_some() && comparison.is_none_or(|comparison| comparison == StartComparison::Illegal);
        self.has_kept_start = comparison == Some(StartComparison::NoWorse);
        if let Some(start) = accepted.filter(|_| self.has_kept_start) {
            solution = solution.with_other_orders(start.costs);
        }
        Ok(solution.cut_off_at(options.cutoff.highest()))
    }

    /// Counts the plan in the best unit that can hold it, and searches for orders. At a time limit, the rule of thumb's
    /// orders are the answer if they are better.
    fn search(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        accepted_start: Option<&Simulated>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<PlanSolution, Error> {
        let solved = in_best_unit(plan, |counting| {
            let Self { cells, builder, schedule, simulation, loosening, fallback, start, .. } = self;
            cells.make_room(plan, monitor)?;
            schedule.make_room(plan, counting, monitor)?;
            simulation.make_room(plan, monitor)?;
            cells.count(plan, counting)?;

            let start = accepted_start.map(|_| start.counted(plan, counting, monitor)).transpose()?;
            let search = CheckedSearch { plan, cells, engine, builder, schedule, simulation, loosening, start };
            let solution = search.run(options, monitor).or_else(PlanSolution::after_halt)?;
            Ok(match solution.status {
                Status::TimeLimit => fallback.improve(cells.of(plan), solution, schedule, simulation, monitor),
                _ => solution,
            })
        });
        solved.or_else(PlanSolution::after_halt)
    }

    /// Writes the orders that `solve` has just found, and their stock. The caller has checked that the buffers are long
    /// enough.
    #[inline]
    pub fn write(&self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) {
        orders[..plan.buffer_length()].copy_from_slice(&self.answer().orders);
        self.write_stock(plan, stock);
    }

    /// Writes the stock of the orders that were just found or priced.
    #[inline]
    pub fn write_stock(&self, plan: &Plan, stock: &mut [f64]) {
        self.answer().write_stock(plan, stock);
    }

    /// Replaces a list with the exceptions of the orders that were just found or priced.
    #[inline]
    pub fn list_exceptions(&self, plan: &Plan, list: &mut Vec<Exception>) -> Result<(), Error> {
        self.answer().list_exceptions(plan, list)
    }

    /// Explains the plan that `solve` has just found infeasible.
    pub fn find_conflict(&mut self, engine: &mut Engine, plan: &Plan, monitor: &Monitor) -> Result<Conflict, Halt> {
        let in_solves_unit = self.diagnosis(engine, plan, monitor).find_conflict();
        if !is_too_large(&in_solves_unit) {
            return in_solves_unit;
        }

        // A part of the plan can need a larger surplus than the whole did, and so a coarser unit.
        in_best_unit(plan, |counting| {
            self.cells.count(plan, counting)?;
            let mut diagnosis = self.diagnosis(engine, plan, monitor);
            require!(!diagnosis.is_whole_plan_met()?, TooLarge, "this unit is too coarse to show the conflict");
            diagnosis.find_conflict()
        })
    }

    /// Prepares the diagnosis of the plan, in the unit in which it was last counted.
    fn diagnosis<'a, 'w>(
        &'a mut self,
        engine: &'a mut Engine,
        plan: &'a Plan,
        monitor: &'a Monitor<'w>,
    ) -> Diagnosis<'a, 'w> {
        let search = OrderSearch { engine, builder: &mut self.builder, orders: &mut self.schedule.orders, start: None };
        Diagnosis { counted: self.cells.of(plan), search, monitor }
    }

    /// Checks the caller's orders against a plan's rules, and returns their costs.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], monitor: &Monitor) -> Result<PlanCosts, Halt> {
        let orders = &orders[..plan.buffer_length()];
        self.has_kept_start = false;
        self.simulation.make_room(plan, monitor)?;
        self.simulation.set_given_orders(plan, orders)?;
        Ok(self.simulation.run(plan, Reading::of_given(plan, orders))?.legal_costs()?)
    }

    /// The simulation that holds the orders which the last call answered with.
    #[inline]
    fn answer(&self) -> &Simulation {
        if self.has_kept_start { &self.start.simulation } else { &self.simulation }
    }
}
