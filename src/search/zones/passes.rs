//! The passes that make one try along a route.
//!
//! The first leaves out the stairs, and takes its outlook from the messages. Where that loses nothing, it is the only
//! one. Otherwise its layers guide exact passes, in which few stairs are then worth a look.

use super::children::Detail;
use super::pass::Pass;
use super::route::{Play, Route};
use super::trail::{Outcome, Task, Trail, Width};
use crate::runtime::{Step, Watch};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::tuning::zones::{EXACT_WIDTH_GROWTH, FIRST_EXACT_WIDTH};

/// What came of a try.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Findings {
    /// No flow costs less.
    pub bound: f64,
    /// Whether only rounding can keep that from the cutoff.
    pub is_final: bool,
    pub work: usize,
    /// About how many zones the first pass needs if it is to drop none.
    pub zones_needed: f64,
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
        width: Width,
        best: &mut Incumbent,
        watch: &Watch,
    ) -> Step<Findings> {
        let mut tally = Tally { pass: &mut self.pass, best, findings: Findings::default(), watch };
        let first = Task { context, node, route, play: Play::AsPlanned, guide: None, detail: Detail::Relaxed, width };
        let relaxed = tally.run(first, &mut self.first_trail)?;
        tally.findings.zones_needed = relaxed.zones_needed;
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
        let short = tally.run(Task { width: Width::Proof { work: usize::MAX }, ..back }, &mut self.short_trail)?;
        if short.cost < f64::INFINITY {
            tally.widen(Task { guide: Some(&self.short_trail), ..first })?;
        }
        Ok(tally.findings)
    }
}

/// Runs passes, and adds up what they find.
struct Tally<'a, 'w, const N: usize, const WIDE: usize> {
    pass: &'a mut Pass<N, WIDE>,
    best: &'a mut Incumbent,
    findings: Findings,
    watch: &'a Watch<'w>,
}

impl<const N: usize, const WIDE: usize> Tally<'_, '_, N, WIDE> {
    fn run(&mut self, task: Task<N>, trail: &mut Trail<N>) -> Step<Outcome> {
        let outcome = self.pass.run(task, trail, self.best, self.watch)?;
        let base = task.context.base;
        let findings = &mut self.findings;
        findings.bound = findings.bound.max(base + outcome.bound());
        findings.is_final |= base + outcome.bound() + 2.0 * outcome.rounding >= self.best.cutoff();
        findings.work = findings.work.saturating_add(outcome.work);
        Ok(outcome)
    }

    /// A beam that counts the stairs.
    fn run_exactly(&mut self, task: Task<N>, zones: usize) -> Step<Outcome> {
        self.run(Task { detail: Detail::Exact, width: Width::Beam { zones }, ..task }, &mut Trail::default())
    }

    /// Runs ever wider exact beams, until one drops nothing or the next would take more work than the task allows.
    fn widen(&mut self, task: Task<N>) -> Step {
        let mut zones = FIRST_EXACT_WIDTH;
        while !self.findings.is_final {
            zones *= EXACT_WIDTH_GROWTH;
            let outcome = self.run_exactly(task, zones)?;
            let may_go_on = matches!(task.width, Width::Proof { work } if outcome.work <= work / EXACT_WIDTH_GROWTH);
            if outcome.is_complete || !may_go_on {
                break;
            }
        }
        Ok(())
    }
}
