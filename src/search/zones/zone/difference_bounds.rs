//! *Difference bounds*: a set of states, given by an upper limit on the difference of each two faces' values.
//!
//! Each face has a *slot*. Slot 0 is the outer face, so its differences are the other faces' own values. Values are
//! whole numbers, held as doubles because every processor takes their minima in vectors.
//!
//! The methods named `keep_…` narrow a set in place, and return `None` if no state would be left.

use crate::math::{greater, lesser};
use crate::runtime::Id;
use crate::search::ids::Slot;
use std::array::from_fn;
use std::hint::select_unpredictable;

/// The slot of the outer face, whose value is always 0.
pub(in crate::search::zones) const ZERO: Slot = Slot::FIRST;

/// The value in slot `to` less the value in slot `from`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::search::zones) struct Difference {
    pub from: Slot,
    pub to: Slot,
}

impl Difference {
    /// The value in one slot, as its difference from the outer face.
    #[inline]
    pub fn own(slot: Slot) -> Self {
        Self { from: ZERO, to: slot }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }
}

/// A difference-bound matrix. Its set is never empty, and each limit is tight: some state in the set reaches it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search::zones) struct DifferenceBounds<const N: usize> {
    /// `most[to][from]` is the upper limit on the value in `to` less the value in `from`.
    most: [[f64; N]; N],
}

impl<const N: usize> DifferenceBounds<N> {
    /// The one state in which every value is 0. A slot that holds no face keeps that value.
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

    /// The upper limits on all differences, indexed by `to` and then by `from`.
    #[inline]
    pub fn limits(&self) -> &[[f64; N]; N] {
        &self.most
    }

    /// Keeps the states whose difference is at most `most`, and makes all limits tight again. If there are no such
    /// states, the call returns `None` and changes nothing.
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

    /// The intersection of two sets, or `None` if it is empty.
    #[inline]
    pub fn meet(&self, other: &Self) -> Option<Self> {
        // Most disjoint sets are told apart by a single difference, which is quick to test.
        let mut is_near = true;
        for to in 0..N {
            for from in 0..N {
                is_near &= self.most[to][from] + other.most[from][to] >= 0.0;
            }
        }
        if !is_near {
            return None;
        }

        // Floyd and Warshall's shortest paths make the limits tight. A negative cycle shows that no state is left.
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

    /// The tightest difference bounds that hold both sets.
    #[inline]
    pub fn hull(&self, other: &Self) -> Self {
        Self { most: from_fn(|to| from_fn(|from| greater(self.most[to][from], other.most[to][from]))) }
    }

    /// The difference on which this set reaches furthest beyond `other`, or `None` if it lies within `other`.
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

    /// Projects the set onto some of its slots, which are listed in their new order.
    #[inline]
    pub fn of_slots<const FEW: usize>(&self, slots: &[Slot; FEW]) -> DifferenceBounds<FEW> {
        DifferenceBounds { most: from_fn(|to| from_fn(|from| self.most[slots[to]][slots[from]])) }
    }

    /// Keeps the states whose values in `slots` lie within `part`.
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
