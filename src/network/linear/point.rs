//! A number for each quantity and each price of the linear program.

use crate::math::greater;
use crate::network::problem::Problem;
use crate::runtime::{Buffer, Monitor, Step};

/// The quantities and the prices of a solution, or the sizes of their steps.
#[derive(Debug, Default)]
pub(super) struct Point {
    /// The orders, by row and release.
    pub orders: Buffer<f64>,
    /// The stock, by item and period.
    pub stock: Buffer<f64>,
    /// The price of a unit of stock, by item and period.
    pub unit_prices: Buffer<f64>,
    /// The price of a unit of capacity, by resource and period.
    pub capacity_prices: Buffer<f64>,
}

impl Point {
    /// The point from which a solve begins. It has no orders, and prices each item at its unit value.
    pub fn first(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let mut point = Self::default();
        point.orders.reset(problem.rows.len() * problem.periods, 0.0, monitor)?;
        point.capacity_prices.reset(problem.resource_rules.len(), 0.0, monitor)?;
        point.stock.reserve(problem.cells.len(), monitor)?;
        point.unit_prices.reserve(problem.cells.len(), monitor)?;
        for (item, scale) in problem.scales.enumerated() {
            monitor.spend(3 * problem.periods)?;
            for unordered in problem.unordered_stock(item) {
                point.stock.put(greater(unordered, 0.0));
                point.unit_prices.put(scale.unit_value);
            }
        }
        Ok(point)
    }

    pub fn copy_from(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.parts_mut().into_iter().zip(other.parts()).try_for_each(|(own, other)| own.assign(other, monitor))
    }

    /// Moves this point to its mirror image in another, and from there a share of the way to an anchor.
    pub fn reflect(&mut self, mirror: &Self, anchor: &Self, anchor_share: f64) {
        for ((own, mirror), anchor) in self.parts_mut().into_iter().zip(mirror.parts()).zip(anchor.parts()) {
            for ((own, mirror), anchor) in own.iter_mut().zip(mirror).zip(anchor) {
                let image = 2.0 * mirror - *own;
                *own = image + anchor_share * (anchor - image);
            }
        }
    }

    /// The sum of the squared differences from another point, each divided by the size of its step. That makes the sum
    /// an amount of money, whatever the items' units.
    pub fn squared_distance(&self, other: &Self, step_sizes: &Self) -> f64 {
        let mut sum = 0.0;
        for ((own, other), sizes) in self.parts().into_iter().zip(other.parts()).zip(step_sizes.parts()) {
            for ((own, other), &size) in own.iter().zip(other).zip(sizes) {
                sum += if size == 0.0 { 0.0 } else { (own - other) * (own - other) / size };
            }
        }
        sum
    }

    fn parts(&self) -> [&[f64]; 4] {
        [&self.orders, &self.stock, &self.unit_prices, &self.capacity_prices]
    }

    fn parts_mut(&mut self) -> [&mut Buffer<f64>; 4] {
        [&mut self.orders, &mut self.stock, &mut self.unit_prices, &mut self.capacity_prices]
    }
}
