//! Limits on stock that best effort has loosened, and the penalties for passing them.

use super::scope::ScopedPlan;
use crate::math::Interval;
use crate::model::UNLIMITED;

/// A value for each kind of limit: late demand, safety stock and maximum stock.
pub(crate) type ByKind<T> = [T; 3];

/// One cell's limits, in units of the grid's stock, which includes any slack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LooseCell {
    /// The stock that is possible at all.
    pub allowed: Interval,
    /// Stock pays a penalty for each unit under either of the first two, and over the third.
    pub thresholds: ByKind<i64>,
}

impl LooseCell {
    /// A threshold that no stock is under.
    pub const NO_FLOOR: i64 = -UNLIMITED;
    pub const FREE: Self = Self {
        allowed: Interval::new(Self::NO_FLOOR, UNLIMITED),
        thresholds: [Self::NO_FLOOR, Self::NO_FLOOR, UNLIMITED],
    };
}

/// They take the place of every floor and ceiling of a plan.
#[derive(Clone, Copy)]
pub(crate) struct LooseLimits<'a> {
    /// By cell.
    pub cells: &'a [LooseCell],
    /// By stage: the penalty for one unit in one period.
    pub penalties: &'a [ByKind<f64>],
    /// The penalties that the wanted orders pay. It is taken off the objective, which is then their cost.
    pub credit: f64,
    /// The most by which a limit was loosened for rounding alone, on top of the slack.
    pub margin: i64,
}

impl LooseLimits<'_> {
    /// The sums by which a stage's stock misses its thresholds. `stock` is by cell, as a simulation gives it.
    pub fn misses(&self, scoped: &ScopedPlan, stage: usize, stock: &[i64]) -> ByKind<i128> {
        let cells = &self.cells[stage * scoped.plan.periods()..];
        let mut sums = ByKind::default();
        for (stock, cell) in scoped.stock_on_grid(stage, stock).map(i128::from).zip(cells) {
            let [late, short, over] = cell.thresholds.map(i128::from);
            for (sum, miss) in sums.iter_mut().zip([late - stock, short - stock, stock - over]) {
                *sum += miss.max(0);
            }
        }
        sums
    }

    /// All the penalties that a stock pays.
    pub fn penalty(&self, scoped: &ScopedPlan, stock: &[i64]) -> f64 {
        let of_stage = |(stage, penalties): (usize, &ByKind<f64>)| {
            let misses = self.misses(scoped, stage, stock);
            penalties.iter().zip(misses).map(|(penalty, miss)| penalty * miss as f64).sum::<f64>()
        };
        self.penalties.iter().enumerate().map(of_stage).sum()
    }
}
