//! What a solve answers at its time limit: the better of the search's orders and those of a rule of thumb.

use super::best_effort::compare_misses;
use super::counting::{CountedPlan, PlanCosts};
use super::grid::{Scope, ScopedPlan};
use super::orders::Schedule;
use super::rule_of_thumb::RuleOfThumb;
use super::solution::PlanSolution;
use crate::runtime::{Halt, Watch};
use crate::tuning::plan::GRACE_FOR_RULE_OF_THUMB;

#[derive(Debug, Default)]
pub(super) struct LastResort {
    rule: RuleOfThumb,
    schedule: Schedule,
}

impl LastResort {
    /// `schedule` holds the search's orders, if it has any, and is left with those of the answer.
    pub fn improve(
        &mut self,
        counted: CountedPlan,
        searched: PlanSolution,
        schedule: &mut Schedule,
        watch: &Watch,
    ) -> PlanSolution {
        // Without best effort, the rule's orders are of use only if they happen to keep to every limit.
        let Ok(costs) = watch.with_grace(GRACE_FOR_RULE_OF_THUMB, |watch| self.order(counted, watch)) else {
            return searched;
        };
        let is_better = |than: PlanCosts| {
            let misses = compare_misses([(&self.schedule, counted), (schedule, counted)]);
            misses.then(costs.total().total_cmp(&than.total())).is_lt()
        };

        if !searched.costs.is_none_or(is_better) {
            return searched;
        }
        std::mem::swap(schedule, &mut self.schedule);
        searched.with_other_orders(costs)
    }

    fn order(&mut self, counted: CountedPlan, watch: &Watch) -> Result<PlanCosts, Halt> {
        let CountedPlan { plan, counting, .. } = counted;
        self.schedule.make_room(plan, watch)?;
        self.rule.order(&ScopedPlan::new(counted, Scope::WHOLE), &mut self.schedule.orders, watch)?;
        if !counting.is_exact() {
            self.schedule.snap(&counted);
        }
        Ok(self.schedule.simulate(&counted, counting.leeway(plan.stages()))?)
    }
}
