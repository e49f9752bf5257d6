//! The data of Wagner and Whitin's problem.

use crate::runtime::Buffer;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Period {
    pub demand: i64,
    /// Infinite where no order can be placed.
    pub setup: f64,
    pub price: f64,
    /// The cost of keeping a unit until the next period.
    pub holding: f64,
}

#[derive(Debug, Default)]
pub(super) struct Horizon {
    pub periods: Buffer<Period>,
    /// The sum of the sizes of the supplier's holding costs. Those are part of the prices, and so is their rounding.
    pub supplier_holding_size: f64,
}

impl Horizon {
    /// Closes each period whose price alone is far above what one unit costs from an earlier one, setup and all.
    /// That is how callers mark a closed day, and such prices would swamp the sums.
    pub fn close_dear_periods(&mut self) {
        // The least cost of having one unit in stock, and the sum of the sizes of its parts.
        let mut delivered = f64::INFINITY;
        let mut delivered_size = f64::INFINITY;
        for data in self.periods.iter_mut() {
            if data.setup == f64::INFINITY || data.price > delivered + delivered_size + self.supplier_holding_size {
                data.setup = f64::INFINITY;
                data.price = 0.0;
            } else if data.setup + data.price < delivered {
                delivered = data.setup + data.price;
                delivered_size = data.setup + data.price.abs();
            }
            delivered += data.holding;
            delivered_size += data.holding.abs();
        }
    }
}
