//! An exact dynamic program for a few rows, on whole regions of values rather than on labels.
//!
//! The *frontier* is the faces so far that still have a neighbour to come. The least cost of reaching its values is
//! piecewise linear, and each piece is a [`zone`]. A [`pass`] carries a *layer* of zones from face to face:
//!
//! | part | what it does |
//! |---|---|
//! | [`route`] | orders the faces, and says which enters and which leaves in each turn |
//! | [`growth`] | plays a turn on each zone, for its [`children`]: they pay the [`dues`], climb their [`stairs`], and lose the [`leaving`] face |
//! | [`outlook`] | bounds what lies ahead of a child, and trims it to what could beat the incumbent |
//! | [`beam`] | keeps the best children, where there are too many |
//! | [`selection`] | makes the next layer of those, without what the [`envelope`] of the others reaches more cheaply |
//! | [`screening`] | shares the work on a wide layer among threads |
//! | [`passes`] | follows a pass that leaves out the stairs with exact ones, which its [`trail`] guides |
//! | [`ladder`] | chooses lower ceilings to prove, where the cutoff is too hard |
//!
//! A narrow pass finds good flows, and one that never drops a zone proves the best.

mod cost_to_go;
mod deepening;
mod elimination_order;
#[cfg(test)]
mod fixtures;
mod layer;
mod pass;
mod record;
mod request;
mod transition;
mod zone;

pub(super) use request::Width;

use super::bound::Bounder;
use super::context::Context;
use super::incumbent::Incumbent;
use super::messages::Direction;
use super::node::{Node, NodeState};
use crate::runtime::{Monitor, Step, Stop};
use crate::tuning::zones::{STAIRS_WORK_RATIO, WORK_PER_EFFORT};
use deepening::Deepening;
use pass::{DirectedRoot, SequenceLimits, SequencesBySlots};

/// The values of a zone are doubles, in which the sum of two must be exact.
const WIDEST_WINDOW: i64 = 1 << 52;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Readiness {
    #[default]
    Unplanned,
    Ready,
    /// The frontier is too wide, the memory too small, or the rounding too coarse.
    Unusable,
}

/// What a search has done on one root.
#[derive(Clone, Copy, Debug, Default)]
struct RootProgress {
    readiness: Readiness,
    work: usize,
    /// The root's effort when the outlook was taken from it.
    root_effort: u64,
    deepening: Deepening,
    /// What the last run needed, which is more than it took if it gave up.
    work_needed: usize,
}

#[derive(Debug, Default)]
pub(super) struct ZoneSearch {
    /// By direction.
    roots: [DirectedRoot; 2],
    sequences: SequencesBySlots,
    progress: RootProgress,
}

impl ZoneSearch {
    /// Starts on a new root.
    pub fn begin(&mut self) {
        self.progress = RootProgress::default();
    }

    /// Plans the elimination orders for this root, unless that has been done. Returns whether the zones can run.
    pub fn prepare(&mut self, context: &Context, monitor: &Monitor) -> Step<bool> {
        if self.progress.readiness == Readiness::Unplanned {
            let problem = context.problem;
            let mut fits =
                problem.face_ids().all(|face| context.ranges[problem.own_term(face)].width() <= WIDEST_WINDOW);
            for (directed, direction) in self.roots.iter_mut().zip([Direction::Forward, Direction::Backward]) {
                fits = fits && !directed.order.plan(problem, direction, monitor)?.is_exceeded();
            }
            self.progress.readiness = if fits { Readiness::Ready } else { Readiness::Unusable };
        }
        Ok(self.is_ready())
    }

    /// Takes the outlook from a root on which the rounds have stalled, unless it has done so since.
    pub fn take_cost_to_go(
        &mut self,
        context: &Context,
        root: &Node,
        bounder: &mut Bounder,
        monitor: &Monitor,
    ) -> Step {
        if self.progress.root_effort == bounder.rounds.effort {
            return Ok(());
        }
        self.progress.root_effort = bounder.rounds.effort;

        let [forward, backward] = &mut self.roots;
        forward.node.assign(root, monitor)?;
        // If that finds the root empty, so will the next round.
        if bounder.reverse_messages(context, &mut backward.node, monitor)?.is_closed() {
            self.progress.readiness = Readiness::Unusable;
        }
        Ok(())
    }

    /// Whether the zones have been prepared for this root, and can still run on it.
    pub fn is_ready(&self) -> bool {
        self.progress.readiness == Readiness::Ready
    }

    /// The most slots that the frontier has at once, going forward.
    pub fn slot_count(&self) -> usize {
        self.roots[Direction::Forward as usize].order.slots
    }

    /// The work of all passes on this root.
    pub fn work(&self) -> usize {
        self.progress.work
    }

    /// Proves ever higher thresholds by iterative deepening, until the work on this root has reached `most_work`.
    pub fn deepen(
        &mut self,
        context: &Context,
        most_work: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let root_bound = self.roots[Direction::Forward as usize].node.bound;
        while self.work_with_messages() < most_work && self.can_run(context, best) {
            let gap = best.gap_above(root_bound);
            let step = self.progress.deepening.next(gap, self.work_with_messages());
            let proof = Width::Proof { work: step.most_work, threshold: root_bound + step.depth };
            if self.run(context, step.direction, proof, best, monitor)?.is_closed() {
                return Ok(NodeState::Closed);
            }
            self.progress.deepening.note(step, gap, self.progress.work_needed);
        }
        Ok(NodeState::Open)
    }

    fn can_run(&self, context: &Context, best: &Incumbent) -> bool {
        self.is_ready() && !context.is_stale(best)
    }

    /// The work spent on this root so far, including its message passing.
    pub fn work_with_messages(&self) -> usize {
        self.progress.work.saturating_add(WORK_PER_EFFORT.saturating_mul(self.progress.root_effort as usize))
    }

    /// Runs one beam search or proof, and offers the flows that it finds to `best`.
    pub fn run(
        &mut self,
        context: &Context,
        direction: Direction,
        width: Width,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if !self.can_run(context, best) {
            return Ok(NodeState::Open);
        }
        let work_on_stairs = self.work_with_messages().saturating_mul(STAIRS_WORK_RATIO);
        let limits = SequenceLimits { width, work_on_stairs };
        let directed = &mut self.roots[direction as usize];
        let outcome = match self.sequences.run(context, directed, limits, best, monitor) {
            // With more threads, the search starts again on one, for which the memory may do.
            Err(Stop::Memory) if context.threads == 1 => {
                let progress = RootProgress { readiness: Readiness::Unusable, ..self.progress };
                *self = Self { progress, ..Self::default() };
                return Ok(NodeState::Open);
            }
            outcome => outcome?,
        };
        self.progress.work_needed = outcome.work_needed;
        self.progress.work = self.progress.work.saturating_add(outcome.work);
        context.report(best, outcome.bound, monitor);

        if outcome.bound >= best.cutoff() {
            return Ok(NodeState::Closed);
        }
        if best.is_proved_by(outcome.bound) {
            best.settle_for(outcome.bound);
            return Ok(NodeState::Closed);
        }
        if outcome.is_final {
            self.progress.readiness = Readiness::Unusable;
        }
        Ok(NodeState::Open)
    }
}
