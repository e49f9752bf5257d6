//! Limits on stock that best effort has loosened, and the penalties for passing them.

use crate::math::Interval;
use crate::model::UNLIMITED;
use crate::plan::counting::StockCell;
use crate::plan::model::Span;

/// A value for each kind of limit: late demand, safety stock and maximum stock.
pub(crate) type ByKind<T> = [T; 3];
/// A value for a plan's own periods, and one for its further periods.
pub(crate) type BySpan<T> = [T; Span::ALL.len()];

/// One cell's limits, in units of the grid's stock, which includes any slack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LooseCell {
    /// The hard limits on the stock.
    pub allowed: Interval,
    /// The targets. Stock pays a penalty for each unit under either of the first two, and for each over the third.
    pub targets: ByKind<i64>,
}

impl LooseCell {
    /// A target that no stock is under.
    pub const NO_FLOOR: i64 = -UNLIMITED;
    /// A cell with no hard limits and no targets.
    pub const FREE: Self = Self {
        allowed: Interval::new(Self::NO_FLOOR, UNLIMITED),
        targets: [Self::NO_FLOOR, Self::NO_FLOOR, UNLIMITED],
    };

    /// The limits that hold a cell to its own floor and ceiling, with no targets.
    pub fn kept_to(cell: StockCell) -> Self {
        let floor = if cell.allows_backlog { Self::NO_FLOOR } else { cell.floor };
        Self { allowed: Interval::new(floor, cell.ceiling), ..Self::FREE }
    }
}

/// Limits and penalties that take the place of every floor and ceiling of a plan.
#[derive(Clone, Copy)]
pub(crate) struct LooseLimits<'a> {
    /// The hard limits and the targets of each cell.
    pub cells: &'a [LooseCell],
    /// For each stage, the penalty for missing a target by one unit in one period.
    pub penalties: &'a [BySpan<ByKind<f64>>],
    /// The penalties that orders pay if they miss each traded goal by just its least. The grid takes this sum off its
    /// objective, which is then the cost of such orders.
    pub credit: f64,
    /// The most units by which a limit was loosened for rounding alone, on top of the slack.
    pub margin: i64,
}
