//! The unit in which a plan's quantities become the whole numbers of a grid.

use super::decimal::nearest;

/// A quantity of `size / parts`. `measure.rs` chooses it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub size: f64,
    pub parts: f64,
    /// How many units a count of stock may be off. It is 0 where every quantity is a whole number of units.
    pub slack: i64,
    /// The share by which the count of a rule may be off. At 0, every rule is a whole number of `size`.
    pub blur: f64,
    /// By how many units orders and stock may miss a limit, and still be taken to meet it.
    pub leeway: i64,
    /// How many units under a dearer all-units price an order must stay, so that no slack lets it avoid that price.
    pub berth: i64,
}

impl Unit {
    pub const ONE: Self = Self::exact(1.0, 1.0);

    /// A unit of which every quantity is a whole number.
    pub const fn exact(size: f64, parts: f64) -> Self {
        Self { size, parts, slack: 0, blur: 0.0, leeway: 0, berth: 0 }
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.slack == 0
    }

    #[inline]
    fn is_one(self) -> bool {
        self.size == self.parts
    }

    /// The nearest number of units. It saturates, so infinity is `UNLIMITED`.
    #[inline]
    pub fn count(self, quantity: f64) -> i64 {
        nearest(if self.is_one() { quantity } else { quantity * self.parts / self.size })
    }

    /// The count of a rule on orders. Rules that are multiples of each other stay so.
    #[inline]
    pub fn count_rule(self, quantity: f64) -> i64 {
        if self.is_exact() {
            return self.count(quantity);
        }
        let count = self.count(quantity);
        let whole = nearest(quantity / self.size).saturating_mul(self.parts as i64);
        let is_whole = self.blur == 0.0 || (whole.abs_diff(count) as f64) < 0.5 * self.blur * count as f64;
        if is_whole { whole } else { count }
    }

    /// The count of a rule that orders must not pass, rounded so that none is refused in error.
    #[inline]
    pub fn count_up(self, quantity: f64) -> i64 {
        let count = self.count_rule(quantity);
        count.saturating_add(self.doubt(count))
    }

    /// The count of a rule that orders must reach, likewise.
    #[inline]
    pub fn count_down(self, quantity: f64) -> i64 {
        let count = self.count_rule(quantity);
        count - self.doubt(count)
    }

    #[inline]
    fn doubt(self, count: i64) -> i64 {
        if self.blur == 0.0 || count == 0 { 0 } else { (self.blur * count as f64) as i64 + 1 }
    }

    /// The most units that so many vehicles hold.
    #[inline]
    pub fn load_of(self, vehicles: i64, size: f64) -> i64 {
        if self.is_exact() { self.count(size) * vehicles } else { self.count_up(size * vehicles as f64) }
    }

    /// The number of vehicles that an order fills before its last.
    #[inline]
    pub fn full_loads(self, order: i64, size: f64) -> i64 {
        if self.is_exact() {
            return (order - 1).max(0) / self.count(size);
        }
        let mut loads = (self.quantity(order) / size) as i64;
        while loads > 0 && self.load_of(loads, size) >= order {
            loads -= 1;
        }
        loads.max(0)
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

    /// The most that the slack of all stages can add up to in one order.
    pub fn dust(self, stages: usize) -> i64 {
        2 * self.slack * stages as i64
    }
}
