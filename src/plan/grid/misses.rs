//! Measures by how much a given stock misses best effort's targets, and what penalties it pays for that.

use super::loose_limits::{ByKind, LooseLimits};
use super::scope::ScopedPlan;

impl LooseLimits<'_> {
    /// The sums by which a stage's stock misses its targets. `stock` is in units and by cell, without the slack.
    pub fn misses(&self, scoped: &ScopedPlan, stage: usize, stock: &[i64]) -> ByKind<i128> {
        let cells = &self.cells[stage * scoped.plan.periods()..];
        let mut sums = ByKind::default();
        for (stock, cell) in scoped.stock_on_grid(stage, stock).map(i128::from).zip(cells) {
            let [late, short, over] = cell.targets.map(i128::from);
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
