//! Sorted sets of exact labels, one for each face. Values are first *offered*, and then one face accepts them.

use crate::math::{Interval, Lattice};
use crate::runtime::{Buffer, Id, Monitor, Step};
use std::mem::swap;

/// Wider than any window, with room to spare for a shift.
const ANY_VALUE: Interval = Interval::new(i64::MIN / 2, i64::MAX / 2);

#[derive(Debug, Default)]
struct LabelSet {
    labels: Buffer<i64>,
    /// The labels that were new in the last two rounds, by the round's parity.
    recent: [Buffer<i64>; 2],
}

#[derive(Debug, Default)]
pub(super) struct LabelSets {
    sets: Buffer<LabelSet>,
    offers: Buffer<i64>,
    spare: Buffer<i64>,
}

impl LabelSets {
    /// Makes so many empty lists.
    pub fn reset(&mut self, count: usize, monitor: &Monitor) -> Step {
        self.sets.grow_to(count, monitor)?;
        for set in &mut self.sets[..count] {
            set.labels.clear();
            set.recent.iter_mut().for_each(Buffer::clear);
        }
        self.offers.clear();
        Ok(())
    }

    pub fn start_at_zero(&mut self, set: impl Id, monitor: &Monitor) -> Step {
        self.sets[set.index()].labels.push(0, monitor)
    }

    pub fn labels(&self, set: impl Id) -> &[i64] {
        &self.sets[set.index()].labels
    }

    #[inline]
    pub fn has_recent(&self, set: impl Id, round: usize) -> bool {
        !self.sets[set.index()].recent[round % 2].is_empty()
    }

    pub fn offer_count(&self) -> usize {
        self.offers.len()
    }

    /// Offers values that rise from above the present offers.
    pub fn offer_rising(&mut self, values: impl ExactSizeIterator<Item = i64>, monitor: &Monitor) -> Step {
        self.offers.extend(values, monitor)
    }

    /// Offers values in any order.
    pub fn offer_any(&mut self, values: impl ExactSizeIterator<Item = i64>, monitor: &Monitor) -> Step {
        self.offers.extend(values, monitor)?;
        self.offers.sort_and_dedup();
        monitor.spend(20 * self.offers.len())
    }

    /// Offers each label of a list, plus `shift`, that lands in `window`.
    pub fn offer_labels_of(&mut self, set: impl Id, shift: i64, window: Interval, monitor: &Monitor) -> Step {
        merge(&mut self.offers, &self.sets[set.index()].labels, shift, window, &mut self.spare, monitor)
    }

    /// The same for the labels that were new in a round.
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

    /// Adds the offers that are new to a list, alive and on its lattice. Returns their number, and drops the rest.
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

/// Adds each value of `source`, plus `shift`, that lands in `window` to the sorted set `into`.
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

    // Which list comes next is hard to predict, so the loop has no branch on it.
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
