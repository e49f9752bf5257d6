//! One item's supply chain in a planner's terms. This layer builds a grid, and reads orders back from its flow.

mod catalogue;
mod conflict;
mod desk;
mod model;
mod play;
mod to_grid;
mod units;

pub use catalogue::Planner;
pub use conflict::{Conflict, Rule};
pub(crate) use desk::PlanDesk;
pub use model::{Field, Plan, PriceBreaks};
pub use play::PlanCosts;
