//! The sequence of passes that makes one beam search or proof.
//!
//! The first pass is *relaxed*: it pays no dead freight, lets a face leave between two multiples, and takes its
//! cost-to-go from the messages. Where that loses nothing, it is the only pass. Otherwise its layers guide *strict*
//! passes, which count those stairs, and in which few stairs are then worth a look:
//!
//! 1. A strict beam search runs in reverse. The sequence ends here unless the first pass was complete.
//! 2. A relaxed proof runs in reverse, and keeps far fewer zones than the first pass did.
//! 3. Guided by those zones, strict beam searches and proofs take ever longer turns, in one direction and then the
//!    other.

use super::single::ZonePass;
use crate::math::greater;
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::messages::Direction;
use crate::search::node::Node;
use crate::search::zones::elimination_order::EliminationOrder;
use crate::search::zones::record::{Cut, PassOutcome, PassRecord};
use crate::search::zones::request::{PassRequest, StairDetail, Width};
use crate::tuning::zones::{FIRST_STRICT_WIDTH, FIRST_STRICT_WORK_RATIO, STRICT_WIDTH_GROWTH, STRICT_WORK_GROWTH};

/// The inputs of a sequence of passes.
#[derive(Clone, Copy)]
pub(in crate::search::zones) struct SequenceRequest<'a> {
    pub context: &'a Context<'a>,
    /// The root, with the messages that give the first pass its cost-to-go.
    pub node: &'a Node,
    pub order: &'a EliminationOrder,
    pub direction: Direction,
    pub extent: Extent,
    /// The width of the first pass.
    pub width: Width,
    /// The work allowed for the last strict beam searches and proofs, which run only if the first pass is complete.
    pub work_on_stairs: usize,
}

/// The part of the transitions that a sequence's first pass applies with the messages as its cost-to-go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search::zones) enum Extent {
    Whole,
    /// The pass stops after this many transitions. It is the only pass of its sequence.
    FirstHalf(usize),
    /// The last sequence was a first half in the opposite direction, and guides this pass from where it has stopped.
    SecondHalf,
}

/// What a sequence of passes has found.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search::zones) struct SequenceOutcome {
    /// A lower bound on the cost of every flow, which includes the context's `base`.
    pub bound: f64,
    /// Whether the bound has reached the cutoff but for rounding, so that further passes could gain nothing.
    pub is_final: bool,
    /// The work of all passes of the sequence.
    pub work: usize,
    /// The work of the first pass. If that pass gave up, this includes an estimate of the rest.
    pub work_needed: usize,
    /// Whether the first pass was a proof that gave up.
    pub has_given_up: bool,
    /// Whether the first pass still had zones after its last transition.
    pub has_arrived: bool,
    /// Whether the first pass was complete, and ended with an answer that breaks a stair's rule or leaves out its cost.
    pub has_solved_without_stairs: bool,
}

/// The workspace of a sequence of passes.
#[derive(Debug, Default)]
pub(super) struct PassSequence<const N: usize, const WIDE: usize> {
    pass: ZonePass<N, WIDE>,
    /// The record of the first pass, which guides the passes in reverse.
    first_record: PassRecord<N>,
    /// The record of the relaxed proof in reverse, which guides the last strict passes. Before that, it holds the
    /// record of any first half that guides the first pass.
    short_record: PassRecord<N>,
}

