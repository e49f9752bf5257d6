//! Applies one transition to one zone: the costs of the terms are added, a face leaves, and the results are scored.
//!
//! Each choice of a line for every term and of an anchor for the leaving face gives a *successor*. In a strict pass, so
//! does each stair. The stairs can be millions, so they are halved again and again, and only the halves that score
//! under the shortlist's limit go on.

use super::costs::TransitionCosts;
use super::elimination::{Anchoring, Elimination};
use super::stairs::{StairKind, TermStairs};
use crate::math::{Interval, Lattice, greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::zones::cost_to_go::CostToGo;
use crate::search::zones::layer::Shortlist;
use crate::search::zones::request::StairDetail;
use crate::search::zones::zone::{BackPointer, Difference, DifferenceBounds, Frontier, ScoredZone, ZERO, Zone};
use crate::tuning::zones::{FEW_STAIRS, PARTS_PER_CANDIDATE, WORK_PER_SUCCESSOR};

/// A part of a zone in a strict pass, on its way to being divided into single stairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct StairPart<const WIDE: usize> {
    zone: Zone<WIDE>,
    /// The number of entries of the transition's `stairs` on which the part lies on a single stair. When that is all of
    /// them, the face can leave. One more marks a part that is still to be divided by the leaving face's multiples.
    stairs_done: usize,
    /// The least score of the part's successors, once that has been computed.
    score: Option<f64>,
}

/// Makes the successors of one zone after another, and offers them to the shortlist. `C` is the type of the cost-to-go.
pub(super) struct SuccessorGenerator<'a, 'w, C, const N: usize, const WIDE: usize> {
    pub costs: &'a TransitionCosts,
    pub elimination: Elimination<'a, WIDE>,
    /// The frontier after the transition.
    pub next: &'a Frontier<N>,
    /// For each slot of `next`, the slot that its face has during the transition.
    pub staying: [Slot; N],
    pub detail: StairDetail,
    pub cost_to_go: &'a mut C,
    pub shortlist: &'a mut Shortlist<N>,
    /// The stack of the parts that a strict pass still has to divide by their stairs.
    pub parts: &'a mut Buffer<StairPart<WIDE>>,
    /// The position in its layer of the *parent*, the zone whose successors are being made.
    pub parent: u32,
    /// The parent's score, which is a lower bound on the scores of its successors too.
    pub parent_score: f64,
    /// Whether some successor has left out a stair.
    pub has_relaxed: bool,
    /// The work spent on making and scoring successors.
    pub work: usize,
    pub monitor: &'a Monitor<'w>,
}

impl<C: CostToGo<N>, const N: usize, const WIDE: usize> SuccessorGenerator<'_, '_, C, N, WIDE> {
    /// Adds the terms from `first_term` on to a zone in every possible way, and offers the successors to the shortlist.
    /// The zone must have a slot for the entering face already.
    pub fn add_terms(&mut self, mut zone: Zone<WIDE>, first_term: usize) -> Step {
        for term in first_term..self.costs.lines.len() {
            let Some((last, others)) = self.costs.lines[term].split_last() else { return Ok(()) };
            for line in others {
                if let Some(successor) = line.added_to_copy_of(&zone) {
                    self.add_terms(successor, term + 1)?;
                }
            }
            self.monitor.spend(5 * others.len())?;
            if last.add_to(&mut zone).is_none() {
                return Ok(());
            }
        }

        if self.elimination.frontier.round(&mut zone.bounds).is_none() {
            return Ok(());
        }
        match self.detail {
            StairDetail::Relaxed => {
                self.has_relaxed |= !self.costs.stairs.is_empty();
                self.leave(&zone)
            }
            StairDetail::Strict => self.divide_by_stairs(zone),
        }
    }

    /// Divides a zone by all of its stairs, depth first, and offers the successors of the parts to the shortlist.
    fn divide_by_stairs(&mut self, zone: Zone<WIDE>) -> Step {
        self.parts.clear();
        self.parts.push(StairPart { zone, stairs_done: 0, score: None }, self.monitor)?;
        // Where many stairs tie, no score tells the halves apart, so the number of parts has to be limited.
        let mut parts_left = self.shortlist.capacity.saturating_mul(PARTS_PER_CANDIDATE);
        while let Some(part) = self.parts.pop() {
            let score = part.score.unwrap_or(self.parent_score);
            if parts_left == 0 {
                self.shortlist.give_up(score);
            }
            if parts_left == 0 || score >= self.shortlist.score_limit {
                continue;
            }
            parts_left -= 1;

            match self.costs.stairs.get(part.stairs_done) {
                Some(&stairs) => self.divide(part, stairs)?,
                None if part.stairs_done == self.costs.stairs.len() => self.leave(&part.zone)?,
                None => {
                    let kind = StairKind::Multiples(Lattice::through(0, self.elimination.step));
                    let difference = Difference::own(self.elimination.slot);
                    self.divide(part, TermStairs { difference, shift: 0, kind })?;
                }
            }
            self.monitor.spend(WORK_PER_SUCCESSOR)?;
        }
        Ok(())
    }

