//! An exact dynamic program for a few rows, on whole sets of states rather than on labels (`docs/method/zones.md`).
//!
//! The faces are taken in an *elimination order*. The *frontier* is the faces so far that still have a neighbour to
//! come, and a *state* gives each of them a value. The least cost of reaching a state is piecewise linear, and each
//! piece is a *zone*. The zones at one frontier are a *layer*, a *transition* makes the next layer, and a *pass*
//! applies all transitions. [`ZoneSearch`] runs the passes that the search's schedule asks for.
//!
//! Each part imports only from those listed before it:
//!
//! | part | what it does |
//! |---|---|
//! | [`elimination_order`] | says which face enters the frontier in each transition, and which leaves |
//! | [`zone`] | holds a zone's difference bounds and linear cost, and finds the zones that overlap |
//! | [`record`], [`request`] | say what a pass leaves behind, and what it is asked to do |
//! | [`cost_to_go`] | bounds from below what the terms ahead of a zone will cost |
//! | [`layer`] | collects the candidates for a layer, and selects its zones among them |
//! | [`transition`] | makes the successors of each zone, which are the candidates for the next layer |
//! | [`pass`] | alternates transitions and selections, and follows a pass that ignores stairs with strict ones |
//! | [`cuts`] | raises the cost-to-go by what a pass from the other end has proved |
//! | [`deepening`] | chooses thresholds under the cutoff to prove, where the cutoff itself is too hard |
//!
//! A zone *stands for* some flows on live labels: its share of its parent's flows, and those that it has taken over by
//! dominance. Its *score* is a lower bound on the cost of each of them. A successor meets three kinds of pruning:
//!
//! | pruning | what it drops | where |
//! |---|---|---|
//! | by the cost-to-go | states that score the shortlist's `score_limit` or more | `CostToGo::score_and_trim` |
//! | by dominance | states that an earlier zone of the layer reaches for no more | `layer/dominance.rs` |
//! | by the width | the worst zones, where there are too many | `layer/shortlist.rs`, and then `layer/selection.rs` |
//!
//! The first two kinds lose no better flow, so a pass that needs no more is *complete*. A *proof* is a pass that is
//! meant to be complete, and gives up if it cannot be. A *beam search* is narrow, and finds good flows quickly. Every
//! pass has a true bound, which is no higher than the least score that it dropped. The manual's chapter has the
//! invariant that each pruning has to keep.

mod cost_to_go;
mod cuts;
mod deepening;
mod elimination_order;
#[cfg(test)]
mod fixtures;
mod layer;
mod pass;
mod record;
mod request;
#[cfg(test)]
mod tests;
mod transition;
mod zone;

pub(super) use request::Width;

use super::bound::Bounder;
use super::context::Context;
use super::incumbent::Incumbent;
use super::messages::Direction;
use super::node::{Node, NodeState};
use crate::runtime::{Monitor, Step, Stop};
use crate::tuning::zones::{LEAST_STAIRS_WORK, WORK_PER_EFFORT};
use cuts::DirectedRoots;
use deepening::{Deepening, MeasuredHalf};
use elimination_order::EliminationOrder;
use pass::{Extent, SequenceOutcome, SequenceRequest, SequencesBySlots};

/// The widest window that the zones can handle. Their values are doubles, in which the sum of two must be exact.
const WIDEST_WINDOW: i64 = 1 << 52;

/// Whether the zones can run on the present root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Readiness {
    /// The elimination order has not been planned yet.
    #[default]
    Unplanned,
    Ready,
    /// The zones can do no more here: the frontier or a window is too wide, the memory is too small, the root has
    /// turned out empty, or only rounding keeps their bound from the cutoff.
    Unusable,
}

/// What the zones have done on the present root.
#[derive(Clone, Copy, Debug, Default)]
struct RootProgress {
    readiness: Readiness,
    /// The work of all passes so far.
    work: usize,
    /// The effort that the rounds of messages had spent when the cost-to-go was last taken from the root.
    root_effort: u64,
    deepening: Deepening,
    /// The multiple of all work so far that the strict passes of a sequence may take.
    stairs_work_ratio: usize,
    /// The work that the first pass of the last proof needed. If that pass gave up, this includes an estimate of the
    /// rest.
    proof_work: usize,
    /// Whether a complete pass that leaves out the stairs has ended under the cutoff.
    has_solved_without_stairs: bool,
}

/// What the first pass of a sequence is asked to do.
#[derive(Clone, Copy)]
struct Passes {
    direction: Direction,
    extent: Extent,
    width: Width,
}