impl<const N: usize, const WIDE: usize> PassSequence<N, WIDE> {
    /// Runs the sequence, and offers the flows that it finds to `best`. `cuts` receives those of the first pass.
    pub fn run(
        &mut self,
        request: SequenceRequest,
        cuts: &mut Buffer<Cut>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<SequenceOutcome> {
        let SequenceRequest { context, node, order, direction, extent, width, work_on_stairs } = request;
        let mut runner = PassRunner {
            pass: &mut self.pass,
            best,
            total: SequenceOutcome::default(),
            least_cost: f64::NEG_INFINITY,
            monitor,
        };
        let (length, guide) = match extent {
            Extent::Whole => (order.len(), None),
            Extent::FirstHalf(length) => (length, None),
            Extent::SecondHalf => {
                std::mem::swap(&mut self.first_record, &mut self.short_record);
                (order.len() + 1 - self.short_record.layers.len(), Some(&self.short_record))
            }
        };
        let detail = StairDetail::Relaxed;
        let first = PassRequest { context, node, order, direction, length: order.len(), guide: None, detail, width };
        let relaxed = runner.run(PassRequest { length, guide, ..first }, &mut self.first_record)?;
        runner.total.work_needed = relaxed.work.saturating_add(relaxed.work_ahead);
        runner.total.has_given_up = relaxed.work_ahead > 0;
        cuts.assign(&self.first_record.cuts, monitor)?;
        runner.total.has_arrived = relaxed.has_arrived;
        let has_stopped_early = guide.is_none() && length < order.len();
        if runner.total.is_final || !relaxed.has_relaxed || !relaxed.has_arrived || has_stopped_early {
            return Ok(runner.total);
        }

        runner.total.has_solved_without_stairs = relaxed.is_complete && relaxed.cost <= relaxed.dropped;
        let back = PassRequest { direction: direction.opposite(), guide: Some(&self.first_record), ..first };
        let zones = if relaxed.is_complete { 0 } else { width.most_zones() / 2 };
        runner.run_strictly(back, zones.max(FIRST_STRICT_WIDTH))?;
        if runner.total.is_final || !runner.total.has_solved_without_stairs {
            return Ok(runner.total);
        }

        // A relaxed proof in reverse keeps only the zones that lie on some cheap flow, which makes a far smaller guide.
        // The proof has no budget, because it stays within the states that the first pass could afford.
        let proof_back = PassRequest { width: Width::proof(usize::MAX), ..back };
        let short = runner.run(proof_back, &mut self.short_record)?;
        if short.cost == f64::INFINITY {
            return Ok(runner.total);
        }

        let most_work = runner.total.work.saturating_add(work_on_stairs);
        let first_work = short.work.saturating_mul(FIRST_STRICT_WORK_RATIO).min(work_on_stairs);
        let mut turn = StrictTurn { zones: FIRST_STRICT_WIDTH, work: first_work };
        let onward = PassRequest { guide: Some(&self.short_record), ..first };
        if runner.take_strict_turn(onward, turn)? == Stairs::Counted || runner.total.work >= most_work {
            return Ok(runner.total);
        }

        // One direction is often far easier than the other, so the other direction gets a short guide too.
        runner.run(PassRequest { width: Width::proof(usize::MAX), ..onward }, &mut self.first_record)?;
        let back = PassRequest { direction: direction.opposite(), guide: Some(&self.first_record), ..first };
        for request in [back, onward].into_iter().cycle() {
            if runner.total.work >= most_work || runner.take_strict_turn(request, turn)? == Stairs::Counted {
                break;
            }
            turn.zones = turn.zones.saturating_mul(STRICT_WIDTH_GROWTH);
            turn.work = turn.work.saturating_mul(STRICT_WORK_GROWTH).min(work_on_stairs);
        }
        Ok(runner.total)
    }
}

/// The limits of one strict beam search and the strict proof after it.
#[derive(Clone, Copy)]
struct StrictTurn {
    zones: usize,
    work: usize,
}

/// Whether the strict passes have done all that they can.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stairs {
    /// A strict pass was complete, or the bound is final.
    Counted,
    Open,
}

/// Runs the passes of one sequence, and adds up what they find.
struct PassRunner<'a, 'w, const N: usize, const WIDE: usize> {
    pass: &'a mut ZonePass<N, WIDE>,
    best: &'a mut Incumbent,
    /// What the passes so far have found together.
    total: SequenceOutcome,
    /// The best bound of any relaxed pass, with the dead freight that the pass left out and that no flow can avoid. The
    /// bound is a sum of reduced costs.
    least_cost: f64,
    monitor: &'a Monitor<'w>,
}

impl<const N: usize, const WIDE: usize> PassRunner<'_, '_, N, WIDE> {
    /// Runs one pass, and adds its bound and its work to `total`.
    fn run(&mut self, request: PassRequest<N>, record: &mut PassRecord<N>) -> Step<PassOutcome> {
        let outcome = self.pass.run(request, record, self.best, self.monitor)?;
        let base = request.context.base;
        // The cost of a pass that has stopped early is a score, which may hold some dead freight already.
        if request.detail == StairDetail::Relaxed && request.transitions() == request.order.len() {
            let problem = request.context.problem;
            let left_out = greater(problem.least_freight - problem.fixed_freight(), 0.0);
            let with_freight = PassOutcome { cost: outcome.cost + left_out, ..outcome };
            self.least_cost = greater(self.least_cost, with_freight.bound());
        }
        let at_last_cut = record.cuts.last().map_or(f64::NEG_INFINITY, |cut| cut.score);
        let bound = base + greater(greater(outcome.bound(), at_last_cut), self.least_cost);
        let total = &mut self.total;
        total.bound = total.bound.max(bound);
        total.is_final |= bound + 2.0 * outcome.rounding >= self.best.cutoff();
        total.work = total.work.saturating_add(outcome.work);
        Ok(outcome)
    }

    /// Runs a beam search that counts the stairs, and keeps up to `zones` zones in each layer.
    fn run_strictly(&mut self, request: PassRequest<N>, zones: usize) -> Step<PassOutcome> {
        let beam = PassRequest { detail: StairDetail::Strict, width: Width::Beam { zones }, ..request };
        self.run(beam, &mut PassRecord::default())
    }

    /// Runs a strict beam search, and then a strict proof if there is a flow to prove.
    fn take_strict_turn(&mut self, request: PassRequest<N>, turn: StrictTurn) -> Step<Stairs> {
        let mut outcome = self.run_strictly(request, turn.zones)?;
        if !(outcome.is_complete || self.total.is_final) && self.best.is_feasible() {
            let proof = PassRequest { detail: StairDetail::Strict, width: Width::proof(turn.work), ..request };
            outcome = self.run(proof, &mut PassRecord::default())?;
        }
        Ok(if outcome.is_complete || self.total.is_final { Stairs::Counted } else { Stairs::Open })
    }
}
