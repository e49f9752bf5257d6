//! Finds why a plan cannot be met, by solving it with parts left out.

use super::conflict::{Cause, Conflict, OrderSlot};
use super::decimal::cleaned;
use super::desk::PlanDesk;
use super::field::Field;
use super::model::Plan;
use super::play::Cell;
use super::scope::{Scope, Sizes};
use super::units::Unit;
use crate::engine::Options;
use crate::model::UNLIMITED;
use crate::runtime::{Halt, Stop, Watch};
use crate::solver::Status;

struct Diagnosis<'a, 'w> {
    desk: &'a mut PlanDesk,
    plan: &'a Plan,
    unit: Unit,
    watch: &'a Watch<'w>,
}

impl PlanDesk {
    /// Explains a plan that is infeasible. Its cells must be filled.
    pub(super) fn find_conflict(&mut self, plan: &Plan, unit: Unit, watch: &Watch) -> Result<Conflict, Halt> {
        let mut diagnosis = Diagnosis { desk: self, plan, unit, watch };
        let scope = diagnosis.first_unmet()?;
        let any_sizes = Scope { sizes: Sizes::Any, ..scope };
        let (cause, shortfall) = if diagnosis.is_met(any_sizes)? {
            (diagnosis.blame_sizes(scope)?, 0)
        } else {
            diagnosis.blame_limits(any_sizes)?
        };
        let (period, stage) = scope.last;
        let is_short = !matches!(cause, Cause::EarlierSafetyStock | Cause::LateReceipts);
        let is_last_chance = is_short && period + 1 == plan.periods() && plan.stages[stage].allows_backlog();
        let shortfall = cleaned(unit.quantity(shortfall));
        Ok(Conflict { stage, period, shortfall, rule: cause.rule(), cause, is_last_chance })
    }
}

impl Diagnosis<'_, '_> {
    /// The shortest scope that cannot be met.
    fn first_unmet(&mut self) -> Result<Scope, Halt> {
        let stages = self.plan.stages();
        let up_to = |cell: usize| Scope { last: (cell / stages, cell % stages), costs: false, ..Scope::WHOLE };
        let mut open = 0..self.plan.cells() - 1;
        while !open.is_empty() {
            let middle = open.start.midpoint(open.end);
            open = if self.is_met(up_to(middle))? { middle + 1..open.end } else { open.start..middle };
        }
        Ok(up_to(open.end))
    }

    /// The cause, where orders of any size would do.
    fn blame_sizes(&mut self, scope: Scope) -> Result<Cause, Halt> {
        if let Some(slot) = self.latest_illegal_slot(scope)
            && !self.is_met(Scope { sizes: Sizes::AnyIfSomeIsLegal, ..scope })?
        {
            return Ok(Cause::NoLegalSize(slot));
        }
        let roomy = Scope { ceilings: false, ..scope };
        Ok(if self.is_met(roomy)? {
            Cause::SizesAgainstMaximum
        } else if self.is_met(Scope { sizes: Sizes::UpToLargestLegal, ..roomy })? {
            Cause::TooLittleUpstream
        } else {
            Cause::UnusableCapacity
        })
    }

    /// The open order with no legal size that is nearest to the scope's last cell, and can arrive by then.
    fn latest_illegal_slot(&self, scope: Scope) -> Option<OrderSlot> {
        let (mut arrival, last_stage) = scope.last;
        for (index, stage) in self.plan.stages[..=last_stage].iter().enumerate().rev() {
            arrival = arrival.checked_sub(stage.lead_time())?;
            let is_illegal = |&period: &usize| {
                let rules = stage.order_rules(self.unit, period);
                rules.capacity > 0 && rules.largest() == 0
            };
            if let Some(period) = (0..=arrival).rev().find(is_illegal) {
                let [minimum, multiple, capacity] =
                    [Field::MinimumOrder, Field::OrderMultiple, Field::Capacity].map(|field| stage.at(field, period));
                return Some(OrderSlot { stage: index, period, minimum, multiple, capacity });
            }
        }
        None
    }

