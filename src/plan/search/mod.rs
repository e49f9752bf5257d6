//! Finds a plan's orders on its grid, with a source that is large enough for the cheapest and not absurdly larger.
//!
//! The *source* is the supply of the grid's first vertex, and so the most that the plan can buy. It holds the net need
//! and a *surplus*, which the part `surplus` bounds. Where that bound is loose, a *trial* solve with a small surplus
//! finds some orders first, and their cost gives a tighter bound.

mod surplus;
#[cfg(test)]
mod tests;

use super::grid::{Built, GridBuilder, ScopedPlan};
use crate::engine::{Cutoff, Engine, NoOptimum, Options, Solution, Status};
use crate::error::error;
use crate::runtime::{Halt, Monitor};
use crate::tolerance::PENALTY_ROUNDING;
use crate::tuning::plan::{TRIAL_GAP, TRIAL_GROWTH};
use crate::{Error, ErrorKind};
use surplus::{Surplus, SurplusCost, net_need};

// Each of these texts ends an error message with a reason why a surplus is too large for a grid, and its remedy.
const CHEAP_HOLDING: &str = "a later stage holds stock so cheaply that it may pay to buy a common multiple of all \
                             packs; give it a higher holding cost";
const MAKING_ROOM: &str = "only a common multiple of all packs may keep an earlier stage under its maximum stock; \
                           raise that maximum";

/// The engine and the memory with which a plan's grids are built and solved.
pub(super) struct OrderSearch<'a> {
    pub engine: &'a mut Engine,
    pub builder: &'a mut GridBuilder,
    /// The best orders so far, in units.
    pub orders: &'a mut [i64],
    /// Orders to begin from, in units. A grid that they do not fit ignores them.
    pub start: Option<&'a [i64]>,
}

/// What a search for orders has found.
#[derive(Clone, Copy)]
pub(super) struct Searched {
    /// The engine's solution. Its objective and bound are the plan's, as the grid prices it.
    pub solution: Solution,
    /// For an infeasible plan, a lower bound on the units by which it is missed, which is at least 1.
    pub missed_by: i64,
}

/// A search with a surplus that may be too small for the cheapest orders.
struct SurplusTrial {
    surplus: i64,
    searched: Searched,
}

