//! The calls that solve or price one plan.

use super::outcome::{Explanation, Outcome};
use super::{Solver, callback_or_own};
use crate::Error;
use crate::engine::Status;
use crate::plan::{Exception, Plan, PlanCosts, PlanSolution, Workspace};
use crate::runtime::{Callback, Halt};

impl Solver {
    /// Finds a plan's cheapest orders.
    ///
    /// Both buffers are indexed `row * periods + period`, with a row for each stage and then for each further supplier:
    /// orders by release, and stock at the period's end. They are written only if the outcome has an objective.
    pub fn solve_plan(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        self.solve_plan_reporting(plan, None, orders, stock)
    }

    /// Checks the caller's own orders against a plan's rules, writes the stock that they lead to, and
    /// returns their cost. With best effort, stock that misses a limit is an [exception](Self::priced_exceptions).
    pub fn price_plan(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64]) -> Result<PlanCosts, Error> {
        self.forget_priced_orders();
        plan.check_buffers(orders, stock)?;

        let plans = &mut self.workspace.plans;
        let priced = self.limits.run_within_memory_limit(|monitor| {
            let costs = plans.price(plan, orders, monitor)?;
            plans.list_exceptions(plan, &mut self.priced_exceptions)?;
            Ok(costs)
        });
        priced.map_err(Halt::into_error).inspect(|_| plans.write_stock(plan, stock))
    }

    /// The limits on stock that the last solve's orders miss, by stage or item, kind and period. Only best effort has
    /// any.
    pub fn exceptions(&self) -> &[Exception] {
        &self.exceptions
    }

    /// The limits on stock that the last priced orders miss, by stage or item, kind and period. Only best effort has
    /// any.
    pub fn priced_exceptions(&self) -> &[Exception] {
        &self.priced_exceptions
    }

    /// Solves a plan. A `callback` takes the place of the solver's own.
    pub(crate) fn solve_plan_reporting(
        &mut self,
        plan: &Plan,
        callback: Option<Callback>,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        self.begin_solve();
        plan.check_buffers(orders, stock)?;

        let Workspace { engine, plans } = &mut self.workspace;
        let callback = callback_or_own(callback, &mut self.progress);
        let outcome = self.limits.run_within_limits(callback, |monitor| {
            let mut solution = plans.solve(engine, plan, self.start_orders.get(), self.options, monitor)?;
            if solution.has_orders() {
                match plans.list_exceptions(plan, &mut self.exceptions) {
                    Ok(()) => plans.write(plan, orders, stock),
                    Err(_) => solution = PlanSolution::stopped(Status::MemoryLimit),
                }
            } else if solution.status == Status::Infeasible {
                // A limit that cuts the explanation short does not make the plan any less infeasible.
                self.explanation = plans.find_conflict(engine, plan, monitor).ok().map(Explanation::Plan);
            }
            Ok(Outcome::of_plan(solution).with_peak_bytes(monitor.memory_budget()))
        });
        outcome.inspect(|_| self.start_orders.clear())
    }
}
