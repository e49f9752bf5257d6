//! Solves one coupled part, in rounds that each raise the bound and then anneal the orders.
//!
//! Each round takes about four times the work of the one before, so there are good orders early, and whenever the
//! rounds end, most of the work has gone into the last. Work is counted and not timed, so a part gets the same orders
//! on every machine, unless a time limit shapes its last round.
//!
//! | part | its job |
//! |---|---|
//! | `budget` | divides a round among its phases |
//! | `gap` | tells when the bound is close enough to the cost |
//! | `start` | tells which of the starting orders are firm |
//! | `incumbent` | keeps the best orders that the check has confirmed, and decides whether the start stays |
//! | `annealings` | runs the search for legal orders, for each goal, and for the cost |
//! | `round` | runs the phases of one round |
//! | `linear_round` | solves the linear program before the first round, where that is worth its time |

mod annealings;
mod budget;
mod gap;
mod incumbent;
mod linear_round;
mod round;
mod start;

pub(super) use gap::is_within_gap;
pub(super) use start::{Origin, Start};

use super::bound::{Availability, Bound, MissLimits};
use super::check::Score;
use super::conflict::NetworkConflict;
use super::linear::LinearProgram;
use super::model::Network;
use super::problem::{Costs, Problem, ResourceId, miss_of};
use super::search::Search;
use crate::Error;
use crate::error::error;
use crate::runtime::{Buffer, Halt, Id, Monitor};
use crate::tuning::network::rounds::*;
use crate::tuning::parts::ROUND_GROWTH;
use incumbent::{Incumbents, Kind};
use round::RoundRun;
use std::time::Instant;

/// What one round of a coupled part may use, and when it may end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    /// The most threads that the round may use.
    pub threads: usize,
    /// The part may end once `cost - bound <= gap * cost`.
    pub gap: f64,
    /// Only orders that cost less than this are of use. It is infinite where there is no cutoff.
    pub cutoff: f64,
    /// The moment at which the round is to end, however much work that leaves it. Only a time limit sets one.
    pub finish_by: Option<Instant>,
}

/// The best orders and the bound of one coupled part. Both stay valid whatever halts the search.
#[derive(Debug, Default)]
pub(super) struct Coupled {
    problem: Problem,
    availability: Availability,
    bound: Bound,
    search: Search,
    incumbents: Incumbents,
    /// The quantity of each slot that a completion of the caller's start keeps. The list is empty if none is sought.
    firm_orders: Buffer<Option<f64>>,
    conflict: Option<NetworkConflict>,
    /// The linear program, once the linear round has solved it, if the bound is to try its prices.
    program: Option<LinearProgram>,
    /// The limits on misses for which the bound has last tried the program's prices.
    priced_limits: Option<MissLimits>,
    /// Whether the best orders of each [`Kind`] descend from the program's, because no fresh start has beaten those.
    is_program_ahead: [bool; 2],
    /// Whether the next round is the one that solves the linear program.
    is_linear_round_due: bool,
    /// The number of rounds that have been run, without the linear one.
    rounds: u32,
    /// The number of rounds in a row, up to the last, that have found no better orders.
    fruitless_rounds: u32,
    /// The work of the next round, or `None` if there is none.
    next_work: Option<u64>,
}

impl Coupled {
    /// Finds first orders and a first bound, quickly.
    pub fn begin(&mut self, network: &Network, start: Option<Start>, gap: f64, monitor: &Monitor) -> Result<(), Halt> {
        self.incumbents.gap = gap;
        self.incumbents.offer(
            network,
            start.filter(|start| start.origin != Origin::Unfinished).map(|start| start.orders),
            monitor,
        )?;
        self.problem = Problem::of(network, self.incumbents.item_order(), Costs::AsStated, monitor)?;
        self.availability = Availability::of(&self.problem, monitor)?;
        self.search = Search::new(&self.problem, monitor)?;
        self.bound = Bound::new(&self.problem, &self.availability, MissLimits::NONE, monitor)?;
        if let Some(start) = start.filter(|_| gap > 0.0) {
            self.firm_orders = start.firm_orders(network, &self.problem, monitor)?;
        }

        let round = Round { threads: 1, gap: 0.0, cutoff: f64::INFINITY, finish_by: None };
        RoundRun { part: self, network, round, monitor }.begin()?;
        self.is_linear_round_due = linear_round::is_worthwhile(&self.problem, self.miss_limits());
        let work = if self.is_linear_round_due { linear_round::work_of(&self.problem) } else { self.first_work() };
        self.next_work = self.conflict.is_none().then_some(work);
        Ok(())
    }

