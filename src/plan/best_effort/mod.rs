//! Finds orders for a plan that cannot be met. They miss its limits by the least, goal by goal, and then cost the
//! least, as in lexicographic goal programming.
//!
//! Each part uses only those above it, and [`BestEffort`] runs the solves:
//!
//! | part | its job |
//! |---|---|
//! | `goal` | lists the *goals*, each one kind of limit at one stage, from the most important down |
//! | `stock_bounds` | bounds the stock that each period can have |
//! | `loosening` | holds the limits as they are loosened, and defines *target*, *miss* and *traded* |
//! | `penalty` | prices a miss against the plan's costs |
//!
//! `docs/method/best-effort.md` has the arguments.

mod goal;
mod loosening;
mod penalty;
mod stock_bounds;
#[cfg(test)]
mod tests;

pub(super) use goal::compare_misses;
pub(super) use loosening::Loosening;

use super::grid::{LooseLimits, Scope, ScopedPlan};
use super::model::Span;
use super::optimise::Optimiser;
use super::search::OrderSearch;
use super::solution::PlanSolution;
use crate::engine::{Cutoff, Options, Solution, Status};
use crate::error::{error, require};
use crate::runtime::{Halt, Monitor, Stop};
use crate::tolerance::WHOLE_MISS_GAP;
use crate::tuning::plan::{LOOSENING_TIME_SHARE, WIDEST_TRADED_GAP};
use goal::Goal;
use penalty::first_penalty;

/// One solve of a plan that has best effort on, or that has further periods.
pub(super) struct BestEffort<'a> {
    optimiser: Optimiser<'a>,
    loosening: &'a mut Loosening,
    scoped: ScopedPlan<'a>,
}

impl<'a> BestEffort<'a> {
    pub fn new(optimiser: Optimiser<'a>, loosening: &'a mut Loosening) -> Self {
        let scoped = ScopedPlan::new(optimiser.counted, Scope::WHOLE);
        Self { optimiser, loosening, scoped }
    }

    /// Solves the plan as given, or else at its targets, or else goal by goal. Each of these steps takes longer than
    /// the one before, and far fewer plans need it.
    pub fn run(&mut self, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        let as_given = run_within(&mut self.optimiser, None, monitor)?;
        if as_given.status != Status::Infeasible {
            return Ok(as_given);
        }
        match self.solve_at_targets(monitor)? {
            Some(solution) => Ok(solution),
            None => self.solve_goal_by_goal(monitor),
        }
    }

    /// Solves with every target as a hard limit. No orders miss the plan's limits by less than the targets do, so any
    /// that keep to them meet every goal. Returns `None` if no orders do.
    fn solve_at_targets(&mut self, monitor: &Monitor) -> Result<Option<PlanSolution>, Halt> {
        self.loosening.begin(&self.scoped, monitor)?;
        for goal in Goal::all_of(self.scoped.plan) {
            self.loosening.set_targets(&self.scoped, goal, monitor)?;
            self.loosening.hold_to_least_miss(&self.scoped, goal, 0, monitor)?;
        }
        if !self.loosening.has_moved() || self.loosening.is_contradictory(monitor)? {
            return Ok(None);
        }

        let solution = run_within(&mut self.optimiser, Some(self.loosening.limits()), monitor)?;
        Ok((solution.status != Status::Infeasible).then_some(solution))
    }

    /// Finds the least miss of each goal in turn, and then the cheapest orders that miss no goal by more. A plan whose
    /// own limits are hard may turn out to be infeasible.
    fn solve_goal_by_goal(&mut self, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        self.loosening.begin(&self.scoped, monitor)?;
        self.optimiser.schedule.orders.fill(0);
        if !self.scoped.plan.may_miss_limits_in(Span::Own) {
            let limits = self.loosening.limits();
            let any_orders =
                monitor.without_reports(|monitor| self.optimiser.find_any_orders(Some(limits), monitor))?;
            if any_orders.objective.is_none() {
                return Ok(without_any_orders(any_orders));
            }
        }
        self.optimiser.schedule.work_out_stock(&self.optimiser.counted);

        let mut goals = Goal::all_of(self.scoped.plan).peekable();
        while let Some(&goal) = goals.peek() {
            self.loosening.set_targets(&self.scoped, goal, monitor)?;
            // The search for a least miss ends early enough to leave time for good orders without it.
            let deadline = monitor.deadline_after_share(LOOSENING_TIME_SHARE);
            match monitor.nested(deadline, |monitor| self.least_miss(goal, monitor)) {
                Ok(miss) => self.loosening.hold_to_least_miss(&self.scoped, goal, miss, monitor)?,
                Err(Halt::Stopped(Stop::Time)) => return self.solve_weighted(goals, monitor),
                Err(halt) => return Err(halt),
            }
            goals.next();
        }
        self.solve_with_trades(monitor)
    }

    /// The least sum of a goal's misses of its targets, among the orders that meet the goals before it.
    fn least_miss(&mut self, goal: Goal, monitor: &Monitor) -> Result<i128, Halt> {
        let Self { scoped, .. } = *self;
        if goal.is_met_by_period(scoped.plan) {
            return Ok(0);
        }

        // The orders that met the goal before often meet this one too. Otherwise their miss is an upper bound on it.
        if self.loosening.is_kept_by(&scoped, self.optimiser.schedule.stock()) {
            let miss = self.loosening.miss(&scoped, goal, self.optimiser.schedule.stock());
            if miss == 0 {
                return Ok(0);
            }
            self.loosening.limit_misses(&scoped, goal, miss);
        }

        self.loosening.make_objective(goal);
        loop {
            self.minimise_penalties(monitor)?;
            let stock = self.optimiser.schedule.stock();
            match self.loosening.first_broken_trade(&scoped, stock) {
                Some(broken) => self.raise_penalty(broken)?,
                None => return Ok(self.loosening.miss(&scoped, goal, stock)),
            }
        }
    }

