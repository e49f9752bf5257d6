//! Measures by how much a given stock misses best effort's targets, and what penalties it pays for that.

use super::loose_limits::{ByKind, LooseLimits};
use super::scope::ScopedPlan;
use crate::plan::model::Span;

impl LooseLimits<'_> {
    /// The sums by which a stage's stock misses its targets in one span of periods. `stock` is in units and by cell,
    /// without the slack.
    pub fn misses(&self, scoped: &ScopedPlan, stage: usize, span: Span, stock: &[i64]) -> ByKind<i128> {
        let cells = &self.cells[stage * scoped.plan.periods()..];
        let periods = scoped.plan.periods_in(span);
        let by_period = scoped.stock_on_grid(stage, stock).map(i128::from).zip(cells);
        let mut sums = ByKind::default();
        for (stock, cell) in by_period.take(periods.end).skip(periods.start) {
            let [late, short, over] = cell.targets.map(i128::from);
            for (sum, miss) in sums.iter_mut().zip([late - stock, short - stock, stock - over]) {
                *sum += miss.max(0);
            }
        }
        sums
    }

    /// All the penalties that a stock pays.
    pub fn penalty(&self, scoped: &ScopedPlan, stock: &[i64]) -> f64 {
        let of_span = |stage: usize, span: Span| {
            let misses = self.misses(scoped, stage, span, stock);
            self.penalties[stage][span as usize]
                .iter()
                .zip(misses)
                .map(|(penalty, miss)| penalty * miss as f64)
                .sum::<f64>()
        };
        (0..scoped.plan.stages()).flat_map(|stage| Span::ALL.map(|span| of_span(stage, span))).sum()
    }
}
