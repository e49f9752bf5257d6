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

/// An order as the last one that is placed. Meeting a need then costs `intercept + price * need`.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    order: u32,
    intercept: f64,
    price: f64,
}

/// The memory of the recursion.
#[derive(Debug, Default)]
pub(crate) struct WagnerWhitin {
    /// The orders that may yet be the last one before some need.
    candidates: Buffer<Candidate>,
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
        self.candidates.clear();
        self.candidates.reserve(orders.len(), monitor)?;
        self.last_placed.resize(orders.len(), None, monitor)?;

        let mut cost = 0.0;
        let mut last_placed = None;
        for (index, order) in orders.iter().enumerate() {
            let intercept = cost + order.setup_cost - order.price * order.need_before;
            let mut cheapest = Candidate { order: index as u32, intercept, price: order.price };
            self.candidates.put(cheapest);

            let need = need_before(index + 1);
            if need > order.need_before {
                cost = f64::INFINITY;
                for candidate in self.candidates.iter() {
                    let with_candidate = candidate.intercept + candidate.price * need;
                    if with_candidate <= cost {
                        cost = with_candidate;
                        cheapest = *candidate;
                    }
                }
                last_placed = Some(cheapest.order);

                let work = 8 + 2 * self.candidates.len();
                self.work += work as u64;
                monitor.spend(work)?;
                // An order whose price is no lower stays dearer for every larger need.
                self.candidates.retain(|other| other.price < cheapest.price || other.order == cheapest.order);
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
