//! The first half of a turn: from the zones of a layer to the candidates for the next.

use super::beam::Beam;
use super::children::{Children, Part};
use super::dues::Dues;
use super::frontier::Frontier;
use super::leaving::Leaving;
use super::outlook::{MessageOutlook, Outlook, ZoneOutlook};
use super::overlaps::Overlaps;
use super::route::Turn;
use super::trail::Task;
use super::zone::Candidate;
use crate::runtime::{Buffer, Step, Watch};
use crate::tuning::zones::{CANDIDATES_PER_ZONE, WORK_PER_TURN};
use std::array::from_fn;

/// The candidates of one turn.
#[derive(Debug, Default)]
pub(super) struct Brood<const N: usize> {
    pub beam: Beam<N>,
    pub frontier: Frontier<N>,
    /// The size of the numbers that the turn has added to their costs.
    pub gross: f64,
    /// Whether it left out any stairs.
    pub has_relaxed: bool,
    pub work: usize,
}

#[derive(Debug, Default)]
pub(super) struct Growth<const N: usize, const WIDE: usize> {
    messages: MessageOutlook,
    /// Of the guide's layer.
    overlaps: Overlaps<N>,
    family: Family<N, WIDE>,
}

/// All but the outlook.
#[derive(Debug, Default)]
struct Family<const N: usize, const WIDE: usize> {
    /// Before the next turn.
    frontier: Frontier<N>,
    played: usize,
    cutoff: f64,
    dues: Dues,
    parts: Buffer<Part<WIDE>>,
}

impl<const N: usize, const WIDE: usize> Growth<N, WIDE> {
    pub fn begin(&mut self, task: Task<N>, cutoff: f64) {
        self.messages.begin(task.node);
        self.family.frontier = Frontier::default();
        self.family.played = 0;
        self.family.cutoff = cutoff;
    }

    /// Plays the next turn on each of the parents, which come best first.
    pub fn play(
        &mut self,
        task: Task<N>,
        parents: impl Iterator<Item = Step<Candidate<N>>>,
        brood: &mut Brood<N>,
        watch: &Watch,
    ) -> Step {
        let problem = task.context.problem;
        let played = self.family.played;
        let turn = task.route.turn(task.play, played);
        let mut faces = self.family.frontier.faces;
        if let Some(slot) = turn.slot {
            faces[slot] = turn.entering;
        }
        brood.frontier = Frontier::new(problem, faces);

        if let Some(guide) = task.guide {
            let ahead = &guide.layers[task.route.len() - 1 - played];
            let mut outlook = ZoneOutlook::new(ahead, &mut self.overlaps, watch)?;
            self.family.play(task, turn, parents, &mut outlook, brood, watch)
        } else {
            self.messages.advance(problem, task.node, task.route, turn, &brood.frontier, watch)?;
            self.family.play(task, turn, parents, &mut self.messages, brood, watch)
        }
    }
}

impl<const N: usize, const WIDE: usize> Family<N, WIDE> {
    fn play(
        &mut self,
        task: Task<N>,
        turn: Turn,
        parents: impl Iterator<Item = Step<Candidate<N>>>,
        outlook: &mut impl Outlook<N>,
        brood: &mut Brood<N>,
        watch: &Watch,
    ) -> Step {
        // During the turn, the entering face has one more slot.
        let problem = task.context.problem;
        let wide =
            Frontier::new(problem, from_fn(|slot| self.frontier.faces.get(slot).copied().unwrap_or(turn.entering)));
        self.dues.load(task.context, task.node, turn, &wide, watch)?;
        brood.beam.begin(task.width.most_zones().saturating_mul(CANDIDATES_PER_ZONE), self.cutoff);

        let mut children = Children {
            dues: &self.dues,
            leaving: Leaving::new(&wide, turn.slot.unwrap_or(N)),
            next: &brood.frontier,
            staying: from_fn(|slot| if turn.slot == Some(slot) { N } else { slot }),
            detail: task.detail,
            outlook,
            cutoff: self.cutoff,
            beam: &mut brood.beam,
            parts: &mut self.parts,
            parent: 0,
            parent_score: 0.0,
            has_relaxed: false,
            work: 0,
            watch,
        };
        let width = task.node.window(problem, turn.entering as usize).width();
        for parent in parents {
            let parent = parent?;
            if parent.score >= children.beam.threshold {
                break;
            }
            children.parent_score = parent.score;
            children.pay(parent.zone.widened(width as f64), 0)?;
            children.parent += 1;
        }

        brood.has_relaxed = children.has_relaxed;
        brood.work = children.work + WORK_PER_TURN;
        brood.gross = self.dues.gross;
        self.frontier = brood.frontier;
        self.played += 1;
        watch.spend(WORK_PER_TURN)
    }
}
