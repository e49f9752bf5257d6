//! Solves a plan's grid, with a source that is large enough for the cheapest orders and not absurdly larger.

use super::scope::Source;
use super::surplus::{Surplus, SurplusCost};
use super::to_grid::{Builder, Built};
use crate::ErrorKind;
use crate::engine::{Engine, NoOptimum, Options};
use crate::error::error;
use crate::runtime::{Halt, Watch};
use crate::solver::{Outcome, Status};

/// A trial needs only orders whose cost is of the right size.
const TRIAL_GAP: f64 = 0.9;
/// Each trial that finds no orders makes the next one's surplus so many times larger.
const GROWTH: i64 = 16;

pub(super) struct Search<'a> {
    pub engine: &'a mut Engine,
    pub builder: &'a mut Builder,
    /// The best orders so far, in units.
    pub orders: &'a mut [i64],
}

#[derive(Clone, Copy)]
pub(super) struct Searched {
    /// Its objective and bound are the plan's, as its grid prices it.
    pub outcome: Outcome,
    /// For an infeasible plan, a number of units by which it is missed. It is at least 1.
    pub missed_by: i64,
}

impl Search<'_> {
    #[inline]
    pub fn run(&mut self, source: Source, options: Options, watch: &Watch) -> Result<Searched, Halt> {
        let need = source.need(watch)?;
        let surplus = Surplus::of(source, watch)?;
        if surplus.is_loose(need) {
            self.run_after_trial(source, need, surplus, options, watch)
        } else {
            self.solve_grid(source, need.saturating_add(surplus.most), None, options, watch)
        }
    }

    /// Finds some orders with a small surplus first. Their cost then limits the surplus of any better ones.
    fn run_after_trial(
        &mut self,
        source: Source,
        need: i64,
        surplus: Surplus,
        options: Options,
        watch: &Watch,
    ) -> Result<Searched, Halt> {
        let mut tried = surplus.usual;
        let mut trial = loop {
            let options = Options { gap: TRIAL_GAP, ..options };
            let bought = need.saturating_add(tried);
            let trial = watch.without_reports(|watch| self.solve_grid(source, bought, None, options, watch))?;
            let may_lack_surplus = matches!(self.engine.no_optimum, Some(NoOptimum::OrderRules));
            if !may_lack_surplus || surplus.is_usual_decisive || tried == surplus.most {
                break trial;
            }
            tried = tried.saturating_mul(GROWTH).min(surplus.most);
        };
        if trial.outcome.status == Status::Infeasible || options.ignore_costs {
            return Ok(trial);
        }
        let surplus_cost = SurplusCost::of(source, need, surplus.usual);
        trial.outcome.bound = trial.outcome.bound.min(surplus_cost.beyond(tried));
        let (Status::Optimal | Status::WithinGap, Some(cost)) = (trial.outcome.status, trial.outcome.objective) else {
            return Ok(trial);
        };
        let bought = need.saturating_add(surplus_cost.affordable(cost).clamp(tried, surplus.most));
        let mut outcome = match self.solve_grid(source, bought, Some(cost), options, watch) {
            Ok(searched) => searched.outcome,
            Err(Halt::Stopped(stop)) => Outcome::new(stop.into(), None, 0.0),
            Err(Halt::Failed(error)) if error.kind() == ErrorKind::TooLarge => {
                let cause =
                    "a later stage holds stock so cheaply that it may pay to buy a common multiple of all packs";
                return Err(error!(TooLarge, "{error}, because {cause}; give it a higher holding cost").into());
            }
            Err(failure) => return Err(failure),
        };
        outcome.objective = Some(outcome.objective.map_or(cost, |objective| objective.min(cost)));
        outcome.bound = outcome.bound.max(trial.outcome.bound);
        Ok(Searched { outcome, ..trial })
    }

    /// Solves the grid that can buy up to `bought`. It keeps the present orders if they are known to be cheaper.
    fn solve_grid(
        &mut self,
        source: Source,
        bought: i64,
        present_cost: Option<f64>,
        options: Options,
        watch: &Watch,
    ) -> Result<Searched, Halt> {
        self.engine.no_optimum = None;
        let (constant, grid) = match (self.builder.build(source, bought, watch)?, &self.builder.grid) {
            (Built::Grid { constant }, Some(grid)) => (constant, grid),
            (Built::Clash(missed_by), _) => return Ok(Searched { outcome: Outcome::infeasible(), missed_by }),
            (_, None) => unreachable!("a grid was built"),
        };
        watch.restart_reports(constant);
        let mut outcome = Outcome::from(self.engine.solve(grid, None, options, watch)?);
        outcome.objective = outcome.objective.map(|objective| objective + constant);
        // No arc's cost is negative.
        outcome.bound = outcome.bound.max(0.0) + constant * (1.0 - source.plan.cells() as f64 * f64::EPSILON);
        if outcome.objective.is_some_and(|objective| present_cost.is_none_or(|cost| objective <= cost)) {
            self.builder.read_orders(source.plan, &self.engine.flow, self.orders);
        }
        let missed_by = match &self.engine.no_optimum {
            Some(NoOptimum::Cut(cut)) => cut.shortfall(),
            _ => 1,
        };
        Ok(Searched { outcome, missed_by })
    }
}