/// The first half of a step of iterative deepening, once its cost-to-go has been set up.
#[derive(Clone, Copy)]
struct FirstHalf {
    direction: Direction,
    /// The number of transitions up to the meeting point.
    length: usize,
    /// The bound that the half starts from.
    bound: f64,
}

/// What a sequence of passes means for the search.
#[derive(Clone, Copy)]
struct RunOutcome {
    state: NodeState,
    /// Whether the first pass still had zones at its end, and the zones can go on.
    has_arrived: bool,
    /// Whether the first pass was a proof that gave up.
    has_given_up: bool,
}

/// The dynamic program on zones, with the memory that it keeps from one search to the next.
#[derive(Debug, Default)]
pub(super) struct ZoneSearch {
    order: EliminationOrder,
    roots: DirectedRoots,
    sequences: SequencesBySlots,
    progress: RootProgress,
}

impl ZoneSearch {
    /// Forgets the last root, so that the zones can start on a new one.
    pub fn begin(&mut self) {
        self.progress = RootProgress::default();
    }

    /// Plans the elimination order for this root, unless that has been done. Returns whether the zones can run.
    pub fn prepare(&mut self, context: &Context, monitor: &Monitor) -> Step<bool> {
        if self.progress.readiness == Readiness::Unplanned {
            let problem = context.problem;
            let is_narrow = |face| context.ranges[problem.own_term(face)].width() <= WIDEST_WINDOW;
            let fits = problem.face_ids().all(is_narrow) && !self.order.plan(problem, monitor)?.is_exceeded();
            self.progress.readiness = if fits { Readiness::Ready } else { Readiness::Unusable };
        }
        Ok(self.is_ready())
    }

    /// Copies a root on which the rounds have stalled, whose messages become the cost-to-go in both directions. The
    /// call does nothing if no round has run since the last copy.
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

