//! The caller's cutoff: the cost from which flows are of no interest.

use crate::faces::Problem;
use crate::tolerance::CUTOFF_LEEWAY;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    cost: f64,
    /// A flow within this amount of it may lie on either side, once the caller's own cost is known.
    leeway: f64,
}

impl Cutoff {
    pub const NONE: Self = Self::at(f64::INFINITY);

    pub const fn at(cost: f64) -> Self {
        Self { cost, leeway: 0.0 }
    }

    /// A flow that costs this much or more is sure to be ruled out.
    #[inline]
    pub fn highest(self) -> f64 {
        self.cost + self.leeway
    }

    /// One that costs less than this is sure not to be.
    pub fn lowest(self) -> f64 {
        self.cost - self.leeway
    }

    /// For costs that may be off by this amount.
    pub fn widened(self, amount: f64) -> Self {
        Self { leeway: self.leeway + amount, ..self }
    }

    /// For costs that leave out a constant, and have rounding of their own.
    #[inline]
    pub fn less(self, constant: f64) -> Self {
        if self.cost.is_infinite() {
            return self;
        }
        let cost = self.cost - constant;
        Self { cost, leeway: self.leeway + CUTOFF_LEEWAY * self.cost.abs() + CUTOFF_LEEWAY * cost.abs() }
    }

    /// For sums of a problem's terms. A bound at its highest is still one at this cutoff's after `Problem::bound_from`.
    pub fn on_terms(self, problem: &Problem) -> Self {
        self.less(problem.constant).widened(2.0 * problem.rounding)
    }
}

impl Default for Cutoff {
    fn default() -> Self {
        Self::NONE
    }
}
