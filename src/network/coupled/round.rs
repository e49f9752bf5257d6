//! The phases of one round, in order.

use super::annealings::Annealings;
use super::budget::{Budget, Phase};
use super::gap::is_within_gap;
use super::incumbent::Kind;
use super::{Coupled, Round};
use crate::network::bound::{Availability, Bound, MissLimits};
use crate::network::model::Network;
use crate::network::problem::{Costs, Problem};
use crate::runtime::{Halt, Monitor};
use crate::tuning::network::rounds::*;

/// One round of a coupled part, as it runs.
pub(super) struct RoundRun<'a, 'm> {
    pub part: &'a mut Coupled,
    pub network: &'a Network,
    pub round: Round,
    pub monitor: &'a Monitor<'m>,
}

impl RoundRun<'_, '_> {
    /// Looks for a conflict, finds first orders, and bounds the cost by that of the items with no links.
    pub fn begin(&mut self) -> Result<(), Halt> {
        if self.part.cost().is_none() {
            self.part.conflict =
                self.part.bound.find_conflict(&self.part.problem, &self.part.availability, self.monitor)?;
            if self.part.conflict.is_some() {
                return Ok(());
            }
        }

        if !self.part.firm_orders.is_empty() {
            Annealings::of(Kind::Completion, self)?.find_first_orders()?;
        }
        Annealings::of(Kind::Free, self)?.find_first_orders()?;
        self.evaluate_bound()?;
        Ok(self.part.bound.guess_multipliers(&self.part.problem, self.monitor)?)
    }

    /// Runs a round of so much work.
    pub fn run(&mut self, work: u64) -> Result<(), Halt> {
        let mut budget = Budget::new(work, self.round.finish_by);
        // The bound comes after the misses, since it covers only orders that miss no more.
        Annealings::of(Kind::Free, self)?.lessen_misses(&mut budget)?;
        self.price_by_program()?;
        self.raise_bound(budget.phase(BOUND_SHARE))?;
        self.complete_start(&mut budget)?;
        Annealings::of(Kind::Free, self)?.lower_cost(&mut budget)?;
        if self.part.cost().is_none() && !self.is_decided() {
            self.try_to_prove_infeasibility(budget.phase(LAST_PHASE_SHARE))?;
        }
        Ok(())
    }

    /// Anneals the orders that complete the caller's start, if any are sought.
    fn complete_start(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        if self.part.firm_orders.is_empty() {
            return Ok(());
        }
        budget.with_share(COMPLETION_SHARE, |budget| {
            let mut annealings = Annealings::of(Kind::Completion, self)?;
            annealings.lessen_misses(budget)?;
            annealings.lower_cost(budget)
        })
    }

    /// Whether the round has nothing left to do, because the bound has met the cost, the gap or the cutoff.
    pub fn is_decided(&self) -> bool {
        let part = &self.part;
        let is_close = part.cost().is_some_and(|cost| is_within_gap(cost, part.bound(), self.round.gap));
        let is_solved = part.are_misses_least() && is_close && !part.may_yet_keep_start();
        is_solved || part.bound() >= self.round.cutoff || part.conflict.is_some()
    }

    /// Runs the ascent of the bound for a phase, or for as many steps as are of use in this round.
    fn raise_bound(&mut self, mut phase: Phase) -> Result<(), Halt> {
        let most_steps = FIRST_ASCENT_STEPS << self.part.rounds.min(MOST_STEP_DOUBLINGS);
        for step in 0..most_steps {
            let Some(progress) = phase.progress().filter(|_| !self.is_decided()) else { break };
            phase.spend(self.evaluate_bound()?);
            let progress = progress.max(f64::from(step) / f64::from(most_steps));
            self.part.bound.step(&self.part.problem, progress, self.round.threads, self.monitor)?;
        }
        Ok(())
    }

    /// Evaluates the bound at its present multipliers, and returns the work.
    pub fn evaluate_bound(&mut self) -> Result<u64, Halt> {
        let limits = self.part.miss_limits();
        let Coupled { problem, availability, bound, .. } = self.part;
        bound.limit_misses(problem, availability, limits, self.monitor)?;
        let work = bound.evaluate(problem, self.round.threads, self.monitor)?;

        let part = &mut *self.part;
        if part.cost().is_none() && part.bound.value() == f64::INFINITY {
            part.conflict = Some(part.bound.conflict_by_multipliers(&part.problem));
        } else {
            self.monitor.note_bound(part.bound());
        }
        Ok(work)
    }

    /// Runs the ascent on the same network with no costs. Legal orders would cost 0 there, so any positive bound proves
    /// that there are none.
    fn try_to_prove_infeasibility(&mut self, mut phase: Phase) -> Result<(), Halt> {
        let monitor = self.monitor;
        let problem = Problem::of(self.network, self.part.incumbents.item_order(), Costs::None, monitor)?;
        let mut bound = Bound::new(&problem, &Availability::of(&problem, monitor)?, MissLimits::NONE, monitor)?;
        while let Some(progress) = phase.progress() {
            phase.spend(bound.evaluate(&problem, self.round.threads, monitor)?);
            if bound.proves_infeasibility(&problem) {
                self.part.conflict = Some(bound.conflict_by_multipliers(&problem));
                break;
            }
            bound.step(&problem, progress, self.round.threads, monitor)?;
        }
        Ok(())
    }
}
