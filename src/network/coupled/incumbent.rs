//! The best orders of a coupled part that the check has found legal.

use crate::network::check::{Check, Score};
use crate::network::model::Network;
use crate::network::problem::Problem;
use crate::network::search::Record;
use crate::runtime::{Buffer, Halt, Monitor};

#[derive(Debug, Default)]
pub(super) struct Incumbent {
    /// The orders, by the network's rows and periods.
    orders: Buffer<f64>,
    /// What the orders miss and cost, if there are any.
    score: Option<Score>,
    /// The orders that are being checked.
    candidate: Buffer<f64>,
    pub check: Check,
}

impl Incumbent {
    pub fn orders(&self) -> Option<&[f64]> {
        self.score.map(|_| &self.orders[..])
    }

    pub fn score(&self) -> Option<Score> {
        self.score
    }

    /// Takes orders by the network's rows and periods, or else no orders at all, if they are legal and better.
    pub fn offer(&mut self, network: &Network, orders: Option<&[f64]>, monitor: &Monitor) -> Result<(), Halt> {
        match orders {
            Some(orders) => self.candidate.assign(orders, monitor)?,
            None => self.candidate.reset(network.buffer_length(), 0.0, monitor)?,
        }
        self.check_candidate(network, monitor)
    }

    /// Takes the search's record, if that is new and the check finds it legal and better. The record then holds the
    /// incumbent, with the check's own score.
    pub fn confirm(
        &mut self,
        network: &Network,
        problem: &Problem,
        record: &mut Record,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        if std::mem::take(&mut record.is_new) {
            self.candidate.reset(network.buffer_length(), 0.0, monitor)?;
            problem.write_by_row(&record.orders, &mut self.candidate);
            self.check_candidate(network, monitor)?;
        } else if record.score == self.score {
            return Ok(());
        }

        record.score = None;
        record.orders.clear();
        if let Some(orders) = self.orders() {
            record.orders.extend(problem.read_by_slot(orders), monitor)?;
            record.score = self.score;
        }
        Ok(())
    }

    fn check_candidate(&mut self, network: &Network, monitor: &Monitor) -> Result<(), Halt> {
        let checked = self.check.run_if_legal(network, &self.candidate, monitor)?;
        if let Some(score) = checked.filter(|score| self.score.is_none_or(|best| score.is_better_than(&best))) {
            std::mem::swap(&mut self.orders, &mut self.candidate);
            self.score = Some(score);
            monitor.replace_cost(score.cost);
        }
        Ok(())
    }
}
