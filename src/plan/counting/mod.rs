//! A plan in whole numbers: the choice of its unit, and then its stock, its rules and its prices in that unit.
//!
//! Everything that searches for orders reads a plan through this part. The simulation, which checks them, does not.

mod cells;
mod choose_unit;
mod fine_unit;
mod order_cost;
mod order_rules;
mod quantities;

pub(super) use cells::{CountedPlan, StockCell, StockCells};
pub(super) use choose_unit::{in_best_unit, is_too_large};
pub(super) use order_cost::OrderCost;
pub(super) use order_rules::CountedRules;
