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
//! | `orders` | snaps orders, simulates them under the plan's rules, and writes them and their exceptions |
//! | `optimise` | searches, and verifies the orders by simulation |
//! | `best_effort` | loosens the limits of a plan that cannot be met |
//! | `rule_of_thumb` | makes orders as a planner would, at once |
//! | `last_resort` | takes those at a time limit, if the search has none as good |
//! | `diagnosis` | finds why a plan cannot be met |

mod best_effort;
mod counting;
mod diagnosis;
mod grid;
mod last_resort;
mod model;
mod optimise;
mod orders;
mod quantity;
mod rule_of_thumb;
mod search;
mod solution;

pub use counting::PlanCosts;
pub use diagnosis::{Conflict, Rule};
pub use model::{Field, Plan, PriceBreaks};
pub use orders::{Exception, ExceptionKind};
pub(crate) use solution::PlanSolution;

use crate::Error;
use crate::engine::{Engine, Options, Status};
use crate::runtime::{Halt, Watch};
use best_effort::{BestEffort, Loosening};
use counting::{Cells, Quantities, in_best_unit};
use diagnosis::Diagnosis;
use grid::GridBuilder;
use last_resort::LastResort;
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
    loosening: Loosening,
    last_resort: LastResort,
}

impl PlanWorkspace {
    /// Finds a plan's cheapest orders. If the solution has any, they stay here until the next call.
    pub fn solve(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        options: Options,
        watch: &Watch,
    ) -> Result<PlanSolution, Error> {
        let solved = in_best_unit(Quantities::of(plan), |counting| {
            self.count(plan, counting, watch)?;
            let Self { cells, builder, schedule, loosening, last_resort } = self;
            let counted = cells.of(plan);
            let mut optimiser = Optimiser { counted, engine, builder, schedule, options };
            let searched = if plan.is_best_effort() {
                BestEffort::new(optimiser, loosening).run(watch)
            } else {
                optimiser.run(None, watch)
            };

            let solution = searched.or_else(PlanSolution::after_halt)?;
            Ok(match solution.status {
                Status::TimeLimit => last_resort.improve(counted, solution, schedule, watch),
                _ => solution,
            })
        });
        solved.or_else(PlanSolution::after_halt)
    }

    /// Writes the orders that `solve` has just found, and their stock. The buffers are long enough.
    #[inline]
    pub fn write(&self, plan: &Plan, orders: &mut [f64], stock: &mut [f64]) {
        self.schedule.write_orders(&self.cells.of(plan), orders);
        self.write_stock(plan, stock);
    }

    /// Writes the stock of the orders that were just found or priced.
    #[inline]
    pub fn write_stock(&self, plan: &Plan, stock: &mut [f64]) {
        self.schedule.write_stock(&self.cells.of(plan), stock);
    }

    /// The exceptions of the orders that were just found or priced.
    pub fn exceptions<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = Exception> + 'a {
        self.schedule.exceptions(self.cells.of(plan))
    }

    /// Explains the plan that `solve` has just found infeasible.
    pub fn find_conflict(&mut self, engine: &mut Engine, plan: &Plan, watch: &Watch) -> Result<Conflict, Halt> {
        let search = OrderSearch { engine, builder: &mut self.builder, orders: &mut self.schedule.orders };
        Diagnosis { counted: self.cells.of(plan), search, watch }.find_conflict()
    }

    /// Checks the caller's orders against a plan's rules, and returns their costs.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], watch: &Watch) -> Result<PlanCosts, Halt> {
        let given = GivenOrders::new(plan, &orders[..plan.buffer_length()])?;

        in_best_unit(given.quantities(), |counting| {
            self.count(plan, counting, watch)?;
            given.count(counting, &mut self.schedule.orders)?;
            Ok(self.schedule.simulate(&self.cells.of(plan), given.leeway(counting))?)
        })
    }

    /// Makes room for a plan, and counts its cells.
    fn count(&mut self, plan: &Plan, counting: Counting, watch: &Watch) -> Result<(), Halt> {
        self.cells.make_room(plan, watch)?;
        self.schedule.make_room(plan, watch)?;
        Ok(self.cells.count(plan, counting)?)
    }
}
