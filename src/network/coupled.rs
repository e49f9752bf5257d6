//! The search for the orders and the bound of one coupled part, which runs in rounds.

use super::check::{Check, Score};
use super::conflict::NetworkConflict;
use super::model::Network;
use crate::runtime::{Buffer, Halt, Monitor};
use std::time::Instant;

/// What one round of a coupled part may use, and when it may end.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "a search that has no rounds reads none of the fields")]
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
    orders: Buffer<f64>,
    /// What `orders` miss and cost, if they are legal.
    score: Option<Score>,
}

impl Coupled {
    /// Finds first orders and a first bound, quickly. A `start` is legal.
    pub fn begin(&mut self, network: &Network, start: Option<&[f64]>, monitor: &Monitor) -> Result<(), Halt> {
        match start {
            Some(start) => self.orders.assign(start, monitor)?,
            None => self.orders.reset(network.buffer_length(), 0.0, monitor)?,
        }
        self.score = Check::default().run_if_legal(network, &self.orders, monitor)?;
        monitor.note_cost(self.cost().unwrap_or(f64::INFINITY));
        Ok(())
    }

    /// About the nanoseconds that the next round takes, or `None` once the search has ended by itself.
    pub fn next_work(&self) -> Option<u64> {
        None
    }

    /// Runs the next round, which takes about four times the work of the one before.
    pub fn run_round(&mut self, _network: &Network, _round: Round, _monitor: &Monitor) -> Result<(), Halt> {
        Ok(())
    }

    /// The best legal orders so far, by row and period.
    pub fn orders(&self) -> Option<&[f64]> {
        self.score.map(|_| &self.orders[..])
    }

    /// The cost of the best orders so far.
    pub fn cost(&self) -> Option<f64> {
        self.score.map(|score| score.cost)
    }

    /// A lower bound on the cost of all orders that miss no more than the best so far.
    pub fn bound(&self) -> f64 {
        0.0
    }

    /// Whether no orders miss less than the best so far, in the caller's own periods and in any further ones.
    pub fn are_misses_least(&self) -> bool {
        self.score.is_some_and(|score| score.compare_misses(&Score::default()).is_eq())
    }

    /// The conflict, if the part has been proved infeasible.
    pub fn conflict(&self) -> Option<NetworkConflict> {
        None
    }

    /// About what one more unit of a resource's capacity would save in a period.
    pub fn price(&self, _resource: usize, _period: usize) -> f64 {
        0.0
    }
}
