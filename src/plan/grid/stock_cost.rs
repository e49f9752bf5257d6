//! The cost of one cell's stock, as the costs of a forward and a backward arc.
//!
//! A cell's cost is a sum of *hinges*, each of which charges for the stock on one side of a point. The cell's baseline
//! is where that sum is least, so neither arc has a negative price.

use super::loose_limits::{ByKind, LooseCell};
use super::scope::ScopedPlan;
use crate::Error;
use crate::math::Interval;
use crate::model::{ArcId, Grid, Tariff, UNLIMITED};
use crate::plan::model::Field;

/// The number of hinges in a cell's cost: holding, backlog, safety, and a penalty for each kind of limit.
const HINGES: usize = 6;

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
pub(super) struct StockCost {
    /// The hard limits on the stock.
    pub allowed: Interval,
    /// The hinges, sorted by their points from the lowest up.
    hinges: [Hinge; HINGES],
}

impl StockCost {
    /// The costs of a stage's cells, by period.
    pub fn of_stage<'a>(scoped: &'a ScopedPlan, stage: usize) -> impl Iterator<Item = Self> + 'a {
        let ScopedPlan { plan, counting, scope, loose_limits, .. } = *scoped;
        let row = &plan.rows[stage];
        let unit = scoped.counting_of(stage).unit;
        let price = move |field, period| {
            let price = row.at(field, period);
            if scope.has_costs && price < f64::INFINITY { unit.rate(price) } else { 0.0 }
        };

        scoped.cells_of(stage).enumerate().map(move |(period, cell)| {
            let LooseCell { allowed, targets } = match loose_limits {
                Some(limits) => limits.cells[stage * plan.periods() + period],
                None => LooseCell::kept_to(cell),
            };
            let [late, short, over] =
                loose_limits.map_or(ByKind::default(), |limits| limits.penalties[stage][plan.span_of(period) as usize]);
            let is_slack_free =
                cell.has_slack && row.at(Field::HoldingCost, period) / row.scale > scope.dearest_slack_holding;
            let held_for_nothing = if is_slack_free { counting.slack_band() } else { 0 };

            // The backlog cost also holds in the last period, where loose limits let the floor be missed.
            let mut hinges = [
                Hinge::above(held_for_nothing, price(Field::HoldingCost, period)),
                Hinge::below(cell.floor, price(Field::BacklogCost, period)),
                Hinge::below(cell.priced_safety_stock, price(Field::SafetyCost, period)),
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

    /// The cost of a stock of this many units.
    pub fn at(&self, stock: i64) -> f64 {
        self.hinges.iter().map(|hinge| hinge.cost(stock)).sum()
    }

    /// Sets the cost of the arc that takes the stock from `baseline` in the direction of `step`, by up to `room`.
    pub fn set_arc(&self, grid: &mut Grid, arc: ArcId, baseline: i64, step: i64, room: i64) -> Result<(), Error> {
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
