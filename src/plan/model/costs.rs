//! The parts of a plan's cost.

/// What a plan's orders cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanCosts {
    /// The setup cost of each order.
    pub setups: f64,
    /// Unit costs and price breaks.
    pub purchases: f64,
    /// The vehicles started.
    pub vehicles: f64,
    /// Stock at the periods' ends.
    pub holding: f64,
    /// Stock below the floor at the periods' ends.
    pub backlog: f64,
}

impl PlanCosts {
    /// The sum of the five parts.
    pub fn total(&self) -> f64 {
        self.setups + self.purchases + self.vehicles + self.holding + self.backlog
    }
}
