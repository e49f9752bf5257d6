//! What the searches of all parts read, and what the solve keeps of each part.

use super::parts::Parts;
use super::progress::{Contribution, WholeProgress};
use super::standing::Standing;
use crate::Error;
use crate::engine::{Options, Status};
use crate::network::check::Score;
use crate::network::conflict::NetworkConflict;
use crate::network::model::Network;
use crate::runtime::{Buffer, Halt, Monitor, Step, Stop};
use std::ops::Range;

/// What is the same for all parts of one solve.
pub(super) struct SolveContext<'a> {
    pub network: &'a Network,
    pub parts: &'a Parts,
    pub options: Options,
    /// What the caller's starting orders miss and cost, if they are legal.
    pub start: Option<Score>,
    /// The caller's starting orders, if they break a rule and there is a gap. Each part may still complete its share.
    pub unfinished_start: Option<&'a [f64]>,
    pub progress: WholeProgress,
}

impl SolveContext<'_> {
    /// The cost from which orders are of no use to the searches. With a lookahead there is none, because the caller's
    /// cutoff is for the network's own periods, whose cost the searches do not bound.
    pub fn cutoff(&self) -> f64 {
        if self.network.lookahead() == 0 { self.options.cutoff.highest() } else { f64::INFINITY }
    }

    /// Copies a part's share of an unfinished start, and returns whether there is one.
    pub fn copy_unfinished_start(&self, part: usize, orders: &mut Buffer<f64>, monitor: &Monitor) -> Step<bool> {
        let Some(start) = self.unfinished_start else { return Ok(false) };
        orders.clear();
        self.parts.values(self.network, part).try_for_each(|values| orders.append(&start[values], monitor))?;
        Ok(true)
    }

    /// The cost of a start, where it can be compared with the costs of the searches. With a lookahead it cannot.
    pub fn comparable_cost(&self, start: Option<Score>) -> Option<f64> {
        start.filter(|_| self.network.lookahead() == 0).map(|start| start.cost)
    }
}

/// What a solve knows of one part, however that part is searched.
#[derive(Clone, Debug)]
pub(super) struct PartState {
    pub number: usize,
    /// The place of the part's orders in the buffer that holds those of all parts, one part after another. Within that
    /// place the items lie in the part's own order, each with its rows.
    pub values: Range<usize>,
    /// Whether that place holds orders of the start or of a search. Otherwise it holds 0 for every order.
    pub has_orders: bool,
    /// What the part's share of the caller's starting orders misses and costs, if those are legal.
    pub start: Option<Score>,
    /// Whether the part's orders are its share of an unfinished start, with any orders added after it.
    pub completes_start: bool,
    pub standing: Standing,
    pub contribution: Contribution,
    /// Why the part is infeasible, in the numbers of the whole network.
    pub conflict: Option<NetworkConflict>,
    /// The error with which the part's search has failed.
    pub error: Option<Error>,
}

impl PartState {
    pub fn new(number: usize, values: Range<usize>, start: Option<Score>) -> Self {
        Self {
            number,
            values,
            has_orders: start.is_some(),
            start,
            completes_start: false,
            standing: Standing::NOT_BEGUN,
            contribution: Contribution::default(),
            conflict: None,
            error: None,
        }
    }

    /// Whether the part has an error, or has shown that the network has no orders that are of use.
    pub fn ends_solve(&self) -> bool {
        self.error.is_some() || self.standing.is_ruled_out()
    }

    /// Records that a limit has ended all searches, if the part was still waiting for a try or a round.
    pub fn note_stop(&mut self, stop: Stop) {
        // A plan whose last try ran out of its share of the time is waiting for a longer one.
        if matches!(self.standing.status, Status::Unproved | Status::TimeLimit) {
            self.standing.status = stop.into();
        }
    }

    /// Records why the part's search was halted: a limit as its status, and any other failure as its error.
    pub fn note_halt(&mut self, halt: Halt) {
        match halt.into_stop() {
            Ok(stop) => self.standing.status = stop.into(),
            Err(error) => self.error = Some(error),
        }
    }
}
