//! Finds the regions of a list that may overlap another, 64 at a time.
//!
//! The range of each difference is cut into a few *levels*. For each level, one word has a bit for each region that
//! reaches up to it. A region can overlap only those that reach its own least, on every difference.

use super::difference_bounds::{Difference, DifferenceBounds};
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::ids::Slot;
use crate::tuning::zones::MOST_ZONES_WITHOUT_INDEX;
use std::array::from_fn;

const LEVELS: usize = 64;
const ZONES_PER_BLOCK: usize = u64::BITS as usize;

/// By level: a bit for each region of a block.
type Words = [u64; LEVELS];

#[derive(Debug)]
pub(in crate::search::zones) struct OverlapIndex<const N: usize> {
    /// By block, and by a difference's two slots.
    words: Buffer<Words>,
    count: usize,
    /// Whether the list is too short for blocks to pay. All of its regions are then taken to be near.
    is_short: bool,
    /// It holds every region of the list.
    hull: DifferenceBounds<N>,
    /// By difference: the levels for each unit.
    scales: [[f64; N]; N],
}

impl<const N: usize> Default for OverlapIndex<N> {
    fn default() -> Self {
        Self {
            words: Buffer::default(),
            count: 0,
            is_short: true,
            hull: DifferenceBounds::ORIGIN,
            scales: [[0.0; N]; N],
        }
    }
}

impl<const N: usize> OverlapIndex<N> {
    /// Starts an empty list for about `expected` of these regions.
    pub fn begin<'a>(&mut self, all_bounds: impl Iterator<Item = &'a DifferenceBounds<N>>, expected: usize) {
        self.words.clear();
        self.count = 0;
        self.is_short = expected <= MOST_ZONES_WITHOUT_INDEX;
        if self.is_short {
            return;
        }
        self.hull = all_bounds.copied().reduce(|hull, bounds| hull.hull(&bounds)).unwrap_or(DifferenceBounds::ORIGIN);
        let limits = self.hull.limits();
        self.scales = from_fn(|to| from_fn(|from| LEVELS as f64 / (limits[to][from] + limits[from][to] + 1.0)));
    }

    #[inline]
    pub fn push(&mut self, bounds: &DifferenceBounds<N>, monitor: &Monitor) -> Step {
        if self.is_short {
            self.count += 1;
            return Ok(());
        }
        let block = self.count / ZONES_PER_BLOCK;
        let bit = 1 << (self.count % ZONES_PER_BLOCK);
        self.words.resize((block + 1) * N * N, [0; LEVELS], monitor)?;

        for to in 0..N {
            for from in (0..N).filter(|&from| from != to) {
                let difference = Difference { from: Slot::new(from), to: Slot::new(to) };
                let level = self.level(difference, bounds.most(difference));
                let words = &mut self.words[(block * N + to) * N + from];
                words[..=usize::from(level)].iter_mut().for_each(|word| *word |= bit);
            }
        }
        self.count += 1;
        monitor.spend(10 * N * N)
    }

    /// How many blocks a search from this place looks at.
    pub fn blocks_from(&self, first: usize) -> usize {
        self.count.div_ceil(ZONES_PER_BLOCK) - first / ZONES_PER_BLOCK
    }

    /// The places, from `first` on, of the list's regions that may overlap this one.
    #[inline]
    pub fn near(&self, bounds: &DifferenceBounds<N>, first: usize) -> PossibleOverlaps<'_, N> {
        if self.is_short {
            return PossibleOverlaps {
                unsorted: first..self.count,
                words: &[],
                levels: [[0; N]; N],
                block: 0,
                bits: 0,
            };
        }
        let level_of_least = |difference: Difference| self.level(difference, bounds.least(difference));
        let levels = Slot::array(|to| Slot::array(|from| level_of_least(Difference { from, to })));
        let mut near =
            PossibleOverlaps { unsorted: 0..0, words: &self.words, levels, block: first / ZONES_PER_BLOCK, bits: 0 };
        let from_first = u64::MAX << (first % ZONES_PER_BLOCK);
        near.bits = near.of_block().unwrap_or(0) & from_first;
        near
    }

    /// It never falls as the value rises.
    #[inline]
    fn level(&self, difference: Difference, value: f64) -> u8 {
        let level = (value - self.hull.least(difference)) * self.scales[difference.to][difference.from];
        (level as u8).min(LEVELS as u8 - 1)
    }
}

pub(in crate::search::zones) struct PossibleOverlaps<'a, const N: usize> {
    /// The rest of a short list.
    unsorted: std::ops::Range<usize>,
    words: &'a [Words],
    /// By difference: the level that a region has to reach.
    levels: [[u8; N]; N],
    block: usize,
    /// The regions of that block that are still to come.
    bits: u64,
}

impl<const N: usize> PossibleOverlaps<'_, N> {
    #[inline]
    fn of_block(&self) -> Option<u64> {
        let words = self.words.get(self.block * N * N..(self.block + 1) * N * N)?;
        let mut bits = u64::MAX;
        for to in 0..N {
            for from in (0..N).filter(|&from| from != to) {
                bits &= words[to * N + from][usize::from(self.levels[to][from]) % LEVELS];
            }
        }
        Some(bits)
    }
}

impl<const N: usize> Iterator for PossibleOverlaps<'_, N> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.block += 1;
            let Some(bits) = self.of_block() else { return self.unsorted.next() };
            self.bits = bits;
        }
        let place = self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(self.block * ZONES_PER_BLOCK + place)
    }
}
