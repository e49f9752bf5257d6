//! Random zones for the unit tests, which are so small that all their states can be listed.

use super::zone::{Difference, DifferenceBounds, Linear, Zone};
use crate::runtime::Id;
use crate::search::ids::Slot;
use proptest::prelude::*;

pub(super) const SLOTS: usize = 4;
/// The greatest value in a slot. The least is 0.
pub(super) const WIDTH: i32 = 5;

/// A state, with a value for each slot.
pub(super) type Point = [f64; SLOTS];
/// The slots `from` and `to` of a difference, and its upper limit.
pub(super) type Limit = (usize, usize, i32);

pub(super) fn all_points() -> impl Iterator<Item = Point> {
    let values = || (0..=WIDTH).map(f64::from);
    values().flat_map(move |a| values().flat_map(move |b| values().map(move |c| [0.0, a, b, c])))
}

pub(super) fn difference(from: usize, to: usize) -> Difference {
    Difference { from: Slot::new(from), to: Slot::new(to) }
}

pub(super) fn holds(bounds: &DifferenceBounds<SLOTS>, point: &Point) -> bool {
    (0..SLOTS).all(|to| (0..SLOTS).all(|from| point[to] - point[from] <= bounds.most(difference(from, to))))
}

pub(super) fn points_of(bounds: &DifferenceBounds<SLOTS>) -> Vec<Point> {
    all_points().filter(|point| holds(bounds, point)).collect()
}

pub(super) fn cost_at(cost: &Linear<SLOTS>, point: &Point) -> f64 {
    cost.base + (1..SLOTS).map(|slot| cost.slopes[slot] * point[slot]).sum::<f64>()
}

pub(super) fn limits() -> impl Strategy<Value = Vec<Limit>> {
    prop::collection::vec((0..SLOTS, 0..SLOTS, -3..=WIDTH), 0..6)
}

/// The states that meet all these limits, or `None` if no state does.
pub(super) fn bounds_within(limits: &[Limit]) -> Option<DifferenceBounds<SLOTS>> {
    let width = f64::from(WIDTH);
    let mut bounds = DifferenceBounds::<1>::ORIGIN.widened::<2>(width).widened::<3>(width).widened(width);
    limits.iter().try_for_each(|&(from, to, most)| bounds.keep_at_most(difference(from, to), most.into()))?;
    Some(bounds)
}

pub(super) fn zone() -> impl Strategy<Value = Zone<SLOTS>> {
    let bounds = limits().prop_filter_map("the limits allow a state", |limits| bounds_within(&limits));
    let number = || (-3..=3).prop_map(f64::from);
    (bounds, number(), [number(), number(), number(), number()])
        .prop_map(|(bounds, base, slopes)| Zone { bounds, cost: Linear { base, slopes } })
}