    /// Refuses a part that has begun, if some item needs more than a stock can hold. The error calls the part's items
    /// by these `numbers`.
    pub fn check_needs(&self, numbers: &[usize]) -> Result<(), Error> {
        let Some((item, need)) = self.bound.oversized_need(&self.problem) else { return Ok(()) };
        let number = numbers[self.problem.items[item].number];
        Err(error!(TooLarge, "item {number}: its parents need {need:.1e} of it, which is past the limit of 2^53"))
    }

    /// About the nanoseconds that the next round takes, or `None` once the search has ended by itself.
    pub fn next_work(&self) -> Option<u64> {
        self.next_work
    }

    /// Runs the next round.
    pub fn run_round(&mut self, network: &Network, round: Round, monitor: &Monitor) -> Result<(), Halt> {
        // A round that is halted leaves the search in the middle of a move, so no round can follow it.
        let Some(work) = self.next_work.take() else { return Ok(()) };
        if std::mem::take(&mut self.is_linear_round_due) {
            RoundRun { part: self, network, round, monitor }.run_linear(work)?;
            self.next_work = self.conflict.is_none().then_some(self.first_work());
            return Ok(());
        }

        let before = self.incumbents.score(Kind::Free);
        RoundRun { part: self, network, round, monitor }.run(work)?;

        self.rounds += 1;
        let lowered = |score: Score| Score { cost: (1.0 - LEAST_FRUITFUL_SHARE) * score.cost, ..score };
        let after = self.incumbents.score(Kind::Free);
        let is_fruitful = after.is_some_and(|after| before.is_none_or(|before| after.is_better_than(&lowered(before))));
        self.fruitless_rounds = if is_fruitful { 0 } else { self.fruitless_rounds + 1 };
        let next_work = (ROUND_GROWTH * work as f64) as u64;
        let longest = match self.fruitless_rounds {
            rounds if rounds < MOST_FRUITLESS_ROUNDS => LONGEST_ROUND,
            _ if self.are_misses_least() => LONGEST_FRUITLESS_ROUND,
            _ => LONGEST_ROUND_FOR_MISSES,
        };
        let goes_on = self.rounds < FEWEST_ROUNDS || next_work <= longest;
        self.next_work = (goes_on && self.conflict.is_none()).then_some(next_work);
        Ok(())
    }

    /// The orders that the part answers with so far, by row and period. They are legal.
    pub fn orders(&self) -> Option<&[f64]> {
        self.incumbents.orders(self.incumbents.answer())
    }

    pub fn cost(&self) -> Option<f64> {
        self.score().map(|score| score.cost)
    }

    /// Whether the answer is the caller's start, with orders added after it.
    pub fn completes_start(&self) -> bool {
        self.incumbents.answer() == Kind::Completion
    }

    /// Whether free orders are the answer, but a better completion of the caller's start may still take their place.
    /// The part then goes on, even if those orders are within the gap.
    pub fn may_yet_keep_start(&self) -> bool {
        let has_completion = self.incumbents.score(Kind::Completion).is_some();
        let may_find_one = self.rounds < if has_completion { FEWEST_ROUNDS + 1 } else { ROUNDS_FOR_A_COMPLETION };
        !self.firm_orders.is_empty() && !self.completes_start() && may_find_one
    }

    /// A lower bound on the cost of all orders that miss no more than the best so far.
    pub fn bound(&self) -> f64 {
        self.bound.value().min(self.cost().unwrap_or(f64::MAX))
    }

    /// Whether no orders miss less than the best so far, in the caller's own periods and in any further ones.
    pub fn are_misses_least(&self) -> bool {
        self.score().is_some() && self.miss_limits().open_goal().is_none()
    }

    /// The conflict, if the part has been proved infeasible.
    pub fn conflict(&self) -> Option<NetworkConflict> {
        self.conflict
    }

    /// About what one more unit of a resource's capacity would save in a period.
    pub fn price(&self, resource: usize, period: usize) -> f64 {
        self.bound.capacity_price(&self.problem, self.problem.cell(ResourceId::new(resource), period))
    }

    /// The work of the first round that anneals the cost.
    fn first_work(&self) -> u64 {
        let cells = self.problem.rows.len() * self.problem.periods;
        FIRST_WORK_PER_CELL * cells.max(FEWEST_CELLS) as u64
    }

    fn score(&self) -> Option<Score> {
        self.incumbents.score(self.incumbents.answer())
    }

    /// The limits on the misses of the orders that the bound has to cover.
    fn miss_limits(&self) -> MissLimits {
        self.score().map_or(MissLimits::NONE, |score| MissLimits::of(miss_of(&score), &self.availability))
    }
}
