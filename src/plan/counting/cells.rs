//! Each stage's stock in each period before any order, and the limits on it.

use crate::Error;
use crate::error::require;
use crate::math::Sum;
use crate::model::MAX_QUANTITY;
use crate::plan::model::{Field, Plan, Stage};
use crate::plan::quantity::Counting;
use crate::plan::quantity::decimal::cleaned;
use crate::runtime::{Buffer, Monitor, Step};

/// One stage's stock in one period, in units.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StockCell {
    /// The stock if nothing were ever ordered.
    pub projected: i64,
    /// The least stock that is allowed: the safety stock, or 0 where that does not apply yet or has a price.
    pub floor: i64,
    /// The stock under which the safety cost is paid: the safety stock if it has a price, and otherwise 0.
    pub priced_safety_stock: i64,
    /// The most stock that is allowed: the maximum stock, or the projected stock if that is more.
    pub ceiling: i64,
    /// Whether stock may fall below the floor, at the backlog cost.
    pub allows_backlog: bool,
    /// Whether rounding may have put this cell's counts off, so that the grid gives its stock the slack.
    pub has_slack: bool,
}

/// A plan together with its cells, which are counted in units.
#[derive(Clone, Copy)]
pub(crate) struct CountedPlan<'a> {
    pub plan: &'a Plan,
    /// How quantities are counted, once they are scaled to the finest unit of any stage.
    pub counting: Counting,
    pub cells: &'a [StockCell],
}

impl<'a> CountedPlan<'a> {
    /// One stage's cells, by period.
    #[inline]
    pub fn stage_cells(&self, stage: usize) -> &'a [StockCell] {
        self.plan.row_of(self.cells, stage)
    }
}

/// The cells of the plan that was counted last.
#[derive(Debug, Default)]
pub(crate) struct StockCells {
    cells: Buffer<StockCell>,
    counting: Counting,
}

impl StockCells {
    /// Takes the memory for a plan's cells.
    #[inline]
    pub fn make_room(&mut self, plan: &Plan, monitor: &Monitor) -> Step {
        self.cells.resize(plan.cells(), StockCell::default(), monitor)
    }

    /// Works out every cell of a plan. `make_room` must have been called for that plan.
    pub fn count(&mut self, plan: &Plan, counting: Counting) -> Result<(), Error> {
        self.counting = counting;
        let mut first_arrival = 0;
        for (index, (stage, cells)) in plan.rows.iter().zip(self.cells.chunks_mut(plan.periods())).enumerate() {
            let counting = stage.counting(counting);
            first_arrival = plan.first_arrival(index, first_arrival);
            // No purchase can reach the stage before its first arrival, so only best effort asks for safety stock
            // sooner.
            let safety_from = if plan.is_best_effort() { 0 } else { first_arrival };
            count_stage(index, stage, safety_from, counting, cells)?;
            if !counting.is_exact() {
                recount_with_slack(stage, counting, cells);
            }
        }
        Ok(())
    }

    /// Adds `units` to the stock that the search sees in one cell, and in no other.
    pub fn shift_stock(&mut self, cell: usize, units: i64) {
        self.cells[cell].projected += units;
    }

    /// The cells together with `plan`, which is the one that was counted last.
    #[inline]
    pub fn of<'a>(&'a self, plan: &'a Plan) -> CountedPlan<'a> {
        CountedPlan { plan, counting: self.counting, cells: &self.cells }
    }
}

/// Counts one stage's cells, and checks that the counts are within the limit. A safety stock that has no price holds
/// from the period `safety_from` on.
#[inline]
fn count_stage(
    index: usize,
    stage: &Stage,
    safety_from: usize,
    counting: Counting,
    cells: &mut [StockCell],
) -> Result<(), Error> {
    let unit = counting.unit;
    let counts = |field| stage.series(field).counts(move |value| unit.count(value));
    let demand = counts(Field::Demand);
    let receipts = counts(Field::Receipts);
    let safety_stock = counts(Field::SafetyStock);
    let maximum_stock = counts(Field::MaximumStock);
    let backlog_cost = stage.series(Field::BacklogCost);
    let safety_cost = stage.series(Field::SafetyCost);

    let periods = cells.len();
    let mut projected = unit.count(stage.opening_stock());
    for (period, cell) in cells.iter_mut().enumerate() {
        let inflow = receipts(period);
        let outflow = demand(period);
        projected = projected.saturating_add(inflow - outflow);
        let has_price = safety_cost.at(period) < f64::INFINITY;
        let floor = if period >= safety_from && !has_price { safety_stock(period) } else { 0 };
        let priced_safety_stock = if has_price { safety_stock(period) } else { 0 };
        require!(
            inflow.max(outflow).max(floor).max(priced_safety_stock).max(projected.saturating_abs()) <= MAX_QUANTITY,
            TooLarge,
            "stage {index}, period {period}: the stock is past 2^53 of the plan's smallest unit, {}",
            unit.quantity(1)
        );

        let allows_backlog = backlog_cost.at(period) < f64::INFINITY && period + 1 < periods;
        let ceiling = maximum_stock(period).max(projected);
        *cell = StockCell { projected, floor, priced_safety_stock, ceiling, allows_backlog, has_slack: false };
    }
    Ok(())
}

/// Counts a stage's cells again for a fine unit, and marks those that need the slack. The projected stock is summed
/// first and counted afterwards, because the roundings of its parts would add up.
fn recount_with_slack(stage: &Stage, counting: Counting, cells: &mut [StockCell]) {
    let unit = counting.unit;
    let mut projected = Sum::default();
    projected.add(cleaned(stage.opening_stock()));
    let meant = |field, period| cleaned(stage.at(field, period));

    // A stage that only passes stock on needs no slack, which would make it a source.
    let mut has_slack = !counting.has_exact_rules();
    for (period, cell) in cells.iter_mut().enumerate() {
        projected.add(meant(Field::Receipts, period));
        projected.add(-meant(Field::Demand, period));
        cell.projected = unit.count(projected.value());

        for safety_stock in [&mut cell.floor, &mut cell.priced_safety_stock] {
            if *safety_stock > 0 {
                *safety_stock = unit.count(meant(Field::SafetyStock, period));
            }
        }
        cell.ceiling = unit.count(meant(Field::MaximumStock, period)).max(cell.projected);
        if cell.floor.abs_diff(cell.ceiling) <= counting.slack_band() as u64 {
            cell.ceiling = cell.ceiling.max(cell.floor);
        }

        has_slack |= cell.projected != 0 || cell.floor != 0 || cell.priced_safety_stock != 0;
        cell.has_slack = has_slack;
    }
}
