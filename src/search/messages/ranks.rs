//! For each label of a message's target, how many of its source's labels lie at least some distance below.
//!
//! Both lists rise, so the sources from which one line of a cost reaches a target lie between two such *ranks*.

use super::index::LabelIndex;
use crate::math::Interval;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::search::RECENT_RANK_LISTS;

/// Which source labels a rank counts, by the target's value less the source's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reach {
    /// Those from which it is this much or more for some values in the two labels.
    Possibly(i64),
    /// Those from which it is for all. Between exact labels the two are the same, and this is the one to ask for.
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
    /// Whether each is one value.
    pub are_exact: bool,
}

/// Where a list of ranks starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct RankList(usize);

/// It serves every line that reaches back to the first source.
const ALL_ZEROS: RankList = RankList(0);

#[derive(Debug, Default)]
pub(super) struct Ranks {
    ranks: Buffer<u32>,
    /// Of the present source's labels.
    index: LabelIndex,
    /// The lists that the present message has so far.
    listed: Buffer<(Reach, RankList)>,
}

impl Ranks {
    /// Forgets all lists. No face has more than `longest` labels.
    pub fn reset(&mut self, label_count: usize, longest: usize, monitor: &Monitor) -> Step {
        const USUAL_LISTS_PER_FACE: usize = 8;
        self.ranks.clear();
        self.ranks.reserve(USUAL_LISTS_PER_FACE * label_count, monitor)?;
        self.ranks.resize(longest, 0, monitor)
    }

    pub fn begin_source(&mut self, sources: &[Interval], monitor: &Monitor) -> Step {
        self.index.build(sources, monitor)
    }

    pub fn begin_target(&mut self) {
        self.listed.clear();
    }

    #[inline]
    pub fn get(&self, list: RankList, targets: usize) -> &[u32] {
        &self.ranks[list.0..][..targets]
    }

    /// The list with this reach's rank for each target.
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
            // Every source counts, as the list says already.
        } else if let Some(RankList(one_less)) = one_less {
            // Only the last source that counted for one less can drop out.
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
