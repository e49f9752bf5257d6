//! Where a plan's cells and orders lie in its grid.
//!
//! Row 0 is the suppliers, and row s + 1 is stage s. Every order is a down arc in a column of its own, from the cell
//! of its release to that of its arrival. No order overtakes another, so such columns exist. A last column takes
//! whatever is left over.
//!
//! With one supplier and one lead time for each stage, a cell is one vertex, and each row is shifted by the lead times
//! after it. Otherwise a cell stretches over as many columns as its arrivals need, and the arcs within it are free.
//! Its last column is *the* column of the cell: its supply is there, and the order that draws on it.

use crate::model::{ArcId, ArcKind, Grid};
use crate::plan::model::{Plan, Stage};
use crate::runtime::{Buffer, Monitor, Step};
use std::ops::Range;

/// The column of each cell and each order of a plan.
#[derive(Debug, Default)]
pub(super) struct PlanLayout {
    columns: usize,
    periods: usize,
    /// For each stage, the column of its period 0, where the rows are only shifted.
    first_columns: Buffer<usize>,
    /// The column of each cell, where cells are stretched. The list is empty otherwise.
    cell_columns: Buffer<usize>,
    /// The column of each order, by row of the plan and period of release. The list is empty unless cells are
    /// stretched.
    order_columns: Buffer<usize>,
    /// For each stage, the number of its cells that have a column so far.
    placed: Buffer<usize>,
}

impl PlanLayout {
    /// Gives every cell and order of a plan its column.
    #[inline]
    pub fn arrange(&mut self, plan: &Plan, monitor: &Monitor) -> Step {
        self.periods = plan.periods();
        self.first_columns.reset(plan.stages(), 0, monitor)?;
        self.cell_columns.clear();
        self.order_columns.clear();
        if plan.rows() == plan.stages() && plan.rows.iter().all(Stage::has_one_lead_time) {
            self.shift_rows(plan);
            Ok(())
        } else {
            self.stretch_cells(plan, monitor)
        }
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.first_columns.len() + 1
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn periods(&self) -> usize {
        self.periods
    }

    /// Where a stage's cells lie.
    #[inline]
    pub fn stock_row(&self, stage: usize) -> StockRow<'_> {
        let columns = Columns { first: self.first_columns[stage], listed: self.part(&self.cell_columns, stage) };
        StockRow { row: stage + 1, columns, periods: self.periods, last_column: self.columns - 1 }
    }

    /// The arcs of the orders in one of the plan's rows.
    #[inline]
    pub fn order_arcs(&self, plan: &Plan, row: usize) -> OrderArcs<'_> {
        let stage = plan.receiver(row);
        let releases = plan.rows[row].releases_before(self.periods);
        let first = self.first_columns[stage] + (self.periods - releases);
        OrderArcs { row: stage, columns: Columns { first, listed: self.part(&self.order_columns, row) }, releases }
    }

    /// One row's part of a list of columns, which may be empty.
    #[inline]
    fn part<'a>(&self, list: &'a [usize], row: usize) -> &'a [usize] {
        list.get(row * self.periods..(row + 1) * self.periods).unwrap_or_default()
    }

    /// Lays out a plan with one supplier and constant lead times: each row is shifted by the lead times after it.
    #[inline]
    fn shift_rows(&mut self, plan: &Plan) {
        for stage in (1..plan.stages()).rev() {
            // A stage that can never receive an order needs no shift.
            let lead_time = plan.rows[stage].arrival(0);
            let shift = if lead_time < plan.periods() { lead_time } else { 0 };
            self.first_columns[stage - 1] = self.first_columns[stage] + shift;
        }
        self.columns = self.first_columns[0] + plan.periods() + 1;
    }

    /// Gives each cell the first column that it can have, once the cells that it waits for have theirs.
    fn stretch_cells(&mut self, plan: &Plan, monitor: &Monitor) -> Step {
        self.cell_columns.reset(plan.cells(), 0, monitor)?;
        self.order_columns.reset(plan.buffer_length(), 0, monitor)?;
        self.placed.reset(plan.stages(), 0, monitor)?;
        self.columns = 0;

        for unfinished in 0..plan.stages() {
            let mut stage = unfinished;
            while self.placed[unfinished] < plan.periods() {
                match self.awaited_stage(plan, stage) {
                    Some(awaited) => stage = awaited,
                    None if self.placed[stage] == plan.periods() => stage = unfinished,
                    None => self.place_next_cell(plan, stage),
                }
                monitor.spend(30 * (1 + plan.further_suppliers(stage).len()))?;
            }
        }
        Ok(())
    }

    /// The neighbouring stage that has to get further, before a stage's next cell can be placed.
    fn awaited_stage(&self, plan: &Plan, stage: usize) -> Option<usize> {
        let period = Some(self.placed[stage]).filter(|&period| period < plan.periods())?;
        if stage > 0 && self.placed[stage - 1] < plan.rows[stage].releases_before(period + 1) {
            return Some(stage - 1);
        }
        let arrival = arrival_at_next_stage(plan, stage, period)?;
        (self.placed[stage + 1] < arrival).then_some(stage + 1)
    }

    /// Gives columns to the orders that arrive in a stage's next cell, and then to that cell.
    fn place_next_cell(&mut self, plan: &Plan, stage: usize) {
        let period = self.placed[stage];
        let start = self.start_of_cell(stage, period);
        let mut column = start;

        let mut first_free = start;
        for row in plan.feeders(stage) {
            for release in plan.rows[row].releases_before(period)..plan.rows[row].releases_before(period + 1) {
                column = if stage == 0 { first_free } else { self.cell_columns[(stage - 1) * self.periods + release] };
                self.order_columns[row * self.periods + release] = column;
                first_free = column + 1;
            }
        }
        if let Some(arrival) = arrival_at_next_stage(plan, stage, period) {
            column = column.max(self.start_of_cell(stage + 1, arrival));
        }

        self.cell_columns[stage * self.periods + period] = column;
        self.placed[stage] += 1;
        self.columns = self.columns.max(column + 2);
    }

    /// The first column of a cell. The cell before it must have been placed.
    fn start_of_cell(&self, stage: usize, period: usize) -> usize {
        if period == 0 { 0 } else { self.cell_columns[stage * self.periods + period - 1] + 1 }
    }
}

