//! The data of Wagner and Whitin's problem: the demand and the costs of each period.

use crate::runtime::Buffer;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Period {
    pub demand: i64,
    /// The setup cost of an order, which is infinite where no order can be placed.
    pub setup: f64,
    /// The cost of each unit ordered, including the supplier's cost of holding the unit until this period.
    pub price: f64,
    /// The cost of keeping a unit until the next period.
    pub holding: f64,
}

#[derive(Debug, Default)]
pub(super) struct Horizon {
    pub periods: Buffer<Period>,
    /// The sum of the absolute values of the supplier's holding costs. Those costs are part of the prices, so the error
    /// bound must cover their rounding.
    pub supplier_holding_size: f64,
}

impl Horizon {
    /// Closes each period whose price alone is far above the cost of one unit from an earlier period, with its setup
    /// and holding. No optimum orders in such a period. Callers mark a closed day with such a price, which would swamp
    /// the running sums.
    pub fn close_dear_periods(&mut self) {
        // `delivered` is the least cost of having one unit in stock, and `delivered_size` sums the absolute values of
        // that cost's parts.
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
