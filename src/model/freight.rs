//! The cost of vehicles, without a tariff for each.
//!
//! A vehicle's cost is a price on the units that it carries, which a tariff can hold, and the same price on the room
//! that it leaves empty. The second part is *dead freight*. Only an order's last vehicle has any.

use crate::math::{Interval, Piece};

/// Vehicles of one size, which need not be a whole number of units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vehicles {
    pub size: f64,
}

impl Vehicles {
    /// The most units that so many hold.
    #[inline]
    pub fn load_of(self, count: i64) -> i64 {
        let load = count as f64 * self.size;
        // This rounds up, and needs no call of the C library.
        let whole = load as i64;
        whole.saturating_add(i64::from((whole as f64) < load))
    }

    /// The number that a positive flow starts.
    #[inline]
    pub fn needed_for(self, flow: i64) -> i64 {
        let mut count = ((flow - 1) as f64 / self.size) as i64;
        if self.size < 1.0 {
            return count.saturating_add(1);
        }
        // The quotient was rounded, so it may be off by one either way.
        count = (count - 1).max(1);
        while self.load_of(count) < flow {
            count += 1;
        }
        count
    }
}

/// What an arc costs on top of its tariffs. It is linear on each *stair*: the flows that start the same vehicles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DeadFreight {
    /// Each holds more than one unit.
    pub vehicles: Vehicles,
    /// For each unit of empty room.
    pub price: f64,
    /// The tariffs hold the whole cost of so many vehicles. Their flows make one stair, which has this number.
    pub listed: i64,
    /// They may also hold the whole cost on a last stair, which no flow goes beyond.
    pub last: Option<i64>,
}

impl DeadFreight {
    #[inline]
    pub fn at(self, flow: i64) -> f64 {
        self.line_on(self.stair_of(flow)).at(flow)
    }

    #[inline]
    pub fn stair_of(self, flow: i64) -> i64 {
        if flow <= 0 { self.listed } else { self.vehicles.needed_for(flow).max(self.listed) }
    }

    #[inline]
    pub fn flows_on(self, stair: i64) -> Interval {
        let first = if stair == self.listed { 0 } else { self.vehicles.load_of(stair - 1) + 1 };
        Interval::new(first, self.vehicles.load_of(stair))
    }

    /// The dead freight on one stair, by the flow.
    #[inline]
    pub fn line_on(self, stair: i64) -> Piece {
        let is_in_tariffs = stair == self.listed || Some(stair) == self.last;
        let slope = if is_in_tariffs { 0.0 } else { -self.price };
        Piece::line(self.flows_on(stair), slope, |_| 0.0)
    }
}
