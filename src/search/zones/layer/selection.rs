//! The second half of a turn: from its candidates to the next layer.
//!
//! Once a layer is wide, its candidates come in batches. Each is [screened](super::screening) against the zones before
//! its batch, which threads can share, and what is left of it then meets those of its own batch.

use super::candidates::Brood;
use super::dominance::{Cutter, Envelope, Trial};
use super::screening::{Batch, Screening};
use crate::math::{greater, lesser};
use crate::runtime::{Jagged, Monitor, Step};
use crate::search::zones::record::Outcome;
use crate::search::zones::request::{Task, Width};
use crate::search::zones::zone::{Candidate, Link};
use crate::tolerance::{ZONE_ROUNDING, ZONE_TIE};
use crate::tuning::zones::{BEAM_LENIENCY, LEAST_ZONES_TO_SCREEN, RECENT_TURNS, ZONES_PER_SCREENED_CANDIDATE};
use std::ops::Range;

#[derive(Debug, Default)]
pub(in crate::search::zones) struct Selection<const N: usize> {
    /// By turn, and by zone after it.
    pub links: Jagged<Link>,
    /// Of the turns so far. It has no cost yet.
    pub outcome: Outcome,
    envelope: Envelope<N>,
    cutter: Cutter<N>,
    screening: Screening<N>,
    cutoff: f64,
    /// Once a beam is full, a candidate has to beat the others by this much, or near copies would take all its room.
    leniency: f64,
    /// About the share of the turns that the pass will last. Its scores rise through the gap as it goes.
    lifetime: f64,
    /// The mean work of the last few turns.
    recent_work: f64,
}

impl<const N: usize> Selection<N> {
    pub fn begin(&mut self, task: Task<N>, cutoff: f64, gap: f64, monitor: &Monitor) -> Step {
        let guide = task.guide.map_or(Outcome { dropped: cutoff, ..Outcome::default() }, |guide| guide.outcome);
        self.outcome = Outcome {
            cost: f64::INFINITY,
            dropped: lesser(cutoff, guide.dropped),
            is_complete: true,
            rounding: guide.rounding,
            ..Outcome::default()
        };
        self.cutoff = cutoff;
        self.leniency = if task.guide.is_none() && matches!(task.width, Width::Beam { .. }) {
            BEAM_LENIENCY * gap / task.route.len() as f64
        } else {
            0.0
        };
        self.lifetime = lesser(1.0, (task.width.ceiling() - task.node.bound) / gap);
        self.recent_work = 0.0;
        self.links.clear();
        self.envelope.kept.assign(&[Candidate::START], monitor)
    }

    /// Best first. The pass is over once it is empty.
    pub fn layer(&self) -> &[Candidate<N>] {
        &self.envelope.kept
    }

    /// Makes the next layer. Where that takes several threads, `meanwhile` is shown the layer so far, now and then.
    pub fn select(
        &mut self,
        task: Task<N>,
        brood: &mut Brood<N>,
        meanwhile: impl FnMut(&[Candidate<N>], &Monitor) -> Step + Send,
        monitor: &Monitor,
    ) -> Step {
        let count = brood.beam.sort();
        let leniency = if self.outcome.is_complete { 0.0 } else { self.leniency };
        self.envelope.begin(brood.beam.regions(), task.width.most_zones());
        self.cutter.work = 0;
        let mut sifting = Sifting { task, brood, count, leniency, gross: brood.gross, work: brood.work };
        let left_out = self.keep_useful(&mut sifting, meanwhile, monitor)?;

        let mut dropped = lesser(brood.beam.dropped(), left_out);
        if let Some(first) = self.layer().first().filter(|_| leniency > 0.0) {
            // Any candidate may have lost values at which it was the cheapest.
            dropped = lesser(dropped, first.score);
        }
        self.links.items.extend(self.envelope.kept.iter().map(|candidate| candidate.link), monitor)?;
        self.links.close(monitor)?;
        self.outcome.rounding += ZONE_ROUNDING * sifting.gross;
        self.outcome.has_relaxed |= brood.has_relaxed;
        self.note_turn(dropped, sifting.work + self.cutter.work);
        self.give_up_if_hopeless(task);
        Ok(())
    }

