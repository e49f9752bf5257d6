//! The cost of the vehicles that carry an order, stated without a [`Tariff`](super::Tariff) for each vehicle.
//!
//! A vehicle's cost is split into a price on the units that it carries, which a tariff can hold, and the same price on
//! the room that it leaves empty. The second part is *dead freight*. Only an order's last vehicle has any.

use crate::math::{Interval, Piece};

/// Vehicles of one size, which need not be a whole number of units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vehicles {
    /// The units of flow that one vehicle holds.
    pub size: f64,
}

impl Vehicles {
    /// The most units that `count` vehicles hold, rounded up to a whole number.
    #[inline]
    pub fn load_of(self, count: i64) -> i64 {
        let load = count as f64 * self.size;
        // The next two lines round up without `ceil`, which would be a call of the C library.
        let whole = load as i64;
        whole.saturating_add(i64::from((whole as f64) < load))
    }

    /// The number of vehicles that a positive flow needs.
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

/// The cost of the empty room in an order's last vehicle, which an arc pays on top of its tariffs.
///
/// Dead freight is linear on each *stair*: the flows that need the same number of vehicles. A stair is known by that
/// number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DeadFreight {
    /// The vehicles that carry the arc's flow. Each holds more than one unit.
    pub vehicles: Vehicles,
    /// The cost of each unit of empty room.
    pub price: f64,
    /// The number of first vehicles whose whole cost is already in the tariffs. All flows that fit in those vehicles
    /// make one stair, which has this number and no dead freight.
    pub listed: i64,
    /// The number of the arc's last stair, which no flow goes beyond, if the tariffs hold that stair's whole cost too.
    pub last: Option<i64>,
}

impl DeadFreight {
    /// The dead freight of a flow.
    #[inline]
    pub fn at(self, flow: i64) -> f64 {
        self.line_on(self.stair_of(flow)).at(flow)
    }

    /// The number of the stair that holds a flow.
    #[inline]
    pub fn stair_of(self, flow: i64) -> i64 {
        if flow <= 0 { self.listed } else { self.vehicles.needed_for(flow).max(self.listed) }
    }

    /// The flows that a stair holds.
    #[inline]
    pub fn flows_on(self, stair: i64) -> Interval {
        let first = if stair == self.listed { 0 } else { self.vehicles.load_of(stair - 1) + 1 };
        Interval::new(first, self.vehicles.load_of(stair))
    }

    /// The dead freight on one stair, as a linear function of the flow. The function is 0 at a full load.
    #[inline]
    pub fn line_on(self, stair: i64) -> Piece {
        let is_in_tariffs = stair == self.listed || Some(stair) == self.last;
        let slope = if is_in_tariffs { 0.0 } else { -self.price };
        Piece::line(self.flows_on(stair), slope, |_| 0.0)
    }
}
