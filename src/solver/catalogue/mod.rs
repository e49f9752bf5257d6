//! Many plans at once, each on one thread.

mod budget;
mod planner;
mod report;
mod run;
mod threads;

pub use planner::Planner;
pub use report::PlanReport;
pub(crate) use run::{Plans, check_room};
