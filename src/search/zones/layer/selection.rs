//! The second half of a turn: from its candidates to the next layer.
//!
//! Once a layer is wide, its candidates come in batches. Each is [screened](super::screening) against the zones before
//! its batch, which threads can share, and what is left of it then meets those of its own batch.

use super::candidates::LayerCandidates;
use super::dominance::{DominanceChecker, DominanceRule, UndominatedZones};
use super::screening::{CandidateBatch, Screening};
use crate::math::{greater, lesser};
use crate::runtime::{Jagged, Monitor, Step};
use crate::search::zones::record::PassOutcome;
use crate::search::zones::request::{PassRequest, Width};
use crate::search::zones::zone::{BackPointer, ScoredZone};
use crate::tolerance::{ZONE_ROUNDING, ZONE_TIE};
use crate::tuning::zones::{
    BEAM_DOMINANCE_MARGIN, LEAST_ZONES_TO_SCREEN, RECENT_TRANSITIONS, ZONES_PER_SCREENED_CANDIDATE,
};
use std::ops::Range;

#[derive(Debug, Default)]
pub(in crate::search::zones) struct Selection<const N: usize> {
    /// By turn, and by zone after it.
    pub back_pointers: Jagged<BackPointer>,
    /// Of the turns so far. It has no cost yet.
    pub outcome: PassOutcome,
    undominated: UndominatedZones<N>,
    checker: DominanceChecker<N>,
    screening: Screening<N>,
    cutoff: f64,
    /// Once a beam is full, a candidate has to beat the others by this much, or near copies would take all its room.
    dominance_margin: f64,
    /// About the share of the turns that the pass will last. Its scores rise through the gap as it goes.
    expected_share: f64,
    /// The mean work of the last few turns.
    recent_work: f64,
}

impl<const N: usize> Selection<N> {
    pub fn begin(&mut self, request: PassRequest<N>, cutoff: f64, gap: f64, monitor: &Monitor) -> Step {
        let unguided = PassOutcome { dropped: cutoff, ..PassOutcome::default() };
        let guide = request.guide.map_or(unguided, |guide| guide.outcome);
        self.outcome = PassOutcome {
            cost: f64::INFINITY,
            dropped: lesser(cutoff, guide.dropped),
            is_complete: true,
            rounding: guide.rounding,
            ..PassOutcome::default()
        };
        self.cutoff = cutoff;
        self.dominance_margin = if request.guide.is_none() && matches!(request.width, Width::Beam { .. }) {
            BEAM_DOMINANCE_MARGIN * gap / request.order.len() as f64
        } else {
            0.0
        };
        self.expected_share = lesser(1.0, (request.width.threshold() - request.node.bound) / gap);
        self.recent_work = 0.0;
        self.back_pointers.clear();
        self.undominated.kept.assign(&[ScoredZone::START], monitor)
    }

    /// Best first. The pass is over once it is empty.
    pub fn layer(&self) -> &[ScoredZone<N>] {
        &self.undominated.kept
    }

    /// Makes the next layer. Where that takes several threads, `meanwhile` is shown the layer so far, now and then.
    pub fn select(
        &mut self,
        request: PassRequest<N>,
        candidates: &mut LayerCandidates<N>,
        meanwhile: impl FnMut(&[ScoredZone<N>], &Monitor) -> Step + Send,
        monitor: &Monitor,
    ) -> Step {
        let count = candidates.beam.sort();
        let dominance_margin = if self.outcome.is_complete { 0.0 } else { self.dominance_margin };
        self.undominated.begin(candidates.beam.all_bounds(), request.width.most_zones());
        self.checker.work = 0;
        let LayerCandidates { gross, work, .. } = *candidates;
        let mut progress = LayerInProgress { request, candidates, count, dominance_margin, gross, work };
        let left_out = self.keep_undominated(&mut progress, meanwhile, monitor)?;

        let mut dropped = lesser(candidates.beam.dropped(), left_out);
        if let Some(first) = self.layer().first().filter(|_| dominance_margin > 0.0) {
            // Any candidate may have lost values at which it was the cheapest.
            dropped = lesser(dropped, first.score);
        }
        let back_pointers = self.undominated.kept.iter().map(|kept| kept.back_pointer);
        self.back_pointers.items.extend(back_pointers, monitor)?;
        self.back_pointers.close(monitor)?;
        self.outcome.rounding += ZONE_ROUNDING * progress.gross;
        self.outcome.has_relaxed |= candidates.has_relaxed;
        self.note_transition(dropped, progress.work + self.checker.work);
        self.give_up_if_hopeless(request);
        Ok(())
    }

