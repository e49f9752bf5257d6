//! The cost of one cell's stock, as the costs of a forward and a backward arc.
//!
//! Both arcs start from the stock that costs least. No price is then negative, so none has to cancel a constant.

use super::scope::ScopedPlan;
use crate::Error;
use crate::model::{ArcId, Grid, Tariff};
use crate::plan::counting::StockCell;
use crate::plan::model::Field;

/// The cost of one cell's stock: holding on what is above `free`, and backlog on what is missing to `floor`.
#[derive(Clone, Copy, Debug)]
pub(super) struct StockCost {
    /// The cost of holding one unit.
    pub holding: f64,
    /// The number of units that pay no holding: 0, or the slack where holding that is free.
    pub free: i64,
    /// The cost of being one unit under the floor. It is infinite where the floor is hard.
    pub backlog: f64,
    pub floor: i64,
}

impl StockCost {
    /// A function from one of a stage's periods, and its cell, to the cost of its stock.
    #[inline(always)]
    pub fn of_stage(scoped: &ScopedPlan, stage: usize) -> impl Fn(usize, StockCell) -> Self {
        let ScopedPlan { plan, counting, scope, .. } = *scoped;
        let holding = plan.rows[stage].series(Field::HoldingCost);
        let backlog = plan.rows[stage].series(Field::BacklogCost);
        let scale = plan.rows[stage].scale;
        let one_unit = scoped.counting_of(stage).unit.quantity(1);

        #[inline(always)]
        move |period, cell| {
            let is_slack_free = cell.has_slack && holding.at(period) / scale > scope.dearest_slack_holding;
            Self {
                holding: holding.at(period) * one_unit,
                free: if is_slack_free { counting.slack_band() } else { 0 },
                backlog: if cell.allows_backlog { backlog.at(period) * one_unit } else { f64::INFINITY },
                floor: cell.floor,
            }
        }
    }

    /// The lowest stock that costs least, among those that are allowed.
    #[inline]
    pub fn cheapest(self) -> i64 {
        if self.backlog < self.holding { self.free.min(self.floor) } else { self.floor }
    }

    /// The cost of a stock of this many units.
    #[inline]
    pub fn at(self, stock: i64) -> f64 {
        let backlog = if stock < self.floor { self.backlog * (self.floor - stock) as f64 } else { 0.0 };
        self.holding * (stock - self.free).max(0) as f64 + backlog
    }

    /// Whether each unit above `baseline` costs just the holding.
    #[inline]
    pub fn is_linear_above(self, baseline: i64) -> bool {
        baseline >= self.free.max(self.floor)
    }

    /// Prices the stock above `baseline`, where that is not linear.
    pub fn set_forward(self, grid: &mut Grid, arc: ArcId, baseline: i64) -> Result<(), Error> {
        if baseline < self.floor {
            set_two_tiers(grid, arc, self.holding - self.backlog, self.floor - baseline, self.holding)
        } else {
            set_two_tiers(grid, arc, 0.0, self.free - baseline, self.holding)
        }
    }

    /// Prices the stock below `baseline`. Falling short first saves the holding of what stock there was.
    pub fn set_backward(self, grid: &mut Grid, arc: ArcId, baseline: i64) -> Result<(), Error> {
        if baseline <= self.free || self.holding == 0.0 {
            return grid.set_linear_cost(arc, 0.0, self.backlog);
        }
        set_two_tiers(grid, arc, self.backlog - self.holding, baseline - self.free, self.backlog)
    }
}

/// Charges the price `first` for an arc's first `width` units, and `second` for the rest.
fn set_two_tiers(grid: &mut Grid, arc: ArcId, first: f64, width: i64, second: f64) -> Result<(), Error> {
    let tiers = [(0, first), (width, second)];
    let tariffs = Tariff::tiers(0.0, tiers.into_iter());
    grid.set_tariffs(arc, Tariff::table(tariffs, tiers.len())?)
}
