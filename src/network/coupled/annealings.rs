//! The annealings of one round: for legal orders, for each goal that is open, and for the cost.

use super::Coupled;
use super::budget::{Budget, Phase};
use super::incumbent::Kind;
use super::round::RoundRun;
use crate::network::check::{Misses, Score};
use crate::network::linear::LinearProgram;
use crate::network::problem::{GOALS, Goal, miss_of};
use crate::network::search::Aim;
use crate::runtime::Halt;
use crate::tuning::network::rounds::*;

/// The orders from which an annealing begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Start {
    /// The annealing begins from a rounding of the bound's solutions, and so does not depend on earlier rounds.
    Rounding,
    /// The annealing begins from the smallest lots, which are the nearest to legal where machines are full.
    LotForLot,
    /// The annealing begins from the incumbent, and stays among legal orders.
    Incumbent,
}

/// What one annealing is for, and how it begins.
#[derive(Clone, Copy, Debug)]
struct Task {
    /// The goal whose misses are to fall, or `None` for the cost.
    goal: Option<Goal>,
    start: Start,
    temperature: f64,
}

/// The annealings of one kind of orders.
pub(super) struct Annealings<'r, 'a, 'm> {
    kind: Kind,
    run: &'r mut RoundRun<'a, 'm>,
}

impl<'r, 'a, 'm> Annealings<'r, 'a, 'm> {
    /// Turns the search to one kind of orders.
    pub fn of(kind: Kind, run: &'r mut RoundRun<'a, 'm>) -> Result<Self, Halt> {
        let Coupled { problem, search, firm_orders, .. } = run.part;
        search.set_firm_orders(problem, if kind == Kind::Completion { firm_orders } else { &[] }, run.monitor)?;
        let mut annealings = Self { kind, run };
        annealings.confirm_record()?;
        Ok(annealings)
    }

    /// Finds orders with no annealing at all.
    pub fn find_first_orders(&mut self) -> Result<(), Halt> {
        let Coupled { problem, availability, search, .. } = self.run.part;
        let aim = Aim { goal: None, miss_limits: availability.unavoidable_misses, is_confined: false };
        search.aim_at(problem, aim, self.run.monitor)?;
        search.find_first_orders(problem, self.run.monitor)?;
        // Planning each item again takes far longer, so a limit that stops it must not cost the orders so far.
        self.confirm_record()?;
        self.run.part.search.descend(&self.run.part.problem, self.run.monitor)?;
        self.confirm_record()?;
        if !self.is_open(0) {
            return Ok(());
        }

        // Demand is late that might not be, so orders that leave out the safety stocks may do better.
        self.begin_annealing(Task { goal: Some(0), start: Start::LotForLot, temperature: GOAL_TEMPERATURE }, 0)?;
        self.run.part.search.cut_to_fit(&self.run.part.problem, self.run.monitor)?;
        self.confirm_record()
    }

    /// Finds orders that follow the solution of a linear program.
    pub fn follow(&mut self, program: &LinearProgram) -> Result<(), Halt> {
        let before = self.score();
        let Coupled { problem, availability, search, .. } = self.run.part;
        let aim = Aim { goal: None, miss_limits: availability.unavoidable_misses, is_confined: false };
        search.aim_at(problem, aim, self.run.monitor)?;
        search.start_from_program(problem, program, self.run.monitor)?;
        self.confirm_record()?;
        self.run.part.is_program_ahead[self.kind as usize] = self.score() != before;
        Ok(())
    }

    /// Looks for legal orders if there are none, and then anneals each goal in which they might miss less.
    pub fn lessen_misses(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        if self.score().is_none() {
            let task = Task { goal: Some(0), start: Start::LotForLot, temperature: LEGALITY_TEMPERATURE };
            self.anneal_repeatedly(task, budget, LEGALITY_SHARE)?;
        }

        // On a machine with no overtime, the least misses turn on the setup times, which the program only guesses.
        let mut start = match self.run.part.problem.has_hard_capacity() {
            true => Start::LotForLot,
            false => self.unless_program_leads(Start::LotForLot),
        };
        for goal in 0..GOALS {
            if self.is_open(goal) {
                let share = if start == Start::LotForLot { FIRST_GOAL_SHARE } else { LATER_GOAL_SHARE };
                self.anneal_repeatedly(Task { goal: Some(goal), start, temperature: GOAL_TEMPERATURE }, budget, share)?;
                start = Start::Incumbent;
            }
        }
        Ok(())
    }

    /// Anneals the cost, and then polishes the incumbent, which may be from an earlier round or from the caller.
    pub fn lower_cost(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        // A rounding would hardly come back to misses that have been hard to reach.
        let start = if (0..GOALS).any(|goal| self.is_open(goal)) { Start::Incumbent } else { Start::Rounding };
        let start = self.unless_program_leads(start);
        self.anneal_repeatedly(
            Task { goal: None, start, temperature: self.first_temperature() },
            budget,
            ANNEALING_SHARE,
        )?;
        if self.score().is_none() {
            return Ok(());
        }
        let polishing = Task { goal: None, start: Start::Incumbent, temperature: POLISHING_TEMPERATURE };
        self.anneal(polishing, budget.phase(LAST_PHASE_SHARE))
    }

