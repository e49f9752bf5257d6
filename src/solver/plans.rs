//! The calls that solve or price one plan.

use super::workspace::Workspace;
use super::{Explanation, Outcome, Solver, callback_or_own};
use crate::Error;
use crate::engine::Status;
use crate::plan::{Plan, PlanCosts};
use crate::runtime::{Callback, Halt};

impl Solver {
    /// Finds a plan's cheapest orders.
    ///
    /// Both buffers are indexed `stage * periods + period`: orders by release, and stock at the period's
    /// end. They are written only if the outcome has an objective.
    pub fn solve_plan(&mut self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) -> Result<Outcome, Error> {
        self.solve_plan_reporting(plan, None, orders, stock)
    }

    /// Checks the caller's own orders against a plan's rules, writes the stock that they lead to, and
    /// returns their cost.
    pub fn price_plan(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64]) -> Result<PlanCosts, Error> {
        let plans = &mut self.workspace.plans;
        self.limits.watch_memory(|watch| plans.price(plan, orders, stock, watch)).map_err(Halt::into_error)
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

        let Workspace { engine, plans } = &mut self.workspace;
        let callback = callback_or_own(callback, &mut self.progress);
        self.limits.watch(callback, |watch| {
            let solution = plans.solve(engine, plan, self.options, orders, stock, watch)?;
            if solution.status == Status::Infeasible {
                // A limit that cuts the explanation short does not make the plan any less infeasible.
                self.explanation = plans.find_conflict(engine, plan, watch).ok().map(Explanation::Plan);
            }
            Ok(Outcome::of_plan(solution).with_peak_bytes(watch.ledger()))
        })
    }
}
