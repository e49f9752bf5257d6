//! One item's supply chain in a planner's terms. This layer turns it into a grid, and the grid's flow into orders.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `quantity` | reads doubles as decimals and fractions, and holds every tolerance on them |
//! | `model` | the plan as the caller states it |
//! | `counting` | chooses a unit, and counts the plan's stock, rules and prices in it |
//! | `grid` | builds the grid of a counted plan, or of a part of it |
//! | `search` | bounds the surplus, and has the engine solve the grid |
//! | `orders` | snaps orders, simulates them under the plan's rules, and writes them |
//! | `optimise` | searches, and verifies the orders by simulation |
//! | `diagnosis` | finds why a plan cannot be met |

mod counting;
mod diagnosis;
mod grid;
mod model;
mod optimise;
mod orders;
mod quantity;
mod search;
mod solution;

pub use counting::PlanCosts;
pub use diagnosis::{Conflict, Rule};
pub use model::{Field, Plan, PriceBreaks};
pub(crate) use solution::PlanSolution;

use crate::Error;
use crate::engine::{Engine, Options};
use crate::error::require;
use crate::runtime::{Halt, Watch};
use counting::{Cells, Quantities, in_best_unit};
use diagnosis::Diagnosis;
use grid::GridBuilder;
use optimise::Optimiser;
use orders::{GivenOrders, Schedule};
use quantity::Counting;
use search::OrderSearch;

/// Solves, explains and prices plans, and keeps the memory of each for the next.
#[derive(Debug, Default)]
pub(crate) struct PlanWorkspace {
    cells: Cells,
    builder: GridBuilder,
    schedule: Schedule,
}

impl PlanWorkspace {
    /// Finds a plan's cheapest orders. It writes `orders` and `stock` only if the solution has costs.
    pub fn solve(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        options: Options,
        orders: &mut [f64],
        stock: &mut [f64],
        watch: &Watch,
    ) -> Result<PlanSolution, Error> {
        check_lengths(plan, orders, stock)?;

        let solved = in_best_unit(Quantities::of(plan), |counting| {
            self.count(plan, counting, watch)?;
            let Self { cells, builder, schedule } = self;
            Optimiser { counted: cells.of(plan), engine, builder, schedule, options, watch }.run()
        });
        let solution = solved.or_else(PlanSolution::after_halt)?;

        if solution.has_orders() {
            let counted = self.cells.of(plan);
            self.schedule.write_orders(&counted, orders);
            self.schedule.write_stock(&counted, stock);
        }
        Ok(solution)
    }

    /// Explains the plan that `solve` has just found infeasible.
    pub fn find_conflict(&mut self, engine: &mut Engine, plan: &Plan, watch: &Watch) -> Result<Conflict, Halt> {
        let search = OrderSearch { engine, builder: &mut self.builder, orders: &mut self.schedule.orders };
        Diagnosis { counted: self.cells.of(plan), search, watch }.find_conflict()
    }

    /// Checks the caller's orders against a plan's rules, writes their stock, and returns their costs.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], stock: &mut [f64], watch: &Watch) -> Result<PlanCosts, Halt> {
        check_lengths(plan, orders, stock)?;
        let given = GivenOrders::new(plan, &orders[..plan.cells()])?;

        let costs = in_best_unit(given.quantities(), |counting| {
            self.count(plan, counting, watch)?;
            given.count(counting.unit, &mut self.schedule.orders)?;
            Ok(self.schedule.simulate(&self.cells.of(plan), given.leeway(counting))?)
        })?;

        self.schedule.write_stock(&self.cells.of(plan), stock);
        Ok(costs)
    }

    /// Makes room for a plan, and counts its cells.
    fn count(&mut self, plan: &Plan, counting: Counting, watch: &Watch) -> Result<(), Halt> {
        self.cells.make_room(plan, watch)?;
        self.schedule.make_room(plan, watch)?;
        Ok(self.cells.count(plan, counting)?)
    }
}

fn check_lengths(plan: &Plan, orders: &[f64], stock: &[f64]) -> Result<(), Error> {
    let length = orders.len().min(stock.len());
    require!(
        length >= plan.cells(),
        Length,
        "a buffer has {length} values, but the plan has {} stages of {} periods",
        plan.stages(),
        plan.periods()
    );
    Ok(())
}
