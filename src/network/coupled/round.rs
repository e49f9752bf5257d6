//! The phases of one round: an annealing for each goal that is open, the ascent of the bound, and two annealings for
//! the cost.

use super::budget::{Budget, Phase};
use super::{Coupled, Round};
use crate::network::bound::{Availability, Bound, MissLimits};
use crate::network::check::Misses;
use crate::network::model::Network;
use crate::network::problem::{Costs, GOALS, Goal, Problem, miss_of};
use crate::network::search::Aim;
use crate::runtime::{Halt, Monitor};
use crate::tolerance::OPTIMAL_GAP;
use crate::tuning::network::rounds::*;

/// The orders from which an annealing begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Start {
    /// The annealing begins from a rounding of the bound's solutions, and so does not depend on earlier rounds.
    Rounding,
    /// The annealing begins from the smallest lots, which are the nearest to legal where machines are full.
    LotForLot,
    Incumbent,
}

/// One round of a coupled part, as it runs.
pub(super) struct RoundRun<'a, 'm> {
    part: &'a mut Coupled,
    network: &'a Network,
    round: Round,
    monitor: &'a Monitor<'m>,
}

impl<'a, 'm> RoundRun<'a, 'm> {
    pub fn new(part: &'a mut Coupled, network: &'a Network, round: Round, monitor: &'a Monitor<'m>) -> Self {
        Self { part, network, round, monitor }
    }

    /// Looks for a conflict, finds first orders, and bounds the cost by that of the items with no links.
    pub fn begin(&mut self) -> Result<(), Halt> {
        let Coupled { problem, availability, bound, search, incumbent, conflict, .. } = self.part;
        if incumbent.score().is_none() {
            *conflict = bound.find_conflict(problem, availability, self.monitor)?;
            if conflict.is_some() {
                return Ok(());
            }
        }

        incumbent.confirm(self.network, problem, &mut search.record, self.monitor)?;
        search.aim_at(
            problem,
            Aim { goal: None, miss_limits: availability.unavoidable_misses, is_confined: false },
            self.monitor,
        )?;
        search.find_first_orders(problem, self.monitor)?;
        self.confirm_record()?;
        self.evaluate_bound()?;
        Ok(self.part.bound.guess_multipliers(&self.part.problem, self.monitor)?)
    }

    /// Runs a round of so much work.
    pub fn run(&mut self, work: u64) -> Result<(), Halt> {
        let mut budget = Budget::new(work, self.round.finish_by);
        if self.part.incumbent.score().is_none() {
            self.anneal_repeatedly(Some(0), Start::LotForLot, LEGALITY_TEMPERATURE, &mut budget, LEGALITY_SHARE)?;
        }

        let mut start = Start::LotForLot;
        for goal in 0..GOALS {
            if self.is_open(goal) {
                let share = if start == Start::LotForLot { FIRST_GOAL_SHARE } else { LATER_GOAL_SHARE };
                self.anneal_repeatedly(Some(goal), start, GOAL_TEMPERATURE, &mut budget, share)?;
                start = Start::Incumbent;
            }
        }

        self.raise_bound(budget.phase(BOUND_SHARE))?;
        let start =
            if self.part.are_misses_least() || self.part.cost().is_none() { Start::Rounding } else { Start::Incumbent };
        self.anneal_repeatedly(None, start, self.first_temperature(), &mut budget, ANNEALING_SHARE)?;
        if self.part.incumbent.score().is_none() {
            return self.try_to_prove_infeasibility(budget.phase(LAST_PHASE_SHARE));
        }
        self.anneal(None, Start::Incumbent, POLISHING_TEMPERATURE, budget.phase(LAST_PHASE_SHARE))
    }

    /// Whether the round has nothing left to do, because the bound has met the cost, the gap or the cutoff.
    fn is_decided(&self) -> bool {
        let part = &self.part;
        let is_within_gap = |cost: f64| cost - part.bound() <= self.round.gap.max(OPTIMAL_GAP) * cost;
        let is_solved = part.are_misses_least() && part.cost().is_some_and(is_within_gap);
        is_solved || part.bound() >= self.round.cutoff || part.conflict.is_some()
    }

    /// Whether the incumbent might miss less in a goal.
    fn is_open(&self, goal: Goal) -> bool {
        let unavoidable = self.part.availability.unavoidable_misses[goal];
        self.part.incumbent.score().is_some_and(|score| Misses::is_clearly_less(unavoidable, miss_of(&score)[goal]))
    }

    /// Whether there is nothing left to gain in a goal, or else in the cost. No goal is reached without legal orders.
    fn has_reached(&self, goal: Option<Goal>) -> bool {
        let has_orders = self.part.incumbent.score().is_some();
        self.is_decided() || has_orders && goal.is_some_and(|goal| !self.is_open(goal))
    }

    /// The aim of improving a goal, or else the cost, with no more misses in the earlier goals than the incumbent has.
    fn aim(&self, goal: Option<Goal>) -> Aim {
        let unavoidable = self.part.availability.unavoidable_misses;
        let miss_limits = self.part.incumbent.score().map_or(unavoidable, |score| miss_of(&score));
        Aim { goal, miss_limits, is_confined: (0..goal.unwrap_or(GOALS)).any(|earlier| self.is_open(earlier)) }
    }

