//! The best values found so far, and how much better a flow must be to matter: by rounding, a gap or the caller's cutoff.

use super::cutoff::Cutoff;
use crate::faces::{ByFace, Problem};
use crate::runtime::{Monitor, Step};
use crate::tolerance::{BRANCHING_GAP, CUTOFF_MARGIN, RESTART_RATIO, TERM_RESOLUTION};
use crate::tuning::search::TRUSTED_GAIN;

/// Costs here are sums of terms, without the problem's constant.
#[derive(Debug, Default)]
pub(crate) struct Incumbent {
    /// A value for each face. They meet every bound, but while `cost` is infinite they break an order rule.
    pub values: ByFace<i64>,
    pub cost: f64,
    rule: CutoffRule,
    /// Whether the incumbent is the caller's start, or hardly better.
    is_trusted: bool,
}

/// Which better flows may go unfound.
#[derive(Clone, Copy, Debug, Default)]
struct CutoffRule {
    /// Those that are better by no more than this share of the objective,
    gap: f64,
    /// or by this amount, where that is more.
    absolute_gap: f64,
    /// Those that the caller has ruled out.
    callers_cutoff: Cutoff,
    /// Those that cost this much, where a search could prove no more.
    settled_bound: Option<f64>,
    constant: f64,
}

impl Incumbent {
    /// Starts from the values that are in place.
    pub fn begin(&mut self, problem: &Problem, allowed_gap: f64) {
        self.cost = problem.cost(&self.values);
        self.rule = CutoffRule { gap: allowed_gap, constant: problem.constant, ..CutoffRule::default() };
        self.is_trusted = false;
    }

    pub fn allow_absolute_gap(&mut self, amount: f64) {
        self.rule.absolute_gap = amount;
    }

    /// Notes that the caller has given a flow, so the incumbent is probably a good one, until it is clearly beaten.
    pub fn trust(&mut self) {
        self.is_trusted = self.is_feasible();
    }

    /// Whether the caller has a hand in the cost to beat.
    pub(super) fn is_guided(&self) -> bool {
        self.is_over_cutoff() || self.is_trusted()
    }

    /// Whether a search for better flows is likely to be in vain.
    pub(super) fn is_trusted(&self) -> bool {
        self.is_trusted
    }

    /// Looks only for flows under the caller's cutoff.
    pub fn rule_out(&mut self, cutoff: Cutoff, problem: &Problem) {
        self.rule.callers_cutoff = cutoff.on_terms(problem);
    }

    /// The incumbent's cost, or the caller's cutoff where that is less. No cost in a search need be larger.
    pub(super) fn cost_to_beat(&self) -> f64 {
        self.cost.min(self.rule.callers_cutoff.highest())
    }

    /// Whatever costs this much or more can be dropped. It only ever falls.
    pub fn cutoff(&self) -> f64 {
        let cost = self.cost_to_beat();
        if cost.is_infinite() {
            return cost;
        }

        let objective = self.objective_size();
        let rounding = (CUTOFF_MARGIN * objective.min(cost)).max(TERM_RESOLUTION * cost);
        // A gap is a share of an answer, and a flow that the caller has ruled out is none.
        let gap = if self.is_ruled_out() { 0.0 } else { (self.rule.gap * objective).max(self.rule.absolute_gap) };
        (cost - rounding.max(gap)).min(self.rule.settled_bound.unwrap_or(f64::INFINITY))
    }

    /// Whether the cost to beat is the caller's cutoff, which may well lie under the optimum.
    pub(super) fn is_over_cutoff(&self) -> bool {
        self.cost > self.rule.callers_cutoff.highest()
    }

    /// Whether the caller's cutoff may rule the incumbent out.
    pub(super) fn is_ruled_out(&self) -> bool {
        self.cost >= self.rule.callers_cutoff.lowest()
    }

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

    /// Keeps the values if they are better.
    pub(super) fn offer(&mut self, problem: &Problem, values: &ByFace<i64>) {
        let cost = problem.cost(values);
        if cost < self.cost {
            self.is_trusted &= self.cost - cost <= TRUSTED_GAIN * self.objective_size();
            self.values.copy_from_slice(values);
            self.cost = cost;
        }
    }

    /// How far a bound is from the cutoff. Without a flow, the bound itself gives the largest scale.
    pub(super) fn gap_above(&self, bound: f64) -> f64 {
        let gap = self.cutoff() - bound;
        if self.is_feasible() { gap } else { gap.min(bound.abs()) }
    }

    /// Whether a search that began with `scale` to beat should start again.
    pub(super) fn has_outgrown(&self, scale: f64) -> bool {
        self.cost * RESTART_RATIO < scale
    }

    /// Whether a bound leaves nothing to find, though rounding may keep it from the cutoff.
    pub(super) fn is_proved_by(&self, bound: f64) -> bool {
        let cost = self.cost_to_beat();
        cost < f64::INFINITY && cost - bound <= BRANCHING_GAP * self.objective_size().min(cost)
    }

    /// Lowers the cutoff to such a bound, because that is all that the search has proved.
    pub(super) fn settle_for(&mut self, bound: f64) {
        self.rule.settled_bound = Some(bound.min(self.cutoff()));
    }

    /// For a method that finds the optimum whatever gap it is allowed.
    pub(super) fn allow_no_gap(&mut self) {
        self.rule.gap = 0.0;
        self.rule.absolute_gap = 0.0;
    }

    fn objective_size(&self) -> f64 {
        (self.cost_to_beat() + self.rule.constant).abs()
    }
}
