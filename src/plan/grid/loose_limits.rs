//! Limits on stock that best effort has loosened, and the penalties for passing them.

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
    pub targets: ByKind<i64>,
}

impl LooseCell {
    /// A target that no stock is under.
    pub const NO_FLOOR: i64 = -UNLIMITED;
    pub const FREE: Self = Self {
        allowed: Interval::new(Self::NO_FLOOR, UNLIMITED),
        targets: [Self::NO_FLOOR, Self::NO_FLOOR, UNLIMITED],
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
