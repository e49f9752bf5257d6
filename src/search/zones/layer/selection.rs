//! *Selection* makes the next layer from a transition's candidates, and keeps the account of what a pass has dropped.
//!
//! The candidates are taken best first, and each keeps its undominated part, until the layer has its full width. Once a
//! layer is wide, its candidates come in batches. A batch is first [screened](super::screening) against the zones kept
//! before it, which threads can share. What is left of each candidate is then tested against its own batch.
//!
//! The order is needed for a true bound. A zone inherits its parent's score, which need not be a lower bound for a
//! flow that came another way. Taking the best first ensures that a state only ever passes to a zone with a lower or
//! equal score.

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

/// The present layer of a pass, and what the pass has to remember of the earlier ones.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct Selection<const N: usize> {
    /// For each transition so far, the back pointer of each zone in the layer after it.
    pub back_pointers: Jagged<BackPointer>,
    /// The outcome of the transitions so far. Its `cost` is still infinite.
    pub outcome: PassOutcome,
    undominated: UndominatedZones<N>,
    checker: DominanceChecker<N>,
    screening: Screening<N>,
    /// The score from which this pass drops a state, as a sum of reduced costs.
    pruning_score: f64,
    /// Once a beam search with no guide has dropped a zone, a candidate has to beat the kept zones by this cost. Near
    /// copies would otherwise take up the whole width. In all other passes the margin is 0.
    dominance_margin: f64,
    /// The share of the transitions that the pass is expected to last. Scores rise through the gap as a pass goes on,
    /// so a pass with a low threshold runs out of zones early.
    expected_share: f64,
    /// A moving average of the work of one transition.
    recent_work: f64,
}

impl<const N: usize> Selection<N> {
    /// Starts a pass, with the layer before the first transition. `gap` is the search's cutoff less the root's bound.
    pub fn begin(&mut self, request: PassRequest<N>, pruning_score: f64, gap: f64, monitor: &Monitor) -> Step {
        self.outcome =
            PassOutcome { cost: f64::INFINITY, dropped: pruning_score, is_complete: true, ..PassOutcome::default() };
        self.pruning_score = pruning_score;
        self.dominance_margin = if request.guide.is_none() && matches!(request.width, Width::Beam { .. }) {
            BEAM_DOMINANCE_MARGIN * gap / request.order.len() as f64
        } else {
            0.0
        };
        let depth = request.width.threshold() - request.node.bound;
        self.expected_share = lesser(1.0, depth / gap);
        self.recent_work = 0.0;
        self.back_pointers.clear();
        self.undominated.kept.assign(&[ScoredZone::START], monitor)
    }

    /// The zones of the present layer, best score first. The pass is over once a layer is empty.
    pub fn layer(&self) -> &[ScoredZone<N>] {
        &self.undominated.kept
    }

    /// Makes the next layer. In each batch that takes several threads, one of them calls `meanwhile` on the zones that
    /// the layer has so far.
    pub fn select(
        &mut self,
        request: PassRequest<N>,
        candidates: &mut LayerCandidates<N>,
        meanwhile: impl FnMut(&[ScoredZone<N>], &Monitor) -> Step + Send,
        monitor: &Monitor,
    ) -> Step {
        self.inherit_from_guide(request);
        let count = candidates.shortlist.sort();
        let dominance_margin = if self.outcome.is_complete { 0.0 } else { self.dominance_margin };
        self.undominated.begin(candidates.shortlist.all_bounds(), request.width.most_zones());
        self.checker.work = 0;
        let LayerCandidates { gross, work, .. } = *candidates;
        let mut progress = LayerInProgress { request, candidates, count, dominance_margin, gross, work };
        let left_out = self.keep_undominated(&mut progress, meanwhile, monitor)?;

        let mut dropped = lesser(candidates.shortlist.dropped(), left_out);
        if let Some(first) = self.layer().first().filter(|_| dominance_margin > 0.0) {
            // With a margin, any candidate may have lost states in which it was the cheapest.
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

    /// Takes over the guide's account, if the next layer is the first that the guide has pruned. A flow that the guide
    /// has dropped is missing from this pass from then on.
    fn inherit_from_guide(&mut self, request: PassRequest<N>) {
        let applied = self.back_pointers.len();
        let was_guided = applied > 0 && request.layer_ahead(applied).is_some();
        if let Some(guide) = request.guide.filter(|_| !was_guided && request.layer_ahead(applied + 1).is_some()) {
            self.outcome.dropped = lesser(self.outcome.dropped, guide.outcome.dropped);
            self.outcome.rounding += guide.outcome.rounding;
        }
    }

    /// Adds the undominated part of each candidate to the layer. Returns the score of the first such part for which the
    /// layer has no room, or infinity if all fit.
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
                let mut candidate = *candidates.shortlist.at_rank(rank);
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

    /// Adds a transition to the outcome. `dropped` is a lower bound on the scores of the zones that it dropped.
    fn note_transition(&mut self, dropped: f64, work: usize) {
        self.outcome.is_complete &= dropped >= self.pruning_score;
        self.outcome.dropped = lesser(self.outcome.dropped, dropped);
        self.outcome.work = self.outcome.work.saturating_add(work);
        self.recent_work += (work as f64 - self.recent_work) / RECENT_TRANSITIONS;
    }

    /// Ends a proof, by emptying its layer, if it has dropped a zone for lack of room or has too much work ahead.
    fn give_up_if_hopeless(&mut self, request: PassRequest<N>) {
        let Width::Proof { work, .. } = request.width else { return };
        let Some(first) = self.layer().first() else { return };
        let transitions_ahead = request.length.saturating_sub(self.back_pointers.len());
        let work_ahead = (self.recent_work * self.expected_share * transitions_ahead as f64) as usize;
        if !self.outcome.is_complete || work_ahead > work {
            self.outcome.dropped = lesser(self.outcome.dropped, first.score);
            self.outcome.is_complete = false;
            self.outcome.work_ahead = work_ahead.max(work / 2) / 2;
            self.undominated.kept.clear();
        }
    }
}

/// The candidates for the layer that is being selected, and the running totals of that selection.
struct LayerInProgress<'a, const N: usize> {
    request: PassRequest<'a, N>,
    candidates: &'a LayerCandidates<N>,
    /// The number of candidates.
    count: usize,
    /// The cost by which this layer's candidates have to beat a kept zone, on top of the tie for rounding.
    dominance_margin: f64,
    /// The size of the largest numbers in the costs of the transition, and of the candidates taken so far.
    gross: f64,
    /// The work of the transition, and of the screening so far.
    work: usize,
}

impl<const N: usize> LayerInProgress<'_, N> {
    /// The cost by which the candidates at these ranks have to beat a kept zone. The call raises `gross` to cover them.
    fn tie_for(&mut self, ranks: Range<usize>) -> f64 {
        let zones = ranks.map(|rank| &self.candidates.shortlist.at_rank(rank).zone);
        self.gross = zones.map(|zone| zone.cost.gross(&zone.bounds)).fold(self.gross, greater);
        ZONE_TIE * self.gross + self.dominance_margin
    }
}
