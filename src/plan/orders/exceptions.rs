//! The limits on stock that a best-effort plan's orders miss, as values and as sentences.

use super::{Schedule, stock_quantity};
use crate::plan::counting::{Cell, CountedPlan};
use crate::plan::quantity::decimal::shortened;
use std::fmt;

/// A kind of limit on stock, in the order in which best effort keeps them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExceptionKind {
    /// The stock is below 0, by the demand that waits.
    LateDemand = 0,
    /// The stock on hand is below the safety stock. Late demand does not add to the amount.
    UnderSafetyStock = 1,
    /// The stock is above the maximum, and above what would be there with no orders at all.
    OverMaximum = 2,
}

/// Periods in a row in which a stage misses one kind of limit. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exception {
    /// The stage whose stock it is.
    pub stage: usize,
    /// The first period at whose end the limit is missed.
    pub first_period: usize,
    /// The last one.
    pub last_period: usize,
    /// The limit.
    pub kind: ExceptionKind,
    /// The largest miss in those periods, in the stage's own unit.
    pub amount: f64,
}

impl ExceptionKind {
    pub(crate) const ALL: [Self; 3] = [Self::LateDemand, Self::UnderSafetyStock, Self::OverMaximum];

    /// By how many units a cell's stock misses this limit. A shortage that has a backlog cost is no exception.
    fn miss(self, cell: &Cell, stock: i64) -> i64 {
        let miss = match self {
            Self::OverMaximum => stock.saturating_sub(cell.ceiling),
            _ if cell.allows_backlog => 0,
            Self::LateDemand => -stock,
            Self::UnderSafetyStock => cell.floor - stock.max(0),
        };
        miss.max(0)
    }
}

impl Schedule {
    /// The exceptions in the stock of the last simulation, by stage, kind and period.
    pub fn exceptions<'a>(&'a self, counted: CountedPlan<'a>) -> impl Iterator<Item = Exception> + 'a {
        // Without best effort, a simulation refuses such stock.
        let stages = if counted.plan.is_best_effort() { counted.plan.stages() } else { 0 };
        let limits = (0..stages).flat_map(|stage| ExceptionKind::ALL.map(|kind| (stage, kind)));
        limits.flat_map(move |(stage, kind)| self.runs_that_miss(counted, stage, kind))
    }

    /// The sum over a stage's periods of the misses of one kind, in the finest unit of any stage.
    pub fn miss(&self, counted: CountedPlan, stage: usize, kind: ExceptionKind) -> f64 {
        self.misses(counted, stage, kind).map(|miss| miss as f64).sum::<f64>() * counted.counting.unit.quantity(1)
    }

    fn misses<'a>(&'a self, counted: CountedPlan<'a>, stage: usize, kind: ExceptionKind) -> impl Iterator<Item = i64> {
        let stock = &self.stock[stage * counted.plan.periods()..];
        counted.stage_cells(stage).iter().zip(stock).map(move |(cell, &stock)| kind.miss(cell, stock))
    }

    fn runs_that_miss<'a>(
        &'a self,
        counted: CountedPlan<'a>,
        stage: usize,
        kind: ExceptionKind,
    ) -> impl Iterator<Item = Exception> + 'a {
        let mut misses = self.misses(counted, stage, kind).enumerate();
        let quantity = stock_quantity(&counted, stage);
        std::iter::from_fn(move || {
            let (first_period, mut largest) = misses.find(|&(_, miss)| miss > 0)?;
            let mut last_period = first_period;
            for (period, miss) in misses.by_ref().take_while(|&(_, miss)| miss > 0) {
                last_period = period;
                largest = largest.max(miss);
            }
            Some(Exception { stage, first_period, last_period, kind, amount: quantity(largest) })
        })
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { stage, first_period, last_period, kind, amount } = *self;
        let up_to = if first_period == last_period {
            write!(f, "stage {stage}, period {first_period}: ")?;
            ""
        } else {
            write!(f, "stage {stage}, periods {first_period} to {last_period}: ")?;
            "up to "
        };

        let amount = shortened(amount);
        match kind {
            ExceptionKind::LateDemand => write!(f, "demand is late by {up_to}{amount}"),
            ExceptionKind::UnderSafetyStock => write!(f, "stock is {up_to}{amount} under the safety stock"),
            ExceptionKind::OverMaximum => write!(f, "stock is {up_to}{amount} over the maximum"),
        }
    }
}
