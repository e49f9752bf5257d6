//! Follows orders through a plan in the caller's own numbers: it checks every rule, and adds up the costs.
//!
//! All orders pass through here: those of the search, of a start, and those that the caller wants priced. The stock,
//! the costs and the exceptions that leave the library are the ones worked out here. This part knows nothing of the
//! search's unit or its slack, so a fault in those cannot hide a shortage.
//!
//! | part | its job |
//! |---|---|
//! | `precision` | says how numbers are read, and by how much rounding may miss a limit |
//! | `levels` | works out each period's stock and its limits |
//! | `rules` | checks and prices one order, and one period's stock |
//! | `exceptions` | lists the limits that a best-effort plan's stock misses |
//! | `cause` | says why a limit is missed |

mod cause;
mod exceptions;
mod levels;
mod precision;
mod rules;

pub use exceptions::{Exception, ExceptionKind};
pub(super) use levels::{Level, fill_levels};
pub(super) use precision::{Precision, Reading, StagePrecision, rounding_of_given_orders};

use super::model::{Plan, PlanCosts};
use super::quantity::tolerance::{HALF_LAST_PLACE, RESIDUE};
use crate::Error;
use crate::error::require;
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Monitor, Step};
use rules::RowRules;

/// A plan's orders as quantities, and the stock that they lead to.
#[derive(Debug, Default)]
pub(super) struct Simulation {
    /// The orders by row and period of release.
    pub orders: Buffer<f64>,
    /// The stock by cell.
    levels: Buffer<Level>,
    /// The precision of the last run, by stage.
    precisions: Buffer<StagePrecision>,
}

/// What a run of the simulation found.
#[derive(Debug, Default)]
pub(super) struct Simulated {
    pub costs: PlanCosts,
    /// The sum of the prices that the orders and stock pay at the margin, for the finest unit of any stage. The cost
    /// changes by about this much if every one of them changes by such a unit.
    pub marginal_prices: f64,
    /// The first limit on stock that is missed, in a plan without best effort.
    pub violation: Option<Error>,
}

impl Simulated {
    /// The costs, unless the stock misses a limit that it must keep.
    pub fn legal_costs(self) -> Result<PlanCosts, Error> {
        self.violation.map_or(Ok(self.costs), Err)
    }
}

impl Simulation {
    #[inline]
    pub fn make_room(&mut self, plan: &Plan, monitor: &Monitor) -> Step {
        self.orders.resize(plan.buffer_length(), 0.0, monitor)?;
        self.levels.resize(plan.cells(), Level::default(), monitor)?;
        self.precisions.resize(plan.stages(), StagePrecision::UNROUNDED, monitor)
    }

    /// Copies the caller's orders, and refuses any that is negative, too large or not a number. An order that is only
    /// the noise of another solver becomes 0.
    pub fn set_given_orders(&mut self, plan: &Plan, given: &[f64]) -> Result<(), Error> {
        plan.check_scales()?;
        let negligible = if plan.is_decimal() { HALF_LAST_PLACE } else { RESIDUE };
        for (index, (&order, kept)) in given.iter().zip(self.orders.iter_mut()).enumerate() {
            let row = plan.row_name(index / plan.periods());
            let period = index % plan.periods();
            require!(order >= -RESIDUE, Value, "{row}, period {period}: the order is {order}, but must be 0 or more");
            require!(
                order <= MAX_QUANTITY as f64,
                TooLarge,
                "{row}, period {period}: the order of {order} is past 2^53 units"
            );
            *kept = if order > negligible { order } else { 0.0 };
        }
        Ok(())
    }

    /// Simulates `self.orders`. An order that breaks one of its own rules is an error.
    pub fn run(&mut self, plan: &Plan, reading: Reading) -> Result<Simulated, Error> {
        let precision = Precision::new(plan, &self.orders, reading);
        let mut simulated = Simulated::default();
        for stage in 0..plan.stages() {
            self.precisions[stage] = precision.of_stage(&self.orders, stage);
            if let Err(error) = self.run_stage(plan, stage, &mut simulated) {
                // The caller hears of the first thing that is wrong.
                return Err(simulated.violation.unwrap_or(error));
            }
        }
        Ok(simulated)
    }

    #[inline]
    fn run_stage(&mut self, plan: &Plan, stage: usize, simulated: &mut Simulated) -> Result<(), Error> {
        let precision = self.precisions[stage];
        let orders_of = |row| plan.row_of(&self.orders, row);
        for supplier in plan.further_suppliers(stage) {
            let rules = RowRules::new(plan, supplier, precision);
            for (period, &order) in orders_of(supplier).iter().enumerate() {
                rules.place_order(period, order, simulated)?;
            }
        }

        let levels = &mut self.levels[stage * plan.periods()..][..plan.periods()];
        fill_levels(plan, &self.orders, stage, precision, levels);
        let rules = RowRules::new(plan, stage, precision);
        for (period, (level, &order)) in levels.iter_mut().zip(orders_of(stage)).enumerate() {
            rules.place_order(period, order, simulated)?;
            rules.hold_stock(period, level, simulated)?;
        }
        Ok(())
    }

    /// Whether the last run needed no allowance for rounding.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.precisions.iter().all(|precision| precision.allowance == 0.0)
    }

    /// One stage's stock and limits in the last run, by period, as its precision reads them.
    pub fn stage_levels(&self, plan: &Plan, stage: usize) -> &[Level] {
        plan.row_of(&self.levels, stage)
    }

    /// Writes the stock of the last run. A further supplier's is 0.
    #[inline]
    pub fn write_stock(&self, plan: &Plan, stock: &mut [f64]) {
        stock[plan.cells()..plan.buffer_length()].fill(0.0);
        for (stage, stock) in stock[..plan.cells()].chunks_mut(plan.periods()).enumerate() {
            let precision = self.precisions[stage];
            for (written, level) in stock.iter_mut().zip(self.stage_levels(plan, stage)) {
                *written = precision.quantity(level.stock);
            }
        }
    }
}
