//! Plays one turn on one zone: a face enters, the terms are paid, and a face leaves.
//!
//! Each line of a term and each anchor of the leaving face gives a child. So does each stair, where stairs count. They
//! can be millions, so they are halved again and again, and only the halves that the outlook favours go on.

use super::costs::Dues;
use super::elimination::{Anchoring, Leaving};
use super::stairs::{Kind, Stairs};
use crate::math::{Interval, Lattice, greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::zones::cost_to_go::Outlook;
use crate::search::zones::layer::Beam;
use crate::search::zones::request::Detail;
use crate::search::zones::zone::{Candidate, Difference, Frontier, Link, Region, ZERO, Zone};
use crate::tuning::zones::{FEW_STAIRS, PARTS_PER_CANDIDATE, WORK_PER_CHILD};

/// A part of a zone that has yet to be divided by its stairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part<const WIDE: usize> {
    zone: Zone<WIDE>,
    /// The number of the turn's stairs that it has paid. After the last come the leaving face's own multiples.
    paid: usize,
    /// Its least score, once it has been appraised.
    score: Option<f64>,
}

pub(super) struct Children<'a, 'w, O, const N: usize, const WIDE: usize> {
    pub dues: &'a Dues,
    pub leaving: Leaving<'a, WIDE>,
    /// The frontier after the turn, and the slots that its faces have during it.
    pub next: &'a Frontier<N>,
    pub staying: [Slot; N],
    pub detail: Detail,
    pub outlook: &'a mut O,
    pub cutoff: f64,
    pub beam: &'a mut Beam<N>,
    pub parts: &'a mut Buffer<Part<WIDE>>,
    pub parent: u32,
    pub parent_score: f64,
    /// Whether some child has left out a stair.
    pub has_relaxed: bool,
    pub work: usize,
    pub monitor: &'a Monitor<'w>,
}

impl<O: Outlook<N>, const N: usize, const WIDE: usize> Children<'_, '_, O, N, WIDE> {
    /// Offers the children of a zone that the face has entered, and that has paid the terms before this one.
    pub fn pay(&mut self, mut zone: Zone<WIDE>, first_term: usize) -> Step {
        for term in first_term..self.dues.lines.len() {
            let Some((last, others)) = self.dues.lines[term].split_last() else { return Ok(()) };
            for line in others {
                if let Some(child) = line.paid_by(&zone) {
                    self.pay(child, term + 1)?;
                }
            }
            self.monitor.spend(5 * others.len())?;
            if last.charge(&mut zone).is_none() {
                return Ok(());
            }
        }

        if self.leaving.frontier.round(&mut zone.region).is_none() {
            return Ok(());
        }
        match self.detail {
            Detail::Relaxed => {
                self.has_relaxed |= !self.dues.stairs.is_empty();
                self.leave(&zone)
            }
            Detail::Exact => self.climb(zone),
        }
    }

    /// Divides a zone by all of its stairs.
    fn climb(&mut self, zone: Zone<WIDE>) -> Step {
        self.parts.clear();
        self.parts.push(Part { zone, paid: 0, score: None }, self.monitor)?;
        // Where stairs tie, no score tells the halves apart.
        let mut parts_left = self.beam.room.saturating_mul(PARTS_PER_CANDIDATE);
        while let Some(part) = self.parts.pop() {
            let score = part.score.unwrap_or(self.parent_score);
            if parts_left == 0 {
                self.beam.give_up(score);
            }
            if parts_left == 0 || score >= self.beam.threshold {
                continue;
            }
            parts_left -= 1;

            match self.dues.stairs.get(part.paid) {
                Some(&stairs) => self.divide(part, stairs)?,
                None if part.paid == self.dues.stairs.len() => self.leave(&part.zone)?,
                None => {
                    let kind = Kind::Multiples(Lattice::through(0, self.leaving.step));
                    self.divide(part, Stairs { difference: Difference::own(self.leaving.slot), shift: 0, kind })?;
                }
            }
            self.monitor.spend(WORK_PER_CHILD)?;
        }
        Ok(())
    }

