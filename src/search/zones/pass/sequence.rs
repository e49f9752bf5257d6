//! The passes that make one try along a route.
//!
//! The first leaves out the stairs, and takes its outlook from the messages. Where that loses nothing, it is the only
//! one. Otherwise its layers guide exact passes, in which few stairs are then worth a look.

use super::single::ZonePass;
use crate::math::greater;
use crate::runtime::{Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::zones::elimination_order::{EliminationOrder, Traversal};
use crate::search::zones::record::{PassOutcome, PassRecord};
use crate::search::zones::request::{PassRequest, StairDetail, Width};
use crate::tuning::zones::{EXACT_WIDTH_GROWTH, FIRST_EXACT_WIDTH};

/// What a try may take.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::zones) struct SequenceLimits {
    /// That of its first pass.
    pub width: Width,
    /// For the exact passes, if the first one drops nothing.
    pub work_on_stairs: usize,
}

/// What came of a try.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search::zones) struct SequenceOutcome {
    /// No flow costs less.
    pub bound: f64,
    /// Whether only rounding can keep that from the cutoff.
    pub is_final: bool,
    pub work: usize,
    /// That of the first pass, with what it foresaw if it gave up.
    pub work_needed: usize,
}

#[derive(Debug, Default)]
pub(super) struct PassSequence<const N: usize, const WIDE: usize> {
    pass: ZonePass<N, WIDE>,
    first_record: PassRecord<N>,
    short_record: PassRecord<N>,
}

impl<const N: usize, const WIDE: usize> PassSequence<N, WIDE> {
    pub fn run(
        &mut self,
        context: &Context,
        node: &Node,
        order: &EliminationOrder,
        SequenceLimits { width, work_on_stairs }: SequenceLimits,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<SequenceOutcome> {
        let mut runner = PassRunner {
            pass: &mut self.pass,
            best,
            total: SequenceOutcome::default(),
            least_cost: f64::NEG_INFINITY,
            monitor,
        };
        let first = PassRequest {
            context,
            node,
            order,
            traversal: Traversal::AsPlanned,
            guide: None,
            detail: StairDetail::Relaxed,
            width,
        };
        let relaxed = runner.run(first, &mut self.first_record)?;
        runner.total.work_needed = relaxed.work.saturating_add(relaxed.work_ahead);
        if runner.total.is_final || !relaxed.has_relaxed || relaxed.cost == f64::INFINITY {
            return Ok(runner.total);
        }

        let back = PassRequest { traversal: Traversal::InReverse, guide: Some(&self.first_record), ..first };
        let zones = if relaxed.is_complete { 0 } else { width.most_zones() / 2 };
        runner.run_exactly(back, zones.max(FIRST_EXACT_WIDTH))?;
        if runner.total.is_final || !relaxed.is_complete {
            return Ok(runner.total);
        }

        // The way back keeps only the zones that lie on some cheap flow, which makes a far shorter trail.
        let proof_back = PassRequest { width: Width::proof(usize::MAX), ..back };
        let short = runner.run(proof_back, &mut self.short_record)?;
        if short.cost < f64::INFINITY {
            runner.finish_exactly(PassRequest { guide: Some(&self.short_record), ..first }, work_on_stairs)?;
        }
        Ok(runner.total)
    }
}

/// Runs passes, and adds up what they find.
struct PassRunner<'a, 'w, const N: usize, const WIDE: usize> {
    pass: &'a mut ZonePass<N, WIDE>,
    best: &'a mut Incumbent,
    total: SequenceOutcome,
    /// The best bound of a relaxed pass, with the dead freight that it left out and no flow can avoid.
    least_cost: f64,
    monitor: &'a Monitor<'w>,
}

impl<const N: usize, const WIDE: usize> PassRunner<'_, '_, N, WIDE> {
    fn run(&mut self, request: PassRequest<N>, record: &mut PassRecord<N>) -> Step<PassOutcome> {
        let outcome = self.pass.run(request, record, self.best, self.monitor)?;
        let base = request.context.base;
        if request.detail == StairDetail::Relaxed {
            let problem = request.context.problem;
            let left_out = greater(problem.least_freight - problem.fixed_freight(), 0.0);
            let with_freight = PassOutcome { cost: outcome.cost + left_out, ..outcome };
            self.least_cost = greater(self.least_cost, with_freight.bound());
        }
        let bound = base + greater(outcome.bound(), self.least_cost);
        let total = &mut self.total;
        total.bound = total.bound.max(bound);
        total.is_final |= bound + 2.0 * outcome.rounding >= self.best.cutoff();
        total.work = total.work.saturating_add(outcome.work);
        Ok(outcome)
    }

    /// A beam that counts the stairs.
    fn run_exactly(&mut self, request: PassRequest<N>, zones: usize) -> Step<PassOutcome> {
        let beam = PassRequest { detail: StairDetail::Exact, width: Width::Beam { zones }, ..request };
        self.run(beam, &mut PassRecord::default())
    }

    /// Runs ever wider exact beams, each followed by a proof, until that succeeds or they have taken `work` in all.
    fn finish_exactly(&mut self, request: PassRequest<N>, work: usize) -> Step {
        let most_work = self.total.work.saturating_add(work);
        let proof = PassRequest { detail: StairDetail::Exact, width: Width::proof(work), ..request };
        let mut zones = FIRST_EXACT_WIDTH;
        while self.total.work < most_work {
            let cost_before = self.best.cost;
            let beam = self.run_exactly(request, zones)?;
            if beam.is_complete || self.total.is_final {
                break;
            }
            // With no better flow, a proof would fail as it did before.
            let is_new = zones == FIRST_EXACT_WIDTH || self.best.cost < cost_before;
            if is_new && self.best.is_feasible() {
                let outcome = self.run(proof, &mut PassRecord::default())?;
                if outcome.is_complete {
                    break;
                }
            }
            zones = zones.saturating_mul(EXACT_WIDTH_GROWTH);
        }
        Ok(())
    }
}
