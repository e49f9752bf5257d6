//! Keeps what is cheapest among a layer's candidates.
//!
//! They are taken best first. Each loses the values at which some zone before it is no dearer, and shrinks to the
//! least region around the *scraps* that are left. Most lose all their values, many of them to several zones.

use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{Candidate, Frontier, Overlaps, Region, Zone};
use crate::tuning::zones::{MOST_CUTS, WORK_PER_BLOCK, WORK_PER_COMPARISON};

/// A part of a candidate that no zone before `next_rival` has taken.
#[derive(Clone, Copy, Debug)]
struct Scrap<const N: usize> {
    region: Region<N>,
    next_rival: usize,
}

/// What a rival takes from a scrap.
struct Loss<const N: usize> {
    rival: usize,
    /// The values that they share.
    shared: Region<N>,
    /// A region around those of them at which the scrap is cheaper.
    held: Option<Region<N>>,
}

#[derive(Debug, Default)]
pub(super) struct Envelope<const N: usize> {
    pub kept: Buffer<Candidate<N>>,
    overlaps: Overlaps<N>,
}

/// How a candidate meets the zones that are kept.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a, const N: usize> {
    pub frontier: &'a Frontier<N>,
    /// It has to beat them by more than this.
    pub tie: f64,
    /// Those before this one are left out.
    pub first_rival: usize,
}

/// One thread's room for cutting candidates.
#[derive(Debug, Default)]
#[repr(align(128))] // Two threads' counts of work must not share a cache line.
pub(super) struct Cutter<const N: usize> {
    /// On all candidates since it was reset.
    pub work: usize,
    scraps: Buffer<Scrap<N>>,
}

impl<const N: usize> Envelope<N> {
    /// Starts a layer of up to `room` zones, for candidates with these regions.
    pub fn begin<'a>(&mut self, regions: impl ExactSizeIterator<Item = &'a Region<N>>, room: usize) {
        self.kept.clear();
        // Most candidates are beaten.
        let expected = room.min(regions.len() / 2);
        self.overlaps.begin(regions, expected);
    }

    pub fn push(&mut self, candidate: Candidate<N>, monitor: &Monitor) -> Step {
        self.overlaps.push(&candidate.zone.region, monitor)?;
        self.kept.push(candidate, monitor)
    }
}

impl<const N: usize> Cutter<N> {
    /// A region around the values, if any, at which a zone beats all that are kept.
    pub fn useful_part(
        &mut self,
        zone: &Zone<N>,
        envelope: &Envelope<N>,
        Trial { frontier, tie, first_rival }: Trial<N>,
        monitor: &Monitor,
    ) -> Step<Option<Region<N>>> {
        let work_before = self.work;
        let mut useful: Option<Region<N>> = None;
        let mut cuts = 0;
        self.scraps.clear();
        self.scraps.push(Scrap { region: zone.region, next_rival: first_rival }, monitor)?;
        while let Some(scrap) = self.scraps.pop() {
            let with_scrap = useful.map_or(scrap.region, |useful| useful.hull(&scrap.region));
            if useful == Some(with_scrap) {
                continue;
            }
            match if cuts < MOST_CUTS { self.first_loss(zone, &scrap, envelope, tie) } else { None } {
                Some(loss) => self.cut(scrap.region, &loss, frontier, monitor)?,
                None => useful = Some(with_scrap),
            }
            cuts += 1;
        }
        monitor.spend(self.work - work_before)?;
        Ok(useful)
    }

    /// Finds the next rival that is no dearer on all that it shares with a scrap, or on an end of the whole scrap.
    #[inline]
    fn first_loss(&mut self, zone: &Zone<N>, scrap: &Scrap<N>, envelope: &Envelope<N>, tie: f64) -> Option<Loss<N>> {
        self.work += WORK_PER_BLOCK * envelope.overlaps.blocks_from(scrap.next_rival);
        for rival in envelope.overlaps.near(&scrap.region, scrap.next_rival) {
            self.work += WORK_PER_COMPARISON;
            let other = &envelope.kept[rival].zone;
            let Some(shared) = scrap.region.meet(&other.region) else { continue };

            let least = zone.cost.minus(&other.cost).least_in(&shared);
            if least.cost >= -tie {
                return Some(Loss { rival, shared, held: None });
            }
            if shared == scrap.region {
                let mut held = shared;
                if least.keep_under(-tie, &mut held).is_some() && held != shared {
                    return Some(Loss { rival, shared, held: Some(held) });
                }
            }
        }
        None
    }

    /// Puts back what a loss leaves of a scrap.
    fn cut(&mut self, mut rest: Region<N>, loss: &Loss<N>, frontier: &Frontier<N>, monitor: &Monitor) -> Step {
        let first = self.scraps.len();
        let mut put_back = |mut region: Region<N>| match frontier.round(&mut region) {
            Some(()) => self.scraps.push(Scrap { region, next_rival: loss.rival + 1 }, monitor),
            None => Ok(()),
        };
        loss.held.map_or(Ok(()), &mut put_back)?;

        while let Some(cut) = rest.most_exceeded(&loss.shared) {
            let mut outside = rest;
            if outside.keep_at_least(cut, loss.shared.most(cut) + 1.0).is_some() {
                put_back(outside)?;
            }
            // The shared values stay within the rest, so this cannot empty it.
            let _ = rest.keep_at_most(cut, loss.shared.most(cut));
            self.work += WORK_PER_COMPARISON;
        }
        // The first are the largest. If they are useful, they may well surround the others.
        self.scraps[first..].reverse();
        Ok(())
    }
}
