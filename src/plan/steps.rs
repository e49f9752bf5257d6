//! Runs the steps that solve or explain one plan, in the best unit that can hold it.

use super::best_effort::Loosening;
use super::counting::{StockCells, in_best_unit, is_too_large};
use super::diagnosis::{Conflict, Diagnosis};
use super::fallback::Fallback;
use super::grid::GridBuilder;
use super::model::Plan;
use super::orders::{OrderSchedule, count_orders};
use super::search::OrderSearch;
use super::simulation::Simulation;
use super::solution::PlanSolution;
use super::tighten::CheckedSearch;
use crate::Error;
use crate::engine::{Engine, Options, Status};
use crate::error::require;
use crate::runtime::{Buffer, Halt, Monitor};

/// The memory of every step, which is kept for the next plan.
#[derive(Debug, Default)]
pub(super) struct SolveSteps {
    /// The orders that were last found or priced.
    pub simulation: Simulation,
    cells: StockCells,
    /// The starting orders, as the nearest numbers of the search's unit.
    counted_start: Buffer<i64>,
    builder: GridBuilder,
    schedule: OrderSchedule,
    loosening: Loosening,
    fallback: Fallback,
}

impl SolveSteps {
    /// Counts the plan, and searches for orders from any `start`. At a time limit, the rule of thumb's orders are the
    /// answer if they are better.
    pub fn search(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        start: Option<&[f64]>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<PlanSolution, Error> {
        let solved = in_best_unit(plan, |counting| {
            let Self { simulation, cells, counted_start, builder, schedule, loosening, fallback } = self;
            cells.make_room(plan, monitor)?;
            schedule.make_room(plan, counting, monitor)?;
            simulation.make_room(plan, monitor)?;
            cells.count(plan, counting)?;
            if let Some(orders) = start {
                counted_start.resize(plan.buffer_length(), 0, monitor)?;
                count_orders(plan, counting, orders, counted_start);
            }

            let start = start.map(|_| &counted_start[..]);
            let search = CheckedSearch { plan, cells, engine, builder, schedule, simulation, loosening, start };
            let solution = search.run(options, monitor).or_else(PlanSolution::after_halt)?;
            Ok(match solution.status {
                Status::TimeLimit => fallback.improve(cells.of(plan), solution, schedule, simulation, monitor),
                _ => solution,
            })
        });
        solved.or_else(PlanSolution::after_halt)
    }

    /// Explains the plan that `search` has just found infeasible.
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
}
