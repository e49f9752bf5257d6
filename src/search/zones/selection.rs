//! The second half of a turn: from its candidates to the next layer.

use super::envelope::Envelope;
use super::growth::Brood;
use super::trail::{Outcome, Task, Width};
use super::zone::{Candidate, Link, Zone};
use crate::math::{greater, lesser};
use crate::runtime::{Jagged, Step, Watch};
use crate::tolerance::{ZONE_ROUNDING, ZONE_TIE};
use crate::tuning::zones::{MOST_ZONE_GROWTH, RECENT_TURNS};

#[derive(Debug, Default)]
pub(super) struct Selection<const N: usize> {
    /// By turn, and by zone after it.
    pub links: Jagged<Link>,
    /// Of the turns so far. It has no cost yet.
    pub outcome: Outcome,
    envelope: Envelope<N>,
    cutoff: f64,
    /// The mean work of the last few turns.
    recent_work: f64,
}

impl<const N: usize> Selection<N> {
    pub fn begin(&mut self, task: Task<N>, cutoff: f64, watch: &Watch) -> Step {
        let guide = task.guide.map_or(Outcome { dropped: cutoff, ..Outcome::default() }, |guide| guide.outcome);
        self.outcome = Outcome {
            cost: f64::INFINITY,
            dropped: lesser(cutoff, guide.dropped),
            is_complete: true,
            rounding: guide.rounding,
            ..Outcome::default()
        };
        self.cutoff = cutoff;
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
        self.envelope.begin(brood.beam.regions(), room);
        for candidate in brood.beam.best_first() {
            gross = greater(gross, candidate.zone.cost.gross(&candidate.zone.region));
            let useful = self.envelope.useful_part(&candidate.zone, &brood.frontier, ZONE_TIE * gross, watch)?;
            let Some(region) = useful else { continue };
            if self.layer().len() == room {
                dropped = lesser(dropped, candidate.score);
                break;
            }
            self.envelope.push(Candidate { zone: Zone { region, ..candidate.zone }, ..*candidate }, watch)?;
            on_growth(self.layer())?;
        }

        self.links.items.extend(self.envelope.kept.iter().map(|candidate| candidate.link), watch)?;
        self.links.close(watch)?;
        self.outcome.rounding += ZONE_ROUNDING * gross;
        self.outcome.has_relaxed |= brood.has_relaxed;
        self.note_turn(dropped, brood.work + self.envelope.work);
        if self.is_hopeless(task) {
            self.give_up();
        }
        Ok(())
    }

    fn note_turn(&mut self, dropped: f64, work: usize) {
        let is_complete = dropped >= self.cutoff;
        if let Some(first) = self.layer().first() {
            // A layer is taken to grow with the scores that it spans.
            let growth = if is_complete { 1.0 } else { (self.cutoff - first.score) / (dropped - first.score) };
            self.outcome.zones_needed += self.layer().len() as f64 * lesser(growth, MOST_ZONE_GROWTH);
        }
        self.outcome.is_complete &= is_complete;
        self.outcome.dropped = lesser(self.outcome.dropped, dropped);
        self.outcome.work = self.outcome.work.saturating_add(work);
        self.recent_work += (work as f64 - self.recent_work) / RECENT_TURNS;
    }

    fn is_hopeless(&self, task: Task<N>) -> bool {
        let Width::Proof { work } = task.width else { return false };
        let turns_ahead = task.route.len() - self.links.len();
        !self.outcome.is_complete || self.recent_work * turns_ahead as f64 > work as f64
    }

    fn give_up(&mut self) {
        if let Some(first) = self.layer().first() {
            self.outcome.dropped = lesser(self.outcome.dropped, first.score);
            self.outcome.is_complete = false;
        }
        self.envelope.kept.clear();
    }
}