    /// The temperature at which the annealing of the cost begins. The closer the bound is, the more of its rounding is
    /// worth keeping.
    fn first_temperature(&self) -> f64 {
        let gap = self.part.cost().filter(|&cost| cost > 0.0).map_or(1.0, |cost| 1.0 - self.part.bound() / cost);
        (TEMPERATURE_PER_GAP * gap).clamp(LEAST_FIRST_TEMPERATURE, MOST_FIRST_TEMPERATURE)
    }

    /// Runs the ascent of the bound for a phase, or for as many steps as are of use in this round.
    fn raise_bound(&mut self, mut phase: Phase) -> Result<(), Halt> {
        let most_steps = self.most_steps();
        for step in 0..most_steps {
            let Some(progress) = phase.progress().filter(|_| !self.is_decided()) else { break };
            phase.spend(self.evaluate_bound()?);
            let progress = progress.max(f64::from(step) / f64::from(most_steps));
            self.part.bound.step(&self.part.problem, progress, self.round.threads, self.monitor)?;
        }
        Ok(())
    }

    /// The most steps of an ascent in this round.
    fn most_steps(&self) -> u32 {
        FIRST_ASCENT_STEPS << self.part.rounds.min(MOST_STEP_DOUBLINGS)
    }

    /// Evaluates the bound at its present multipliers, and returns the work.
    fn evaluate_bound(&mut self) -> Result<u64, Halt> {
        let limits = self.part.incumbent.score().map_or(MissLimits::NONE, |score| self.part.miss_limits(&score));
        let Coupled { problem, availability, bound, incumbent, conflict, .. } = self.part;
        bound.limit_misses(problem, availability, limits, self.monitor)?;
        let work = bound.evaluate(problem, self.round.threads, self.monitor)?;
        if incumbent.score().is_none() && bound.value() == f64::INFINITY {
            *conflict = Some(bound.conflict_by_multipliers(problem));
        } else {
            self.monitor.note_bound(self.part.bound());
        }
        Ok(work)
    }

    /// Gives a share of the budget to one annealing or to several. A small network settles long before its share is
    /// used, and gains more from starting again, at times hotter.
    fn anneal_repeatedly(
        &mut self,
        goal: Option<Goal>,
        start: Start,
        temperature: f64,
        budget: &mut Budget,
        share: f64,
    ) -> Result<(), Halt> {
        let cells = self.part.problem.cells.len().max(FEWEST_CELLS / 2) as u64;
        let annealings =
            budget.phase(share).work.div_ceil(ANNEALING_WORK_PER_SQUARED_CELL.saturating_mul(cells * cells));
        for done in 0..annealings {
            let temperature = if done % 2 == 1 { HOTTER_START * temperature } else { temperature };
            // Each annealing gets the same part of what the budget held at first.
            let share_of_rest = share / (annealings as f64 - share * done as f64);
            self.anneal(goal, start, temperature, budget.phase(share_of_rest))?;
        }
        Ok(())
    }

    /// Anneals the orders for a goal, or else for the cost.
    fn anneal(&mut self, goal: Option<Goal>, start: Start, temperature: f64, mut phase: Phase) -> Result<(), Halt> {
        if self.has_reached(goal) {
            return Ok(());
        }
        let mut aim = self.aim(goal);
        aim.is_confined |= goal.is_none() && start == Start::Incumbent;
        let Coupled { problem, bound, search, .. } = self.part;
        search.aim_at(problem, aim, self.monitor)?;
        if goal.is_none() {
            search.add_prices((0..problem.resource_rules.len()).map(|cell| bound.capacity_price(problem, cell)));
        }
        match start {
            Start::Rounding => {
                let work = (ROUNDING_SHARE * phase.work as f64) as u64;
                search.start_from_frequencies(problem, |slot| bound.frequency(problem, slot), work, self.monitor)?;
            }
            Start::LotForLot => search.start_lot_for_lot(problem, self.monitor)?,
            Start::Incumbent => search.start_from_record(problem, self.monitor)?,
        }
        search.heat(temperature);

        // The record is checked only after far more work than a check takes.
        let work_between_checks = WORK_PER_CHECKED_CELL * problem.cells.len() as u64;
        let mut unchecked_work = work_between_checks;
        while let Some(progress) = phase.progress() {
            if unchecked_work >= work_between_checks {
                unchecked_work = 0;
                self.confirm_record()?;
                if self.has_reached(goal) {
                    return Ok(());
                }
            }
            let Coupled { problem, search, .. } = self.part;
            search.run_epoch(problem, progress, phase.work, self.round.threads, self.monitor)?;
            let work = search.take_work();
            phase.spend(work);
            unchecked_work += work;
        }
        self.part.search.cut_to_fit(&self.part.problem, self.monitor)?;
        self.confirm_record()
    }

    fn confirm_record(&mut self) -> Result<(), Halt> {
        let Coupled { problem, search, incumbent, .. } = self.part;
        incumbent.confirm(self.network, problem, &mut search.record, self.monitor)
    }

    /// Runs the ascent on the same network with no costs. Legal orders would cost 0 there, so any positive bound proves
    /// that there are none.
    fn try_to_prove_infeasibility(&mut self, mut phase: Phase) -> Result<(), Halt> {
        if self.is_decided() {
            return Ok(());
        }
        let monitor = self.monitor;
        let problem = Problem::of(self.network, self.part.incumbent.check.item_order(), Costs::None, monitor)?;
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
