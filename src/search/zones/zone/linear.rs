//! A linear cost of the values in the slots, and its minimum within difference bounds.
//!
//! With the outer face's slope set so that all slopes sum to 0, a linear cost is a sum of positive *rates* on
//! differences. Each way to pair the rising slopes with the falling ones gives a lower bound, and the best pairing
//! gives the minimum itself. Finding that pairing is a tiny transport problem.

use super::difference_bounds::{Difference, DifferenceBounds, ZERO};
use crate::math::lesser;
use crate::runtime::Id;
use crate::search::ids::Slot;
use std::array::from_fn;

/// A cost of `base`, plus each slot's value times its slope.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search::zones) struct Linear<const N: usize> {
    /// The cost where every value is 0.
    pub base: f64,
    /// The cost of one unit of each slot's value. The outer face's slope means nothing, since its value is 0.
    pub slopes: [f64; N],
}

impl<const N: usize> Linear<N> {
    /// The cost that is 0 in every state.
    pub const FREE: Self = Self { base: 0.0, slopes: [0.0; N] };

    /// Adds `base`, and `slope` times the difference, to the cost.
    #[inline]
    pub fn add_line(&mut self, difference: Difference, base: f64, slope: f64) {
        self.base += base;
        self.slopes[difference.to] += slope;
        self.slopes[difference.from] -= slope;
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Self { base: self.base + other.base, slopes: from_fn(|slot| self.slopes[slot] + other.slopes[slot]) }
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Self { base: self.base - other.base, slopes: from_fn(|slot| self.slopes[slot] - other.slopes[slot]) }
    }

    /// An equal cost within `bounds`. Where slots have a fixed difference, their slopes move to the first of them.
    #[inline]
    pub fn gathered_in(mut self, bounds: &DifferenceBounds<N>) -> Self {
        for to in Slot::range(1..N) {
            let mut from_earlier = Slot::range(0..to.index()).map(|from| Difference { from, to });
            if let Some(tie) = from_earlier.find(|&tie| bounds.is_fixed(tie)) {
                self.add_line(tie, self.slopes[to] * bounds.most(tie), -self.slopes[to]);
            }
        }
        self
    }

    /// The most that the parts of the cost add up to within `bounds`, with each part taken as positive. Rounding errors
    /// are measured against this size.
    #[inline]
    pub fn gross(&self, bounds: &DifferenceBounds<N>) -> f64 {
        Slot::range(1..N)
            .fold(self.base.abs(), |gross, slot| gross + self.slopes[slot].abs() * bounds.most(Difference::own(slot)))
    }

    /// A lower bound on the cost within `bounds`. It is the minimum, unless at least three slopes rise and three fall.
    #[inline]
    pub fn least_in(&self, bounds: &DifferenceBounds<N>) -> LeastCost<N> {
        let mut rising = SlopesOfOneSign::<N>::EMPTY;
        let mut falling = SlopesOfOneSign::<N>::EMPTY;
        let mut slopes = self.slopes;
        slopes[ZERO] = -slopes[1..].iter().sum::<f64>();
        for (slot, slope) in slopes.into_iter().enumerate() {
            rising.add_if_positive(Slot::new(slot), slope);
            falling.add_if_positive(Slot::new(slot), -slope);
        }

        let mut least = LeastCost { cost: self.base, rates: [(Difference::default(), 0.0); N], count: 0 };
        if rising.count <= falling.count {
            least.pair(bounds, rising.slopes(), falling.slopes(), |to, from| Difference { from, to });
        } else {
            least.pair(bounds, falling.slopes(), rising.slopes(), |from, to| Difference { from, to });
        }
        least
    }
}

/// The slots whose slopes have one sign, each with the size of its slope. Only the first `count` entries are in use.
struct SlopesOfOneSign<const N: usize> {
    slopes: [(Slot, f64); N],
    count: usize,
}

impl<const N: usize> SlopesOfOneSign<N> {
    const EMPTY: Self = Self { slopes: [(ZERO, 0.0); N], count: 0 };

    #[inline]
    fn add_if_positive(&mut self, slot: Slot, size: f64) {
        self.slopes[self.count] = (slot, size);
        self.count += usize::from(size > 0.0);
    }

    #[inline]
    fn slopes(&mut self) -> &mut [(Slot, f64)] {
        &mut self.slopes[..self.count]
    }
}

/// A linear cost, restated for one set of states: `cost`, plus each rate times the excess of its difference over that
/// difference's least value in the set.
pub(in crate::search::zones) struct LeastCost<const N: usize> {
    /// A lower bound on the linear cost in the set.
    pub cost: f64,
    /// The differences, each with its positive rate. Only the first `count` entries are in use.
    rates: [(Difference, f64); N],
    count: usize,
}

impl<const N: usize> LeastCost<N> {
    /// Narrows `bounds` around the states that cost less than `limit`, or returns `None` if it finds that none does.
    /// `bounds` must be the set for which the cost was restated.
    #[inline]
    #[must_use]
    pub fn keep_under(&self, limit: f64, bounds: &mut DifferenceBounds<N>) -> Option<()> {
        let room = limit - self.cost;
        if room <= 0.0 {
            return None;
        }
        let whole = *bounds;
        for &(difference, rate) in &self.rates[..self.count] {
            let least = whole.least(difference);
            if room < rate * (whole.most(difference) - least) {
                bounds.keep_at_most(difference, least + (room / rate) as i64 as f64)?;
            }
        }
        Some(())
    }

    /// Pairs the slopes of one sign with those of the other, greedily. Each of the `few` in turn takes those of the
    /// `many` with which it raises the bound most, compared with the last of the few. That last one takes the rest.
    #[inline]
    fn pair(
        &mut self,
        bounds: &DifferenceBounds<N>,
        few: &[(Slot, f64)],
        mut many: &mut [(Slot, f64)],
        between: impl Fn(Slot, Slot) -> Difference,
    ) {
        let Some((&(last, _), others)) = few.split_last() else { return };
        for &(slot, size) in others {
            let gain = |other: Slot| bounds.least(between(slot, other)) - bounds.least(between(last, other));
            let mut unpaired = size;
            while unpaired > 0.0 && !many.is_empty() {
                let better =
                    |best: usize, next: usize| if gain(many[next].0) > gain(many[best].0) { next } else { best };
                let best = (1..many.len()).fold(0, better);
                many.swap(0, best);
                let rate = lesser(unpaired, many[0].1);
                self.add(bounds, between(slot, many[0].0), rate);
                unpaired -= rate;
                many[0].1 -= rate;
                if many[0].1 == 0.0 {
                    many = &mut many[1..];
                }
            }
        }
        for &(other, size) in &*many {
            self.add(bounds, between(last, other), size);
        }
    }

    /// Records a rate on a difference, and adds what it costs at the difference's least value.
    #[inline]
    fn add(&mut self, bounds: &DifferenceBounds<N>, difference: Difference, rate: f64) {
        self.cost += rate * bounds.least(difference);
        self.rates[self.count] = (difference, rate);
        self.count += 1;
    }
}
