//! One item's supply chain in a planner's terms. This layer builds a grid, and reads orders back from its flow.

#[path = "../solver/catalogue/mod.rs"]
mod catalogue;
#[path = "diagnosis/conflict.rs"]
mod conflict;
#[path = "quantity/decimal.rs"]
mod decimal;
#[path = "optimise.rs"]
mod desk;
mod diagnosis;
#[path = "model/field.rs"]
mod field;
#[path = "counting/choose_unit.rs"]
mod measure;
mod model;
#[path = "orders/simulate.rs"]
mod play;
#[path = "grid/scope.rs"]
mod scope;
mod search;
#[path = "grid/stock_cost.rs"]
mod stock_cost;
#[path = "search/surplus.rs"]
mod surplus;
#[path = "orders/snap.rs"]
mod tidy;
#[path = "grid/mod.rs"]
mod to_grid;
#[path = "quantity/unit.rs"]
mod units;

pub use catalogue::Planner;
pub use conflict::{Conflict, Rule};
pub(crate) use desk::PlanDesk;
pub use field::{Field, PriceBreaks};
pub use model::Plan;
pub use play::PlanCosts;
