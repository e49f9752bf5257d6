//! The result of one run of the simulation.

use crate::Error;
use crate::plan::model::PlanCosts;

/// What a run of the simulation found.
#[derive(Debug, Default)]
pub(crate) struct Simulated {
    pub costs: PlanCosts,
    /// The sum of the prices that the orders and stock pay at the margin, for the finest unit of any stage. The cost
    /// changes by about this much if every one of them changes by such a unit.
    pub marginal_prices: f64,
    /// The first limit on stock that is missed, in a plan without best effort.
    pub violation: Option<Error>,
}

impl Simulated {
    /// Whether the stock keeps every limit that it must keep.
    pub fn is_legal(&self) -> bool {
        self.violation.is_none()
    }

    /// The costs, unless the stock misses a limit that it must keep.
    pub fn legal_costs(self) -> Result<PlanCosts, Error> {
        self.violation.map_or(Ok(self.costs), Err)
    }
}
