//! The best orders of a coupled part that the check has found legal, and which of them are the answer.
//!
//! A caller who gives a start and a gap wants the start to stay. Where that start leaves periods open, because of a
//! lookahead or because the horizon has moved on, its orders are made *firm* and others are added after them. The best
//! such *completion* is the answer, unless free orders miss less or save more than the gap.

use crate::network::check::{Check, Score};
use crate::network::model::{ItemOrder, Network};
use crate::network::problem::Problem;
use crate::network::search::Record;
use crate::runtime::{Buffer, Halt, Monitor};
use std::cmp::Ordering;

/// The two kinds of orders that a part keeps the best of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Free,
    Completion,
}

/// The best orders of one kind.
#[derive(Debug, Default)]
struct Incumbent {
    /// The orders, by the network's rows and periods.
    orders: Buffer<f64>,
    /// What the orders miss and cost, if there are any.
    score: Option<Score>,
}

#[derive(Debug, Default)]
pub(super) struct Incumbents {
    /// The incumbent of each [`Kind`].
    by_kind: [Incumbent; 2],
    /// The share of a completion's cost that free orders have to save.
    pub gap: f64,
    /// The orders that are being checked.
    candidate: Buffer<f64>,
    /// Those orders without the ones in a lookahead's periods.
    own_orders: Buffer<f64>,
    check: Check,
}

impl Incumbents {
    pub fn orders(&self, kind: Kind) -> Option<&[f64]> {
        let incumbent = &self.by_kind[kind as usize];
        incumbent.score.map(|_| &incumbent.orders[..])
    }

    pub fn score(&self, kind: Kind) -> Option<Score> {
        self.by_kind[kind as usize].score
    }

    /// The kind of orders that the part answers with.
    pub fn answer(&self) -> Kind {
        let Some(completion) = self.score(Kind::Completion) else { return Kind::Free };
        let stays = self.score(Kind::Free).is_none_or(|free| match completion.compare_misses(&free) {
            Ordering::Equal => free.cost >= (1.0 - self.gap) * completion.cost,
            by_misses => by_misses.is_lt(),
        });
        if stays { Kind::Completion } else { Kind::Free }
    }

    /// The order of the network's items, once any orders have been offered.
    pub fn item_order(&self) -> &ItemOrder {
        self.check.item_order()
    }

    /// Takes free orders by the network's rows and periods, or else no orders at all, if they are legal and better.
    pub fn offer(&mut self, network: &Network, orders: Option<&[f64]>, monitor: &Monitor) -> Result<(), Halt> {
        match orders {
            Some(orders) => self.candidate.assign(orders, monitor)?,
            None => self.candidate.reset(network.buffer_length(), 0.0, monitor)?,
        }
        self.check_candidate(Kind::Free, network, monitor)
    }

    /// Takes the search's record as orders of a kind, if it is new and the check finds it legal and better. The record
    /// then holds that kind's incumbent, with the check's own score.
    pub fn confirm(
        &mut self,
        kind: Kind,
        network: &Network,
        problem: &Problem,
        record: &mut Record,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        if std::mem::take(&mut record.is_new) {
            self.candidate.reset(network.buffer_length(), 0.0, monitor)?;
            problem.write_by_row(&record.orders, &mut self.candidate);
            self.check_candidate(kind, network, monitor)?;
        } else if record.score == self.score(kind) {
            return Ok(());
        }

        record.score = None;
        record.orders.clear();
        if let Some(orders) = self.orders(kind) {
            record.orders.extend(problem.read_by_slot(orders), monitor)?;
            record.score = self.score(kind);
        }
        Ok(())
    }

    fn check_candidate(&mut self, kind: Kind, network: &Network, monitor: &Monitor) -> Result<(), Halt> {
        let checked = self.check.run_if_legal(network, &self.candidate, monitor)?;
        let is_better = checked.is_some_and(|score| self.score(kind).is_none_or(|best| score.is_better_than(&best)));
        if is_better && self.are_own_orders_legal(network, monitor)? {
            let incumbent = &mut self.by_kind[kind as usize];
            std::mem::swap(&mut incumbent.orders, &mut self.candidate);
            incumbent.score = checked;
            monitor.replace_cost(self.score(self.answer()).map_or(f64::INFINITY, |score| score.cost));
        }
        Ok(())
    }

    /// Whether the candidate is legal without its orders in a lookahead's periods, as the caller will get it. The
    /// check's allowance grows with all that passes through a stock, so vast further orders could excuse an earlier
    /// shortage.
    fn are_own_orders_legal(&mut self, network: &Network, monitor: &Monitor) -> Result<bool, Halt> {
        if network.own_periods() == network.periods() {
            return Ok(true);
        }
        self.own_orders.assign(&self.candidate, monitor)?;
        for row in self.own_orders.chunks_mut(network.periods()) {
            row[network.own_periods()..].fill(0.0);
        }
        Ok(self.check.run_if_legal(network, &self.own_orders, monitor)?.is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::fixtures::{item, monitored, network_of};
    use crate::network::model::{DerivedNetwork, Selection};
    use crate::plan::Field;

    #[test]
    fn vast_further_orders_excuse_no_shortage_in_the_own_periods() {
        let mut network = network_of(&[item(1, &[(Field::Demand, &[0.5])])], &[]);
        network.set_lookahead(1).unwrap();
        let selection = Selection { items: &[0], resources: &[], item_positions: &[0] };
        monitored(|monitor| {
            let longer = DerivedNetwork::new(&network, selection, monitor).unwrap();
            for (own_order, is_legal) in [(0.499, false), (0.5, true)] {
                let orders = [own_order, 1e12];
                assert!(Check::default().run(longer.network(), &orders, monitor).is_ok());
                let mut incumbents = Incumbents::default();
                incumbents.offer(longer.network(), Some(&orders), monitor).unwrap();
                assert_eq!(incumbents.orders(Kind::Free).is_some(), is_legal);
            }
        });
    }
}
