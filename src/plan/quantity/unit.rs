//! The unit in which quantities become whole numbers, and how far those counts may be off.

use super::decimal::{cleaned, nearest, power_of_ten};
use super::tolerance::{MARGIN_IN_ORDER_SLACKS, RULE_NOISE};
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

    /// The unit of the last place of a decimal with `places` places.
    pub fn last_place(places: u8) -> Self {
        Self::new(1.0, power_of_ten(places))
    }

    /// The number of units that is nearest to a quantity. The count saturates, so infinity becomes `UNLIMITED`.
    #[inline]
    pub fn count(self, quantity: f64) -> i64 {
        nearest(if self.is_one() { quantity } else { quantity * self.parts / self.size })
    }

    /// The quantity that `count` units make. For a decimal unit, it is the nearest double.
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
    /// How the rules on orders become whole numbers of the unit.
    pub rules: RuleCounts,
    /// The width of the range that holds 0 and the relative error of every pack's count. The drift grows with it.
    pub pack_error: f64,
    /// The most units that a grid may hold. The slack covers the errors of that many units in packs.
    pub largest_supply: i64,
}

/// How the rules on orders become whole numbers of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleCounts {
    /// Every rule is a whole number of the unit's `size`.
    Exact,
    /// A rule is rounded so as to allow every order whose own count is rounded too.
    Rounded,
    /// The unit's `size` is a pack, so the count of an order is exact, and a rule allows just what it should.
    InPacks,
}

impl Default for Counting {
    fn default() -> Self {
        Self::exact(Unit::ONE)
    }
}

impl Counting {
    /// The counting in a unit of which every quantity is a whole number.
    pub const fn exact(unit: Unit) -> Self {
        Self { unit, slack: 0, rules: RuleCounts::Exact, pack_error: 0.0, largest_supply: MAX_QUANTITY }
    }

    /// This counting for a row whose own unit is `scale` times the one that it counts now. Equal goods keep equal
    /// counts.
    #[inline]
    pub fn for_scale(self, scale: f64) -> Self {
        Self { unit: Unit::new(self.unit.size / scale, self.unit.parts), ..self }
    }

    /// This counting for an order in packs of size `multiple`, in the slightly different unit that makes a pack's count
    /// exact. The order's rules and prices then suffer nothing from the rounding of that count.
    #[inline]
    pub fn in_packs_of(self, multiple: f64) -> Self {
        if self.has_exact_rules() || multiple == 0.0 {
            return self;
        }
        let parts = self.count_rule(multiple).max(1) as f64;
        Self { unit: Unit::new(cleaned(multiple), parts), rules: RuleCounts::InPacks, ..self }
    }

    /// This counting with a wider slack, for orders that a loosened limit has let stray by `margin` more units.
    pub fn with_margin(self, margin: i64) -> Self {
        Self { slack: self.slack + margin / 2, ..self }
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.slack == 0
    }

    #[inline]
    pub fn has_exact_rules(self) -> bool {
        self.rules == RuleCounts::Exact
    }

    /// The part of the slack that covers the rounding of packs, which adds up over all the packs in a grid.
    #[inline]
    pub fn drift(self) -> i64 {
        (self.pack_error * self.largest_supply as f64).ceil() as i64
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

    /// By how many units an order of the grid stays under a dearer price.
    #[inline]
    pub fn price_margin(self, stages: usize) -> i64 {
        MARGIN_IN_ORDER_SLACKS * self.order_slack(stages)
    }

    /// The count of a rule on orders. Rules that are multiples of each other stay so.
    #[inline]
    pub fn count_rule(self, quantity: f64) -> i64 {
        if self.is_exact() { self.unit.count(quantity) } else { self.count_fine_rule(quantity, nearest) }
    }

    /// The nearest count of an order. An order in packs stays a whole number of them.
    #[inline]
    pub fn count_order(self, quantity: f64) -> i64 {
        if self.is_exact() {
            self.unit.count(quantity)
        } else {
            self.count_whole_sizes(quantity).unwrap_or(self.unit.count(quantity))
        }
    }

    /// The count of a rule that orders must not pass, rounded so that none is refused in error.
    #[inline]
    pub fn count_up(self, quantity: f64) -> i64 {
        if self.rules == RuleCounts::InPacks {
            return self.count_fine_rule(quantity, |units| units as i64);
        }
        let count = self.count_rule(quantity);
        count.saturating_add(self.rounding_error(count))
    }

    /// The count of a rule that orders must reach, rounded so that no order is refused in error.
    #[inline]
    pub fn count_down(self, quantity: f64) -> i64 {
        if self.rules == RuleCounts::InPacks {
            return self.count_fine_rule(quantity, |units| units.ceil() as i64);
        }
        let count = self.count_rule(quantity);
        count - self.rounding_error(count)
    }

    /// Counts the size of a vehicle, rounded so that no order starts one in error.
    #[inline]
    pub fn vehicles(self, size: f64) -> Vehicles {
        let size = if self.has_exact_rules() {
            self.count_rule(size) as f64
        } else {
            cleaned(size) / self.unit.quantity(1) * (1.0 + 0.5 * RULE_NOISE)
        };
        Vehicles { size }
    }

    /// Counts a rule as a whole number of the unit's `size` if it is one, and else with `round`.
    fn count_fine_rule(self, quantity: f64, round: impl Fn(f64) -> i64) -> i64 {
        let quantity = cleaned(quantity);
        let sizes = quantity / self.unit.size;
        if self.has_exact_rules() {
            return nearest(sizes).saturating_mul(self.unit.parts as i64);
        }
        self.count_whole_sizes(quantity).unwrap_or_else(|| round(sizes * self.unit.parts))
    }

    /// The count of a quantity that is a whole number of the unit's `size` but for noise.
    fn count_whole_sizes(self, quantity: f64) -> Option<i64> {
        let sizes = quantity / self.unit.size;
        let whole = nearest(sizes);
        let is_near = (whole as f64 - sizes).abs() < 0.5 * RULE_NOISE * sizes;
        is_near.then(|| whole.saturating_mul(self.unit.parts as i64))
    }

    /// How many units this count of a rule may be off.
    #[inline]
    fn rounding_error(self, count: i64) -> i64 {
        if self.has_exact_rules() || count == 0 { 0 } else { ((RULE_NOISE * count as f64) as i64).saturating_add(1) }
    }
}
