//! The second half of a turn: from its candidates to the next layer.

use super::envelope::Envelope;
use super::growth::Brood;
use super::trail::{Outcome, Task, Width};
use super::zone::{Candidate, Link, Zone};
use crate::math::{greater, lesser};
use crate::runtime::{Jagged, Step, Watch};
use crate::tolerance::{ZONE_ROUNDING, ZONE_TIE};
use crate::tuning::zones::{BEAM_LENIENCY, RECENT_TURNS};

#[derive(Debug, Default)]
pub(super) struct Selection<const N: usize> {
    /// By turn, and by zone after it.
    pub links: Jagged<Link>,
    /// Of the turns so far. It has no cost yet.
    pub outcome: Outcome,
    envelope: Envelope<N>,
    cutoff: f64,
    /// Once a beam is full, a candidate has to beat the others by this much, or near copies would take all its room.
    leniency: f64,
    /// About the share of the turns that the pass will last. Its scores rise through the gap as it goes.
    lifetime: f64,
    /// The mean work of the last few turns.
    recent_work: f64,
}

impl<const N: usize> Selection<N> {
    pub fn begin(&mut self, task: Task<N>, cutoff: f64, gap: f64, watch: &Watch) -> Step {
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
        self.envelope.kept.assign(&[Candidate::START], watch)
    }

    /// Best first. The pass is over once it is empty.
    pub fn layer(&self) -> &[Candidate<N>] {
        &self.envelope.kept
    }

    /// Makes the next layer, and shows it to `on_growth` each time that it gains a zone.
    pub fn select(
        &mut self,
        task: Task<N>,
        brood: &mut Brood<N>,
        mut on_growth: impl FnMut(&[Candidate<N>]) -> Step,
        watch: &Watch,
    ) -> Step {
        let room = task.width.most_zones();
        let mut dropped = brood.beam.dropped();
        let mut gross = brood.gross;
        let leniency = if self.outcome.is_complete { 0.0 } else { self.leniency };
        self.envelope.begin(brood.beam.regions(), room);
        for candidate in brood.beam.best_first() {
            gross = greater(gross, candidate.zone.cost.gross(&candidate.zone.region));
            let useful =
                self.envelope.useful_part(&candidate.zone, &brood.frontier, ZONE_TIE * gross + leniency, watch)?;
            let Some(region) = useful else { continue };
            if self.layer().len() == room {
                dropped = lesser(dropped, candidate.score);
                break;
            }
            self.envelope.push(Candidate { zone: Zone { region, ..candidate.zone }, ..*candidate }, watch)?;
            on_growth(self.layer())?;
        }

        if let Some(first) = self.layer().first().filter(|_| leniency > 0.0) {
            // Any candidate may have lost values at which it was the cheapest.
            dropped = lesser(dropped, first.score);
        }

        self.links.items.extend(self.envelope.kept.iter().map(|candidate| candidate.link), watch)?;
        self.links.close(watch)?;
        self.outcome.rounding += ZONE_ROUNDING * gross;
        self.outcome.has_relaxed |= brood.has_relaxed;
        self.note_turn(dropped, brood.work + self.envelope.work);
        self.give_up_if_hopeless(task);
        Ok(())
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
