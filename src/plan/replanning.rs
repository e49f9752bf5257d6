//! Solves a plan from the orders that the caller already has, and keeps those unless new ones save more than the gap.
//!
//! A start may leave periods open: the further periods of a lookahead, and the periods after its last order, into which
//! the horizon has moved since the start was planned. A *completion* is the start with the cheapest orders for such
//! periods. It is found by solving the plan with the start's orders firm.

use super::model::{DerivedPlan, Plan};
use super::simulation::{Simulated, Simulation};
use super::solution::PlanSolution;
use super::start::{StartComparison, StartingOrders};
use super::steps::SolveSteps;
use crate::Error;
use crate::engine::{Cutoff, Engine, Options, Status};
use crate::runtime::Monitor;
use crate::tuning::plan::{COMPLETION_GAP_SHARE, COMPLETION_TIME_SHARE};

/// Whose orders a solve answers with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Answer {
    /// The answer is the orders that the search has found.
    #[default]
    Found,
    /// The answer is the caller's starting orders, or a completion of them.
    Start,
}

/// The memory for starting orders and their completions.
#[derive(Debug, Default)]
pub(super) struct Starts {
    /// The start, or the completion of it, that was read last.
    pub accepted: StartingOrders,
    /// The plan in which the start's orders are firm.
    frozen: DerivedPlan,
    /// The orders of the last completion, before they were checked.
    completion: Simulation,
}

/// One solve of a plan that has no lookahead left to add.
pub(super) struct Replanning<'a, 'w> {
    pub steps: &'a mut SolveSteps,
    pub starts: &'a mut Starts,
    /// Receives whose orders are the answer.
    pub answer: &'a mut Answer,
    pub engine: &'a mut Engine,
    pub plan: &'a Plan,
    pub options: Options,
    pub monitor: &'a Monitor<'w>,
}

impl Replanning<'_, '_> {
    /// Finds the plan's orders. A `start` has a value for each row and each of the plan's own periods.
    #[inline]
    pub fn solve(mut self, start: Option<&[f64]>) -> Result<PlanSolution, Error> {
        *self.answer = Answer::Found;
        match start {
            None => self.steps.search(self.engine, self.plan, None, self.options, self.monitor),
            Some(given) => self.solve_from(given),
        }
    }

    /// Answers a solve that was `stopped` before it could search, with the start if that is legal.
    pub fn hand_back(mut self, start: Option<&[f64]>, mut stopped: PlanSolution) -> PlanSolution {
        let legal = start.and_then(|given| self.read(given)).filter(Simulated::is_legal);
        stopped.statistics.start_ignored = start.is_some() && legal.is_none();
        legal.map_or(stopped, |start| self.keep(&start, stopped))
    }

    /// Searches from the start, and answers with the start, with a completion of it, or with the search's orders.
    fn solve_from(&mut self, given: &[f64]) -> Result<PlanSolution, Error> {
        let own_periods = self.plan.own_periods();
        let mut start = self.read(given);
        if own_periods < self.plan.periods() && start.as_ref().is_some_and(Simulated::is_legal) {
            start = self.complete(own_periods).or_else(|| self.read(given));
        }
        let start = start.filter(Simulated::is_legal);

        let orders = start.as_ref().map(|_| &self.starts.accepted.simulation.orders[..]);
        let mut solution = self.steps.search(self.engine, self.plan, orders, self.options, self.monitor)?;
        let mut is_ignored = true;
        if let Some(start) = &start {
            let comparison = self.compare(start, &solution);
            is_ignored = comparison == StartComparison::Illegal;
            solution = self.choose(start, solution, comparison);
        }

        // A caller who allows a gap would rather have orders added after the start's last one than have them all moved.
        if self.options.gap > 0.0
            && *self.answer == Answer::Found
            && solution.has_orders()
            && let Some(extended) = self.extend(given)
        {
            let comparison = self.compare(&extended, &solution);
            solution = self.choose(&extended, solution, comparison);
        }
        solution.statistics.start_ignored = is_ignored && *self.answer == Answer::Found;
        Ok(solution)
    }

    fn read(&mut self, given: &[f64]) -> Option<Simulated> {
        self.starts.accepted.read(self.plan, given, self.plan.own_periods())
    }

