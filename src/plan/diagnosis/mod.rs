//! Finds why a plan cannot be met, by solving it with parts left out.
//!
//! Bisection finds the first cell that cannot be met. Then one kind of rule after another is left out, until that cell
//! can be met. The part `conflict` holds the result, and words it.

mod conflict;

pub use conflict::{Conflict, Rule};

use super::counting::{CountedPlan, CountedRules, StockCell};
use super::grid::{CellId, Scope, ScopedPlan, Sizes};
use super::model::OrderSlot;
use super::quantity::decimal::cleaned;
use super::search::OrderSearch;
use crate::engine::{Options, Status};
use crate::math::try_count_leading;
use crate::model::UNLIMITED;
use crate::runtime::{Halt, Monitor, Stop};
use conflict::ConflictCause;

/// The diagnosis of a plan that is infeasible.
pub(super) struct Diagnosis<'a, 'w> {
    pub counted: CountedPlan<'a>,
    pub search: OrderSearch<'a>,
    pub monitor: &'a Monitor<'w>,
}

/// What is wrong with the first cell that cannot be met.
struct Finding {
    cause: ConflictCause,
    /// The least by which the cell's stock must miss its limit, in units.
    shortfall: i64,
}

/// Whether a scope can be met.
enum PlanFeasibility {
    Met,
    /// The scope is missed by at least this many units, which is 1 or more.
    MissedBy(i64),
}

impl Diagnosis<'_, '_> {
    /// Finds the first cell that cannot be met, the rule in its way, and the shortfall.
    pub fn find_conflict(mut self) -> Result<Conflict, Halt> {
        let scope = self.shortest_unmet_scope()?;
        let any_sizes = Scope { sizes: Sizes::Any, ..scope };
        let finding = if self.is_met(any_sizes)? {
            Finding { cause: self.blame_sizes(scope)?, shortfall: 0 }
        } else {
            self.blame_limits(any_sizes)?
        };
        Ok(self.conflict_at(scope.last, finding))
    }

    /// Whether some orders keep to all the plan's limits, as they are counted in the present unit.
    pub fn is_whole_plan_met(&mut self) -> Result<bool, Halt> {
        self.is_met(Scope { has_costs: false, ..Scope::WHOLE })
    }

    /// Finds, by bisection, the scope that ends at the first cell that cannot be met.
    fn shortest_unmet_scope(&mut self) -> Result<Scope, Halt> {
        let plan = self.counted.plan;
        let up_to = |position: usize| {
            let last = CellId { period: position / plan.stages(), stage: position % plan.stages() };
            Scope { last, has_costs: false, ..Scope::WHOLE }
        };
        // The whole plan is known to be unmet, so its last cell needs no test.
        let cells_met = try_count_leading(plan.cells() - 1, |position| self.is_met(up_to(position)))?;
        Ok(up_to(cells_met))
    }

    /// Finds the cause for a scope that could be met if orders could have any size.
    fn blame_sizes(&mut self, scope: Scope) -> Result<ConflictCause, Halt> {
        if let Some(slot) = self.latest_illegal_slot(scope.last)
            && !self.is_met(Scope { sizes: Sizes::AnyIfSomeIsLegal, ..scope })?
        {
            return Ok(ConflictCause::NoLegalSize(slot));
        }

        let no_ceilings = Scope { has_ceilings: false, ..scope };
        Ok(if self.is_met(no_ceilings)? {
            ConflictCause::SizesAgainstMaximum
        } else if self.is_met(Scope { sizes: Sizes::UpToLargestLegal, ..no_ceilings })? {
            ConflictCause::TooLittleUpstream
        } else {
            ConflictCause::UnusableCapacity
        })
    }

    /// The order nearest to a cell that can reach it in time, and has some capacity but no legal size.
    fn latest_illegal_slot(&self, cell: CellId) -> Option<OrderSlot> {
        let plan = self.counted.plan;
        let mut due = cell.period;
        for stage in (0..=cell.stage).rev() {
            let slots = plan.feeders(stage).filter_map(|row| self.latest_illegal_slot_of(row, due));
            if let Some(slot) = slots.max_by_key(|slot| slot.period) {
                return Some(slot);
            }
            due = plan.rows[stage].releases_before(due + 1).checked_sub(1)?;
        }
        None
    }

    /// The last order of one row that arrives by the period `due`, and has some capacity but no legal size.
    fn latest_illegal_slot_of(&self, index: usize, due: usize) -> Option<OrderSlot> {
        let CountedPlan { plan, counting, .. } = self.counted;
        let row = &plan.rows[index];
        let is_illegal = |&period: &usize| {
            let rules = CountedRules::of(row, period, row.counting(counting));
            rules.capacity > 0 && !rules.has_legal_size()
        };
        let period = (0..row.releases_before(due + 1)).rev().find(is_illegal)?;
        Some(OrderSlot::of(plan, index, period))
    }

