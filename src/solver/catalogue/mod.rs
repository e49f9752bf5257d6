//! Solves a *catalogue*: many plans at once, each on one thread.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `report` | holds one plan's result, and merges the results of several tries |
//! | `planner` | solves plans on one thread, within the memory limit that all threads share |
//! | `threads` | hands out items to the threads |
//! | `run` | tries the plans in rounds, until all are done or the time is spent |

mod planner;
mod report;
mod run;
mod threads;

pub use planner::Planner;
pub use report::PlanReport;
pub(crate) use run::{Plans, check_room};