    /// Completes the start from the period after its last order on. Returns `None` if the start has no order, if its
    /// last is in the last of the plan's own periods, or if no legal completion is found.
    fn extend(&mut self, given: &[f64]) -> Option<Simulated> {
        self.read(given)?;
        let rows = self.starts.accepted.simulation.orders.chunks(self.plan.periods());
        let last_order = rows.filter_map(|orders| orders.iter().rposition(|&order| order > 0.0)).max()?;
        let open_from = last_order + 1;
        if open_from < self.plan.own_periods() { self.complete(open_from) } else { None }
    }

    /// Completes the start that was read from the period `open_from` on, and reads the completion in its place. Returns
    /// `None` if no legal completion is found.
    fn complete(&mut self, open_from: usize) -> Option<Simulated> {
        let Self { steps, engine, plan, monitor, .. } = self;
        let Starts { accepted, frozen, completion } = self.starts;
        let firm = &accepted.simulation.orders;
        let frozen = frozen.make_frozen(plan, firm, open_from, monitor).ok()?;

        let options = Options { gap: COMPLETION_GAP_SHARE * self.options.gap, cutoff: Cutoff::NONE, ..self.options };
        let deadline = monitor.deadline_after_share(COMPLETION_TIME_SHARE);
        // The search writes to a simulation of its own, so that any orders which the steps hold are kept.
        std::mem::swap(&mut steps.simulation, completion);
        let solved = monitor.nested(deadline, |monitor| steps.search(engine, frozen, None, options, monitor));
        std::mem::swap(&mut steps.simulation, completion);
        solved.ok().filter(PlanSolution::has_orders)?;

        for (orders, firm) in completion.orders.chunks_mut(plan.periods()).zip(firm.chunks(plan.periods())) {
            orders[..open_from].copy_from_slice(&firm[..open_from]);
        }
        accepted.read(plan, &completion.orders, plan.periods()).filter(Simulated::is_legal)
    }

    fn compare(&self, start: &Simulated, searched: &PlanSolution) -> StartComparison {
        self.starts.accepted.compare(self.plan, start, searched, &self.steps.simulation, self.options)
    }

    /// Answers with the start that was read, unless the search's orders miss less or save more than the gap.
    fn choose(&mut self, start: &Simulated, searched: PlanSolution, comparison: StartComparison) -> PlanSolution {
        match comparison {
            StartComparison::NoWorse => self.keep(start, searched),
            StartComparison::WithinGap if searched.status.is_finished() => self.settle_gap(start, searched),
            StartComparison::WithinGap => self.keep(start, searched),
            StartComparison::Worse | StartComparison::Illegal => searched,
        }
    }

    /// Decides on a start that is within the gap of the search's orders. The start stays once the bound shows that it
    /// is within the gap of all orders. If the bound is too low for that, a second search either raises the bound or
    /// finds orders that save more.
    fn settle_gap(&mut self, start: &Simulated, searched: PlanSolution) -> PlanSolution {
        let worthwhile_cost = start.costs.total() * (1.0 - self.options.gap);
        let mut settled = PlanSolution { status: Status::WithinGap, ..searched };
        if searched.bound >= worthwhile_cost {
            return self.keep(start, settled);
        }

        let Self { steps, engine, plan, monitor, .. } = self;
        let options = Options { cutoff: Cutoff::at(worthwhile_cost), ..self.options };
        // The second search only refines an answer that there is already, so its failure is not the solve's.
        if let Ok(second) = monitor.without_reports(|monitor| steps.search(engine, plan, None, options, monitor)) {
            let second = second.cut_off_at(worthwhile_cost);
            if second.has_orders() && self.compare(start, &second) != StartComparison::NoWorse {
                return second.with_bound_of_at_least(searched.bound);
            }
            settled = settled.with_bound_of_at_least(second.bound);
            if second.status != Status::Cutoff && !second.status.is_finished() {
                settled.status = second.status;
            }
        }
        self.keep(start, settled)
    }

    /// Answers with the start that was read, and with the status and the bound of the search.
    fn keep(&mut self, start: &Simulated, searched: PlanSolution) -> PlanSolution {
        *self.answer = Answer::Start;
        searched.with_other_orders(start.costs)
    }
}
