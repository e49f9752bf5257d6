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
//! | `start` | prices the caller's starting orders, and keeps them unless the search beats them |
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
mod start;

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
use start::StartingOrders;

/// Solves, explains and prices plans, and keeps the memory of each for the next.
#[derive(Debug, Default)]
pub(crate) struct PlanWorkspace {
    cells: Cells,
    builder: GridBuilder,
    schedule: Schedule,
    loosening: Loosening,
    last_resort: LastResort,
    start: StartingOrders,
}

impl PlanWorkspace {
    /// Finds a plan's cheapest orders. If the solution has any, they stay here until the next call.
    pub fn solve(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        start: Option<&[f64]>,
        options: Options,
        watch: &Watch,
    ) -> Result<PlanSolution, Error> {
        let start_costs = start.and_then(|orders| self.start.price(plan, orders, watch));
        let mut solution = self.search(engine, plan, start.filter(|_| start_costs.is_some()), options, watch)?;

        let is_usable = start_costs.is_some() && solution.status != Status::Infeasible;
        solution.statistics.start_ignored = start.is_some() && !is_usable;
        if let Some(costs) = start_costs
            && self.start.beat(costs, &solution, plan, &self.cells, &self.schedule)
        {
            self.start.swap(&mut self.cells, &mut self.schedule);
            solution = solution.with_other_orders(costs);
        }
        Ok(solution.cut_off_at(options.cutoff.highest()))
    }

    fn search(
        &mut self,
        engine: &mut Engine,
        plan: &Plan,
        start: Option<&[f64]>,
        options: Options,
        watch: &Watch,
    ) -> Result<PlanSolution, Error> {
        let solved = in_best_unit(Quantities::of(plan), |counting| {
            let Self { cells, builder, schedule, loosening, last_resort, start: starting } = self;
            count(plan, counting, cells, schedule, watch)?;
            let start = match start {
                Some(orders) => starting.rounded(plan, orders, counting, watch)?,
                None => None,
            };
            let counted = cells.of(plan);
            let mut optimiser = Optimiser { counted, engine, builder, schedule, start, options };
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
        let search = OrderSearch { engine, builder: &mut self.builder, orders: &mut self.schedule.orders, start: None };
        Diagnosis { counted: self.cells.of(plan), search, watch }.find_conflict()
    }

    /// Checks the caller's orders against a plan's rules, and returns their costs.
    pub fn price(&mut self, plan: &Plan, orders: &[f64], watch: &Watch) -> Result<PlanCosts, Halt> {
        price(plan, &orders[..plan.buffer_length()], &mut self.cells, &mut self.schedule, watch)
    }
}

/// Counts the plan in a unit that suits these orders too, and simulates them.
fn price(
    plan: &Plan,
    orders: &[f64],
    cells: &mut Cells,
    schedule: &mut Schedule,
    watch: &Watch,
) -> Result<PlanCosts, Halt> {
    let given = GivenOrders::new(plan, orders)?;
    in_best_unit(given.quantities(), |counting| {
        count(plan, counting, cells, schedule, watch)?;
        given.count(counting, &mut schedule.orders)?;
        Ok(schedule.simulate(&cells.of(plan), given.leeway(counting))?)
    })
}

/// Makes room for a plan, and counts its cells.
fn count(
    plan: &Plan,
    counting: Counting,
    cells: &mut Cells,
    schedule: &mut Schedule,
    watch: &Watch,
) -> Result<(), Halt> {
    cells.make_room(plan, watch)?;
    schedule.make_room(plan, watch)?;
    Ok(cells.count(plan, counting)?)
}
