//! The cost of an order as a line in the demand covered, and the running sums that give each period's line.

use super::horizon::Period;
use crate::math::greater;
use crate::tolerance::{ENVELOPE_EXTRA_STEPS, ENVELOPE_STEP_ROUNDING, ENVELOPE_UNDERFLOW};

/// The cost so far, as a line in the total demand covered, if the last order was in `period`. The line leaves out
/// [`RunningSums::shared_cost`], which is the same for all lines.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OrderLine {
    pub base: f64,
    pub slope: f64,
    pub period: usize,
}

impl OrderLine {
    #[inline]
    pub fn at(&self, demand: f64) -> f64 {
        self.base + self.slope * demand
    }

    /// Whether a flatter line is at least as low as this one at `demand`. Like `is_dominated_by`, this test works on
    /// differences, because the values of two nearly equal lines would compare by chance, and could block the way to a
    /// lower line.
    #[inline]
    pub fn is_passed_by(&self, flatter: &Self, demand: f64) -> bool {
        flatter.base - self.base <= (self.slope - flatter.slope) * demand
    }

    /// Whether this line is nowhere below the lower envelope of a steeper line and a flatter one.
    #[inline]
    pub fn is_dominated_by(&self, steeper: &Self, flatter: &Self) -> bool {
        (self.base - steeper.base) * (self.slope - flatter.slope)
            >= (flatter.base - self.base) * (steeper.slope - self.slope)
    }
}

/// The sums over a block's periods so far, from which the lines of the block are measured.
#[derive(Default)]
pub(super) struct RunningSums {
    /// The demand since the start of the block.
    pub demand: f64,
    /// The cost of holding one unit from the start of the block.
    pub holding: f64,
    /// The cost of holding each period's demand from the start of the block until that period. Every plan pays this
    /// cost alike, so the lines leave it out.
    pub shared_cost: f64,
    /// The sum of the absolute values of the holding costs in `holding`, for the error bound.
    pub holding_size: f64,
    /// The largest absolute value of a price, for the error bound.
    pub price_size: f64,
}

impl RunningSums {
    /// Adds a period to the sums, and returns the line of an order in that period. The caller must still add the least
    /// cost before the period to the line's base.
    #[inline]
    pub fn add(&mut self, period: usize, data: &Period) -> OrderLine {
        let slope = data.price - self.holding;
        let line = OrderLine { base: data.setup - slope * self.demand, slope, period };

        self.demand += data.demand as f64;
        self.shared_cost += self.holding * data.demand as f64;
        self.holding += data.holding;
        self.holding_size += data.holding.abs();
        self.price_size = greater(self.price_size, data.price.abs());
        line
    }

    /// The most by which rounding may have misjudged a plan's cost over this many periods. A line's value is the
    /// difference of two products of its slope and a demand, so even a line that is never chosen can mislead.
    #[inline]
    pub fn error_bound(&self, periods: usize, supplier_holding_size: f64) -> f64 {
        let size = (self.holding_size + self.price_size + supplier_holding_size) * self.demand;
        size * (periods + ENVELOPE_EXTRA_STEPS) as f64 * ENVELOPE_STEP_ROUNDING + size.min(ENVELOPE_UNDERFLOW)
    }
}
