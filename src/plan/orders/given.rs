//! Orders that the caller gives, to be priced.

use crate::Error;
use crate::error::require;
use crate::model::MAX_QUANTITY;
use crate::plan::counting::Quantities;
use crate::plan::model::Plan;
use crate::plan::quantity::Counting;
use crate::plan::quantity::tolerance::{CALLER_LEEWAY, CALLER_LEEWAY_SHARE, CALLER_LEEWAYS, HALF_LAST_PLACE, RESIDUE};
use std::fmt;

pub(crate) struct GivenOrders<'a> {
    plan: &'a Plan,
    orders: &'a [f64],
    /// An order of at most this quantity is no order.
    negligible: f64,
    /// The quantity by which the orders may miss a limit, whatever the unit.
    allowance: f64,
}

impl<'a> GivenOrders<'a> {
    /// Takes an order for each row and period, and refuses any that is negative, too large or not a number.
    pub fn new(plan: &'a Plan, orders: &'a [f64]) -> Result<Self, Error> {
        for (cell, &order) in orders.iter().enumerate() {
            let place = Place { plan, cell };
            require!(order >= -RESIDUE, Value, "{place}: the order is {order}, but must be 0 or more");
            require!(order <= MAX_QUANTITY as f64, TooLarge, "{place}: the order of {order} is past 2^53 units");
        }

        let quantities = Quantities::with_orders(plan, orders);
        let largest_scale = plan.rows.iter().map(|row| row.scale).fold(1.0, f64::max);
        let allowance = match quantities.decimal_places() {
            Some(_) => 0.0,
            None => (CALLER_LEEWAY * largest_scale).min(CALLER_LEEWAY_SHARE * quantities.turnover()),
        };
        let negligible = if plan.is_decimal() { HALF_LAST_PLACE } else { RESIDUE };
        Ok(Self { plan, orders, negligible, allowance })
    }

    pub fn quantities(&self) -> Quantities<'a> {
        Quantities::with_orders(self.plan, self.orders)
    }

    /// Writes each order in units.
    pub fn count(&self, counting: Counting, counts: &mut [i64]) -> Result<(), Error> {
        for (cell, (&order, count)) in self.orders.iter().zip(counts).enumerate() {
            let place = Place { plan: self.plan, cell };
            let unit = self.plan.rows[cell / self.plan.periods()].counting(counting).unit;
            *count = if order > self.negligible { unit.count(order) } else { 0 };
            require!(*count <= MAX_QUANTITY, TooLarge, "{place}: the order of {order} is past 2^53 units");
        }
        Ok(())
    }

    /// By how many units the orders, and their stock, may miss a limit.
    pub fn leeway(&self, counting: Counting) -> i64 {
        let allowance = (self.allowance / counting.unit.quantity(1)) as i64;
        allowance.max(CALLER_LEEWAYS * counting.leeway(self.plan.stages()))
    }
}

/// An order in a message.
struct Place<'a> {
    plan: &'a Plan,
    cell: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let periods = self.plan.periods();
        write!(f, "{}, period {}", self.plan.row_name(self.cell / periods), self.cell % periods)
    }
}
