//! The arcs along a stage's row, where its limits have been loosened.
//!
//! A cell's cost is then a sum of *hinges*, each of which charges for the stock on one side of a point. The cell's
//! baseline is where that sum is least, so neither arc has a negative price.

use super::arc_row::ArcRowBuffer;
use super::layout::StockRow;
use super::loose_limits::{LooseCell, LooseLimits};
use super::scope::ScopedPlan;
use super::stock_arcs::{StockArcs, open_backward_arcs};
use super::stock_cost::StockCost;
use crate::Error;
use crate::math::Interval;
use crate::model::{ArcId, ArcKind, Grid, Tariff, UNLIMITED};
use crate::runtime::{Halt, Monitor};

/// The number of hinges in a cell's cost: holding, backlog, and a penalty for each kind of limit.
const HINGES: usize = 5;

/// A cost of `price` for each unit of stock on one side of the point `at`.
#[derive(Clone, Copy)]
struct Hinge {
    at: i64,
    /// The side is 1 where each unit above the point is charged, and -1 where each unit below it is.
    side: i64,
    price: f64,
}

impl Hinge {
    fn above(at: i64, price: f64) -> Self {
        Self { at, side: 1, price: if at == UNLIMITED { 0.0 } else { price } }
    }

    fn below(at: i64, price: f64) -> Self {
        Self { at, side: -1, price: if at == LooseCell::NO_FLOOR { 0.0 } else { price } }
    }

    fn cost(self, stock: i64) -> f64 {
        self.price * (self.side * stock.saturating_sub(self.at).max(-UNLIMITED)).max(0) as f64
    }

    /// What a step of 1 or -1 from this stock adds to the cost.
    fn slope(self, stock: i64, step: i64) -> f64 {
        let is_charged = if self.side > 0 { stock + step.max(0) > self.at } else { stock + step.min(0) < self.at };
        if is_charged { self.price * (self.side * step) as f64 } else { 0.0 }
    }
}

/// The cost of one cell's stock.
#[derive(Clone, Copy)]
pub(super) struct LooseCost {
    /// The hard limits on the stock.
    pub allowed: Interval,
    /// The hinges, sorted by their points from the lowest up.
    hinges: [Hinge; HINGES],
}

impl LooseCost {
    /// The costs of a stage's cells, by period.
    pub fn of_stage<'a>(
        scoped: &'a ScopedPlan,
        limits: LooseLimits<'a>,
        stage: usize,
    ) -> impl Iterator<Item = Self> + 'a {
        let stock_cost = StockCost::of_stage(scoped, stage);
        let [late, short, over] = limits.penalties[stage];
        let cells = scoped.cells_of(stage).zip(&limits.cells[stage * scoped.plan.periods()..]);

        cells.enumerate().map(move |(period, (cell, &LooseCell { allowed, targets }))| {
            // The backlog cost also holds in the last period, now that its floor can be missed.
            let StockCost { holding, free, backlog, floor } = stock_cost(period, cell.with_backlog());
            let price = |price: f64| if scoped.scope.has_costs && price < f64::INFINITY { price } else { 0.0 };
            let mut hinges = [
                Hinge::above(free, price(holding)),
                Hinge::below(floor, price(backlog)),
                Hinge::below(targets[0], late),
                Hinge::below(targets[1], short),
                Hinge::above(targets[2], over),
            ];
            hinges.sort_unstable_by_key(|hinge| hinge.at);
            Self { allowed, hinges }
        })
    }

    /// The lowest allowed stock that costs least. If such stocks go down without end, one of them is taken.
    pub fn cheapest(&self) -> i64 {
        let Interval { lo, hi } = self.allowed;
        let lowest = Some(lo).filter(|&lo| lo != LooseCell::NO_FLOOR);
        let first_point = self.points().next().unwrap_or(0).min(0);
        let candidates = lowest.into_iter().chain([first_point]).chain(self.points());
        let mut candidates = candidates.map(|stock| stock.min(hi).max(lo));
        candidates.find(|&stock| stock >= hi || self.slope(stock, 1) >= 0.0).unwrap_or(lo)
    }

    /// The stocks at which the slope changes, from the lowest up.
    fn points(&self) -> impl DoubleEndedIterator<Item = i64> {
        self.hinges.iter().filter(|hinge| hinge.price > 0.0).map(|hinge| hinge.at)
    }

    /// What a step of 1 or -1 from this stock adds to the cell's cost.
    fn slope(&self, stock: i64, step: i64) -> f64 {
        self.hinges.iter().map(|hinge| hinge.slope(stock, step)).sum()
    }

    fn at(&self, stock: i64) -> f64 {
        self.hinges.iter().map(|hinge| hinge.cost(stock)).sum()
    }

    /// Sets the cost of the arc that takes the stock from `baseline` in the direction of `step`, by up to `room`.
    fn set_arc(&self, grid: &mut Grid, arc: ArcId, baseline: i64, step: i64, room: i64) -> Result<(), Error> {
        let mut starts = [0; 1 + HINGES];
        let mut count = 1;
        for start in self.points().map(|point| step * (point - baseline)).filter(|&start| 0 < start && start < room) {
            starts[count] = start;
            count += 1;
        }
        starts[..count].sort_unstable();

        let tiers = starts[..count].iter().map(|&start| (start, self.slope(baseline + step * start, step)));
        if count == 1 {
            return grid.set_linear_cost(arc, 0.0, self.slope(baseline, step));
        }
        grid.set_tariffs(arc, Tariff::table(Tariff::tiers(0.0, tiers), count)?)
    }
}

/// Sets the bounds and the costs of the arcs along a stage's row, from each cell's cost and baseline.
pub(super) fn set_loose_stock_arcs(
    grid: &mut Grid,
    arcs: &mut ArcRowBuffer,
    row: StockRow,
    costs: impl Iterator<Item = LooseCost>,
    baselines: &[i64],
    monitor: &Monitor,
) -> Result<StockArcs, Halt> {
    arcs.reset(grid.columns() - 1, UNLIMITED, monitor)?;
    arcs.write(grid, ArcKind::Forward, row.row)?;

    let mut constant = 0.0;
    for ((period, cost), &baseline) in costs.enumerate().zip(baselines) {
        let Interval { lo, hi } = cost.allowed;
        if baseline > hi {
            return Ok(StockArcs::OverCeiling { excess: baseline - hi });
        }
        constant += cost.at(baseline);

        let forward = row.arc(ArcKind::Forward, period);
        let room = if hi == UNLIMITED { UNLIMITED } else { hi.saturating_sub(baseline) };
        grid.set_bounds(forward, 0, room)?;
        cost.set_arc(grid, forward, baseline, 1, room)?;

        // A baseline above the cheapest stock is there even with no orders, so nothing need fall below it.
        if baseline > lo && baseline == cost.cheapest() {
            let backward = row.arc(ArcKind::Backward, period);
            let depth = if lo == LooseCell::NO_FLOOR { UNLIMITED } else { baseline - lo };
            grid.set_bounds(backward, 0, depth)?;
            cost.set_arc(grid, backward, baseline, -1, depth)?;
            open_backward_arcs(grid, row.row, row.columns_after(period))?;
        }
        monitor.spend(150)?;
    }
    Ok(StockArcs::Set { constant })
}