    /// Finds the cause and the shortfall for a scope that cannot be met even by orders of any size.
    fn blame_limits(&mut self, scope: Scope) -> Result<Finding, Halt> {
        // With its floor at the stock that needs no order, only the cell's ceiling can be in the way.
        let cell = self.cell(scope.last);
        let floor_relief = (cell.floor - cell.projected).max(0) + self.most_passed_on(scope.last);
        let is_over_ceiling = !self.is_met(Scope { floor_relief, ..scope })?;

        let no_last_ceiling = Scope { ceiling_relief: UNLIMITED, ..scope };
        if is_over_ceiling && self.is_met(no_last_ceiling)? {
            let excess = self.least_relief(|ceiling_relief| Scope { ceiling_relief, ..scope })?;
            return Ok(Finding { cause: self.blame_excess(scope, excess)?, shortfall: excess });
        }

        // A cell that is out of reach of its floor is short, whatever else is wrong with it.
        let scope = if is_over_ceiling { no_last_ceiling } else { scope };
        let shortfall = self.least_relief(|floor_relief| Scope { floor_relief, ..scope })?;
        Ok(Finding { cause: self.blame_shortage(scope)?, shortfall })
    }

    /// Finds why the stock of a scope's last cell must be `excess` units over its ceiling.
    fn blame_excess(&mut self, scope: Scope, excess: i64) -> Result<ConflictCause, Halt> {
        let cell = self.cell(scope.last);
        Ok(if !cell.allows_backlog && cell.floor - cell.ceiling >= excess {
            ConflictCause::OwnSafetyStock
        } else if self.is_met(Scope { has_earlier_safety_stock: false, ceiling_relief: excess - 1, ..scope })? {
            ConflictCause::EarlierSafetyStock
        } else {
            ConflictCause::LateReceipts
        })
    }

    /// Finds why the stock of a scope's last cell must be under its floor.
    fn blame_shortage(&mut self, scope: Scope) -> Result<ConflictCause, Halt> {
        let CellId { period, stage } = scope.last;
        let plan = self.counted.plan;
        let own_lead_time = plan.first_arrival(stage, 0);
        let total_lead_time = plan.first_purchase_arrival(stage);

        let no_ceilings = Scope { has_ceilings: false, ..scope };
        Ok(if self.is_met(no_ceilings)? {
            ConflictCause::NoRoom
        } else if period >= total_lead_time || self.is_met(Scope { has_capacities: false, ..no_ceilings })? {
            ConflictCause::Capacity
        } else if period < own_lead_time {
            ConflictCause::OwnLeadTime(own_lead_time)
        } else {
            ConflictCause::LeadTimes(total_lead_time)
        })
    }

    /// Turns a finding into the conflict that the caller gets, in the stage's own unit.
    fn conflict_at(&self, CellId { period, stage }: CellId, Finding { cause, shortfall }: Finding) -> Conflict {
        let CountedPlan { plan, counting, .. } = self.counted;
        let is_backlog_overruled =
            cause.may_yield_to_backlog() && period + 1 == plan.periods() && plan.rows[stage].allows_backlog();
        let shortfall = cleaned(plan.rows[stage].counting(counting).unit.quantity(shortfall));
        Conflict { stage, period, shortfall, rule: cause.rule(), cause, is_backlog_overruled }
    }

    fn cell(&self, id: CellId) -> StockCell {
        self.counted.stage_cells(id.stage)[id.period]
    }

    /// The most that a cell's stage can have passed on before its period, beyond what it ordered.
    fn most_passed_on(&self, id: CellId) -> i64 {
        if id.stage + 1 == self.counted.plan.stages() {
            return 0;
        }
        let earlier = &self.counted.stage_cells(id.stage)[..id.period];
        earlier.iter().map(|cell| cell.projected).fold(0, i64::max)
    }

    /// The least relief, in units, with which the scope that `relieved` makes of it can be met. Each infeasible solve
    /// shows an over-full cut, whose shortfall is a part of that relief, and the parts add up.
    fn least_relief(&mut self, relieved: impl Fn(i64) -> Scope) -> Result<i64, Halt> {
        let mut relief = 0;
        while let PlanFeasibility::MissedBy(part) = self.feasibility(relieved(relief))? {
            relief += part;
        }
        Ok(relief)
    }

    fn is_met(&mut self, scope: Scope) -> Result<bool, Halt> {
        Ok(matches!(self.feasibility(scope)?, PlanFeasibility::Met))
    }

    /// Solves a scope with no regard to costs, to learn whether it can be met.
    fn feasibility(&mut self, scope: Scope) -> Result<PlanFeasibility, Halt> {
        let scoped = ScopedPlan::new(self.counted, scope);
        let options = Options { ignore_costs: true, ..Options::default() };
        let searched = self.monitor.without_reports(|monitor| self.search.run(&scoped, options, monitor))?;
        match searched.solution.status {
            _ if searched.solution.objective.is_some() => Ok(PlanFeasibility::Met),
            Status::Infeasible => Ok(PlanFeasibility::MissedBy(searched.missed_by)),
            Status::MemoryLimit => Err(Stop::Memory.into()),
            _ => Err(Stop::Time.into()),
        }
    }
}
