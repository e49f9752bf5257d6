//! The parts of a plan's cost.

/// What a plan's orders cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanCosts {
    /// The setup costs of all orders.
    pub setups: f64,
    /// What the units ordered cost, at their unit costs and price breaks.
    pub purchases: f64,
    /// The cost of all vehicles that are started.
    pub vehicles: f64,
    /// The cost of holding the stock at the periods' ends.
    pub holding: f64,
    /// The cost of what the stock lacks at the periods' ends, at the backlog cost and at the safety cost.
    pub backlog: f64,
}

impl PlanCosts {
    /// The sum of the five parts.
    pub fn total(&self) -> f64 {
        self.setups + self.purchases + self.vehicles + self.holding + self.backlog
    }
}
