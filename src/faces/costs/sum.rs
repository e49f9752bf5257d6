//! Adds up the cost of a whole flow, in exact arithmetic.

use crate::math::Exact;
use crate::model::{Cost, DeadFreight};

/// What a flow costs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Priced {
    /// The double that is nearest to the exact sum of the arcs' costs.
    pub cost: f64,
    /// The sum with every negative part counted as positive, which is the scale of any rounding error.
    pub gross: f64,
}

/// A running sum of the costs of a flow's arcs.
#[derive(Default)]
pub(super) struct CostSum {
    pub sum: Exact,
    /// The total of the negative parts of the costs so far, as a positive number.
    revenue: f64,
}

impl CostSum {
    /// Adds a cost that the oracle has given, or a fixed setup.
    #[inline]
    pub fn add_answer(&mut self, cost: f64) {
        self.sum.add(cost);
        if cost < 0.0 {
            self.revenue -= cost;
        }
    }

    /// Adds the built-in cost of a flow on one arc, and any dead freight.
    #[inline]
    pub fn add_built_in(&mut self, cost: Cost, freight: Option<DeadFreight>, flow: i64) {
        cost.add_exactly(flow, &mut self.sum);
        self.revenue += cost.revenue(flow);
        if let Some(freight) = freight {
            self.sum.add(freight.at(flow));
        }
    }

    pub fn priced(&self) -> Priced {
        let cost = self.sum.value();
        Priced { cost, gross: cost + 2.0 * self.revenue }
    }
}
