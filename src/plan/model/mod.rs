//! A plan as the caller states it: its fields, their values, and the checks on them.

mod checks;
mod costs;
mod field;
mod order_slot;
mod plan;
mod stage;

pub use costs::PlanCosts;
pub use field::{Field, PriceBreaks};
pub(super) use order_slot::OrderSlot;
pub use plan::Plan;
pub(super) use stage::{Stage, Tier};
