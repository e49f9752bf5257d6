//! The best values found so far, and how much better a flow must be to matter.

use crate::faces::Problem;
use crate::runtime::{Buffer, Step, Watch};

/// The search looks only for flows that are cheaper by this share of the objective.
const TOLERANCE: f64 = 1e-12;
/// It does not branch for less than this share.
const LOOSE_TOLERANCE: f64 = 1e-10;
/// Where the terms are larger than the objective, they set the limit of what rounding can tell apart.
const TERM_TOLERANCE: f64 = 1e-13;
/// A search starts again once the incumbent is this many times cheaper than the costs that it began with.
const STALE: f64 = 1e3;

/// Costs here are sums of terms, without the problem's constant.
#[derive(Debug, Default)]
pub(crate) struct Incumbent {
    /// A value for each face. They meet every bound, but while `cost` is infinite they break an order rule.
    pub values: Buffer<i64>,
    pub cost: f64,
    /// The share of the objective that the caller will give up.
    pub gap: f64,
    constant: f64,
}

impl Incumbent {
    /// Starts from the values that are in place.
    pub fn begin(&mut self, problem: &Problem, gap: f64) {
        (self.cost, self.gap, self.constant) = (problem.cost(&self.values), gap, problem.constant);
    }

    pub fn assign(&mut self, other: &Self, watch: &Watch) -> Step {
        self.values.assign(&other.values, watch)?;
        (self.cost, self.gap, self.constant) = (other.cost, other.gap, other.constant);
        Ok(())
    }

    /// Keeps the values if they are better, and returns their cost.
    pub fn offer(&mut self, problem: &Problem, values: &[i64]) -> f64 {
        let cost = problem.cost(values);
        if cost < self.cost {
            self.values.copy_from_slice(values);
            self.cost = cost;
        }
        cost
    }

    /// Whether a search that began with an incumbent of cost `scale` should start again.
    pub fn has_outgrown(&self, scale: f64) -> bool {
        self.cost * STALE < scale
    }

    /// Whether a bound proves the incumbent optimal, though rounding may keep it from the cutoff.
    pub fn is_near_enough(&self, bound: f64) -> bool {
        self.cost < f64::INFINITY
            && self.cost - bound <= LOOSE_TOLERANCE * (self.cost + self.constant).abs().min(self.cost)
    }

    /// Ends the search at such a bound.
    pub fn settle_for(&mut self, bound: f64) {
        self.gap = self.gap.max((self.cost - bound) / (self.cost + self.constant).abs());
    }

    /// Whatever costs this much or more can be dropped. It only ever falls.
    pub fn cutoff(&self) -> f64 {
        if self.cost == f64::INFINITY {
            return f64::INFINITY;
        }
        let objective = (self.cost + self.constant).abs();
        let rounding = (TOLERANCE * objective.min(self.cost)).max(TERM_TOLERANCE * self.cost);
        self.cost - rounding.max(self.gap * objective)
    }
}