    /// Returns the score of the first useful candidate for which there is no room, or infinity.
    fn keep_useful(
        &mut self,
        sifting: &mut Sifting<N>,
        mut meanwhile: impl FnMut(&[Candidate<N>], &Monitor) -> Step + Send,
        monitor: &Monitor,
    ) -> Step<f64> {
        let Sifting { task, brood, count, .. } = *sifting;
        let mut next = 0;
        while next < count {
            let kept = self.layer().len();
            let is_screened = kept >= LEAST_ZONES_TO_SCREEN;
            let size = if is_screened { kept / ZONES_PER_SCREENED_CANDIDATE } else { 1 };
            let ranks = next..count.min(next + size);
            next = ranks.end;
            let tie = sifting.tie_for(ranks.clone());
            if is_screened {
                let envelope = &self.envelope;
                let batch = Batch { brood, ranks: ranks.clone(), envelope, tie, most_threads: task.context.threads };
                sifting.work +=
                    self.screening.run(batch, &mut |monitor| meanwhile(&envelope.kept, monitor), monitor)?;
            }

            let trial = Trial { frontier: &brood.frontier, tie, first_rival: if is_screened { kept } else { 0 } };
            for (place, rank) in ranks.enumerate() {
                let mut candidate = *brood.beam.at_rank(rank);
                if is_screened {
                    let Some(part) = self.screening.parts[place] else { continue };
                    candidate.zone.region = part;
                }
                let Some(part) = self.cutter.useful_part(&candidate.zone, &self.envelope, trial, monitor)? else {
                    continue;
                };
                if self.layer().len() == task.width.most_zones() {
                    return Ok(candidate.score);
                }
                candidate.zone.region = part;
                self.envelope.push(candidate, monitor)?;
            }
        }
        Ok(f64::INFINITY)
    }

    fn note_turn(&mut self, dropped: f64, work: usize) {
        self.outcome.is_complete &= dropped >= self.cutoff;
        self.outcome.dropped = lesser(self.outcome.dropped, dropped);
        self.outcome.work = self.outcome.work.saturating_add(work);
        self.recent_work += (work as f64 - self.recent_work) / RECENT_TURNS;
    }

    /// Ends a proof that has dropped a zone, or has too much work ahead.
    fn give_up_if_hopeless(&mut self, task: Task<N>) {
        let Width::Proof { work, .. } = task.width else { return };
        let Some(first) = self.layer().first() else { return };
        let turns_ahead = task.route.len() - self.links.len();
        let work_ahead = (self.recent_work * self.lifetime * turns_ahead as f64) as usize;
        if !self.outcome.is_complete || work_ahead > work {
            self.outcome.dropped = lesser(self.outcome.dropped, first.score);
            self.outcome.is_complete = false;
            self.outcome.work_ahead = work_ahead.max(work / 2) / 2;
            self.envelope.kept.clear();
        }
    }
}

/// One turn's candidates, and what the work on them adds up to.
struct Sifting<'a, const N: usize> {
    task: Task<'a, N>,
    brood: &'a Brood<N>,
    count: usize,
    leniency: f64,
    /// The size of the numbers in their costs.
    gross: f64,
    work: usize,
}

impl<const N: usize> Sifting<'_, N> {
    /// By how much the next candidates have to beat a zone.
    fn tie_for(&mut self, ranks: Range<usize>) -> f64 {
        let zones = ranks.map(|rank| &self.brood.beam.at_rank(rank).zone);
        self.gross = zones.map(|zone| zone.cost.gross(&zone.region)).fold(self.gross, greater);
        ZONE_TIE * self.gross + self.leniency
    }
}
