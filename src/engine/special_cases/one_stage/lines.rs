//! The cost of an order as a line in the demand covered, and the running sums that give each period's line.

use super::horizon::Period;
use crate::math::greater;
use crate::tolerance::{ENVELOPE_EXTRA_STEPS, ENVELOPE_STEP_ROUNDING, ENVELOPE_UNDERFLOW};

/// The cost so far if the last order was in `period`, by demand covered, less the holding that all lines share.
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

    /// Whether a flatter line has caught up by `demand`. Like `is_hidden_by`, it works on differences: the values
    /// of two lines that are all but the same would compare by chance, and could block the way to a lower one.
    #[inline]
    pub fn is_passed_by(&self, flatter: &Self, demand: f64) -> bool {
        flatter.base - self.base <= (self.slope - flatter.slope) * demand
    }

    /// Whether this line is nowhere below both a steeper and a flatter one.
    #[inline]
    pub fn is_dominated_by(&self, steeper: &Self, flatter: &Self) -> bool {
        (self.base - steeper.base) * (self.slope - flatter.slope)
            >= (flatter.base - self.base) * (steeper.slope - self.slope)
    }
}

/// Sums over a block of periods, which its lines are measured from.
#[derive(Default)]
pub(super) struct RunningSums {
    pub demand: f64,
    /// The cost of holding one unit from the start of the block.
    pub holding: f64,
    /// The cost of holding all demand from there. Every line pays it alike, and so leaves it out.
    pub shared_cost: f64,
    /// `holding`, with every part taken as positive.
    pub holding_size: f64,
    /// The size of the steepest price.
    pub price_size: f64,
}

impl RunningSums {
    /// Adds a period, and returns the line of an order in it, less the least cost before it.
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

    /// How much rounding may have cost over so many periods. A line's value is what is left of two products of
    /// its slope and the demand, so a line that is never chosen can still mislead.
    #[inline]
    pub fn error_bound(&self, periods: usize, supplier_holding_size: f64) -> f64 {
        let size = (self.holding_size + self.price_size + supplier_holding_size) * self.demand;
        size * (periods + ENVELOPE_EXTRA_STEPS) as f64 * ENVELOPE_STEP_ROUNDING + size.min(ENVELOPE_UNDERFLOW)
    }
}