    /// Finds the orders with the least penalties, whatever they cost, and works out their stock.
    fn minimise_penalties(&mut self, monitor: &Monitor) -> Result<(), Halt> {
        let Optimiser { counted, engine, builder, schedule, start, options, .. } = &mut self.optimiser;
        let scope = Scope { has_costs: false, ..Scope::WHOLE };
        let scoped = ScopedPlan::new(*counted, scope).with_limits(Some(self.loosening.limits()));
        let mut search = OrderSearch { engine, builder, orders: &mut schedule.orders, start: *start };

        let options = Options { gap: 0.0, absolute_gap: WHOLE_MISS_GAP, cutoff: Cutoff::NONE, ..*options };
        match search.run(&scoped, options, monitor)?.solution.status {
            Status::Optimal | Status::WithinGap => {
                schedule.work_out_stock(counted);
                Ok(())
            }
            Status::TimeLimit => Err(Stop::Time.into()),
            Status::MemoryLimit => Err(Stop::Memory.into()),
            Status::Cancelled => Err(Stop::Cancelled.into()),
            Status::Infeasible | Status::Unbounded | Status::Unproved | Status::Cutoff => Err(lost_orders()),
        }
    }

    /// Finds the cheapest orders that miss each traded goal by just its least. Penalties rise until the optimum with
    /// them does so. All such orders pay the same penalties, so that optimum is the cheapest of them.
    fn solve_with_trades(&mut self, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        if self.loosening.has_trades() {
            self.optimiser.options.gap = self.optimiser.options.gap.min(WIDEST_TRADED_GAP);
            self.loosening.set_penalties(first_penalty(&self.scoped));
        }

        loop {
            let solution = self.optimiser.run(Some(self.loosening.limits_with_credit()), monitor)?;
            if solution.status == Status::Infeasible {
                return Err(lost_orders());
            }
            match self.loosening.first_broken_trade(&self.scoped, self.optimiser.schedule.stock()) {
                Some(broken) if solution.status.is_finished() => self.raise_penalty(broken)?,
                _ => return Ok(solution),
            }
        }
    }

    /// Weighs the remaining goals against the costs in one solve, when time is short. Such a solve proves nothing, so
    /// its bound is 0.
    fn solve_weighted(&mut self, goals: impl Iterator<Item = Goal>, monitor: &Monitor) -> Result<PlanSolution, Halt> {
        for goal in goals {
            self.loosening.set_targets(&self.scoped, goal, monitor)?;
            if goal.is_met_by_period(self.scoped.plan) {
                self.loosening.hold_to_least_miss(&self.scoped, goal, 0, monitor)?;
            } else {
                self.loosening.penalise_without_limit(goal, monitor)?;
            }
        }
        self.loosening.set_penalties(first_penalty(&self.scoped));

        // The penalties of this solve have no credit, so the cutoff says nothing of their sum with the costs.
        self.optimiser.options.cutoff = Cutoff::NONE;
        let limits = self.loosening.limits();
        let solution = monitor.without_reports(|monitor| self.optimiser.run(Some(limits), monitor))?;
        let status = if solution.status.is_finished() { Status::TimeLimit } else { solution.status };
        Ok(PlanSolution { status, bound: 0.0, ..solution })
    }

    /// Raises a traded goal's penalty, and refuses the plan if the penalty is at the highest already.
    fn raise_penalty(&mut self, goal: Goal) -> Result<(), Halt> {
        require!(
            self.loosening.raise_penalty(goal),
            TooLarge,
            "stage {}: the costs are too large for best effort to weigh them against the limits on stock",
            goal.stage
        );
        Ok(())
    }
}

/// Solves within limits that may leave no orders at all. Looser limits could then allow cheaper orders, so a bound or a
/// cutoff counts only once some orders are known to keep to `limits`.
#[inline]
fn run_within(optimiser: &mut Optimiser, limits: Option<LooseLimits>, monitor: &Monitor) -> Result<PlanSolution, Halt> {
    let solution = optimiser.run(limits, monitor)?;
    if solution.has_orders() || solution.status == Status::Infeasible {
        return Ok(solution);
    }
    if solution.status != Status::Cutoff {
        return Ok(PlanSolution { bound: 0.0, ..solution });
    }

    let any_orders = monitor.without_reports(|monitor| optimiser.find_any_orders(limits, monitor))?;
    Ok(if any_orders.objective.is_some() { solution } else { without_any_orders(any_orders) })
}

/// The solution after a search for any orders, whatever they cost, has found none.
fn without_any_orders(searched: Solution) -> PlanSolution {
    match searched.status {
        Status::Infeasible => PlanSolution::without_orders(searched),
        stopped => PlanSolution::stopped(stopped),
    }
}

/// The error for a grid that has no orders, although earlier steps showed that some keep to its limits.
fn lost_orders() -> Halt {
    error!(Internal, "best effort found no orders within its own limits, which is a fault in gridflow").into()
}
