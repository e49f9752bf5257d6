//! A set of values for a few faces, given by a limit on each difference of two.
//!
//! Each face has a *slot*. Slot 0 is the outer face, so its differences are the other faces' own values. Values are
//! whole numbers, held as doubles because every processor takes their minima in vectors.

use crate::math::{greater, lesser};
use crate::runtime::Id;
use crate::search::ids::Slot;
use std::array::from_fn;
use std::hint::select_unpredictable;

/// The slot of the outer face.
pub(in crate::search::zones) const ZERO: Slot = Slot::FIRST;

/// The value in slot `to` less that in slot `from`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::search::zones) struct Difference {
    pub from: Slot,
    pub to: Slot,
}

impl Difference {
    /// The value in one slot.
    #[inline]
    pub fn own(slot: Slot) -> Self {
        Self { from: ZERO, to: slot }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }
}

/// It is never empty, and each limit is tight: some values in the region reach it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search::zones) struct DifferenceBounds<const N: usize> {
    /// `most[to][from]` is the limit on that difference.
    most: [[f64; N]; N],
}

impl<const N: usize> DifferenceBounds<N> {
    /// Every value is 0, as it stays in a slot that holds no face.
    pub const ORIGIN: Self = Self { most: [[0.0; N]; N] };

    #[inline]
    pub fn most(&self, difference: Difference) -> f64 {
        self.most[difference.to][difference.from]
    }

    #[inline]
    pub fn least(&self, difference: Difference) -> f64 {
        -self.most(difference.reversed())
    }

    #[inline]
    pub fn is_fixed(&self, difference: Difference) -> bool {
        self.most(difference) == self.least(difference)
    }

    /// By `to`, and then by `from`.
    #[inline]
    pub fn limits(&self) -> &[[f64; N]; N] {
        &self.most
    }

    /// Keeps the values whose difference is at most `most`. If there are none, it changes nothing.
    #[inline]
    #[must_use]
    pub fn keep_at_most(&mut self, difference: Difference, most: f64) -> Option<()> {
        if most >= self.most(difference) {
            return Some(());
        }
        if most < self.least(difference) {
            return None;
        }
        let onward = self.most[difference.from];
        for row in &mut self.most {
            let so_far = row[difference.to] + most;
            *row = from_fn(|slot| lesser(row[slot], so_far + onward[slot]));
        }
        Some(())
    }

    #[inline]
    #[must_use]
    pub fn keep_at_least(&mut self, difference: Difference, least: f64) -> Option<()> {
        self.keep_at_most(difference.reversed(), -least)
    }

    #[inline]
    #[must_use]
    pub fn keep_between(&mut self, difference: Difference, least: f64, most: f64) -> Option<()> {
        self.keep_at_most(difference, most)?;
        self.keep_at_least(difference, least)
    }

    /// The values in both, if there are any.
    #[inline]
    pub fn meet(&self, other: &Self) -> Option<Self> {
        // Most regions that have nothing in common differ in a single difference.
        let mut is_near = true;
        for to in 0..N {
            for from in 0..N {
                is_near &= self.most[to][from] + other.most[from][to] >= 0.0;
            }
        }
        if !is_near {
            return None;
        }

        let mut most: [[f64; N]; N] = from_fn(|to| from_fn(|from| lesser(self.most[to][from], other.most[to][from])));
        for via in 0..N {
            let onward = most[via];
            for row in &mut most {
                let so_far = row[via];
                *row = from_fn(|slot| lesser(row[slot], so_far + onward[slot]));
            }
        }
        (0..N).all(|slot| most[slot][slot] == 0.0).then_some(Self { most })
    }

    /// The least region that holds both.
    #[inline]
    pub fn hull(&self, other: &Self) -> Self {
        Self { most: from_fn(|to| from_fn(|from| greater(self.most[to][from], other.most[to][from]))) }
    }

    /// The difference on which this region reaches furthest beyond another, if it does on any.
    #[inline]
    pub fn most_exceeded(&self, other: &Self) -> Option<Difference> {
        let mut greatest = 0.0;
        let mut place = 0;
        for (index, (most, limit)) in self.most.as_flattened().iter().zip(other.most.as_flattened()).enumerate() {
            place = select_unpredictable(most - limit > greatest, index, place);
            greatest = greater(most - limit, greatest);
        }
        (greatest > 0.0).then_some(Difference { from: Slot::new(place % N), to: Slot::new(place / N) })
    }

    /// Adds a last slot, whose value runs from 0 to `width` whatever the others are.
    #[inline]
    pub fn widened<const WIDE: usize>(&self, width: f64) -> DifferenceBounds<WIDE> {
        let mut most = [[0.0; WIDE]; WIDE];
        for (slot, limits) in self.most.iter().enumerate() {
            most[slot][..N].copy_from_slice(limits);
            most[slot][N] = limits[ZERO];
            most[N][slot] = width + self.most[ZERO][slot];
        }
        DifferenceBounds { most }
    }

    /// The values in some of the slots, which are listed in their new order.
    #[inline]
    pub fn of_slots<const FEW: usize>(&self, slots: &[Slot; FEW]) -> DifferenceBounds<FEW> {
        DifferenceBounds { most: from_fn(|to| from_fn(|from| self.most[slots[to]][slots[from]])) }
    }

    /// Keeps the values that lie within `part` in those slots.
    #[must_use]
    pub fn keep_within<const FEW: usize>(&mut self, part: &DifferenceBounds<FEW>, slots: &[Slot; FEW]) -> Option<()> {
        for (limits, &to) in part.most.iter().zip(slots) {
            for (&most, &from) in limits.iter().zip(slots) {
                self.keep_at_most(Difference { from, to }, most)?;
            }
        }
        Some(())
    }
}
