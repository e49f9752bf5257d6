//! Keeps what is cheapest among a layer's candidates.
//!
//! They are taken best first. Each loses the values at which some zone before it is no dearer, and shrinks to the
//! least region around the *scraps* that are left. Most lose all their values, many of them to several zones.

use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{DifferenceBounds, Frontier, OverlapIndex, ScoredZone, Zone};
use crate::tuning::zones::{MOST_FRAGMENTS, WORK_PER_COMPARISON, WORK_PER_INDEX_BLOCK};

/// A part of a candidate that no zone before `next_rival` has taken.
#[derive(Clone, Copy, Debug)]
struct Fragment<const N: usize> {
    bounds: DifferenceBounds<N>,
    next_to_compare: usize,
}

/// What a rival takes from a scrap.
struct DominatedPart<const N: usize> {
    dominator: usize,
    /// The values that they share.
    shared: DifferenceBounds<N>,
    /// A region around those of them at which the scrap is cheaper.
    cheaper: Option<DifferenceBounds<N>>,
}

#[derive(Debug, Default)]
pub(super) struct UndominatedZones<const N: usize> {
    pub kept: Buffer<ScoredZone<N>>,
    overlaps: OverlapIndex<N>,
}

/// How a candidate meets the zones that are kept.
#[derive(Clone, Copy)]
pub(super) struct DominanceRule<'a, const N: usize> {
    pub frontier: &'a Frontier<N>,
    /// It has to beat them by more than this.
    pub tie: f64,
    /// Those before this one are left out.
    pub first_to_compare: usize,
}

/// One thread's room for cutting candidates.
#[derive(Debug, Default)]
#[repr(align(128))] // Two threads' counts of work must not share a cache line.
pub(super) struct DominanceChecker<const N: usize> {
    /// On all candidates since it was reset.
    pub work: usize,
    fragments: Buffer<Fragment<N>>,
}

impl<const N: usize> UndominatedZones<N> {
    /// Starts a layer of up to `room` zones, for candidates with these regions.
    pub fn begin<'a>(&mut self, all_bounds: impl ExactSizeIterator<Item = &'a DifferenceBounds<N>>, most_zones: usize) {
        self.kept.clear();
        // Most candidates are beaten.
        let expected = most_zones.min(all_bounds.len() / 2);
        self.overlaps.begin(all_bounds, expected);
    }

    pub fn push(&mut self, candidate: ScoredZone<N>, monitor: &Monitor) -> Step {
        self.overlaps.push(&candidate.zone.bounds, monitor)?;
        self.kept.push(candidate, monitor)
    }
}

impl<const N: usize> DominanceChecker<N> {
    /// A region around the values, if any, at which a zone beats all that are kept.
    pub fn undominated_part(
        &mut self,
        zone: &Zone<N>,
        undominated: &UndominatedZones<N>,
        DominanceRule { frontier, tie, first_to_compare }: DominanceRule<N>,
        monitor: &Monitor,
    ) -> Step<Option<DifferenceBounds<N>>> {
        let work_before = self.work;
        let mut useful: Option<DifferenceBounds<N>> = None;
        let mut tested = 0;
        self.fragments.clear();
        self.fragments.push(Fragment { bounds: zone.bounds, next_to_compare: first_to_compare }, monitor)?;
        while let Some(fragment) = self.fragments.pop() {
            let with_fragment = useful.map_or(fragment.bounds, |useful| useful.hull(&fragment.bounds));
            if useful == Some(with_fragment) {
                continue;
            }
            let may_test = tested < MOST_FRAGMENTS;
            let dominated = if may_test { self.first_dominated_part(zone, &fragment, undominated, tie) } else { None };
            match dominated {
                Some(dominated) => self.subtract(fragment.bounds, &dominated, frontier, monitor)?,
                None => useful = Some(with_fragment),
            }
            tested += 1;
        }
        monitor.spend(self.work - work_before)?;
        Ok(useful)
    }

    /// Finds the next rival that is no dearer on all that it shares with a scrap, or on an end of the whole scrap.
    #[inline]
    fn first_dominated_part(
        &mut self,
        zone: &Zone<N>,
        fragment: &Fragment<N>,
        undominated: &UndominatedZones<N>,
        tie: f64,
    ) -> Option<DominatedPart<N>> {
        self.work += WORK_PER_INDEX_BLOCK * undominated.overlaps.blocks_from(fragment.next_to_compare);
        for dominator in undominated.overlaps.near(&fragment.bounds, fragment.next_to_compare) {
            self.work += WORK_PER_COMPARISON;
            let other = &undominated.kept[dominator].zone;
            let Some(shared) = fragment.bounds.meet(&other.bounds) else { continue };

            let least = zone.cost.minus(&other.cost).least_in(&shared);
            if least.cost >= -tie {
                return Some(DominatedPart { dominator, shared, cheaper: None });
            }
            if shared == fragment.bounds {
                let mut cheaper = shared;
                if least.keep_under(-tie, &mut cheaper).is_some() && cheaper != shared {
                    return Some(DominatedPart { dominator, shared, cheaper: Some(cheaper) });
                }
            }
        }
        None
    }

    /// Puts back what a loss leaves of a scrap.
    fn subtract(
        &mut self,
        mut rest: DifferenceBounds<N>,
        dominated: &DominatedPart<N>,
        frontier: &Frontier<N>,
        monitor: &Monitor,
    ) -> Step {
        let first = self.fragments.len();
        let mut put_back = |mut bounds: DifferenceBounds<N>| match frontier.round(&mut bounds) {
            Some(()) => self.fragments.push(Fragment { bounds, next_to_compare: dominated.dominator + 1 }, monitor),
            None => Ok(()),
        };
        if let Some(cheaper) = dominated.cheaper {
            put_back(cheaper)?;
        }

        while let Some(difference) = rest.most_exceeded(&dominated.shared) {
            let mut outside = rest;
            if outside.keep_at_least(difference, dominated.shared.most(difference) + 1.0).is_some() {
                put_back(outside)?;
            }
            // The shared values stay within the rest, so this cannot empty it.
            let _ = rest.keep_at_most(difference, dominated.shared.most(difference));
            self.work += WORK_PER_COMPARISON;
        }
        // The first are the largest. If they are useful, they may well surround the others.
        self.fragments[first..].reverse();
        Ok(())
    }
}
