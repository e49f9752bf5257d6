//! The data of one stage: the demand and the costs of each period.
//!
//! A *total* is all that has been ordered up to and including a period, above the orders' lower bounds. A period's
//! *need* is the total that leaves it with neither stock nor backlog above their lower bounds.

use crate::math::{greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Period {
    /// The demand, which after [netting](super::netting) is the rise in the greatest need so far.
    pub demand: i64,
    /// The setup cost of an order, which is infinite where no order can be placed.
    pub setup: f64,
    /// The cost of each unit ordered, including the supplier's cost of holding the unit until this period.
    pub price: f64,
    /// The cost of keeping a unit until the next period.
    pub holding: f64,
}

/// What a period and the later ones offer to a unit that may arrive late.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outlook {
    /// The least need of these periods.
    pub least_need: i64,
    /// The least that these periods charge for a unit, with its backlog until then, and with no setup.
    pub least_price: f64,
}

#[derive(Debug, Default)]
pub(super) struct Horizon {
    pub periods: Buffer<Period>,
    /// The sum of the absolute values of the supplier's holding costs. Those costs are part of the prices, so the error
    /// bound must cover their rounding.
    pub supplier_holding_size: f64,
    /// The cost that the lower bounds put on every flow.
    pub fixed_cost: f64,
    /// Whether the stage or its supplier may keep no stock in some period.
    pub has_closed_stock: bool,
    /// Each period's need, which netting sets. A need may be negative, or exceed the last one.
    pub needs: Buffer<i64>,
    /// The cost of owing a unit from each period to the next, which is infinite where none may be owed. The list is
    /// empty on a stage with no backlog.
    pub backlog_prices: Buffer<f64>,
    /// The outlook of each period, which [`Self::look_ahead`] sets.
    pub outlooks: Buffer<Outlook>,
}

impl Horizon {
    #[inline]
    pub fn has_backlog(&self) -> bool {
        !self.backlog_prices.is_empty()
    }

    #[inline]
    pub fn backlog_price(&self, period: usize) -> f64 {
        self.backlog_prices.get(period).copied().unwrap_or(f64::INFINITY)
    }

    /// The absolute value of a period's price of backlog, or 0 where there is none.
    #[inline]
    pub fn backlog_size(&self, period: usize) -> f64 {
        let price = self.backlog_price(period);
        if price < f64::INFINITY { price.abs() } else { 0.0 }
    }

    /// The total after the last period.
    #[inline]
    pub fn last_total(&self) -> i64 {
        self.needs[self.needs.len() - 1]
    }

    /// The total that is nearest to a period's need.
    #[inline]
    pub fn nearest_total(&self, period: usize) -> i64 {
        self.needs[period].min(self.last_total()).max(0)
    }

    /// The cost of a period's stock or backlog at this total.
    #[inline]
    pub fn stock_cost(&self, period: usize, total: i64) -> f64 {
        let stock = total - self.needs[period];
        let price = if stock < 0 { -self.backlog_price(period) } else { self.periods[period].holding };
        price * stock as f64
    }

    /// Sets the outlooks, from the last period back to the first.
    pub fn look_ahead(&mut self, monitor: &Monitor) -> Step {
        self.outlooks.resize(self.periods.len(), Outlook::default(), monitor)?;
        let mut outlook = Outlook { least_need: i64::MAX, least_price: f64::INFINITY };
        for (period, data) in self.periods.iter().enumerate().rev() {
            let own_price = if data.setup < f64::INFINITY { data.price } else { f64::INFINITY };
            outlook.least_need = outlook.least_need.min(self.nearest_total(period));
            outlook.least_price = lesser(own_price, outlook.least_price + self.backlog_price(period));
            self.outlooks[period] = outlook;
        }
        monitor.spend(3 * self.periods.len())
    }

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

    /// Forbids backlog wherever owing a unit costs far more than ordering it in time, with the dearest setup so far and
    /// holding over the whole horizon. If some flow owes nothing in those periods, then no optimum owes any.
    pub fn close_dear_backlog(&mut self) {
        let holding_size: f64 = self.periods.iter().map(|data| data.holding.abs()).sum();
        let price_size = self.periods.iter().map(|data| data.price.abs()).fold(0.0, greater);
        let any_unit = holding_size + 2.0 * price_size + self.supplier_holding_size;
        let last_total = self.last_total();

        let mut dearest_setup = None;
        for ((price, data), &need) in self.backlog_prices.iter_mut().zip(self.periods.iter()).zip(self.needs.iter()) {
            if data.setup < f64::INFINITY {
                dearest_setup = Some(greater(dearest_setup.unwrap_or(0.0), data.setup));
            }
            if need <= last_total && dearest_setup.is_some_and(|setup| *price > 2.0 * (setup + any_unit)) {
                *price = f64::INFINITY;
            }
        }
    }
}