    /// Stacks a part again, in smaller parts: one for each of a few stairs, or else one for each half of many, with the
    /// better half on top. A part with many stairs and no score yet is only scored and trimmed.
    fn divide(&mut self, part: StairPart<WIDE>, stairs: TermStairs) -> Step {
        let numbers = stairs.within(&part.zone.bounds);
        if numbers.width() < FEW_STAIRS {
            // A part that is divided by the leaving face's own multiples goes back to being ready for the face to
            // leave.
            let stairs_done = (part.stairs_done + 1).min(self.costs.stairs.len());
            for mut zone in (numbers.lo..=numbers.hi).filter_map(|number| stairs.stair(number, part.zone)) {
                if self.elimination.frontier.round(&mut zone.bounds).is_some() {
                    self.parts.push(StairPart { zone, stairs_done, score: None }, self.monitor)?;
                }
            }
            return Ok(());
        }

        let middle = numbers.lo + numbers.width() / 2;
        let halves = [Interval::new(numbers.lo, middle), Interval::new(middle + 1, numbers.hi)];
        let mut scored_part = |numbers: Interval| {
            let mut zone = part.zone;
            stairs.keep(numbers, &mut zone.bounds)?;
            self.elimination.frontier.round(&mut zone.bounds)?;
            let score = Some(self.least_successor_score(&mut zone)?);
            Some(StairPart { zone, stairs_done: part.stairs_done, score })
        };
        let mut halves = if part.score.is_some() { halves.map(scored_part) } else { [scored_part(numbers), None] };
        if let [Some(first), Some(second)] = &halves
            && first.score < second.score
        {
            halves.reverse();
        }
        halves.into_iter().flatten().try_for_each(|half| self.parts.push(half, self.monitor))
    }

    /// The least score of a zone's successors if its further stairs are ignored, or `None` if none scores under the
    /// beam's limit. The call narrows the zone around the successors that do.
    fn least_successor_score(&mut self, zone: &mut Zone<WIDE>) -> Option<f64> {
        let mut least = f64::INFINITY;
        let mut wanted: Option<DifferenceBounds<N>> = None;
        let elimination = self.elimination;
        for anchoring in elimination.anchorings(zone) {
            if let Some(successor) = self.successor(&elimination, zone, anchoring) {
                least = lesser(least, successor.score);
                wanted = Some(wanted.map_or(successor.zone.bounds, |wanted| wanted.hull(&successor.zone.bounds)));
            }
        }
        zone.bounds.keep_within(&wanted?, &self.staying)?;
        Some(least)
    }

    /// Takes the leaving face out of a zone, and offers a successor for each anchoring. In a strict pass, an anchoring
    /// off the face's lattice is stacked instead, as a part to be divided by the face's multiples.
    fn leave(&mut self, zone: &Zone<WIDE>) -> Step {
        let elimination = self.elimination;
        let work_before = self.work;
        for anchoring in elimination.anchorings(zone) {
            let is_on_lattice = elimination.is_on_lattice(anchoring);
            if is_on_lattice || self.detail == StairDetail::Relaxed {
                if let Some(successor) = self.successor(&elimination, zone, anchoring) {
                    self.has_relaxed |= !is_on_lattice;
                    self.shortlist.offer(successor, self.monitor)?;
                }
            } else if let Some(bounds) = elimination.near(&zone.bounds, anchoring) {
                let stairs_done = self.costs.stairs.len() + 1;
                let part = StairPart { zone: Zone { bounds, ..*zone }, stairs_done, score: None };
                self.parts.push(part, self.monitor)?;
            }
        }
        self.monitor.spend(self.work - work_before)
    }

    /// The scored and trimmed successor for one anchoring, or `None` if it is empty or too dear for the shortlist.
    #[inline]
    fn successor(
        &mut self,
        elimination: &Elimination<WIDE>,
        zone: &Zone<WIDE>,
        anchoring: Anchoring,
    ) -> Option<ScoredZone<N>> {
        self.work += WORK_PER_SUCCESSOR;
        let mut zone = elimination.anchored(zone, anchoring)?.of_slots(&self.staying);
        self.next.round(&mut zone.bounds)?;
        zone.cost = zone.cost.gathered_in(&zone.bounds);
        zone.cost.slopes[ZERO] = 0.0;
        let score = self.cost_to_go.score_and_trim(&mut zone, self.shortlist.score_limit, &mut self.work)?;
        let score = greater(score, self.parent_score);
        self.next.round(&mut zone.bounds)?;

        let anchor = elimination.frontier.faces[anchoring.anchor];
        let back_pointer = BackPointer { parent: self.parent, anchor, offset: anchoring.offset as i64 };
        Some(ScoredZone { zone, score, back_pointer })
    }
}
