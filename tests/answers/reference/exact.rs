//! Costs in exact rational arithmetic. Every double is a whole number of the smallest one, and so is every cost.

use super::instance::{Arc, Cost, Instance, Pricing};
use gridflow::{Outcome, Status};
use num_bigint::{BigInt, Sign};

/// What a reference adds up and compares.
pub trait Total: Clone + Default + PartialOrd {
    fn plus(&self, other: &Self) -> Self;
}

impl Total for f64 {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

impl Total for Exact {
    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }
}

pub fn lesser<T: Total>(best: Option<T>, other: T) -> T {
    best.filter(|best| *best <= other).unwrap_or(other)
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exact(BigInt);

impl Exact {
    pub fn of(value: f64) -> Self {
        assert!(value.is_finite());
        let exponent = value.abs().to_bits() >> 52;
        let fraction = value.to_bits() & ((1 << 52) - 1);
        let size = match exponent {
            0 => BigInt::from(fraction),
            _ => BigInt::from(fraction + (1 << 52)) << (exponent - 1),
        };
        Self(if value < 0.0 { -size } else { size })
    }

    pub fn times(&self, factor: i64) -> Self {
        Self(&self.0 * factor)
    }

    pub fn size(&self) -> Self {
        self.times(if self.0.sign() == Sign::Minus { -1 } else { 1 })
    }

    /// It is within 1e-9 of `other`, relative to itself, or else within 1e-12 of `gross`.
    fn is_near(&self, other: &Self, gross: &Self) -> bool {
        let apart = self.plus(&other.times(-1)).size();
        apart.times(1_000_000_000) <= self.size() || apart.times(1_000_000_000_000) <= *gross
    }

    #[track_caller]
    pub fn assert_near(&self, found: f64, gross: &Self) {
        assert!(self.is_near(&Self::of(found), gross), "found {found:e}, expected {self:?}");
    }

    /// The outcome proves this optimum, with a bound that is true to the last bit.
    #[track_caller]
    pub fn assert_is_proved_by(&self, outcome: &Outcome, gross: &Self) {
        assert_eq!(outcome.status, Status::Optimal);
        self.assert_near(outcome.objective.unwrap(), gross);
        self.assert_near(outcome.bound, gross);
        assert!(Self::of(outcome.bound) <= *self, "the bound of {:e} is above the optimum {self:?}", outcome.bound);
    }
}

impl std::fmt::Debug for Exact {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let dropped = self.0.bits().saturating_sub(60) as i32;
        let leading = i64::try_from(&self.0 >> dropped).unwrap() as f64;
        write!(f, "{:e}", leading * 2.0_f64.powi(dropped - 1014) * 2.0_f64.powi(-60))
    }
}

impl Arc {
    /// The true cost. For the oracle's, that is the double that it returns.
    pub fn exact_cost(&self, flow: i64) -> Exact {
        let line = |fixed: f64, price: f64| Exact::of(fixed).plus(&Exact::of(price).times(flow));
        match &self.cost {
            _ if self.pricing != Pricing::BuiltIn => Exact::of(self.cost_at(flow)),
            _ if flow == 0 => Exact::default(),
            &Cost::Linear { setup, unit } => line(setup, unit),
            &Cost::Power { setup, unit, scale, power } => {
                line(setup, unit).plus(&Exact::of(scale * (flow as f64).powf(power)))
            }
            Cost::Tiered { setup, starts, prices } => {
                let units = |k: usize| (flow.min(*starts.get(k + 1).unwrap_or(&flow)) - starts[k]).max(0);
                (0..starts.len()).fold(Exact::of(*setup), |sum, k| sum.plus(&Exact::of(prices[k]).times(units(k))))
            }
            Cost::Piecewise { starts, fixed, prices } => {
                let k = starts.iter().rposition(|&start| start <= flow).unwrap();
                line(fixed[k], prices[k])
            }
        }
    }
}

impl Instance {
    pub fn exact_price(&self, flows: &[i64]) -> Exact {
        self.arcs.iter().zip(flows).fold(Exact::default(), |sum, (arc, &flow)| sum.plus(&arc.exact_cost(flow)))
    }
}
