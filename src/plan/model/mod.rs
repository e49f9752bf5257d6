//! A plan as the caller states it: its fields, their values, and the checks on them.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `field`, `costs` | name what can be set, and the parts of a plan's cost |
//! | `stage` | holds the values of one stage or further supplier |
//! | `checks` | refuses wrong values, with a message |
//! | `plan` | holds the stages and suppliers, behind the public setters and getters |
//! | `span` | tells the caller's own periods from those that a lookahead adds |
//! | `continuation` | gives the fields their values in those further periods |
//! | `derived` | makes the longer plan of a lookahead, and a plan whose first orders are firm |
//! | `order_slot` | words why an order has no legal size |

mod checks;
mod continuation;
mod costs;
mod derived;
mod field;
mod order_slot;
mod plan;
mod span;
mod stage;

pub(crate) use checks::{RowName, check_number};
pub use costs::PlanCosts;
pub(crate) use derived::DerivedPlan;
pub use field::{Field, PriceBreaks};
pub(super) use order_slot::OrderSlot;
pub use plan::Plan;
pub(crate) use span::Span;
pub(crate) use stage::{Series, Stage, Tier};
