//! The cheapest orders of one item at given prices, which is the subproblem of both the bound and the search.
//!
//! The problem is stated in *cumulative arrivals*: all that has arrived by the end of a period. Each period has a
//! *need*, which is the least that must have arrived. A unit's price already includes its holding cost to the end of
//! the horizon, so more arrivals never make a later period dearer. A network solves each item thousands of times, with
//! prices that a plan would refuse, and so this module does not go through a grid.
//!
//! | part | its job |
//! |---|---|
//! | `pieces` | states an order's cost as linear pieces |
//! | `wagner_whitin` | solves the problem where each order has one setup cost and one price |
//! | `labels` | solves it for any pieces, and with prices on shortages |

mod labels;
mod pieces;
#[cfg(test)]
mod tests;
mod wagner_whitin;

pub(super) use pieces::Pieces;
pub(super) use wagner_whitin::{LinearOrder, WagnerWhitin};

use super::problem::{Shortage, multiple_below};
use crate::math::greater;
use crate::runtime::{Buffer, Monitor, Step};
use labels::Labels;

/// One item's problem, and the memory to solve it.
#[derive(Debug, Default)]
pub(super) struct LotSizing {
    /// The orders, by arrival. Each line is nowhere above the order's true cost, and has no negative price.
    orders: Buffer<LinearOrder>,
    /// For each order, the most that may have arrived up to and including it.
    limits: Buffer<f64>,
    /// The shortages, as levels of cumulative arrivals, each with the number of orders that have arrived by then.
    shortages: Buffer<(usize, Shortage)>,
    /// The quantity of each order in the last solution.
    quantities: Buffer<f64>,
    /// The need of the latest period that has been added.
    need: f64,
    /// The multiple that every order has, or 0.
    multiple: f64,
    tolerance: f64,
    pieces: Pieces,
    wagner_whitin: WagnerWhitin,
    labels: Labels,
}

impl LotSizing {
    /// Begins the problem of an item whose orders all have this `multiple`, or 0. Orders, needs and shortages are then
    /// added in the order of time.
    pub fn begin(&mut self, multiple: f64, tolerance: f64) {
        self.orders.clear();
        self.limits.clear();
        self.shortages.clear();
        self.need = 0.0;
        self.multiple = multiple;
        self.tolerance = tolerance;
    }

    /// Adds an order that costs at least `setup_cost + price * quantity`.
    #[inline]
    pub fn add_order(&mut self, setup_cost: f64, price: f64, monitor: &Monitor) -> Step {
        self.orders.push(LinearOrder { need_before: self.need, setup_cost, price: greater(price, 0.0) }, monitor)?;
        self.limits.push(f64::INFINITY, monitor)
    }

    /// Requires the orders so far to add up to `need`, which is a whole number of any multiple.
    #[inline]
    pub fn require(&mut self, need: f64) {
        self.need = greater(self.need, need);
    }

    /// Keeps the orders so far from adding up to more than `limit`. A problem with such limits may not get its optimum.
    #[inline]
    pub fn limit(&mut self, limit: f64) {
        if let Some(last) = self.limits.last_mut() {
            *last = last.min(limit);
        }
    }

    /// Charges a price for each unit by which the orders so far fall short of a level.
    #[inline]
    pub fn charge(&mut self, shortage: Shortage, monitor: &Monitor) -> Step {
        let Shortage { level, price } = shortage;
        if price == 0.0 || level <= self.need + self.tolerance {
            return Ok(());
        }
        if self.multiple == 0.0 {
            return self.shortages.push((self.orders.len(), shortage), monitor);
        }

        // The two neighbouring multiples share the price, which gives the same cost at every multiple.
        let below = multiple_below(level, self.multiple, self.tolerance);
        let share_above = greater(level - below, 0.0) / self.multiple;
        let at_below = Shortage { level: below, price: (1.0 - share_above) * price };
        let at_above = Shortage { level: below + self.multiple, price: share_above * price };
        for shortage in [at_below, at_above].into_iter().filter(|part| part.price > 0.0 && part.level > self.need) {
            self.shortages.push((self.orders.len(), shortage), monitor)?;
        }
        Ok(())
    }

    /// The most that the orders have any reason to add up to.
    pub fn most_useful(&self) -> f64 {
        self.shortages.iter().map(|(_, shortage)| shortage.level).fold(self.need, greater)
    }

    /// Finds the cheapest quantities, and returns a lower bound on their cost, which is infinite if the needs cannot be
    /// met. `true_cost` states the cost of the order with a given index, where it may differ from the order's line.
    ///
    /// The bound is the optimum unless the pieces relax a rule, or the problem has more labels than are kept. The
    /// quantities may then break a rule.
    pub fn solve(&mut self, mut true_cost: impl FnMut(usize, &mut Pieces) -> Step, monitor: &Monitor) -> Step<f64> {
        self.quantities.reset(self.orders.len(), 0.0, monitor)?;
        if self.shortages.is_empty() {
            let cost = self.wagner_whitin.solve(&self.orders, self.need, &mut self.quantities, monitor)?;
            if cost == f64::INFINITY || self.are_lines_exact(&mut true_cost)? {
                return Ok(cost);
            }
        }
        self.solve_by_labels(true_cost, monitor)
    }

    /// Solves the problem as `solve` does, but by the true costs alone, which may then lie under the orders' lines.
    pub fn solve_by_labels(
        &mut self,
        mut true_cost: impl FnMut(usize, &mut Pieces) -> Step,
        monitor: &Monitor,
    ) -> Step<f64> {
        self.quantities.resize(self.orders.len(), 0.0, monitor)?;
        self.labels.begin(self.most_useful(), self.tolerance, monitor)?;
        let mut shortages = self.shortages.iter().peekable();
        for arrived in 0..=self.orders.len() {
            let need = self.orders.get(arrived).map_or(self.need, |next| next.need_before);
            match arrived.checked_sub(1) {
                Some(order) => {
                    true_cost(order, &mut self.pieces)?;
                    self.labels.place_order(order, &self.pieces, need..=self.limits[order], monitor)?;
                }
                None if need > self.tolerance => return Ok(f64::INFINITY),
                None => {}
            }
            while let Some(&(_, shortage)) = shortages.next_if(|(orders, _)| *orders == arrived) {
                self.labels.charge(shortage, monitor)?;
            }
        }
        Ok(self.labels.trace_cheapest(&mut self.quantities))
    }

    /// The quantity of each order in the last solution.
    pub fn quantities(&self) -> &[f64] {
        &self.quantities
    }

    /// The work of all solves since the last call, in units of about a nanosecond.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.wagner_whitin.work) + std::mem::take(&mut self.labels.work)
    }

    /// Whether the quantities that are optimal for the orders' lines are legal, and cost no more than the lines say.
    fn are_lines_exact(&mut self, true_cost: &mut impl FnMut(usize, &mut Pieces) -> Step) -> Step<bool> {
        let mut arrived = 0.0;
        for (index, (order, &quantity)) in self.orders.iter().zip(self.quantities.iter()).enumerate() {
            arrived += quantity;
            if arrived > self.limits[index] + self.tolerance {
                return Ok(false);
            }
            if quantity > 0.0 {
                true_cost(index, &mut self.pieces)?;
                if !self.pieces.offers(quantity, order.setup_cost + order.price * quantity, self.tolerance) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
