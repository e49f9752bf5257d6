//! The *incumbent*, which is the best flow so far, and how much better another flow must be to matter.
//!
//! Four costs are easy to confuse. Here each is a sum of terms, without the problem's constant:
//!
//! - The *incumbent's cost*, [`Incumbent::cost`], is what the best flow costs, or infinity until there is one.
//! - The *caller's cutoff*, a [`Cutoff`], is the cost from which the caller has no use for a flow. It is fixed for the
//!   whole search, and infinite unless the caller has set it.
//! - The *cost to beat*, [`Incumbent::cost_to_beat`], is the lesser of those two.
//! - The *cutoff*, [`Incumbent::cutoff`], is the cost to beat, less a margin for rounding or the gap that the caller
//!   allows. The search prunes by the cutoff, and ends when its bound reaches the cutoff.
//!
//! For example, an incumbent of 500 and an allowed gap of 1% give a cost to beat of 500 and a cutoff of 495. With a
//! caller's cutoff of 450, both are about 450, because the gap counts only from a flow that the caller can use.

use super::cutoff::Cutoff;
use crate::faces::{ByFace, Problem};
use crate::runtime::{Monitor, Step};
use crate::tolerance::{BRANCHING_GAP, CUTOFF_MARGIN, RESTART_RATIO, ROUNDED_GAP, TERM_RESOLUTION};
use crate::tuning::search::TRUSTED_GAIN;

/// The best flow so far, and the rule that derives the cutoff from its cost.
#[derive(Debug, Default)]
pub(crate) struct Incumbent {
    /// The value of each face. The values meet every bound, but while `cost` is infinite they break an order rule.
    pub values: ByFace<i64>,
    /// The sum of the terms at `values`, without the problem's constant.
    pub cost: f64,
    rule: CutoffRule,
    /// Whether the incumbent is the caller's start, or only slightly better, and so is taken to be near the optimum.
    is_trusted: bool,
}

/// All that the cutoff depends on, besides the incumbent's cost.
#[derive(Clone, Copy, Debug, Default)]
struct CutoffRule {
    /// A flow that is better by no more than this share of the objective may go unfound.
    gap: f64,
    /// A flow that is better by no more than this amount may go unfound too.
    absolute_gap: f64,
    /// The caller's cutoff, converted to a sum of terms.
    callers_cutoff: Cutoff,
    /// The bound at which a search ended just short of the cutoff, if one did. The cutoff is then at most this bound.
    settled_bound: Option<f64>,
    /// The problem's constant, which turns a sum of terms into the objective that `gap` is a share of.
    constant: f64,
    /// The constant that the caller will add to the objective.
    outside_cost: f64,
}

impl Incumbent {
    /// Starts a search from the present `values`, with a relative gap of `allowed_gap`. Any absolute gap, caller's
    /// cutoff and trust of the last search are forgotten.
    pub fn begin(&mut self, problem: &Problem, allowed_gap: f64) {
        self.cost = problem.cost(&self.values);
        self.rule = CutoffRule { gap: allowed_gap, constant: problem.constant, ..CutoffRule::default() };
        self.is_trusted = false;
    }

    /// Lets a flow go unfound if it beats the incumbent by no more than `amount`.
    pub fn allow_absolute_gap(&mut self, amount: f64) {
        self.rule.absolute_gap = amount;
    }

    /// Notes a constant that the caller will add to the objective.
    pub fn count_outside_cost(&mut self, cost: f64) {
        self.rule.outside_cost = cost;
    }

    /// Notes that the caller has given a start. A feasible incumbent is then trusted to be near the optimum, until some
    /// flow clearly beats it.
    pub fn trust(&mut self) {
        self.is_trusted = self.is_feasible();
    }

    /// Whether the cost to beat comes from the caller, as a cutoff or as a trusted start.
    pub(super) fn is_guided(&self) -> bool {
        self.is_over_callers_cutoff() || self.is_trusted()
    }

    /// Whether the incumbent is a trusted start, so that heuristics are unlikely to find a better flow.
    pub(super) fn is_trusted(&self) -> bool {
        self.is_trusted
    }

    /// Sets the caller's cutoff, which is given as a cost with the problem's constant. Only flows under it are sought.
    pub fn rule_out(&mut self, cutoff: Cutoff, problem: &Problem) {
        self.rule.callers_cutoff = cutoff.on_terms(problem);
    }

    /// The incumbent's cost, or the caller's cutoff if that is less. The search has no need of any larger cost.
    pub(super) fn cost_to_beat(&self) -> f64 {
        self.cost.min(self.rule.callers_cutoff.highest())
    }

