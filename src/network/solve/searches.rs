//! Decides which parts are searched when.

use super::coupled_part::CoupledPart;
use super::parts::Shape;
use super::plan_part::PlanPart;
use super::plan_tries::PlanTries;
use super::rounds::{begin_all, run_sweeps};
use super::standing::Standing;
use super::state::{PartState, SolveContext};
use crate::network::check::Check;
use crate::runtime::{Buffer, Monitor, Step, Stop};
use crate::search::Statistics;
use crate::tuning::parts::PLAN_TIME_SHARE;
use std::time::Instant;

/// The searches of all parts of one network.
#[derive(Debug, Default)]
pub(super) struct Searches {
    plans: PlanTries,
    coupled: Buffer<CoupledPart>,
    /// The best orders of all parts, one part after another.
    pub orders: Buffer<f64>,
    /// The price of each resource in each period.
    pub prices: Buffer<f64>,
    /// The state of each part before the searches, and again after `end`.
    pub states: Buffer<PartState>,
}

impl Searches {
    /// Sets up a search for each part. `start` holds the run of the caller's starting orders, if they are legal.
    pub fn prepare(&mut self, start: Option<&Check>, context: &SolveContext, monitor: &Monitor) -> Step {
        let SolveContext { network, parts, .. } = *context;
        self.plans.parts.clear();
        self.coupled.clear();
        self.states.clear();
        self.orders.reset(network.buffer_length(), 0.0, monitor)?;
        self.prices.reset(network.resources() * network.periods(), 0.0, monitor)?;

        let mut end = 0;
        for part in 0..parts.count() {
            let first = end;
            for values in parts.values(network, part) {
                if let Some(start) = start {
                    self.orders[end..][..values.len()].copy_from_slice(&start.orders()[values.clone()]);
                }
                end += values.len();
            }
            monitor.spend(100 + 2 * (end - first))?;

            let start = start.map(|start| start.score_of(network, parts.items(part), parts.resources(part)));
            let state = PartState::new(part, first..end, start);
            self.states.push(state.clone(), monitor)?;
            match parts.shape(part) {
                Shape::Plan => self.plans.parts.push(PlanPart::new(state, context), monitor),
                Shape::Coupled => self.coupled.push(CoupledPart::new(state), monitor),
            }?;
        }
        Ok(())
    }

    /// Gets orders for every part first, and then improves them and their bounds until all searches have ended.
    pub fn run(&mut self, context: &SolveContext, monitor: &Monitor) -> Step {
        let deadline = self.deadline_for_plans(monitor);
        let shares_time = !self.plans.parts.is_empty() && deadline != monitor.limits().deadline;
        if context.parts.count() == 1 && !shares_time {
            self.plans.try_only_part(&mut self.orders, context, monitor)?;
        } else {
            self.plans.try_each_briefly(deadline, &mut self.orders, context, monitor)?;
            self.begin_coupled(context, monitor);
            if !self.is_ended_by_a_part() {
                self.plans.try_until(self.deadline_for_plans(monitor), &mut self.orders, context, monitor)?;
            }
        }

        self.couple_unproved_plans(monitor)?;
        self.begin_coupled(context, monitor);
        if self.is_ended_by_a_part() {
            return Ok(());
        }
        let of_plans = Standing::of_all(self.plans.parts.iter().map(|part| part.state.standing));
        let swept = run_sweeps(&mut self.coupled, of_plans, context, monitor);

        // The time that the coupled parts have not needed goes back to the plans.
        if !self.is_ended_by_a_part() {
            self.plans.try_until(monitor.limits().deadline, &mut self.orders, context, monitor)?;
        }
        swept
    }

    /// Collects the states, the orders and the prices of all searches, frees the coupled ones, and returns the work of
    /// those that were plans. `stop` is the limit that has ended the searches, if one has.
    pub fn end(&mut self, stop: Option<Stop>, context: &SolveContext) -> Statistics {
        if let Some(stop) = stop {
            self.plans.parts.iter_mut().for_each(|part| part.state.note_stop(stop));
            self.coupled.iter_mut().filter(|part| !part.has_ended).for_each(|part| part.state.note_stop(stop));
        }

        let mut statistics = Statistics::default();
        for part in self.plans.parts.iter() {
            self.states[part.state.number] = part.state.clone();
            statistics.labels = statistics.labels.max(part.statistics.labels);
            statistics.nodes += part.statistics.nodes;
            statistics.ended_by = part.statistics.ended_by;
        }
        while let Some(mut part) = self.coupled.pop() {
            part.hand_over(&mut self.orders, &mut self.prices, context);
            let number = part.state.number;
            self.states[number] = part.state;
        }
        statistics
    }

    /// The moment up to which the plans may run before the coupled parts have their rounds.
    fn deadline_for_plans(&self, monitor: &Monitor) -> Option<Instant> {
        let is_shared = !self.coupled.is_empty() || self.plans.parts.iter().any(PlanPart::needs_coupled_search);
        if is_shared { monitor.deadline_after_share(PLAN_TIME_SHARE) } else { monitor.limits().deadline }
    }

    fn begin_coupled(&mut self, context: &SolveContext, monitor: &Monitor) {
        if self.coupled.iter().any(CoupledPart::is_new) && !self.is_ended_by_a_part() {
            self.plans.release_memory_if_tight(monitor);
            begin_all(&mut self.coupled, &self.orders, context, monitor);
        }
    }

    /// Makes a coupled part of each plan whose proof does not hold for the network.
    fn couple_unproved_plans(&mut self, monitor: &Monitor) -> Step {
        let plans = &mut self.plans.parts;
        self.coupled.reserve(plans.iter().filter(|part| part.needs_coupled_search()).count(), monitor)?;
        for part in plans.iter().filter(|part| part.needs_coupled_search()) {
            self.coupled.put(CoupledPart::new(part.state.clone()));
        }
        plans.retain(|part| !part.needs_coupled_search());
        Ok(())
    }

    fn is_ended_by_a_part(&self) -> bool {
        let of_plans = self.plans.parts.iter().map(|part| &part.state);
        of_plans.chain(self.coupled.iter().map(|part| &part.state)).any(PartState::ends_solve)
    }
}