    /// Puts back each of a few stairs, or else each half of many, so that the better comes next.
    fn divide(&mut self, part: Part<WIDE>, stairs: Stairs) -> Step {
        let numbers = stairs.within(&part.zone.region);
        if numbers.width() < FEW_STAIRS {
            // On one value of its lattice, the leaving face is ready to leave.
            let paid = (part.paid + 1).min(self.dues.stairs.len());
            for mut zone in (numbers.lo..=numbers.hi).filter_map(|number| stairs.stair(number, part.zone)) {
                if self.leaving.frontier.round(&mut zone.region).is_some() {
                    self.parts.push(Part { zone, paid, score: None }, self.monitor)?;
                }
            }
            return Ok(());
        }

        let middle = numbers.lo + numbers.width() / 2;
        let halves = [Interval::new(numbers.lo, middle), Interval::new(middle + 1, numbers.hi)];
        let mut appraised = |numbers: Interval| {
            let mut zone = part.zone;
            stairs.keep(numbers, &mut zone.region)?;
            self.leaving.frontier.round(&mut zone.region)?;
            let score = Some(self.preview(&mut zone)?);
            Some(Part { zone, paid: part.paid, score })
        };
        let mut halves = if part.score.is_some() { halves.map(appraised) } else { [appraised(numbers), None] };
        if let [Some(first), Some(second)] = &halves
            && first.score < second.score
        {
            halves.reverse();
        }
        halves.into_iter().flatten().try_for_each(|half| self.parts.push(half, self.monitor))
    }

    /// The least score of a zone's children with no more stairs. It narrows the zone around those that are wanted.
    fn preview(&mut self, zone: &mut Zone<WIDE>) -> Option<f64> {
        let mut least = f64::INFINITY;
        let mut wanted: Option<Region<N>> = None;
        let leaving = self.leaving;
        for anchoring in leaving.anchorings(zone) {
            if let Some(child) = self.child(&leaving, zone, anchoring, self.beam.threshold) {
                least = lesser(least, child.score);
                wanted = Some(wanted.map_or(child.zone.region, |wanted| wanted.hull(&child.zone.region)));
            }
        }
        zone.region.keep_within(&wanted?, &self.staying)?;
        Some(least)
    }

    fn leave(&mut self, zone: &Zone<WIDE>) -> Step {
        let leaving = self.leaving;
        let work_before = self.work;
        for anchoring in leaving.anchorings(zone) {
            let is_exact = leaving.is_exact(anchoring);
            if is_exact || self.detail == Detail::Relaxed {
                if let Some(child) = self.child(&leaving, zone, anchoring, self.cutoff) {
                    self.has_relaxed |= !is_exact;
                    self.beam.offer(child, self.monitor)?;
                }
            } else if let Some(region) = leaving.near(&zone.region, anchoring) {
                let part = Part { zone: Zone { region, ..*zone }, paid: self.dues.stairs.len() + 1, score: None };
                self.parts.push(part, self.monitor)?;
            }
        }
        self.monitor.spend(self.work - work_before)
    }

    #[inline]
    fn child(
        &mut self,
        leaving: &Leaving<WIDE>,
        zone: &Zone<WIDE>,
        anchoring: Anchoring,
        ceiling: f64,
    ) -> Option<Candidate<N>> {
        self.work += WORK_PER_CHILD;
        let mut zone = leaving.anchored(zone, anchoring)?.of_slots(&self.staying);
        self.next.round(&mut zone.region)?;
        zone.cost = zone.cost.gathered_in(&zone.region);
        zone.cost.slopes[ZERO] = 0.0;
        let score = self.outlook.appraise(&mut zone, ceiling, &mut self.work)?;
        let score = greater(score, self.parent_score);
        self.next.round(&mut zone.region)?;

        let anchor = leaving.frontier.faces[anchoring.anchor];
        Some(Candidate { zone, score, link: Link { parent: self.parent, anchor, offset: anchoring.offset as i64 } })
    }
}
