//! Takes the traces of counting out of orders.
//!
//! In a unit that is not exact, the grid has a little slack, and the solver uses it: an order can be a speck short
//! of a round number, or be no more than a speck.

use super::decimal::{NOISE, nearest};
use super::field::Field;
use super::model::{Plan, Stage};
use super::units::Unit;

/// An order is taken for a round number only if those are this many times further apart than the dust.
const ROUNDNESS: f64 = 1e4;

impl Plan {
    /// Moves each order to the rule or round number that it is within dust of. A later order makes up for that.
    pub(super) fn tidy(&self, unit: Unit, orders: &mut [i64]) {
        let dust = unit.dust(self.stages());
        for (stage, orders) in self.stages.iter().zip(orders.chunks_mut(self.periods())) {
            let mut owed = 0;
            for (period, order) in orders.iter_mut().enumerate().filter(|(_, order)| **order > 0) {
                let wanted = *order + owed;
                let landmark = stage.landmark(period, unit.quantity(wanted), unit.quantity(dust));
                *order = if wanted <= dust { 0 } else { landmark.map_or(wanted, |landmark| unit.count(landmark)) };
                owed = wanted - *order;
            }
        }
    }

    /// Writes orders as quantities. One that meets a rule is written as that rule's own double, so that the
    /// caller's comparisons agree with ours.
    pub(super) fn write_orders(&self, unit: Unit, orders: &[i64], quantities: &mut [f64]) {
        if self.decimal_places().is_some() {
            return write_plainly(unit, orders, quantities);
        }
        let dust = unit.quantity(unit.dust(self.stages()));
        for (cell, (&order, written)) in orders.iter().zip(quantities).enumerate() {
            let stage = &self.stages[cell / self.periods()];
            let quantity = unit.quantity(order);
            let reach = dust + NOISE * quantity;
            let landmark = (order > 0).then(|| stage.landmark(cell % self.periods(), quantity, reach)).flatten();
            *written = landmark.unwrap_or(quantity);
        }
    }
}

/// Writes stock as quantities.
pub(super) fn write_stock(unit: Unit, stages: usize, stock: &[i64], quantities: &mut [f64]) {
    if unit.is_exact() {
        return write_plainly(unit, stock, quantities);
    }
    let reach = unit.quantity(unit.dust(stages));
    for (&stock, written) in stock.iter().zip(quantities) {
        let quantity = unit.quantity(stock);
        *written = round_number(quantity, reach).unwrap_or(quantity);
    }
}

fn write_plainly(unit: Unit, counts: &[i64], quantities: &mut [f64]) {
    quantities.iter_mut().zip(counts).for_each(|(quantity, &count)| *quantity = unit.quantity(count));
}

impl Stage {
    /// A quantity within `reach` of this order at which its rules or its price change, or else a round one.
    fn landmark(&self, period: usize, order: f64, reach: f64) -> Option<f64> {
        let at = |field| self.at(field, period);
        let steps =
            [Field::OrderMultiple, Field::VehicleSize].map(|field| at(field) * nearest(order / at(field)) as f64);
        let breaks = self.breaks.iter().filter_map(|list| {
            let reached = list.partition_point(|tier| tier.0 <= order + reach);
            list[..reached].last().map(|tier| tier.0)
        });
        let mut landmarks = [at(Field::Capacity), at(Field::MinimumOrder)].into_iter().chain(breaks).chain(steps);
        landmarks.find(|landmark| (landmark - order).abs() <= reach).or_else(|| round_number(order, reach))
    }
}

/// The decimal within `reach` of a quantity, with so few places that this is hardly chance.
fn round_number(quantity: f64, reach: f64) -> Option<f64> {
    let per_one = [1e6, 1e3, 1.0].into_iter().find(|per_one| ROUNDNESS * reach * per_one <= 1.0)?;
    let round = nearest(quantity * per_one) as f64 / per_one;
    ((round - quantity).abs() <= reach).then_some(round)
}
