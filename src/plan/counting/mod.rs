//! A plan in whole numbers: the choice of its unit, and then its stock, its rules and its prices in that unit.
//!
//! The grid and the simulation of orders both read a plan through this part, so they agree on what it means.

mod cells;
mod choose_unit;
mod order_cost;
mod order_rules;

pub(super) use cells::{Cell, Cells, CountedPlan};
pub(super) use choose_unit::{Quantities, in_best_unit};
pub(super) use order_cost::OrderCost;
pub use order_cost::PlanCosts;
pub(super) use order_rules::OrderRules;