    /// The cause and the amount, where no sizes of orders would do.
    fn blame_limits(&mut self, scope: Scope) -> Result<(Cause, i64), Halt> {
        let cell = self.last_cell(scope);
        // With its floor at the stock that needs no order, only the cell's ceiling can be in the way.
        let floor_relief = (cell.floor - cell.unordered).max(0) + self.passed_on(scope);
        let is_over = !self.is_met(Scope { floor_relief, ..scope })?;
        let unlimited = Scope { ceiling_relief: UNLIMITED, ..scope };
        if is_over && self.is_met(unlimited)? {
            let excess = self.least_relief(|ceiling_relief| Scope { ceiling_relief, ..scope })?;
            return Ok((self.blame_excess(scope, excess)?, excess));
        }
        // A cell that is out of reach of its floor is short, whatever else is wrong with it.
        let scope = if is_over { unlimited } else { scope };
        let shortage = self.least_relief(|floor_relief| Scope { floor_relief, ..scope })?;
        Ok((self.blame_shortage(scope)?, shortage))
    }

    fn blame_excess(&mut self, scope: Scope, excess: i64) -> Result<Cause, Halt> {
        let cell = self.last_cell(scope);
        Ok(if !cell.is_soft && cell.floor - cell.ceiling >= excess {
            Cause::OwnSafetyStock
        } else if self.is_met(Scope { earlier_safety: false, ceiling_relief: excess - 1, ..scope })? {
            Cause::EarlierSafetyStock
        } else {
            Cause::LateReceipts
        })
    }

    fn blame_shortage(&mut self, scope: Scope) -> Result<Cause, Halt> {
        let (period, stage) = scope.last;
        let own = self.plan.stages[stage].lead_time();
        let total = self.plan.stages[..=stage].iter().fold(0_usize, |sum, stage| sum.saturating_add(stage.lead_time()));
        let roomy = Scope { ceilings: false, ..scope };
        Ok(if self.is_met(roomy)? {
            Cause::NoRoom
        } else if period >= total || self.is_met(Scope { capacities: false, ..roomy })? {
            Cause::Capacity
        } else if period < own {
            Cause::OwnLeadTime(own)
        } else {
            Cause::LeadTimes(total)
        })
    }

    /// The least relief with which a scope can be met. Each cut shows a part of it, and the parts add up.
    fn least_relief(&mut self, relieved: impl Fn(i64) -> Scope) -> Result<i64, Halt> {
        let mut relief = 0;
        while let Some(part) = self.missed_by(relieved(relief))? {
            relief += part;
        }
        Ok(relief)
    }

    fn last_cell(&self, scope: Scope) -> Cell {
        let (period, stage) = scope.last;
        self.desk.cells[stage * self.plan.periods() + period]
    }

    /// The most that the last cell's stage can have passed on before its period, beyond what it ordered.
    fn passed_on(&self, scope: Scope) -> i64 {
        let (period, stage) = scope.last;
        let earlier = &self.desk.cells[stage * self.plan.periods()..][..period];
        let most = earlier.iter().map(|cell| cell.unordered).max().filter(|_| stage + 1 < self.plan.stages());
        most.unwrap_or(0).max(0)
    }

    fn is_met(&mut self, scope: Scope) -> Result<bool, Halt> {
        Ok(self.missed_by(scope)?.is_none())
    }

    /// `None` if the scope can be met. Otherwise an amount by which it is missed, at least 1.
    fn missed_by(&mut self, scope: Scope) -> Result<Option<i64>, Halt> {
        let Self { desk, plan, unit, watch } = self;
        let options = Options { ignore_costs: true, ..Options::default() };
        let searched = watch.without_reports(|watch| desk.search(plan, *unit, scope, options, watch))?;
        match searched.outcome.status {
            _ if searched.outcome.objective.is_some() => Ok(None),
            Status::Infeasible => Ok(Some(searched.missed_by)),
            Status::MemoryLimit => Err(Stop::Memory.into()),
            _ => Err(Stop::Time.into()),
        }
    }
}
