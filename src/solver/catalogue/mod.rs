//! Many plans at once, each on one thread.

mod planner;
mod report;
mod run;
mod threads;
mod time_budget;

pub use planner::Planner;
pub use report::PlanReport;
pub(crate) use run::{Plans, check_room};