    /// Returns the score of the first useful candidate for which there is no room, or infinity.
    fn keep_undominated(
        &mut self,
        progress: &mut LayerInProgress<N>,
        mut meanwhile: impl FnMut(&[ScoredZone<N>], &Monitor) -> Step + Send,
        monitor: &Monitor,
    ) -> Step<f64> {
        let LayerInProgress { request, candidates, count, .. } = *progress;
        let mut next = 0;
        while next < count {
            let kept = self.layer().len();
            let is_screened = kept >= LEAST_ZONES_TO_SCREEN;
            let size = if is_screened { kept / ZONES_PER_SCREENED_CANDIDATE } else { 1 };
            let ranks = next..count.min(next + size);
            next = ranks.end;
            let tie = progress.tie_for(ranks.clone());
            if is_screened {
                let undominated = &self.undominated;
                let most_threads = request.context.threads;
                let batch = CandidateBatch { candidates, ranks: ranks.clone(), undominated, tie, most_threads };
                let mut side_job = |monitor: &Monitor| meanwhile(&undominated.kept, monitor);
                progress.work += self.screening.run(batch, &mut side_job, monitor)?;
            }

            let first_to_compare = if is_screened { kept } else { 0 };
            let rule = DominanceRule { frontier: &candidates.frontier, tie, first_to_compare };
            for (place, rank) in ranks.enumerate() {
                let mut candidate = *candidates.beam.at_rank(rank);
                if is_screened {
                    let Some(part) = self.screening.parts[place] else { continue };
                    candidate.zone.bounds = part;
                }
                let part = self.checker.undominated_part(&candidate.zone, &self.undominated, rule, monitor)?;
                let Some(part) = part else { continue };
                if self.layer().len() == request.width.most_zones() {
                    return Ok(candidate.score);
                }
                candidate.zone.bounds = part;
                self.undominated.push(candidate, monitor)?;
            }
        }
        Ok(f64::INFINITY)
    }

    fn note_transition(&mut self, dropped: f64, work: usize) {
        self.outcome.is_complete &= dropped >= self.cutoff;
        self.outcome.dropped = lesser(self.outcome.dropped, dropped);
        self.outcome.work = self.outcome.work.saturating_add(work);
        self.recent_work += (work as f64 - self.recent_work) / RECENT_TRANSITIONS;
    }

    /// Ends a proof that has dropped a zone, or has too much work ahead.
    fn give_up_if_hopeless(&mut self, request: PassRequest<N>) {
        let Width::Proof { work, .. } = request.width else { return };
        let Some(first) = self.layer().first() else { return };
        let transitions_ahead = request.order.len() - self.back_pointers.len();
        let work_ahead = (self.recent_work * self.expected_share * transitions_ahead as f64) as usize;
        if !self.outcome.is_complete || work_ahead > work {
            self.outcome.dropped = lesser(self.outcome.dropped, first.score);
            self.outcome.is_complete = false;
            self.outcome.work_ahead = work_ahead.max(work / 2) / 2;
            self.undominated.kept.clear();
        }
    }
}

/// One turn's candidates, and what the work on them adds up to.
struct LayerInProgress<'a, const N: usize> {
    request: PassRequest<'a, N>,
    candidates: &'a LayerCandidates<N>,
    count: usize,
    dominance_margin: f64,
    /// The size of the numbers in their costs.
    gross: f64,
    work: usize,
}

impl<const N: usize> LayerInProgress<'_, N> {
    /// By how much the next candidates have to beat a zone.
    fn tie_for(&mut self, ranks: Range<usize>) -> f64 {
        let zones = ranks.map(|rank| &self.candidates.beam.at_rank(rank).zone);
        self.gross = zones.map(|zone| zone.cost.gross(&zone.bounds)).fold(self.gross, greater);
        ZONE_TIE * self.gross + self.dominance_margin
    }
}
