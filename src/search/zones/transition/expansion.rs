//! The first half of a turn: from the zones of a layer to the candidates for the next.

use super::costs::Dues;
use super::elimination::Leaving;
use super::successors::{Children, Part};
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::zones::cost_to_go::{MessageOutlook, Outlook, ZoneOutlook};
use crate::search::zones::elimination_order::Turn;
use crate::search::zones::layer::Brood;
use crate::search::zones::record::Trail;
use crate::search::zones::request::Task;
use crate::search::zones::zone::{Candidate, Frontier, Overlaps, Zone};
use crate::tuning::zones::{CANDIDATES_PER_ZONE, WORK_PER_TURN};
use std::array::from_fn;

#[derive(Debug, Default)]
pub(in crate::search::zones) struct Growth<const N: usize, const WIDE: usize> {
    messages: MessageOutlook,
    /// Of the guide's layer.
    overlaps: Overlaps<N>,
    family: Family<N, WIDE>,
}

/// All but the outlook.
#[derive(Debug, Default)]
struct Family<const N: usize, const WIDE: usize> {
    /// After the present turn.
    frontier: Frontier<N>,
    /// During it, when the entering face has one more slot.
    wide: Frontier<WIDE>,
    /// The turns that have begun.
    begun: usize,
    /// The zones on which the present one has been played.
    parents: usize,
    cutoff: f64,
    dues: Dues,
    parts: Buffer<Part<WIDE>>,
}

impl<const N: usize, const WIDE: usize> Growth<N, WIDE> {
    pub fn begin(&mut self, task: Task<N>, cutoff: f64) {
        self.messages.begin(task.node);
        self.family.frontier = Frontier::default();
        self.family.begun = 0;
        self.family.cutoff = cutoff;
    }

    /// Begins the next turn, with an empty brood.
    pub fn begin_turn(&mut self, task: Task<N>, brood: &mut Brood<N>, monitor: &Monitor) -> Step {
        let turn = self.family.begin_turn(task, brood, monitor)?;
        match task.guide {
            Some(guide) => ZoneOutlook::index(self.family.ahead_in(guide), &mut self.overlaps, monitor),
            None => self.messages.advance(task.context.problem, task.node, task.route, turn, &brood.frontier, monitor),
        }
    }

    /// Plays the turn on the zones that a layer has gained since the last call.
    pub fn catch_up(&mut self, task: Task<N>, layer: &[Candidate<N>], brood: &mut Brood<N>, monitor: &Monitor) -> Step {
        match task.guide {
            Some(guide) => {
                let mut outlook = ZoneOutlook::new(self.family.ahead_in(guide), &self.overlaps);
                self.family.play(task, layer, &mut outlook, brood, monitor)
            }
            None => self.family.play(task, layer, &mut self.messages, brood, monitor),
        }
    }
}

impl<const N: usize, const WIDE: usize> Family<N, WIDE> {
    fn begin_turn<'a>(&mut self, task: Task<'a, N>, brood: &mut Brood<N>, monitor: &Monitor) -> Step<Turn<'a>> {
        let problem = task.context.problem;
        let turn = task.route.turn(task.play, self.begun);
        self.begun += 1;
        self.parents = 0;

        let mut faces = self.frontier.faces;
        self.wide = Frontier::new(problem, from_fn(|slot| faces.get(slot).copied().unwrap_or(turn.entering)));
        if let Some(slot) = turn.slot {
            faces[slot] = turn.entering;
        }
        self.frontier = Frontier::new(problem, faces);
        self.dues.load(task.context, task.node, turn, &self.wide, monitor)?;

        brood.beam.begin(task.width.most_zones().saturating_mul(CANDIDATES_PER_ZONE), self.cutoff);
        brood.frontier = self.frontier;
        brood.gross = self.dues.gross;
        brood.has_relaxed = false;
        brood.work = WORK_PER_TURN;
        monitor.spend(WORK_PER_TURN)?;
        Ok(turn)
    }

    /// The zones that a guide had at the frontier after the present turn.
    fn ahead_in<'a>(&self, guide: &'a Trail<N>) -> &'a [Zone<N>] {
        &guide.layers[guide.layers.len() - self.begun]
    }

    fn play(
        &mut self,
        task: Task<N>,
        layer: &[Candidate<N>],
        outlook: &mut impl Outlook<N>,
        brood: &mut Brood<N>,
        monitor: &Monitor,
    ) -> Step {
        let turn = task.route.turn(task.play, self.begun - 1);
        let entering_slot = Slot::new(N);
        let mut children = Children {
            dues: &self.dues,
            leaving: Leaving::new(&self.wide, turn.slot.unwrap_or(entering_slot)),
            next: &self.frontier,
            staying: Slot::array(|slot| if turn.slot == Some(slot) { entering_slot } else { slot }),
            detail: task.detail,
            outlook,
            cutoff: self.cutoff,
            beam: &mut brood.beam,
            parts: &mut self.parts,
            parent: self.parents as u32,
            parent_score: 0.0,
            has_relaxed: false,
            work: 0,
            monitor,
        };
        let width = task.node.window(task.context.problem, turn.entering).width();
        for parent in &layer[self.parents..] {
            // The best come first, and no child is better than its parent.
            if parent.score >= children.beam.threshold {
                break;
            }
            children.parent_score = parent.score;
            children.pay(parent.zone.widened(width as f64), 0)?;
            children.parent += 1;
        }

        self.parents = layer.len();
        brood.has_relaxed |= children.has_relaxed;
        brood.work += children.work;
        Ok(())
    }
}
