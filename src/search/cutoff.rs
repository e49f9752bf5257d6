//! The caller's cutoff: the cost from which flows are of no interest to the caller.
//!
//! The cutoff that the search prunes by is another number, which [`incumbent`](super::incumbent) derives from this one.

use crate::faces::Problem;
use crate::tolerance::CUTOFF_LEEWAY;

/// The caller's cutoff, with the uncertainty that it has gathered by being converted to other costs than the caller's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    cost: f64,
    /// A flow that costs within this amount of `cost` may prove to lie on either side of the cutoff, once the flow is
    /// priced at the caller's own costs.
    leeway: f64,
}

impl Cutoff {
    /// The cutoff that rules out no flow.
    pub const NONE: Self = Self::at(f64::INFINITY);

    pub const fn at(cost: f64) -> Self {
        Self { cost, leeway: 0.0 }
    }

    /// The cost from which a flow is sure to be ruled out.
    #[inline]
    pub fn highest(self) -> f64 {
        self.cost + self.leeway
    }

    /// The cost under which a flow is sure not to be ruled out.
    pub fn lowest(self) -> f64 {
        self.cost - self.leeway
    }

    /// Converts the cutoff for costs that may be off by a further `amount`.
    pub fn widened(self, amount: f64) -> Self {
        Self { leeway: self.leeway + amount, ..self }
    }

    /// Converts the cutoff for costs that leave out `constant`. The leeway grows, because those costs have rounding
    /// errors of their own.
    #[inline]
    pub fn less(self, constant: f64) -> Self {
        if self.cost.is_infinite() {
            return self;
        }
        let cost = self.cost - constant;
        Self { cost, leeway: self.leeway + CUTOFF_LEEWAY * self.cost.abs() + CUTOFF_LEEWAY * cost.abs() }
    }

    /// Converts the cutoff for sums of the problem's terms. A bound that reaches the result's [`Self::highest`] still
    /// reaches this cutoff's after [`Problem::bound_from`] has converted the bound back.
    pub fn on_terms(self, problem: &Problem) -> Self {
        self.less(problem.constant).widened(2.0 * problem.rounding)
    }
}

impl Default for Cutoff {
    fn default() -> Self {
        Self::NONE
    }
}
