//! Checks orders that the caller already has, and compares them with those of a search.

use super::best_effort::compare_misses;
use super::model::{Plan, PlanCosts};
use super::orders::OrderRefiner;
use super::quantity::decimal::rounded;
use super::quantity::tolerance::{CALLER_ALLOWANCE, PROMISED_PRECISION};
use super::simulation::{Reading, Simulated, Simulation, rounding_of_given_orders};
use super::solution::PlanSolution;
use crate::Error;
use crate::engine::{Options, Status};
use crate::error::require;
use crate::runtime::{Buffer, Halt, MemoryBudget, Monitor};
use crate::tolerance::START_TIE;
use std::cmp::Ordering;
use triomphe::Arc;

/// The starting orders of one solve. They are held to the same rules as the solver's own, so they change nothing about
/// what is legal.
#[derive(Debug, Default)]
pub(super) struct StartingOrders {
    /// The orders that were read last, without their noise, and the stock that they lead to.
    pub simulation: Simulation,
    refiner: OrderRefiner,
    /// The memory budget of the start alone. A start is handed back whatever stops the solve, so its memory is counted
    /// apart from the solver's limit.
    memory_budget: Option<Arc<MemoryBudget>>,
    /// The caller's orders, with a 0 for each further period of a longer plan.
    padded: Buffer<f64>,
}

/// How a start compares with the outcome of the search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StartComparison {
    /// The start is the answer. A start wins a tie, so that replanning changes nothing without a gain.
    NoWorse,
    /// The search's orders are cheaper, but by no more than the caller's gap.
    WithinGap,
    /// The start is legal, but the search's orders are better, or the cutoff rules it out.
    Worse,
    /// The start contradicts a proof of the search, which is possible only within the allowance for rounding.
    Illegal,
}

impl StartingOrders {
    /// Takes the noise out of orders, and simulates them. Each row of `orders` covers the plan's first `periods`
    /// periods. Returns `None` if the orders are too few, if one breaks its own rules, or if the system refuses the
    /// memory. Orders whose stock misses a limit come back with that violation.
    pub fn read(&mut self, plan: &Plan, orders: &[f64], periods: usize) -> Option<Simulated> {
        let orders = orders.get(..plan.rows() * periods)?;
        let memory_budget = Arc::clone(MemoryBudget::unlimited_in(&mut self.memory_budget)?);
        Monitor::untimed(&memory_budget, |monitor| self.simulate(plan, orders, periods, monitor)).ok()
    }

    /// Simulates the legal orders that the `given` ones stand for: rounded to the plan's places, or else refined.
    fn simulate(&mut self, plan: &Plan, given: &[f64], periods: usize, monitor: &Monitor) -> Result<Simulated, Halt> {
        self.padded.assign_padded(given, periods, plan.periods(), monitor)?;
        let given = &self.padded[..];

        let simulation = &mut self.simulation;
        simulation.make_room(plan, monitor)?;
        simulation.set_given_orders(plan, given)?;
        if let Some(places) = plan.decimal_places()
            && let Some(reading) = Reading::of_decimals(plan, given, places)
        {
            round_to_places(&mut simulation.orders, places)?;
            return Ok(simulation.run(plan, reading)?);
        }

        // Orders that were kept to six places stand for exact ones, but only if they would have been priced.
        let as_given = simulation.run(plan, Reading::RoundedOrders)?;
        if as_given.violation.is_some() {
            return Ok(as_given);
        }
        self.refiner.make_room(plan, monitor)?;
        self.refiner.refine(plan, &mut simulation.orders, |stage| rounding_of_given_orders(plan, stage));
        Ok(simulation.run(plan, Reading::FullPrecision)?)
    }

    /// Compares the legal orders for which the simulation gave `start` with those that the search has `found`.
    pub fn compare(
        &self,
        plan: &Plan,
        start: &Simulated,
        searched: &PlanSolution,
        found: &Simulation,
        options: Options,
    ) -> StartComparison {
        let found_costs = match searched.status {
            Status::Infeasible => return StartComparison::Illegal,
            Status::Cutoff => return StartComparison::Worse,
            _ => searched.costs,
        };
        let Some(found_cost) = found_costs.as_ref().map(PlanCosts::total) else { return StartComparison::NoWorse };

        let cost = start.costs.total();
        let is_proved = searched.status == Status::Optimal;
        match compare_misses(plan, [&self.simulation, found]) {
            // A start can only seem to miss less than the optimum, by relying on a backlog.
            Ordering::Less if is_proved => StartComparison::Worse,
            Ordering::Less => StartComparison::NoWorse,
            Ordering::Equal if self.is_below(searched.bound, start) && is_proved => StartComparison::Illegal,
            Ordering::Equal if cost <= found_cost * (1.0 + START_TIE) => StartComparison::NoWorse,
            Ordering::Equal if cost - found_cost <= options.gap * cost && cost < options.cutoff.highest() => {
                StartComparison::WithinGap
            }
            _ => StartComparison::Worse,
        }
    }

    /// Whether the start costs less than a bound, by more than its rounding explains.
    fn is_below(&self, bound: f64, start: &Simulated) -> bool {
        !self.simulation.is_exact() && start.costs.total() + PROMISED_PRECISION * start.marginal_prices < bound
    }
}

/// Rounds away the noise of orders for a plan of decimals, which must be whole numbers of its last place. An order that
/// is further off is refused.
fn round_to_places(orders: &mut [f64], places: u8) -> Result<(), Error> {
    for order in orders {
        let legal = rounded(*order, places);
        require!((legal - *order).abs() < CALLER_ALLOWANCE, Violation, "an order of {order} has too many places");
        *order = legal;
    }
    Ok(())
}
