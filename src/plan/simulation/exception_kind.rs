//! The three kinds of limit on stock, and by how much a stock misses each.

use super::levels::Level;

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

impl ExceptionKind {
    pub(crate) const ALL: [Self; 3] = [Self::LateDemand, Self::UnderSafetyStock, Self::OverMaximum];

    /// By how much a level's stock misses this limit. A shortage that has a backlog cost is no exception.
    pub(crate) fn miss(self, level: &Level) -> f64 {
        let miss = match self {
            Self::OverMaximum => level.stock - level.ceiling,
            _ if level.allows_backlog => 0.0,
            Self::LateDemand => -level.stock,
            Self::UnderSafetyStock => level.floor - level.stock.max(0.0),
        };
        miss.max(0.0)
    }
}
