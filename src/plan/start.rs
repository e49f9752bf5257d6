//! Orders that the caller already has. The search begins from them, and the answer is never worse.

use super::best_effort::compare_misses;
use super::model::{Plan, PlanCosts};
use super::orders::{OrderRefiner, count_orders};
use super::quantity::Counting;
use super::quantity::decimal::rounded;
use super::quantity::tolerance::{CALLER_ALLOWANCE, PROMISED_PRECISION};
use super::simulation::{Reading, Simulated, Simulation, rounding_of_given_orders};
use super::solution::PlanSolution;
use crate::Error;
use crate::engine::Status;
use crate::error::require;
use crate::runtime::{Buffer, Halt, MemoryBudget, Monitor, Step};
use crate::tolerance::START_TIE;
use std::cmp::Ordering;
use triomphe::Arc;

/// The starting orders of one solve. They are held to the same rules as the solver's own, so they change nothing about
/// what is legal.
#[derive(Debug, Default)]
pub(super) struct StartingOrders {
    /// The accepted orders, without their noise, and the stock that they lead to.
    pub simulation: Simulation,
    refiner: OrderRefiner,
    /// The memory budget of the start alone. A start is handed back whatever stops the solve, so its memory is counted
    /// apart from the solver's limit.
    memory_budget: Option<Arc<MemoryBudget>>,
    /// The accepted orders, as the nearest numbers of the search's unit.
    counted: Buffer<i64>,
}

/// How a start compares with the outcome of the search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StartComparison {
    /// The start is the answer. A start wins a tie, so that replanning changes nothing without a gain.
    NoWorse,
    /// The start is legal, but the search's orders are better, or the cutoff rules it out.
    Worse,
    /// The start contradicts a proof of the search, which is possible only within the allowance for rounding.
    Illegal,
}

impl StartingOrders {
    /// Takes the noise out of the caller's orders, and simulates them. Returns `None` if they are too few, if they
    /// break the plan's rules, or if the system refuses the memory.
    pub fn accept(&mut self, plan: &Plan, orders: &[f64]) -> Option<Simulated> {
        let orders = orders.get(..plan.buffer_length())?;
        let memory_budget = self.memory_budget.take().or_else(|| MemoryBudget::try_shared().ok())?;
        memory_budget.set_limit(Some(usize::MAX));
        let simulated = Monitor::untimed(&memory_budget, |monitor| self.simulate(plan, orders, monitor));
        self.memory_budget = Some(memory_budget);
        simulated.ok().filter(|simulated| simulated.violation.is_none())
    }

    /// Simulates the legal orders that the `given` ones stand for: rounded to the plan's places, or else refined.
    fn simulate(&mut self, plan: &Plan, given: &[f64], monitor: &Monitor) -> Result<Simulated, Halt> {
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
        simulation.run(plan, Reading::RoundedOrders)?.legal_costs()?;
        self.refiner.make_room(plan, monitor)?;
        self.refiner.refine(plan, &mut simulation.orders, |stage| rounding_of_given_orders(plan, stage));
        Ok(simulation.run(plan, Reading::FullPrecision)?)
    }

    /// The accepted orders in the unit of `counting`, for the search to begin from. The grid checks them again.
    pub fn counted(&mut self, plan: &Plan, counting: Counting, monitor: &Monitor) -> Step<&[i64]> {
        self.counted.resize(plan.buffer_length(), 0, monitor)?;
        count_orders(plan, counting, &self.simulation.orders, &mut self.counted);
        Ok(&self.counted)
    }

    /// Compares the accepted orders, for which the simulation gave `start`, with those that the search has `found`.
    pub fn compare(
        &self,
        plan: &Plan,
        start: &Simulated,
        searched: &PlanSolution,
        found: &Simulation,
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
