//! The sizes that an order may have, and what it costs.

use super::multiples::{multiple_above, multiple_below};
use crate::math::{ceiling, greater, lesser};

/// The rules and costs of the order in one slot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OrderRules {
    /// The smallest legal order, or 0 if any positive amount is legal.
    pub least: f64,
    /// The largest legal order, which may be infinite.
    pub most: f64,
    /// Orders are a multiple of this quantity, unless it is 0.
    pub multiple: f64,
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub vehicle_size: f64,
    /// The cost of each vehicle. It is 0 where vehicles have no size, since that cost is then part of the setup cost.
    pub vehicle_cost: f64,
    /// The item's tolerance for rounding errors.
    pub tolerance: f64,
}

/// A range of order sizes in which the price lists charge `fixed + price * quantity`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PriceTier {
    /// The least order in the range. The range ends where the next tier starts.
    pub start: f64,
    pub fixed: f64,
    pub price: f64,
}

impl OrderRules {
    /// The smallest legal order that is at least `quantity`, or the largest legal order if there is none.
    #[inline]
    pub fn round_up(&self, quantity: f64) -> f64 {
        self.within_limits(multiple_above(quantity, self.multiple, self.tolerance))
    }

    /// The largest legal order that is at most `quantity`, or the smallest legal order if there is none.
    #[inline]
    pub fn round_down(&self, quantity: f64) -> f64 {
        self.within_limits(multiple_below(quantity, self.multiple, self.tolerance))
    }

    /// The smallest and the largest legal order between two quantities, if there are any.
    #[inline]
    pub fn legal_between(&self, lowest: f64, highest: f64) -> Option<(f64, f64)> {
        let least = greater(self.least, multiple_above(lowest, self.multiple, self.tolerance));
        let most = lesser(self.most, multiple_below(highest, self.multiple, self.tolerance));
        (least <= most + self.tolerance).then_some((least, greater(least, most)))
    }

    /// The cost of an order, or 0 for no order. `tiers` is the row's merged price list.
    #[inline]
    pub fn cost(&self, quantity: f64, tiers: &[PriceTier]) -> f64 {
        if quantity == 0.0 {
            return 0.0;
        }
        let mut cost = self.setup_cost + self.unit_cost * quantity;
        if self.vehicle_cost > 0.0 {
            cost += self.vehicle_cost * greater(1.0, ceiling((quantity - self.tolerance) / self.vehicle_size));
        }
        match self.tiers_reached(quantity, tiers).last() {
            Some(tier) => cost + tier.fixed + tier.price * quantity,
            None => cost,
        }
    }

    /// The tiers whose start an order of this quantity reaches.
    #[inline]
    pub fn tiers_reached<'a>(&self, quantity: f64, tiers: &'a [PriceTier]) -> &'a [PriceTier] {
        &tiers[..tiers.partition_point(|tier| tier.start <= quantity + self.tolerance)]
    }

    /// The freight of each unit in a full vehicle.
    #[inline]
    pub fn freight_per_unit(&self) -> f64 {
        if self.vehicle_cost > 0.0 { self.vehicle_cost / self.vehicle_size } else { 0.0 }
    }

    #[inline]
    fn within_limits(&self, quantity: f64) -> f64 {
        lesser(greater(quantity, self.least), self.most)
    }
}
