//! One item's supply chain in a planner's terms. This layer turns a plan into a grid, and the grid's flow into orders.
//!
//! A *cell* is one stage in one period, and its *floor* and *ceiling* are the limits on its stock. A plan's *rows* are
//! its stages and then its further suppliers. The search counts every quantity in whole *units* of one size. Where no
//! size measures all quantities, it uses a *fine unit*, and lets stock miss a limit by a *slack* that covers the
//! rounding. A plan with a lookahead is solved as a *longer plan*, whose *further periods* follow the plan's own.
//! `docs/method/plans.md` and `docs/method/best-effort.md` have the arguments.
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
//! | `start` | checks the caller's starting orders, and compares them with the search's |
//! | `diagnosis` | finds why a plan cannot be met |
//! | `steps` | runs the parts above on one plan, in the best unit that can hold it |
//! | `replanning` | solves from starting orders, and keeps them unless the search saves more than the gap |
//!
//! Two more parts serve the layers that solve many plans: `workspace` holds the memory of one thread, and `time_budget`
//! shares the time among the plans.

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
pub(crate) mod quantity;
mod replanning;
mod rule_of_thumb;
mod search;
mod simulation;
mod solution;
mod start;
mod steps;
mod tighten;
mod time_budget;
mod workspace;

pub use diagnosis::{Conflict, Rule};
pub(crate) use model::{DerivedPlan, RowName, Series, Span, Stage, check_number};
pub use model::{Field, Plan, PlanCosts, PriceBreaks};
pub use simulation::{Exception, ExceptionKind};
pub(crate) use simulation::{ItemContext, Simulation, checked_order};
pub(crate) use solution::PlanSolution;
pub(crate) use time_budget::{RoundOfTries, end_of_try};
pub(crate) use workspace::Workspace;

use crate::Error;
use crate::engine::{Cutoff, Engine, Options};
use crate::runtime::{Halt, Monitor};
use replanning::{Answer, Replanning, Starts};
use simulation::Reading;
use steps::SolveSteps;

/// Solves, explains and prices plans, and keeps the memory of each for the next.
#[derive(Debug, Default)]
pub(crate) struct PlanWorkspace {
    steps: SolveSteps,
    starts: Starts,
    /// The longer plan of the last plan that had a lookahead.
    longer: DerivedPlan,
    /// Whose orders the last call answered with.
    answer: Answer,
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
        let Self { steps, starts, answer, .. } = self;
        let solution = if plan.lookahead() == 0 {
            Replanning { steps, starts, answer, engine, plan, options, monitor }.solve(start)?
        } else {
            self.solve_looking_ahead(engine, plan, start, options, monitor)?
        };
        Ok(solution.cut_off_at(options.cutoff.highest()))
    }

    /// Solves the longer plan of a plan that has a lookahead, and cuts the answer to the plan's own periods.
    fn solve_looking_ahead(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        start: Option<&[f64]>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<PlanSolution, Error> {
        let Self { steps, starts, longer, answer } = self;
        // The caller's cutoff is for the cost of the plan's own periods, which the search does not bound.
        let own_cutoff = options.cutoff.highest();
        let options = Options { cutoff: Cutoff::NONE, ..options };
        let mut replanning = Replanning { steps, starts, answer, engine, plan, options, monitor };
        replanning.plan = match longer.make_longer(plan, monitor) {
            Ok(longer) => longer,
            Err(halt) => return Ok(replanning.hand_back(start, PlanSolution::after_halt(halt)?)),
        };

        let solution = replanning.solve(start)?;
        let own_costs = solution.has_orders().then(|| self.answer_mut().cut_to_own_periods(plan)).transpose()?;
        Ok(solution.for_own_periods(own_costs, own_cutoff))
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

    /// Explains the plan that `solve` has just found infeasible. The first conflict of a longer plan lies in its own
    /// periods, because the further ones never make it infeasible.
    pub fn find_conflict(&mut self, engine: &mut Engine, plan: &Plan, monitor: &Monitor) -> Result<Conflict, Halt> {
        let solved = if plan.lookahead() == 0 { plan } else { self.longer.plan() };
        self.steps.find_conflict(engine, solved, monitor)
    }

    /// Checks the caller's orders against a plan's rules, and returns their costs.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], monitor: &Monitor) -> Result<PlanCosts, Halt> {
        let orders = &orders[..plan.buffer_length()];
        self.answer = Answer::Found;
        let simulation = &mut self.steps.simulation;
        simulation.make_room(plan, monitor)?;
        simulation.set_given_orders(plan, orders)?;
        Ok(simulation.run(plan, Reading::of_given(plan, orders))?.legal_costs()?)
    }

    /// The simulation that holds the orders which the last call answered with.
    #[inline]
    fn answer(&self) -> &Simulation {
        match self.answer {
            Answer::Found => &self.steps.simulation,
            Answer::Start => &self.starts.accepted.simulation,
        }
    }

    fn answer_mut(&mut self) -> &mut Simulation {
        match self.answer {
            Answer::Found => &mut self.steps.simulation,
            Answer::Start => &mut self.starts.accepted.simulation,
        }
    }
}
