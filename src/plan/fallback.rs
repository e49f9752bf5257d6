//! What a solve answers at its time limit: the better of the search's orders and those of a rule of thumb.

use super::best_effort::compare_misses;
use super::counting::CountedPlan;
use super::grid::{Scope, ScopedPlan};
use super::model::PlanCosts;
use super::orders::OrderSchedule;
use super::rule_of_thumb::RuleOfThumb;
use super::simulation::Simulation;
use super::solution::PlanSolution;
use crate::runtime::{Halt, Monitor};
use crate::tuning::plan::GRACE_FOR_RULE_OF_THUMB;

/// The rule of thumb, with a simulation of its own for its orders.
#[derive(Debug, Default)]
pub(super) struct Fallback {
    rule: RuleOfThumb,
    simulation: Simulation,
}

impl Fallback {
    /// Runs the rule of thumb, and returns the better of its solution and `searched`. `answer` holds the search's
    /// orders, if it has any, and is left with the better ones. `schedule` is overwritten.
    pub fn improve(
        &mut self,
        counted: CountedPlan,
        searched: PlanSolution,
        schedule: &mut OrderSchedule,
        answer: &mut Simulation,
        monitor: &Monitor,
    ) -> PlanSolution {
        // Without best effort, the rule's orders are of use only if they happen to keep to every limit.
        let Ok(costs) = monitor.with_grace(GRACE_FOR_RULE_OF_THUMB, |monitor| self.order(counted, schedule, monitor))
        else {
            return searched;
        };
        let is_better = |than: PlanCosts| {
            let misses = compare_misses(counted.plan, [&self.simulation, answer]);
            misses.then(costs.total().total_cmp(&than.total())).is_lt()
        };

        if !searched.costs.is_none_or(is_better) {
            return searched;
        }
        std::mem::swap(answer, &mut self.simulation);
        searched.with_other_orders(costs)
    }

    /// Makes the rule of thumb's orders and prices them. Orders that the plan does not allow are an error.
    fn order(
        &mut self,
        counted: CountedPlan,
        schedule: &mut OrderSchedule,
        monitor: &Monitor,
    ) -> Result<PlanCosts, Halt> {
        self.simulation.make_room(counted.plan, monitor)?;
        self.rule.order(&ScopedPlan::new(counted, Scope::WHOLE), &mut schedule.orders, monitor)?;
        Ok(schedule.simulate(&counted, &mut self.simulation)?.legal_costs()?)
    }
}
