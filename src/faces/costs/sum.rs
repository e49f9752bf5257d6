//! The cost of a whole flow.

use crate::math::Exact;
use crate::model::{Cost, DeadFreight};

/// What a flow costs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Priced {
    /// The double that is nearest to the exact sum.
    pub cost: f64,
    /// The sum with every part taken as positive.
    pub gross: f64,
}

/// The sum over a flow's arcs so far.
#[derive(Default)]
pub(super) struct CostSum {
    sum: Exact,
    /// The size of its negative parts.
    revenue: f64,
}

impl CostSum {
    /// Adds a cost that the oracle has given.
    #[inline]
    pub fn add_answer(&mut self, cost: f64) {
        self.sum.add(cost);
        if cost < 0.0 {
            self.revenue -= cost;
        }
    }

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
