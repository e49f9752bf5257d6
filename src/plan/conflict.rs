//! Why a plan cannot be met, found by solving it with parts left out.

use super::desk::PlanDesk;
use super::model::Plan;
use super::to_grid::{Built, Scope, Source};
use super::units::Unit;
use crate::runtime::{Halt, Stop, Watch};
use crate::solver::{Explanation, Options, Status};
use std::fmt;

/// What stands in the way of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// No purchase can arrive in time.
    LeadTime = 0,
    /// The capacities are too low, however early the orders.
    Capacity = 1,
    /// It could be met with a higher maximum stock.
    MaximumStock = 2,
    /// It could be met without minimum orders and multiples.
    OrderRules = 3,
}

/// The first place at which a plan cannot be met. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// The first stage that cannot be met in that period.
    pub stage: usize,
    /// Every earlier period can be met.
    pub period: usize,
    /// The least by which the stock there must miss its floor, or pass its maximum. It is 0 for order rules.
    pub shortfall: f64,
    /// What is in the way.
    pub rule: Rule,
    is_excess: bool,
    /// The stage's own lead time, and the sum up to it.
    lead_times: [usize; 2],
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { stage, period, shortfall, lead_times: [own, total], .. } = *self;
        write!(f, "stage {stage}, period {period}: ")?;
        match self.rule {
            Rule::LeadTime if period < own => {
                write!(f, "{shortfall} short; with a lead time of {own}, the first order arrives in period {own}")
            }
            Rule::LeadTime => write!(
                f,
                "{shortfall} short; with lead times that add up to {total}, the first purchase arrives in period {total}"
            ),
            Rule::Capacity => write!(f, "{shortfall} short; the capacity up to this period is too low"),
            Rule::MaximumStock if self.is_excess => {
                write!(f, "{shortfall} over the maximum stock; an earlier safety stock leaves that much")
            }
            Rule::MaximumStock => write!(f, "{shortfall} short; the maximum stock leaves no room to cover it"),
            Rule::OrderRules => write!(
                f,
                "by this period, no orders of the allowed minimum and multiple keep the stock within its limits"
            ),
        }
    }
}

impl PlanDesk {
    /// Explains a plan that is infeasible. Its cells must be filled.
    pub(super) fn find_conflict(&mut self, plan: &Plan, unit: Unit, watch: &Watch) -> Result<Conflict, Halt> {
        let mut misses = |scope: Scope| self.misses_by(plan, unit, scope, watch);
        let up_to =
            |cell: usize| Scope { last: (cell / plan.stages(), cell % plan.stages()), costs: false, ..Scope::WHOLE };
        let (mut met, mut unmet) = (0, plan.cells() - 1);
        while met < unmet {
            let middle = (met + unmet) / 2;
            if misses(up_to(middle))?.is_some() { unmet = middle } else { met = middle + 1 }
        }
        let scope = Scope { order_rules: false, ..up_to(unmet) };
        let (period, stage) = scope.last;
        let lead_times = [stage, 0].map(|first| {
            plan.stages[first..=stage].iter().fold(0_usize, |sum, stage| sum.saturating_add(stage.lead_time()))
        });
        let mut conflict =
            Conflict { stage, period, shortfall: 0.0, rule: Rule::OrderRules, is_excess: false, lead_times };
        if misses(scope)?.is_none() {
            return Ok(conflict);
        }
        conflict.rule = if misses(Scope { ceilings: false, ..scope })?.is_none() {
            Rule::MaximumStock
        } else if period < lead_times[1] && misses(Scope { ceilings: false, capacities: false, ..scope })?.is_some() {
            Rule::LeadTime
        } else {
            Rule::Capacity
        };
        // With its floor at the stock that needs no order, only the cell's ceiling can be in the way.
        let cell = self.cells[stage * plan.periods() + period];
        let slack = (cell.floor - cell.unordered).max(0) + self.passed_on(plan, stage, period);
        let mut misses = |relief: [i64; 2]| self.misses_by(plan, unit, Scope { relief, ..scope }, watch);
        conflict.is_excess = misses([slack, 0])?.is_some();
        let mut relief = [if conflict.is_excess { slack } else { 0 }, 0];
        // Each cut shows a part of the shortfall, so relieving them in turn adds up to the least that suffices.
        while let Some(part) = misses(relief)? {
            relief[usize::from(conflict.is_excess)] += part;
        }
        conflict.shortfall = unit.quantity(relief[usize::from(conflict.is_excess)]);
        Ok(conflict)
    }

    /// The most that a stage can have passed on before a period, beyond what it ordered.
    fn passed_on(&self, plan: &Plan, stage: usize, period: usize) -> i64 {
        let earlier = &self.cells[stage * plan.periods()..][..period];
        earlier.iter().map(|cell| cell.unordered).max().filter(|_| stage + 1 < plan.stages()).unwrap_or(0).max(0)
    }

    /// `None` if the scope can be met. Otherwise an amount by which it is missed, at least 1.
    fn misses_by(&mut self, plan: &Plan, unit: Unit, scope: Scope, watch: &Watch) -> Result<Option<i64>, Halt> {
        let grid =
            match (self.builder.build(Source { plan, unit, cells: &self.cells, scope }, watch)?, &self.builder.grid) {
                (Built::Grid { .. }, Some(grid)) => grid,
                (Built::Clash(amount), _) => return Ok(Some(amount)),
                (_, None) => unreachable!("a grid was built"),
            };
        let options = Options { ignore_costs: true, ..Options::default() };
        let outcome = watch.without_reports(|watch| self.engine.solve(grid, None, options, watch))?;
        Ok(match (outcome.status, &self.engine.explanation) {
            _ if outcome.objective.is_some() => None,
            (_, Some(Explanation::Cut(cut))) => Some(cut.shortfall()),
            (Status::Infeasible, _) => Some(1),
            (Status::MemoryLimit, _) => return Err(Stop::Memory.into()),
            _ => return Err(Stop::Time.into()),
        })
    }
}
