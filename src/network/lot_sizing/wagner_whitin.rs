//! Wagner and Whitin's recursion, for orders of any size that each have a setup cost and a price.

use crate::runtime::{Buffer, Monitor, Step};

/// An order that costs `setup_cost + price * quantity`. Neither number is negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinearOrder {
    /// What the orders before this one must add up to.
    pub need_before: f64,
    pub setup_cost: f64,
    pub price: f64,
}

/// The memory of the recursion.
#[derive(Debug, Default)]
pub(crate) struct WagnerWhitin {
    /// For each order, the cost of meeting the need before it and of placing it, less its price for that need.
    intercepts: Buffer<f64>,
    /// For each order, the last order up to it that is placed when the need after it is met, if any is.
    last_placed: Buffer<Option<u32>>,
    /// The work done, in units of about a nanosecond.
    pub work: u64,
}

impl WagnerWhitin {
    /// Writes the cheapest quantities that meet every need and add up to `total_need`, over values that are 0. Returns
    /// their cost, which is infinite if something is needed before the first order.
    pub fn solve(
        &mut self,
        orders: &[LinearOrder],
        total_need: f64,
        quantities: &mut [f64],
        monitor: &Monitor,
    ) -> Step<f64> {
        let need_before = |index: usize| orders.get(index).map_or(total_need, |order| order.need_before);
        if need_before(0) > 0.0 {
            return Ok(f64::INFINITY);
        }
        self.intercepts.resize(orders.len(), 0.0, monitor)?;
        self.last_placed.resize(orders.len(), None, monitor)?;

        let mut cost = 0.0;
        let mut last_placed = None;
        let mut first_candidate = 0;
        for (index, order) in orders.iter().enumerate() {
            self.intercepts[index] = cost + order.setup_cost - order.price * order.need_before;
            let need = need_before(index + 1);
            if need > order.need_before {
                let mut cheapest = index;
                cost = f64::INFINITY;
                let candidates = first_candidate..index + 1;
                for candidate in candidates.clone() {
                    let with_candidate = self.intercepts[candidate] + orders[candidate].price * need;
                    if with_candidate <= cost {
                        cost = with_candidate;
                        cheapest = candidate;
                    }
                }
                last_placed = Some(cheapest as u32);

                // An earlier order whose price is no lower stays dearer for every larger need.
                while first_candidate < cheapest && orders[first_candidate].price >= orders[cheapest].price {
                    first_candidate += 1;
                }
                self.work += 8 + candidates.len() as u64;
                monitor.spend(8 + candidates.len())?;
            }
            self.last_placed[index] = last_placed;
        }

        let mut end = orders.len();
        while let Some(placed) = end.checked_sub(1).and_then(|last| self.last_placed[last]) {
            quantities[placed as usize] = need_before(end) - need_before(placed as usize);
            end = placed as usize;
        }
        Ok(cost)
    }
}
