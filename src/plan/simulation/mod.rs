//! Follows orders through a plan in the caller's own numbers: it checks every rule, and adds up the costs.
//!
//! All orders pass through here: those of the search, of a start, and those that the caller wants priced. The stock,
//! the costs and the exceptions that leave the library are the ones worked out here. This part knows nothing of the
//! search's unit or its slack, so a fault in those cannot hide a shortage.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `precision` | says how numbers are read, and by how much rounding may miss a limit |
//! | `levels` | works out each period's *level*: its stock, and the limits on that |
//! | `simulated` | holds the costs and the first violation that a run finds |
//! | `rules` | checks and prices one order, and one period's stock |
//! | `run` | takes the orders through every stage, and keeps the levels |
//! | `item` | runs a plan of one stage as an item of a network |
//! | `exception_kind` | names the kinds of limit, and measures a level's miss of each |
//! | `cause` | says why a limit is missed |
//! | `exceptions` | lists the limits that a best-effort plan's stock misses |

mod cause;
mod exception_kind;
mod exceptions;
mod item;
mod levels;
mod precision;
mod rules;
mod run;
mod simulated;
#[cfg(test)]
mod tests;

pub use exception_kind::ExceptionKind;
pub use exceptions::Exception;
pub(crate) use item::ItemContext;
pub(super) use levels::{Level, fill_levels};
pub(super) use precision::{Precision, Reading, StagePrecision, rounding_of_given_orders};
pub(crate) use run::{Simulation, checked_order};
pub(super) use simulated::Simulated;
