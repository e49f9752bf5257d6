//! Runs a plan's orders through its stages, and keeps the stock that they lead to.

use super::levels::{Level, fill_levels};
use super::precision::{Precision, Reading, StagePrecision};
use super::rules::RowRules;
use super::simulated::Simulated;
use crate::Error;
use crate::error::require;
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Plan, PlanCosts, RowName};
use crate::plan::quantity::tolerance::{HALF_LAST_PLACE, RESIDUE};
use crate::runtime::{Buffer, Monitor, Step};

/// A plan's orders as quantities, and the stock that they lead to.
#[derive(Debug, Default)]
pub(crate) struct Simulation {
    /// The orders by row and period of release.
    pub orders: Buffer<f64>,
    /// The stock of each cell in the last run, with its limits.
    pub(super) levels: Buffer<Level>,
    /// The precision of the last run, by stage.
    pub(super) precisions: Buffer<StagePrecision>,
}

impl Simulation {
    /// Takes all the memory that a run needs for a plan.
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
            *kept = checked_order(row, index % plan.periods(), order, negligible)?;
        }
        Ok(())
    }

    /// Simulates `self.orders`. An order that breaks one of its own rules is an error.
    pub fn run(&mut self, plan: &Plan, reading: Reading) -> Result<Simulated, Error> {
        let precision = Precision::new(plan, &self.orders, reading);
        let mut simulated = Simulated::default();
        for stage in 0..plan.stages() {
            self.precisions[stage] = precision.of_stage(&self.orders, stage);
            let levels = &mut self.levels[stage * plan.periods()..][..plan.periods()];
            fill_levels(plan, &self.orders, stage, self.precisions[stage], levels);
            if let Err(error) = self.check_and_price(plan, stage, |row| plan.row_name(row), &mut simulated) {
                // The caller hears of the first thing that is wrong.
                return Err(simulated.violation.unwrap_or(error));
            }
        }
        Ok(simulated)
    }

    /// Checks and prices the orders that arrive at one stage, and the stage's levels. Errors call each row by its
    /// `name`.
    #[inline(always)]
    pub(super) fn check_and_price(
        &mut self,
        plan: &Plan,
        stage: usize,
        name: impl Fn(usize) -> RowName,
        simulated: &mut Simulated,
    ) -> Result<(), Error> {
        let precision = self.precisions[stage];
        let orders_of = |row| plan.row_of(&self.orders, row);
        for supplier in plan.further_suppliers(stage) {
            let rules = RowRules::new(plan, supplier, name(supplier), precision);
            for (period, &order) in orders_of(supplier).iter().enumerate() {
                rules.place_order(period, order, simulated)?;
            }
        }

        let levels = &mut self.levels[stage * plan.periods()..][..plan.periods()];
        let rules = RowRules::new(plan, stage, name(stage), precision);
        for (period, (level, &order)) in levels.iter_mut().zip(orders_of(stage)).enumerate() {
            rules.place_order(period, order, simulated)?;
            rules.hold_stock(period, level, simulated)?;
        }
        Ok(())
    }

    /// Cuts the last run, which was of the longer plan of `plan`, to the plan's own periods, and prices those anew.
    pub fn cut_to_own_periods(&mut self, plan: &Plan) -> Result<PlanCosts, Error> {
        shorten_rows(&mut self.orders, plan.periods_with_lookahead(), plan.periods());
        shorten_rows(&mut self.levels, plan.periods_with_lookahead(), plan.periods());
        let mut simulated = Simulated::default();
        (0..plan.stages())
            .try_for_each(|stage| self.check_and_price(plan, stage, |row| plan.row_name(row), &mut simulated))?;
        Ok(simulated.costs)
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

/// Refuses an order that is negative, too large or not a number. An order of at most `negligible` comes back as 0.
#[inline]
pub(crate) fn checked_order(row: RowName, period: usize, order: f64, negligible: f64) -> Result<f64, Error> {
    require!(order >= -RESIDUE, Value, "{row}, period {period}: the order is {order}, but must be 0 or more");
    require!(order <= MAX_QUANTITY as f64, TooLarge, "{row}, period {period}: the order of {order} is past 2^53 units");
    Ok(if order > negligible { order } else { 0.0 })
}

/// Keeps the first `kept` values of each row of a buffer whose rows have `length` values.
fn shorten_rows<T: Copy>(buffer: &mut Buffer<T>, length: usize, kept: usize) {
    let rows = buffer.len() / length;
    for row in 1..rows {
        buffer.copy_within(row * length..row * length + kept, row * kept);
    }
    buffer.truncate(rows * kept);
}