        self.progress.deepening = Deepening::default();
        self.roots.forget_cuts();
        let [forward, backward] = &mut self.roots.plain;
        forward.assign(root, monitor)?;
        // If reversing the messages finds the root empty, the next round will find that too, and will close it.
        if bounder.reverse_messages(context, backward, monitor)?.is_closed() {
            self.progress.readiness = Readiness::Unusable;
        }
        Ok(())
    }

    /// Whether the zones have been prepared for this root, and can still run on it.
    pub fn is_ready(&self) -> bool {
        self.progress.readiness == Readiness::Ready
    }

    /// Whether the zones know the optimum without the stairs, so that only packs and vehicles keep the root open.
    pub fn has_solved_without_stairs(&self) -> bool {
        self.progress.has_solved_without_stairs
    }

    /// The work that the last proof took, or would have taken. It is 0 if no proof has run on this root.
    pub fn proof_work(&self) -> usize {
        self.progress.proof_work
    }

    /// The work of all passes on this root.
    pub fn work(&self) -> usize {
        self.progress.work
    }

    /// Whether the two halves of a deepening step have met, so that further steps find flows without any beam search.
    pub fn have_halves_met(&self) -> bool {
        self.progress.deepening.has_met()
    }

    /// Sets the multiple of all work so far that the strict passes of a sequence may take.
    pub fn allow_for_stairs(&mut self, ratio: usize) {
        self.progress.stairs_work_ratio = ratio;
    }

    /// Proves ever higher thresholds by iterative deepening, until the work on this root has reached `most_work`.
    pub fn deepen(
        &mut self,
        context: &Context,
        most_work: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        while self.work_with_messages() < most_work && self.can_run(context, best) {
            if self.take_deepening_step(context, best, monitor)?.is_closed() {
                return Ok(NodeState::Closed);
            }
        }
        Ok(NodeState::Open)
    }

    /// Chooses the direction and the threshold of the next step, and runs that step.
    fn take_deepening_step(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let deepening = self.progress.deepening;
        let half = self.begin_first_half(context, deepening.next_direction(), monitor)?;
        let step = deepening.next(best.gap_above(half.bound), self.work_with_messages());
        let width = Width::Proof { work: step.most_work, threshold: half.bound + step.depth };
        self.run_halves(context, half, width, best, monitor)
    }

    /// Sets up the cost-to-go for a first half that runs up to the meeting point.
    fn begin_first_half(&mut self, context: &Context, direction: Direction, monitor: &Monitor) -> Step<FirstHalf> {
        let length = self.roots.length_to_cut(&self.order, direction).max(1);
        let bound = self.roots.begin_half(context, &self.order, direction, length, monitor)?;
        Ok(FirstHalf { direction, length, bound })
    }

    /// Runs the first half of a step, and the second half if the first still has zones at the meeting point.
    fn run_halves(
        &mut self,
        context: &Context,
        FirstHalf { direction, length, bound }: FirstHalf,
        width: Width,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let first = Passes { direction, extent: Extent::FirstHalf(length), width };
        let outcome = self.run_half(context, first, bound, best, monitor)?;
        let rest = self.order.len() - length;
        if outcome.state.is_closed() || !outcome.has_arrived || rest == 0 {
            return Ok(outcome.state);
        }

        let second = Passes { direction: direction.opposite(), extent: Extent::SecondHalf, width };
        let bound = self.roots.begin_half(context, &self.order, second.direction, rest, monitor)?;
        let outcome = self.run_half(context, second, bound, best, monitor)?;
        self.progress.deepening.note_meeting();
        Ok(outcome.state)
    }

    /// Runs a half that has been begun and starts from `bound`, and keeps what it has measured.
    fn run_half(
        &mut self,
        context: &Context,
        passes: Passes,
        bound: f64,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<RunOutcome> {
        let depth = (passes.width.threshold() - bound).min(best.gap_above(bound));
        let outcome = self.run_sequence(context, passes, best, monitor)?;
        let measured = MeasuredHalf { depth, work: self.progress.proof_work, has_given_up: outcome.has_given_up };
        self.progress.deepening.note_half(passes.direction, measured);
        self.roots.end_half(passes.direction);
        Ok(outcome)
    }

    fn can_run(&self, context: &Context, best: &Incumbent) -> bool {
        self.is_ready() && !context.is_stale(best)
    }

    /// The work spent on this root so far, including its message passing.
    pub fn work_with_messages(&self) -> usize {
        self.progress.work.saturating_add(WORK_PER_EFFORT.saturating_mul(self.progress.root_effort as usize))
    }

    /// Runs one beam search or proof, with any strict passes that stairs call for, and offers their flows to `best`.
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
        Ok(self.run_sequence(context, Passes { direction, extent: Extent::Whole, width }, best, monitor)?.state)
    }

    /// Runs a sequence of passes, counts its work and reports its bound.
    fn run_sequence(
        &mut self,
        context: &Context,
        Passes { direction, extent, width }: Passes,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<RunOutcome> {
        let work_on_stairs =
            self.work_with_messages().saturating_mul(self.progress.stairs_work_ratio).max(LEAST_STAIRS_WORK);
        let (node, cuts) =
            if extent == Extent::Whole { self.roots.whole(direction) } else { self.roots.present_half() };
        let request = SequenceRequest { context, node, order: &self.order, direction, extent, width, work_on_stairs };
        let outcome = match self.sequences.run(request, cuts, best, monitor) {
            // On one thread, the zones free their memory and leave the root to the other methods. On more, the error is
            // passed on, and the search starts again on one thread, for which the memory may be enough.
            Err(Stop::Memory) if context.threads == 1 => {
                let progress = RootProgress { readiness: Readiness::Unusable, ..self.progress };
                *self = Self { progress, ..Self::default() };
                return Ok(RunOutcome { state: NodeState::Open, has_arrived: false, has_given_up: true });
            }
            outcome => outcome?,
        };
        if let Width::Proof { .. } = width {
            self.progress.proof_work = outcome.work_needed;
        }
        self.progress.has_solved_without_stairs |= outcome.has_solved_without_stairs;
        self.progress.work = self.progress.work.saturating_add(outcome.work);
        let state = self.judge(context, outcome, best, monitor);
        let has_arrived = outcome.has_arrived && self.can_run(context, best);
        Ok(RunOutcome { state, has_arrived, has_given_up: outcome.has_given_up })
    }

    /// Reports the bound of a sequence, and says whether that bound closes the root.
    fn judge(
        &mut self,
        context: &Context,
        outcome: SequenceOutcome,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> NodeState {
        context.report(best, outcome.bound, monitor);
        if outcome.bound >= best.cutoff() {
            return NodeState::Closed;
        }
        if best.is_proved_by(outcome.bound) || (outcome.is_final && best.is_proved_but_for_rounding(outcome.bound)) {
            best.settle_for(outcome.bound);
            return NodeState::Closed;
        }
        if outcome.is_final {
            self.progress.readiness = Readiness::Unusable;
        }
        NodeState::Open
    }
}
