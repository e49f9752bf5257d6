//! Follows any orders through a network: it checks every rule, and adds up the costs.
//!
//! All orders pass through here: those of the search, of a start, and those that the caller wants priced. The stock,
//! the costs and the exceptions that leave the library are the ones worked out here. This part shares no code with the
//! search, so a fault there cannot hide a broken rule. Each item is checked by the simulation of a plan.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `score` | ranks orders by their misses, and then by their cost |
//! | `resource_use` | checks and prices the load of one resource in one period |
//! | `run` | takes the orders through every item and resource, and keeps what they lead to |
//! | `report` | holds the costs, the loads and the results of the parts, which the caller reads |

mod report;
mod resource_use;
mod run;
mod score;
#[cfg(test)]
mod tests;

pub use report::{NetworkReport, PartResult};
pub use resource_use::ResourceUse;
pub(super) use run::Check;
pub(super) use score::{Misses, Score};
