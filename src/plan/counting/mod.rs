//! A plan in whole numbers: the choice of its unit, and then its stock, its rules and its prices in that unit.
//!
//! Everything that searches for orders reads a plan through this part. The simulation, which checks them, does not.
//!
//! | part | its job |
//! |---|---|
//! | `quantities` | lists the quantities that a unit has to measure |
//! | `fine_unit` | chooses a unit and a slack for quantities that have no common measure |
//! | `choose_unit` | tries the common measure of the quantities, and else ever coarser fine units |
//! | `cells` | counts each cell's stock and limits in the chosen unit |
//! | `order_rules`, `order_cost` | count the sizes that an order may have, and what each costs |

mod cells;
mod choose_unit;
mod fine_unit;
mod order_cost;
mod order_rules;
mod quantities;
#[cfg(test)]
mod tests;

pub(super) use cells::{CountedPlan, StockCell, StockCells};
pub(super) use choose_unit::{in_best_unit, is_too_large};
pub(super) use order_cost::OrderCost;
pub(super) use order_rules::CountedRules;