/// The period in which the order that draws on a cell arrives, if there can be such an order.
fn arrival_at_next_stage(plan: &Plan, stage: usize, period: usize) -> Option<usize> {
    let next = plan.stage_rows().get(stage + 1)?;
    Some(next.arrival(period)).filter(|&arrival| arrival < plan.periods())
}

/// A column for each period.
#[derive(Clone, Copy)]
struct Columns<'a> {
    first: usize,
    /// The column of each period, or nothing where the columns lie side by side from `first` on.
    listed: &'a [usize],
}

impl Columns<'_> {
    #[inline]
    fn at(self, period: usize) -> usize {
        self.listed.get(period).copied().unwrap_or(self.first + period)
    }
}

/// The row of the grid that holds one stage's stock.
#[derive(Clone, Copy)]
pub(super) struct StockRow<'a> {
    pub row: usize,
    columns: Columns<'a>,
    periods: usize,
    last_column: usize,
}

impl StockRow<'_> {
    /// The column of a cell. The arcs from there to the next column carry its stock.
    #[inline]
    pub fn column(self, period: usize) -> usize {
        self.columns.at(period)
    }

    #[inline]
    pub fn arc(self, kind: ArcKind, period: usize) -> ArcId {
        ArcId::new(kind, self.row, self.column(period))
    }

    /// The columns of the free arcs that carry a cell's stock on, after the arc that charges for it. They lead to the
    /// next cell's column, or to the last column of the grid.
    #[inline]
    pub fn columns_after(self, period: usize) -> Range<usize> {
        let end = if period + 1 < self.periods { self.column(period + 1) } else { self.last_column };
        self.column(period) + 1..end
    }
}

/// The down arcs of one of the plan's rows, one for each period of release.
#[derive(Clone, Copy)]
pub(super) struct OrderArcs<'a> {
    row: usize,
    columns: Columns<'a>,
    /// The number of periods in which an order would arrive within the horizon.
    pub releases: usize,
}

impl OrderArcs<'_> {
    #[inline]
    pub fn arc(self, release: usize) -> ArcId {
        ArcId::new(ArcKind::Down, self.row, self.columns.at(release))
    }

    /// Gives each arc its value, by its period of release, in a list that has one for each column.
    #[inline]
    pub fn set<T>(self, by_column: &mut [T], value: impl Fn(usize) -> T) {
        (0..self.releases).for_each(|release| by_column[self.columns.at(release)] = value(release));
    }

    /// Gives every arc the same value, in a list that has one for each column.
    #[inline]
    pub fn fill<T: Copy>(self, by_column: &mut [T], value: T) {
        match self.columns.listed {
            [] => by_column[self.columns.first..][..self.releases].fill(value),
            _ => self.set(by_column, |_| value),
        }
    }

    /// Copies each arc's flow to its period of release. Periods that are too late for an order get 0.
    #[inline]
    pub fn read(self, grid: &Grid, flow: &[i64], orders: &mut [i64]) {
        let by_column = &flow[grid.flow_index(ArcId::new(ArcKind::Down, self.row, 0))..];
        let (placed, too_late) = orders.split_at_mut(self.releases);
        match self.columns.listed {
            [] => placed.copy_from_slice(&by_column[self.columns.first..][..self.releases]),
            listed => placed.iter_mut().zip(listed).for_each(|(order, &column)| *order = by_column[column]),
        }
        too_late.fill(0);
    }
}
