//! Finds which of a message's source labels can reach each of its target labels.
//!
//! The *source* of a message is the face that sends it, and the *target* is the face that gets it. A target label's
//! *rank* is the number of source labels that lie at least a given distance below it. Both faces' labels are sorted, so
//! the source labels from which one line of a cost reaches a target label lie between two ranks.

use super::index::LabelIndex;
use crate::math::Interval;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::search::RECENT_RANK_LISTS;

/// Which source labels a rank counts. The distance is the target's value less the source's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reach {
    /// Counts a source label if the distance is at least this for some pair of values in the two labels.
    Possibly(i64),
    /// Counts a source label if the distance is at least this for every pair of values. Between exact labels the two
    /// variants count alike, and callers use this one, so that equal lists are found and shared.
    Surely(i64),
}

impl Reach {
    fn least(self) -> i64 {
        let (Self::Possibly(least) | Self::Surely(least)) = self;
        least
    }
}

/// The labels at the two ends of a message.
#[derive(Clone, Copy)]
pub(super) struct EndLabels<'a> {
    pub sources: &'a [Interval],
    pub targets: &'a [Interval],
    /// Whether every label is a single value.
    pub are_exact: bool,
}

/// A list with one rank for each target label, given by its start in the buffer of [`Ranks`].
#[derive(Clone, Copy, Debug)]
pub(super) struct RankList(usize);

/// The list in which every rank is 0. All lines that reach back to the first source label share it.
const ALL_ZEROS: RankList = RankList(0);

/// The lists of ranks for all of a node's messages.
#[derive(Debug, Default)]
pub(super) struct Ranks {
    /// All the lists, one after another, beginning with [`ALL_ZEROS`].
    ranks: Buffer<u32>,
    /// The index of the labels of the source whose messages are being prepared.
    index: LabelIndex,
    /// The lists that have been made for the message that is being prepared, which its other lines may reuse.
    listed: Buffer<(Reach, RankList)>,
}

impl Ranks {
    /// Forgets all lists, for a node with `label_count` labels in all and at most `longest` on any face.
    pub fn reset(&mut self, label_count: usize, longest: usize, monitor: &Monitor) -> Step {
        const USUAL_LISTS_PER_FACE: usize = 8;
        self.ranks.clear();
        self.ranks.reserve(USUAL_LISTS_PER_FACE * label_count, monitor)?;
        self.ranks.resize(longest, 0, monitor)
    }

    /// Starts on the messages that a face with these labels sends.
    pub fn begin_source(&mut self, sources: &[Interval], monitor: &Monitor) -> Step {
        self.index.build(sources, monitor)
    }

    /// Starts on the present source's message to another neighbour.
    pub fn begin_target(&mut self) {
        self.listed.clear();
    }

    #[inline]
    pub fn get(&self, list: RankList, targets: usize) -> &[u32] {
        &self.ranks[list.0..][..targets]
    }

    /// Returns the list of each target label's rank under `reach`, and computes the list unless a recent one will do.
    pub fn find(&mut self, reach: Reach, ends: EndLabels, monitor: &Monitor) -> Step<RankList> {
        if let Some(list) = self.find_recent(reach) {
            return Ok(list);
        }
        let EndLabels { sources, targets, are_exact } = ends;
        let least = reach.least();
        if targets[targets.len() - 1].hi - least < sources[0].lo {
            return Ok(ALL_ZEROS);
        }

        let start = self.ranks.len();
        let one_less = self.find_recent(Reach::Surely(least - 1)).filter(|_| are_exact);
        self.ranks.resize(start + targets.len(), sources.len() as u32, monitor)?;
        let (earlier_lists, ranks) = self.ranks.split_at_mut(start);
        let pairs = ranks.iter_mut().zip(targets);
        if targets[0].lo - least >= sources[sources.len() - 1].hi {
            // Every source label counts for every target label, and the new list was filled with that rank.
        } else if let Some(RankList(one_less)) = one_less {
            // The ranks for a distance that is one shorter are known. Of the source labels that counted there, only the
            // last can drop out.
            for ((rank, target), &count) in pairs.zip(&earlier_lists[one_less..]) {
                let last = sources[count.saturating_sub(1) as usize].lo;
                *rank = count - u32::from((count > 0) & (last + least > target.lo));
            }
        } else if are_exact || reach == Reach::Possibly(least) {
            pairs.for_each(|(rank, target)| *rank = self.index.starting_by(sources, target.hi - least));
        } else {
            pairs.for_each(|(rank, target)| *rank = self.index.ending_by(sources, target.lo - least));
        }

        self.listed.push((reach, RankList(start)), monitor)?;
        monitor.spend(20 + 2 * targets.len())?;
        Ok(RankList(start))
    }

    #[inline]
    fn find_recent(&self, reach: Reach) -> Option<RankList> {
        let mut recent = self.listed.iter().rev().take(RECENT_RANK_LISTS);
        recent.find(|(listed, _)| *listed == reach).map(|&(_, list)| list)
    }
}
