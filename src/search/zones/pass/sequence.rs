//! The passes that make one try along a route.
//!
//! The first leaves out the stairs, and takes its outlook from the messages. Where that loses nothing, it is the only
//! one. Otherwise its layers guide exact passes, in which few stairs are then worth a look.

use super::single::Pass;
use crate::math::greater;
use crate::runtime::{Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::zones::elimination_order::{Play, Route};
use crate::search::zones::record::{Outcome, Trail};
use crate::search::zones::request::{Detail, Task, Width};
use crate::tuning::zones::{EXACT_WIDTH_GROWTH, FIRST_EXACT_WIDTH};

/// What a try may take.
#[derive(Clone, Copy, Debug)]
pub(in crate::search::zones) struct Allowance {
    /// That of its first pass.
    pub width: Width,
    /// For the exact passes, if the first one drops nothing.
    pub work_on_stairs: usize,
}

/// What came of a try.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search::zones) struct Findings {
    /// No flow costs less.
    pub bound: f64,
    /// Whether only rounding can keep that from the cutoff.
    pub is_final: bool,
    pub work: usize,
    /// That of the first pass, with what it foresaw if it gave up.
    pub work_needed: usize,
}

#[derive(Debug, Default)]
pub(super) struct Passes<const N: usize, const WIDE: usize> {
    pass: Pass<N, WIDE>,
    first_trail: Trail<N>,
    short_trail: Trail<N>,
}

impl<const N: usize, const WIDE: usize> Passes<N, WIDE> {
    pub fn run(
        &mut self,
        context: &Context,
        node: &Node,
        route: &Route,
        Allowance { width, work_on_stairs }: Allowance,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Findings> {
        let mut tally =
            Tally { pass: &mut self.pass, best, findings: Findings::default(), least_cost: f64::NEG_INFINITY, monitor };
        let first = Task { context, node, route, play: Play::AsPlanned, guide: None, detail: Detail::Relaxed, width };
        let relaxed = tally.run(first, &mut self.first_trail)?;
        tally.findings.work_needed = relaxed.work.saturating_add(relaxed.work_ahead);
        if tally.findings.is_final || !relaxed.has_relaxed || relaxed.cost == f64::INFINITY {
            return Ok(tally.findings);
        }

        let back = Task { play: Play::InReverse, guide: Some(&self.first_trail), ..first };
        let zones = if relaxed.is_complete { 0 } else { width.most_zones() / 2 };
        tally.run_exactly(back, zones.max(FIRST_EXACT_WIDTH))?;
        if tally.findings.is_final || !relaxed.is_complete {
            return Ok(tally.findings);
        }

        // The way back keeps only the zones that lie on some cheap flow, which makes a far shorter trail.
        let short = tally.run(Task { width: Width::proof(usize::MAX), ..back }, &mut self.short_trail)?;
        if short.cost < f64::INFINITY {
            tally.finish_exactly(Task { guide: Some(&self.short_trail), ..first }, work_on_stairs)?;
        }
        Ok(tally.findings)
    }
}

/// Runs passes, and adds up what they find.
struct Tally<'a, 'w, const N: usize, const WIDE: usize> {
    pass: &'a mut Pass<N, WIDE>,
    best: &'a mut Incumbent,
    findings: Findings,
    /// The best bound of a relaxed pass, with the dead freight that it left out and no flow can avoid.
    least_cost: f64,
    monitor: &'a Monitor<'w>,
}

impl<const N: usize, const WIDE: usize> Tally<'_, '_, N, WIDE> {
    fn run(&mut self, task: Task<N>, trail: &mut Trail<N>) -> Step<Outcome> {
        let outcome = self.pass.run(task, trail, self.best, self.monitor)?;
        let base = task.context.base;
        if task.detail == Detail::Relaxed {
            let problem = task.context.problem;
            let left_out = greater(problem.least_freight - problem.fixed_freight(), 0.0);
            self.least_cost = greater(self.least_cost, Outcome { cost: outcome.cost + left_out, ..outcome }.bound());
        }
        let bound = base + greater(outcome.bound(), self.least_cost);
        let findings = &mut self.findings;
        findings.bound = findings.bound.max(bound);
        findings.is_final |= bound + 2.0 * outcome.rounding >= self.best.cutoff();
        findings.work = findings.work.saturating_add(outcome.work);
        Ok(outcome)
    }

    /// A beam that counts the stairs.
    fn run_exactly(&mut self, task: Task<N>, zones: usize) -> Step<Outcome> {
        self.run(Task { detail: Detail::Exact, width: Width::Beam { zones }, ..task }, &mut Trail::default())
    }

    /// Runs ever wider exact beams, each followed by a proof, until that succeeds or they have taken `work` in all.
    fn finish_exactly(&mut self, task: Task<N>, work: usize) -> Step {
        let most_work = self.findings.work.saturating_add(work);
        let proof = Task { detail: Detail::Exact, width: Width::proof(work), ..task };
        let mut zones = FIRST_EXACT_WIDTH;
        while self.findings.work < most_work {
            let cost_before = self.best.cost;
            if self.run_exactly(task, zones)?.is_complete || self.findings.is_final {
                break;
            }
            // With no better flow, a proof would fail as it did before.
            let is_new = zones == FIRST_EXACT_WIDTH || self.best.cost < cost_before;
            if is_new && self.best.is_feasible() && self.run(proof, &mut Trail::default())?.is_complete {
                break;
            }
            zones = zones.saturating_mul(EXACT_WIDTH_GROWTH);
        }
        Ok(())
    }
}
