//! The unit in which quantities become whole numbers, and how far those counts may be off.

use super::decimal::{nearest, power_of_ten};
use super::tolerance::{COARSEST_UNIT, LEEWAY_IN_ORDER_SLACKS};
use crate::model::{MAX_QUANTITY, Vehicles};

/// A quantity of `size / parts`. The two stay apart, so that three units of a tenth make the double nearest to 0.3.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub size: f64,
    pub parts: f64,
}

impl Unit {
    pub const ONE: Self = Self::new(1.0, 1.0);

    pub const fn new(size: f64, parts: f64) -> Self {
        Self { size, parts }
    }

    /// The last place of a decimal with so many.
    pub fn last_place(places: u8) -> Self {
        Self::new(1.0, power_of_ten(places))
    }

    /// The nearest number of units. It saturates, so infinity is `UNLIMITED`.
    #[inline]
    pub fn count(self, quantity: f64) -> i64 {
        nearest(if self.is_one() { quantity } else { quantity * self.parts / self.size })
    }

    /// The quantity that so many units make. For a decimal unit, it is the nearest double.
    #[inline]
    pub fn quantity(self, count: i64) -> f64 {
        if self.is_one() { count as f64 } else { count as f64 * self.size / self.parts }
    }

    /// The cost of one unit, from the cost of a quantity of 1.
    #[inline]
    pub fn rate(self, price: f64) -> f64 {
        price * self.quantity(1)
    }

    #[inline]
    fn is_one(self) -> bool {
        self.size == self.parts
    }
}

/// How a plan's quantities are counted: in which unit, and within which errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Counting {
    pub unit: Unit,
    /// How many units a count of stock may be off. It is 0 where every quantity is a whole number of units.
    pub slack: i64,
    /// The share by which the count of a rule may be off. At 0, every rule is a whole number of the unit's `size`.
    pub rule_error: f64,
}

impl Default for Counting {
    fn default() -> Self {
        Self::exact(Unit::ONE)
    }
}

impl Counting {
    /// In a unit of which every quantity is a whole number.
    pub const fn exact(unit: Unit) -> Self {
        Self { unit, slack: 0, rule_error: 0.0 }
    }

    /// The same counts, for quantities of which 1 is `scale` of those that this counts.
    #[inline]
    pub fn for_scale(self, scale: f64) -> Self {
        Self { unit: Unit::new(self.unit.size / scale, self.unit.parts), ..self }
    }

    /// The same, for orders that a loosened limit has let stray by `margin` more.
    pub fn with_margin(self, margin: i64) -> Self {
        Self { slack: self.slack + margin / 2, ..self }
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.slack == 0
    }

    #[inline]
    pub fn has_exact_rules(self) -> bool {
        self.rule_error == 0.0
    }

    /// The most units that a grid may hold. A fine unit gives way to a coarser one before the zones would refuse it.
    #[inline]
    pub fn largest_supply(self) -> i64 {
        let can_be_coarsened = !self.is_exact() && 2.0 * self.unit.quantity(1) < COARSEST_UNIT;
        if can_be_coarsened { MAX_QUANTITY / 2 } else { MAX_QUANTITY }
    }

    /// The width of the band that a stock's slack spans, from under its count to over it.
    #[inline]
    pub fn slack_band(self) -> i64 {
        2 * self.slack
    }

    /// The most that the slack of all stages can add up to in one order.
    #[inline]
    pub fn order_slack(self, stages: usize) -> i64 {
        self.slack_band() * stages as i64
    }

    /// By how many units the solver's orders and stock may miss a limit once they are snapped.
    #[inline]
    pub fn leeway(self, stages: usize) -> i64 {
        LEEWAY_IN_ORDER_SLACKS * self.order_slack(stages)
    }

    /// The count of a rule on orders. Rules that are multiples of each other stay so.
    #[inline]
    pub fn count_rule(self, quantity: f64) -> i64 {
        let count = self.unit.count(quantity);
        if self.is_exact() {
            return count;
        }

        // Moving to a whole number of sizes may use up half of the rule's error.
        let whole = nearest(quantity / self.unit.size).saturating_mul(self.unit.parts as i64);
        let is_near = || (whole.abs_diff(count) as f64) < 0.5 * self.rule_error * count as f64;
        if self.has_exact_rules() || is_near() { whole } else { count }
    }

    /// The count of a rule that orders must not pass, rounded so that none is refused in error.
    #[inline]
    pub fn count_up(self, quantity: f64) -> i64 {
        let count = self.count_rule(quantity);
        count.saturating_add(self.rounding_error(count))
    }

    /// The count of a rule that orders must reach, likewise.
    #[inline]
    pub fn count_down(self, quantity: f64) -> i64 {
        let count = self.count_rule(quantity);
        count - self.rounding_error(count)
    }

    /// Vehicles of a size, rounded so that no order starts one in error.
    #[inline]
    pub fn vehicles(self, size: f64) -> Vehicles {
        let size = if self.has_exact_rules() {
            self.count_rule(size) as f64
        } else {
            size / self.unit.quantity(1) * (1.0 + self.rule_error)
        };
        Vehicles { size }
    }

    /// How many units this count of a rule may be off.
    #[inline]
    fn rounding_error(self, count: i64) -> i64 {
        if self.has_exact_rules() || count == 0 {
            0
        } else {
            ((self.rule_error * count as f64) as i64).saturating_add(1)
        }
    }
}