impl OrderSearch<'_> {
    /// Finds the cheapest orders of a scoped plan, and writes them to `self.orders` if there are any.
    #[inline]
    pub fn run(&mut self, scoped: &ScopedPlan, options: Options, monitor: &Monitor) -> Result<Searched, Halt> {
        let need = net_need(scoped, monitor)?;
        let surplus = Surplus::of(scoped, monitor)?;
        if surplus.is_loose(need, scoped.counting.largest_supply) {
            self.run_after_trial(scoped, need, surplus, options, monitor)
        } else {
            self.solve_grid(scoped, need.saturating_add(surplus.most), f64::INFINITY, options, monitor)
        }
    }

    /// Finds some orders with a small surplus first. Their cost then limits the surplus of any better ones.
    fn run_after_trial(
        &mut self,
        scoped: &ScopedPlan,
        need: i64,
        surplus: Surplus,
        options: Options,
        monitor: &Monitor,
    ) -> Result<Searched, Halt> {
        let SurplusTrial { surplus: tried, searched: mut trial } =
            self.run_trials(scoped, need, surplus, options, monitor)?;
        if trial.solution.status == Status::Infeasible || options.ignore_costs {
            return Ok(trial);
        }

        // The trial's own bound holds only for orders within its surplus.
        let surplus_cost = SurplusCost::of(scoped, need, surplus.usual);
        trial.solution.bound = trial.solution.bound.min(surplus_cost.least_cost_beyond(tried));
        let trial_cost = match trial.solution.objective {
            Some(cost) if trial.solution.status.is_finished() => cost,
            _ => return Ok(trial),
        };

        let cost_to_beat = trial_cost.min(options.cutoff.highest().max(0.0));
        let source = need.saturating_add(surplus_cost.affordable_surplus(cost_to_beat).clamp(tried, surplus.most));
        let mut solution = match self.solve_grid(scoped, source, trial_cost, options, monitor) {
            Ok(searched) => searched.solution,
            Err(Halt::Stopped(stop)) => Solution::new(stop.into(), None, 0.0),
            Err(Halt::Failed(error)) => return Err(blame(error, CHEAP_HOLDING).into()),
        };
        // Orders with a larger surplus are only known to cost more than `cost_to_beat`.
        solution.bound = solution.bound.min(cost_to_beat);
        solution.objective = Some(solution.objective.map_or(trial_cost, |objective| objective.min(trial_cost)));
        solution.bound = solution.bound.max(trial.solution.bound);
        Ok(Searched { solution, ..trial })
    }

    /// Tries ever larger surpluses, for as long as the surplus may be why there are no orders.
    fn run_trials(
        &mut self,
        scoped: &ScopedPlan,
        need: i64,
        surplus: Surplus,
        options: Options,
        monitor: &Monitor,
    ) -> Result<SurplusTrial, Halt> {
        let options = Options { gap: TRIAL_GAP, cutoff: Cutoff::NONE, ..options };
        let mut tried = surplus.usual;
        loop {
            let source = need.saturating_add(tried);
            let solved =
                monitor.without_reports(|monitor| self.solve_grid(scoped, source, f64::INFINITY, options, monitor));
            let searched = match solved {
                Err(Halt::Failed(error)) if tried > surplus.usual => return Err(blame(error, MAKING_ROOM).into()),
                other => other?,
            };

            let may_lack_surplus = matches!(self.engine.no_optimum, Some(NoOptimum::OrderRules));
            if !may_lack_surplus || surplus.is_usual_decisive || tried == surplus.most {
                return Ok(SurplusTrial { surplus: tried, searched });
            }
            tried = tried.saturating_mul(TRIAL_GROWTH).min(surplus.most);
        }
    }

    /// Solves the grid whose source holds `source`, and takes its orders unless they cost more than `dearest`.
    fn solve_grid(
        &mut self,
        scoped: &ScopedPlan,
        source: i64,
        dearest: f64,
        options: Options,
        monitor: &Monitor,
    ) -> Result<Searched, Halt> {
        self.engine.no_optimum = None;
        let built = match self.builder.build(scoped, source, self.start, monitor)? {
            Built::Grid(built) => built,
            Built::OverCeiling { excess } => {
                return Ok(Searched { solution: Solution::infeasible(), missed_by: excess });
            }
        };

        monitor.restart_reports(built.constant);
        let credit = scoped.loose_limits.map_or(0.0, |limits| limits.credit);
        let cutoff = options.cutoff.less(built.constant).widened(built.constant_rounding + PENALTY_ROUNDING * credit);
        let options = Options { cutoff, outside_cost: built.constant, ..options };
        let mut solution = self.engine.solve(built.grid, None, built.start, options, monitor)?;

        // No plan costs less than nothing, or than its constant.
        solution.bound = (solution.bound.max(0.0) + built.constant - built.constant_rounding).max(0.0);
        solution.objective = solution.objective.map(|objective| objective + built.constant);
        if solution.objective.is_some_and(|objective| objective <= dearest) {
            built.read_orders(scoped.plan, self.engine.answer(built.grid, built.start), self.orders);
        }

        let missed_by = match &self.engine.no_optimum {
            Some(NoOptimum::Cut(cut)) => cut.shortfall(),
            _ => 1,
        };
        Ok(Searched { solution, missed_by })
    }
}

/// Where a grid is too large although a trial with less surplus was not, adds the cause to the error.
fn blame(error: Error, cause: &str) -> Error {
    if error.kind() == ErrorKind::TooLarge { error!(TooLarge, "{error}, because {cause}") } else { error }
}
