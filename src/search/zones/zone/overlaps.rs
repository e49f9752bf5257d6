//! An index that finds the zones of a list that may overlap a given zone, 64 at a time.
//!
//! The list is cut into *blocks* of 64 zones, and the range of each difference into *levels*. For each block,
//! difference and level, one word has a bit for each zone whose upper limit reaches that level. A zone can overlap only
//! the zones whose upper limits reach its own least value, on every difference.

use super::difference_bounds::{Difference, DifferenceBounds};
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::ids::Slot;
use crate::tuning::zones::MOST_ZONES_WITHOUT_INDEX;
use std::array::from_fn;

/// The number of levels into which the range of a difference is cut.
const LEVELS: usize = 64;
const ZONES_PER_BLOCK: usize = u64::BITS as usize;

/// For one block and one difference, the word of each level.
type Words = [u64; LEVELS];

/// The index of a list of zones. It knows each zone by its position in the list.
#[derive(Debug)]
pub(in crate::search::zones) struct OverlapIndex<const N: usize> {
    /// The words of a block and a difference are at `(block * N + to) * N + from`.
    words: Buffer<Words>,
    /// The number of zones in the list.
    count: usize,
    /// Whether the list is too short for an index to pay. Every zone then counts as a possible overlap.
    is_short: bool,
    /// Difference bounds around all zones of the list. The levels divide their ranges.
    hull: DifferenceBounds<N>,
    /// The number of levels for each unit of a difference, indexed by `to` and then by `from`.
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
    /// Starts an empty list, to which about `expected` zones will be pushed. `all_bounds` must cover all of them.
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

    /// Adds a zone with these bounds to the end of the list.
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

    /// The number of blocks that a query looks at if it starts at position `first`.
    pub fn blocks_from(&self, first: usize) -> usize {
        self.count.div_ceil(ZONES_PER_BLOCK) - first / ZONES_PER_BLOCK
    }

    /// The positions, from `first` on and in rising order, of the list's zones that may overlap `bounds`.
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

    /// The level of one value of a difference. The level never falls as the value rises.
    #[inline]
    fn level(&self, difference: Difference, value: f64) -> u8 {
        let level = (value - self.hull.least(difference)) * self.scales[difference.to][difference.from];
        (level as u8).min(LEVELS as u8 - 1)
    }
}

/// Iterates over the positions that [`OverlapIndex::near`] finds.
pub(in crate::search::zones) struct PossibleOverlaps<'a, const N: usize> {
    /// The positions still to come in a short list, which has no words.
    unsorted: std::ops::Range<usize>,
    words: &'a [Words],
    /// The level that a zone has to reach on each difference, indexed by `to` and then by `from`.
    levels: [[u8; N]; N],
    /// The block that the iteration has come to.
    block: usize,
    /// A bit for each possible overlap in the present block that is still to come.
    bits: u64,
}

impl<const N: usize> PossibleOverlaps<'_, N> {
    /// A bit for each possible overlap in the present block, or `None` after the last block.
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
