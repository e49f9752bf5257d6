//! Sorted sets of exact labels, one for each face, which grow as paths are extended.
//!
//! Values are first *offered*, which collects them in one sorted set. One face then *accepts* those that it can use.

use crate::math::{Interval, Lattice};
use crate::runtime::{Buffer, Id, Monitor, Step};
use std::mem::swap;

/// An interval that is wider than any window, but far enough from the integers' limits for a shift not to overflow.
const ANY_VALUE: Interval = Interval::new(i64::MIN / 2, i64::MAX / 2);

#[derive(Debug, Default)]
struct LabelSet {
    labels: Buffer<i64>,
    /// The labels that the set gained in each of the last two rounds, by the round's parity.
    recent: [Buffer<i64>; 2],
}

#[derive(Debug, Default)]
pub(super) struct LabelSets {
    sets: Buffer<LabelSet>,
    /// The values that have been offered since a set last accepted any, in rising order.
    offers: Buffer<i64>,
    /// The scratch space of [`merge`].
    spare: Buffer<i64>,
}

impl LabelSets {
    /// Starts again with `count` empty sets and no offers.
    pub fn reset(&mut self, count: usize, monitor: &Monitor) -> Step {
        self.sets.grow_to(count, monitor)?;
        for set in &mut self.sets[..count] {
            set.labels.clear();
            set.recent.iter_mut().for_each(Buffer::clear);
        }
        self.offers.clear();
        Ok(())
    }

    /// Gives an empty set the label 0, which is the value of the outer face.
    pub fn start_at_zero(&mut self, set: impl Id, monitor: &Monitor) -> Step {
        self.sets[set.index()].labels.push(0, monitor)
    }

    pub fn labels(&self, set: impl Id) -> &[i64] {
        &self.sets[set.index()].labels
    }

    /// Whether a set gained any labels in this round.
    #[inline]
    pub fn has_recent(&self, set: impl Id, round: usize) -> bool {
        !self.sets[set.index()].recent[round % 2].is_empty()
    }

    pub fn offer_count(&self) -> usize {
        self.offers.len()
    }

    /// Offers values that are in rising order, and all above the present offers.
    pub fn offer_rising(&mut self, values: impl ExactSizeIterator<Item = i64>, monitor: &Monitor) -> Step {
        self.offers.extend(values, monitor)
    }

    /// Offers values in any order.
    pub fn offer_any(&mut self, values: impl ExactSizeIterator<Item = i64>, monitor: &Monitor) -> Step {
        self.offers.extend(values, monitor)?;
        self.offers.sort_and_dedup();
        monitor.spend(20 * self.offers.len())
    }

    /// Offers each label of a set plus `shift`, if the sum lies in `window`.
    pub fn offer_labels_of(&mut self, set: impl Id, shift: i64, window: Interval, monitor: &Monitor) -> Step {
        merge(&mut self.offers, &self.sets[set.index()].labels, shift, window, &mut self.spare, monitor)
    }

    /// Offers each label that a set gained in this round plus `shift`, if the sum lies in `window`.
    #[inline]
    pub fn offer_recent_of(
        &mut self,
        set: impl Id,
        round: usize,
        shift: i64,
        window: Interval,
        monitor: &Monitor,
    ) -> Step {
        merge(&mut self.offers, &self.sets[set.index()].recent[round % 2], shift, window, &mut self.spare, monitor)
    }

    /// Adds to a set the offers that are new to it, within the labels `alive`, and on `lattice`. Returns how many were
    /// added, and clears the offers.
    pub fn accept(
        &mut self,
        set: impl Id,
        round: usize,
        mut alive: &[Interval],
        lattice: Lattice,
        monitor: &Monitor,
    ) -> Step<usize> {
        let LabelSet { labels, recent } = &mut self.sets[set.index()];
        let recent = &mut recent[round % 2];
        recent.clear();
        recent.reserve(self.offers.len(), monitor)?;

        let mut old = &labels[..];
        for &offer in self.offers.iter() {
            alive = &alive[alive.iter().take_while(|bucket| bucket.hi < offer).count()..];
            old = &old[old.iter().take_while(|&&label| label < offer).count()..];
            let is_alive = alive.first().is_some_and(|bucket| bucket.lo <= offer);
            if is_alive && old.first() != Some(&offer) && lattice.contains(offer) {
                recent.put(offer);
            }
        }
        monitor.spend(10 + 4 * self.offers.len())?;
        self.offers.clear();

        merge(labels, recent, 0, ANY_VALUE, &mut self.spare, monitor)?;
        Ok(recent.len())
    }
}

/// Adds each value of the sorted `source` plus `shift` to the sorted set `into`, if the sum lies in `window`.
fn merge(
    into: &mut Buffer<i64>,
    source: &[i64],
    shift: i64,
    window: Interval,
    spare: &mut Buffer<i64>,
    monitor: &Monitor,
) -> Step {
    let source = &source[source.partition_point(|&value| value + shift < window.lo)..];
    let source = &source[..source.partition_point(|&value| value + shift <= window.hi)];
    if source.first().is_none_or(|first| into.last().is_none_or(|&last| last < first + shift)) {
        return into.extend(source.iter().map(|value| value + shift), monitor);
    }

    // The processor cannot predict which list has the next value, so the loop does not branch on that.
    spare.reset(into.len() + source.len(), 0, monitor)?;
    let mut taken_old = 0;
    let mut taken_new = 0;
    let mut count = 0;
    while let (Some(&old), Some(new), Some(place)) = (into.get(taken_old), source.get(taken_new), spare.get_mut(count))
    {
        let new = new + shift;
        *place = old.min(new);
        taken_old += usize::from(old <= new);
        taken_new += usize::from(new <= old);
        count += 1;
    }

    spare.truncate(count);
    spare.append(&into[taken_old..], monitor)?;
    spare.extend(source[taken_new..].iter().map(|value| value + shift), monitor)?;
    swap(into, spare);
    monitor.spend(3 * count)
}
