//! The best values found so far, and how much better a flow must be to matter.

use crate::faces::Problem;
use crate::runtime::{Buffer, Step, Watch};
use crate::tolerance::{BRANCHING_GAP, CUTOFF_MARGIN, RESTART_RATIO, TERM_RESOLUTION};

/// Costs here are sums of terms, without the problem's constant.
#[derive(Debug, Default)]
pub(crate) struct Incumbent {
    /// A value for each face. They meet every bound, but while `cost` is infinite they break an order rule.
    pub values: Buffer<i64>,
    pub cost: f64,
    /// The share of the objective by which a better flow may go unfound.
    allowed_gap: f64,
    /// The amount by which it may, where that is more.
    absolute_gap: f64,
    constant: f64,
}

impl Incumbent {
    /// Starts from the values that are in place.
    pub fn begin(&mut self, problem: &Problem, allowed_gap: f64) {
        self.cost = problem.cost(&self.values);
        self.allowed_gap = allowed_gap;
        self.absolute_gap = 0.0;
        self.constant = problem.constant;
    }

    pub fn allow_absolute_gap(&mut self, amount: f64) {
        self.absolute_gap = amount;
    }

    /// Whatever costs this much or more can be dropped. It only ever falls.
    pub fn cutoff(&self) -> f64 {
        if !self.is_feasible() {
            return f64::INFINITY;
        }
        let objective = self.objective_size();
        let rounding = (CUTOFF_MARGIN * objective.min(self.cost)).max(TERM_RESOLUTION * self.cost);
        self.cost - rounding.max(self.allowed_gap * objective).max(self.absolute_gap)
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.cost < f64::INFINITY
    }

    pub(super) fn assign(&mut self, other: &Self, watch: &Watch) -> Step {
        self.values.assign(&other.values, watch)?;
        self.cost = other.cost;
        self.allowed_gap = other.allowed_gap;
        self.absolute_gap = other.absolute_gap;
        self.constant = other.constant;
        Ok(())
    }

    /// Keeps the values if they are better.
    pub(super) fn offer(&mut self, problem: &Problem, values: &[i64]) {
        let cost = problem.cost(values);
        if cost < self.cost {
            self.values.copy_from_slice(values);
            self.cost = cost;
        }
    }

    /// How far a bound is from the cutoff. Without a flow, the bound itself gives the scale.
    pub(super) fn gap_above(&self, bound: f64) -> f64 {
        if self.is_feasible() { self.cutoff() - bound } else { bound.abs() }
    }

    /// Whether a search that began with an incumbent of cost `scale` should start again.
    pub(super) fn has_outgrown(&self, scale: f64) -> bool {
        self.cost * RESTART_RATIO < scale
    }

    /// Whether a bound proves the incumbent optimal, though rounding may keep it from the cutoff.
    pub(super) fn is_proved_by(&self, bound: f64) -> bool {
        self.is_feasible() && self.cost - bound <= BRANCHING_GAP * self.objective_size().min(self.cost)
    }

    /// Lowers the cutoff to such a bound, because that is all that the search has proved.
    pub(super) fn settle_for(&mut self, bound: f64) {
        self.allowed_gap = self.allowed_gap.max((self.cost - bound) / self.objective_size());
    }

    /// For a method that finds the optimum whatever gap it is allowed.
    pub(super) fn allow_no_gap(&mut self) {
        self.allowed_gap = 0.0;
        self.absolute_gap = 0.0;
    }

    fn objective_size(&self) -> f64 {
        (self.cost + self.constant).abs()
    }
}
