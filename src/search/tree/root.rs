//! The work on the root. It is that on any node, but the zones get a try on each set of buckets.

use super::node_solver::{NodeSolver, Verdict};
use crate::runtime::{Monitor, Step};
use crate::search::bound::{Bounder, Refinement};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::{Node, NodeState, Origin};
use crate::search::zones::ZoneSearch;

pub(super) struct Root<'a> {
    pub node: &'a mut Node,
    pub zones: &'a mut ZoneSearch,
}

impl Root<'_> {
    /// If it is to be split, the zones have its last messages.
    pub fn solve(
        &mut self,
        context: &Context,
        solver: &mut NodeSolver,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Verdict> {
        self.zones.begin();
        if is_worth_a_glance(context, best, monitor)
            && solver.bounder.glance(context, best, monitor)? == NodeState::Closed
        {
            return Ok(Verdict::Closed);
        }
        if solver.bounder.begin(context, self.node, monitor)?.is_infeasible()
            || self.tighten(context, &mut solver.bounder, best, monitor)? == NodeState::Closed
        {
            return Ok(Verdict::Closed);
        }

        let verdict = solver.finish(context, self.node, Origin::Root, best, monitor)?;
        if matches!(verdict, Verdict::Branch(_)) && self.zones.is_usable(context, monitor)? {
            self.zones.look_from(context, self.node, &mut solver.bounder, monitor)?;
        }
        Ok(verdict)
    }

    fn tighten(
        &mut self,
        context: &Context,
        bounder: &mut Bounder,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        // Where paths in a few directions reach all exact labels, those are few, and nearly always close the root.
        while !self.node.is_exact && context.problem.moves.is_empty() && self.zones.is_usable(context, monitor)? {
            let state = bounder.rounds.run(context, self.node, Origin::Root, &mut bounder.labeller, best, monitor)?;
            if state == NodeState::Closed || context.is_stale(best) {
                return Ok(state);
            }
            match self.refine(context, bounder, best, monitor)? {
                Refinement::Finer => {}
                Refinement::Declined => return Ok(NodeState::Open),
                Refinement::Infeasible => return Ok(NodeState::Closed),
            }
        }
        bounder.tighten(context, self.node, Origin::Root, best, monitor)
    }

    /// It also counts as infeasible if the zones show that it holds no better flow.
    fn refine(
        &mut self,
        context: &Context,
        bounder: &mut Bounder,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Refinement> {
        self.zones.look_from(context, self.node, bounder, monitor)?;
        if self.zones.try_early(context, best, monitor)? == NodeState::Closed {
            return Ok(Refinement::Infeasible);
        }
        if context.is_stale(best) {
            return Ok(Refinement::Declined);
        }
        let error = bounder.note_stall(self.node, best);
        let error = if self.zones.wants_finer_outlook() { error.intolerable() } else { error };
        bounder.split_buckets(context.problem, self.node, error, monitor)
    }
}

/// The caller's cutoff may lie far under the optimum, unless a better bound than the relaxation's has fallen short of it.
fn is_worth_a_glance(context: &Context, best: &Incumbent, monitor: &Monitor) -> bool {
    best.is_over_cutoff() && monitor.bound() <= context.problem.bound_from(context.base)
}
