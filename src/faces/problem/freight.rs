//! The dead freight of a term's arcs, which its curve leaves out.

use crate::math::{Interval, Piece};
use crate::model::DeadFreight;

/// One arc's, by the value of its term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FreightCharge {
    pub term: usize,
    pub freight: DeadFreight,
    /// The arc's flow where the term's value is 0.
    pub flow_at_zero: i64,
    /// Whether the flow falls as that value rises.
    pub is_reversed: bool,
}

impl FreightCharge {
    /// The arc's flow at a value of the term.
    #[inline]
    pub fn flow_at(&self, value: i64) -> i64 {
        if self.is_reversed { self.flow_at_zero - value } else { self.flow_at_zero + value }
    }

    #[inline]
    pub fn at(&self, value: i64) -> f64 {
        self.freight.at(self.flow_at(value))
    }

    /// The line of each stair that reaches into a range of values, in rising order of the flow.
    pub fn stairs(&self, range: Interval) -> impl ExactSizeIterator<Item = Piece> + Clone + use<> {
        let [one, other] = [range.lo, range.hi].map(|value| self.freight.stair_of(self.flow_at(value)));
        let charge = *self;
        let count = usize::try_from(one.abs_diff(other) + 1).unwrap_or(usize::MAX);
        (0..count).map(move |stair| {
            let line = charge.freight.line_on(one.min(other) + stair as i64).moved(-charge.flow_at_zero, 0.0);
            if charge.is_reversed { line.mirrored() } else { line }
        })
    }

    /// For each of those stairs, the value at which its last vehicle is full. It may lie beyond the range.
    pub fn full_loads(&self, range: Interval) -> impl ExactSizeIterator<Item = i64> + use<> {
        let is_reversed = self.is_reversed;
        self.stairs(range).map(move |stair| if is_reversed { stair.lo } else { stair.hi })
    }
}