    fn score(&self) -> Option<Score> {
        self.run.part.incumbents.score(self.kind)
    }

    /// The start of an annealing that would otherwise begin `afresh`. A fresh start knows nothing of what the linear
    /// program has decided, so it is given up once it has failed to beat that program's orders.
    fn unless_program_leads(&self, afresh: Start) -> Start {
        let part = &self.run.part;
        let leads = part.is_program_ahead[self.kind as usize] && part.rounds > 0;
        if leads { Start::Incumbent } else { afresh }
    }

    /// Whether the incumbent might miss less in a goal.
    fn is_open(&self, goal: Goal) -> bool {
        let unavoidable = self.run.part.availability.unavoidable_misses[goal];
        self.score().is_some_and(|score| Misses::is_clearly_less(unavoidable, miss_of(&score)[goal]))
    }

    /// Whether there is nothing left to gain in a goal, or else in the cost. No goal is reached without legal orders.
    fn has_reached(&self, goal: Option<Goal>) -> bool {
        self.run.is_decided() || self.score().is_some() && goal.is_some_and(|goal| !self.is_open(goal))
    }

    /// The temperature at which the annealing of the cost begins. The closer the bound is, the more of its rounding is
    /// worth keeping.
    fn first_temperature(&self) -> f64 {
        let part = &self.run.part;
        let gap = part.cost().filter(|&cost| cost > 0.0).map_or(1.0, |cost| 1.0 - part.bound() / cost);
        (TEMPERATURE_PER_GAP * gap).clamp(LEAST_FIRST_TEMPERATURE, MOST_FIRST_TEMPERATURE)
    }

    /// Gives a share of the budget to one annealing or to several. A small network settles long before its share is
    /// used, and gains more from starting again, at times hotter.
    fn anneal_repeatedly(&mut self, task: Task, budget: &mut Budget, share: f64) -> Result<(), Halt> {
        let cells = self.run.part.problem.cells.len().max(FEWEST_CELLS / 2) as u64;
        let longest = ANNEALING_WORK_PER_SQUARED_CELL.saturating_mul(cells * cells);
        let annealings = budget.phase(share).work.div_ceil(longest);
        let before = self.score();
        for done in 0..annealings {
            let temperature = if done % 2 == 1 { HOTTER_START * task.temperature } else { task.temperature };
            // Each annealing gets the same part of what the budget held at first.
            let share_of_rest = share / (annealings as f64 - share * done as f64);
            self.anneal(Task { temperature, ..task }, budget.phase(share_of_rest))?;
        }
        if task.start != Start::Incumbent && self.score() != before {
            self.run.part.is_program_ahead[self.kind as usize] = false;
        }
        Ok(())
    }

    fn anneal(&mut self, task: Task, mut phase: Phase) -> Result<(), Halt> {
        if self.has_reached(task.goal) {
            return Ok(());
        }
        self.begin_annealing(task, phase.work)?;

        // The record is checked only after far more work than a check takes.
        let work_between_checks = WORK_PER_CHECKED_CELL * self.run.part.problem.cells.len() as u64;
        let mut unchecked_work = work_between_checks;
        while let Some(progress) = phase.progress() {
            if unchecked_work >= work_between_checks {
                unchecked_work = 0;
                self.confirm_record()?;
                if self.has_reached(task.goal) {
                    return Ok(());
                }
            }
            let RoundRun { part, round, monitor, .. } = self.run;
            part.search.run_epoch(&part.problem, progress, phase.work, round.threads, monitor)?;
            let work = part.search.take_work();
            phase.spend(work);
            unchecked_work += work;
        }
        self.run.part.search.cut_to_fit(&self.run.part.problem, self.run.monitor)?;
        self.confirm_record()
    }

    /// Sets the search's weights, orders and temperature for a task that gets so much `work`. The goals before the
    /// task's may miss what the incumbent does.
    fn begin_annealing(&mut self, task: Task, work: u64) -> Result<(), Halt> {
        let miss_limits = self.score().map_or(self.run.part.availability.unavoidable_misses, |score| miss_of(&score));
        let monitor = self.run.monitor;
        let Coupled { problem, bound, search, .. } = self.run.part;
        search.aim_at(
            problem,
            Aim { goal: task.goal, miss_limits, is_confined: task.start == Start::Incumbent },
            monitor,
        )?;
        if task.goal.is_none() {
            search.add_prices((0..problem.resource_rules.len()).map(|cell| bound.capacity_price(problem, cell)));
        }

        search.heat(task.temperature);
        let work = (ROUNDING_SHARE * work as f64) as u64;
        Ok(match task.start {
            Start::Rounding => {
                search.start_from_frequencies(problem, |slot| bound.frequency(problem, slot), work, monitor)
            }
            Start::LotForLot => search.start_lot_for_lot(problem, monitor),
            Start::Incumbent => search.start_from_record(problem, monitor),
        }?)
    }

    fn confirm_record(&mut self) -> Result<(), Halt> {
        let RoundRun { part, network, monitor, .. } = self.run;
        part.incumbents.confirm(self.kind, network, &part.problem, &mut part.search.record, monitor)
    }
}