    /// The cost from which flows, labels and nodes are pruned. It only falls while a search runs, and is a lower bound
    /// on the optimum once the search has ended.
    pub fn cutoff(&self) -> f64 {
        let cost = self.cost_to_beat();
        if cost.is_infinite() {
            return cost;
        }

        let objective = self.objective_size();
        let rounding = (CUTOFF_MARGIN * objective.min(cost)).max(TERM_RESOLUTION * cost);
        // The allowed gap is measured from an answer, and a flow that the caller has ruled out is not an answer.
        let gap = if self.is_ruled_out() { 0.0 } else { (self.rule.gap * objective).max(self.rule.absolute_gap) };
        (cost - rounding.max(gap)).min(self.rule.settled_bound.unwrap_or(f64::INFINITY))
    }

    /// Whether the incumbent is surely dearer than the caller's cutoff. The cost to beat is then the caller's cutoff,
    /// which may well lie under the optimum.
    pub(super) fn is_over_callers_cutoff(&self) -> bool {
        self.cost > self.rule.callers_cutoff.highest()
    }

    /// Whether the caller's cutoff may rule the incumbent out. Unlike [`Self::is_over_callers_cutoff`], this includes
    /// an incumbent within the leeway of the caller's cutoff.
    pub(super) fn is_ruled_out(&self) -> bool {
        self.cost >= self.rule.callers_cutoff.lowest()
    }

    /// Whether the values meet every order rule, and so are a flow.
    pub(super) fn is_feasible(&self) -> bool {
        self.cost < f64::INFINITY
    }

    pub(super) fn assign(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.values.assign(&other.values, monitor)?;
        self.cost = other.cost;
        self.rule = other.rule;
        self.is_trusted = other.is_trusted;
        Ok(())
    }

    /// Makes these values the incumbent if they cost less.
    pub(super) fn offer(&mut self, problem: &Problem, values: &ByFace<i64>) {
        let cost = problem.cost(values);
        if cost < self.cost {
            self.is_trusted &= self.cost - cost <= TRUSTED_GAIN * self.objective_size();
            self.values.copy_from_slice(values);
            self.cost = cost;
        }
    }

    /// The distance from `bound` up to the cutoff. Without a flow that distance can be infinite, so it is then capped
    /// at the size of the bound itself.
    pub(super) fn gap_above(&self, bound: f64) -> f64 {
        let gap = self.cutoff() - bound;
        if self.is_feasible() { gap } else { gap.min(bound.abs()) }
    }

    /// Whether the incumbent is so much cheaper than `scale`, the cost that a search set out to beat, that the search
    /// is [stale](super::context) and should start again.
    pub(super) fn has_outgrown(&self, scale: f64) -> bool {
        self.cost * RESTART_RATIO < scale
    }

    /// Whether `bound` is so near the cost to beat that the search may end, although rounding may keep the bound from
    /// ever reaching the cutoff.
    pub(super) fn is_proved_by(&self, bound: f64) -> bool {
        let cost = self.cost_to_beat();
        cost < f64::INFINITY && cost - bound <= BRANCHING_GAP * self.objective_size().min(cost)
    }

    /// Whether `bound` is near enough to the cost to beat, given that only rounding keeps it from the cutoff. This test
    /// allows more than [`Self::is_proved_by`] does, because no further search could raise such a bound.
    pub(super) fn is_proved_but_for_rounding(&self, bound: f64) -> bool {
        let cost = self.cost_to_beat();
        let objective = self.objective_size().max(cost + self.rule.constant + self.rule.outside_cost);
        let allowed = if self.is_ruled_out() { 0.0 } else { ROUNDED_GAP * objective };
        self.is_proved_by(bound) || cost - bound <= allowed
    }

    /// Lowers the cutoff to a bound that has been accepted as a proof, because the search has proved no more.
    pub(super) fn settle_for(&mut self, bound: f64) {
        self.rule.settled_bound = Some(bound.min(self.cutoff()));
    }

    /// Sets both allowed gaps to 0. A method that finds the optimum whatever the gap calls this, so that the cutoff
    /// shows all that the method proves.
    pub(super) fn allow_no_gap(&mut self) {
        self.rule.gap = 0.0;
        self.rule.absolute_gap = 0.0;
    }

    /// The absolute value of the cost to beat with the problem's constant added, which relative gaps are shares of.
    fn objective_size(&self) -> f64 {
        (self.cost_to_beat() + self.rule.constant).abs()
    }
}
