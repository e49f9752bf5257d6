//! Pruning by dominance: a zone *dominates* a candidate in the states that it reaches for no more.
//!
//! What lies ahead depends on the state alone, so a candidate can lose the states in which a kept zone dominates it.
//! The states that are left are held as *fragments*, each with difference bounds of its own, and the candidate shrinks
//! to the tightest bounds around them. Most candidates lose all their states, many of them to several zones.

use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{DifferenceBounds, Frontier, OverlapIndex, ScoredZone, Zone};
use crate::tuning::zones::{MOST_FRAGMENTS, WORK_PER_COMPARISON, WORK_PER_INDEX_BLOCK};

/// A part of a candidate that is still to be compared with the kept zones from position `next_to_compare` on.
#[derive(Clone, Copy, Debug)]
struct Fragment<const N: usize> {
    bounds: DifferenceBounds<N>,
    next_to_compare: usize,
}

/// The states of a fragment that one kept zone dominates: those in `shared`, except for any in `cheaper`.
struct DominatedPart<const N: usize> {
    /// The position of the dominating zone among the kept zones.
    dominator: usize,
    /// The states that the fragment and the dominating zone both hold.
    shared: DifferenceBounds<N>,
    /// Bounds around the shared states in which the fragment is the cheaper, if there are any.
    cheaper: Option<DifferenceBounds<N>>,
}

/// The zones that a layer has kept so far.
#[derive(Debug, Default)]
pub(super) struct UndominatedZones<const N: usize> {
    /// The zones, best score first.
    pub kept: Buffer<ScoredZone<N>>,
    /// The index of the zones in `kept`.
    overlaps: OverlapIndex<N>,
}

/// The settings of a test for dominance.
#[derive(Clone, Copy)]
pub(super) struct DominanceRule<'a, const N: usize> {
    /// The layer's frontier, to whose lattices the fragments are rounded.
    pub frontier: &'a Frontier<N>,
    /// A candidate keeps a state only if it is cheaper there than the kept zones by more than this cost.
    pub tie: f64,
    /// The position of the first kept zone to compare with. The test skips the zones before it.
    pub first_to_compare: usize,
}

/// One thread's workspace for tests of dominance. Its alignment keeps two threads' counts of work off one cache line.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct DominanceChecker<const N: usize> {
    /// The work of all tests since the caller last reset this count.
    pub work: usize,
    /// The stack of the present candidate's fragments that are still to be tested.
    fragments: Buffer<Fragment<N>>,
}

impl<const N: usize> UndominatedZones<N> {
    /// Starts an empty layer of up to `most_zones` zones, for candidates with these bounds.
    pub fn begin<'a>(&mut self, all_bounds: impl ExactSizeIterator<Item = &'a DifferenceBounds<N>>, most_zones: usize) {
        self.kept.clear();
        // Most candidates are dominated, so at most half of them are expected in the index.
        let expected = most_zones.min(all_bounds.len() / 2);
        self.overlaps.begin(all_bounds, expected);
    }

    pub fn push(&mut self, candidate: ScoredZone<N>, monitor: &Monitor) -> Step {
        self.overlaps.push(&candidate.zone.bounds, monitor)?;
        self.kept.push(candidate, monitor)
    }
}

impl<const N: usize> DominanceChecker<N> {
    /// Bounds around the states in which no kept zone dominates `zone`, or `None` if there are no such states.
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
            // A fragment within the bounds found so far cannot widen them, so it needs no test.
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

    /// Finds the next kept zone that dominates a fragment in all the states that they share, or that holds the whole
    /// fragment and dominates one end of it. Other partial dominance is ignored, which only keeps more states.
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

    /// Takes a dominated part out of the fragment with the bounds `rest`, and stacks what is left as new fragments.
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
            // The shared states stay within `rest`, so this call cannot empty it.
            let _ = rest.keep_at_most(difference, dominated.shared.most(difference));
            self.work += WORK_PER_COMPARISON;
        }
        // The first fragments are the largest, and go on top. If they survive, they may well surround the others.
        self.fragments[first..].reverse();
        Ok(())
    }
}
