//! A plan as plain data, and its rules. Quantities are whole millionths.

use super::cumulative::cheapest_orders;
use super::dice::Dice;
use gridflow::Field::{self, *};
use gridflow::{Plan, PriceBreaks};

#[derive(Clone, Debug, Default)]
pub struct Stage {
    pub fields: Vec<(Field, Vec<f64>)>,
    /// Starts and prices.
    pub breaks: Vec<(PriceBreaks, Vec<f64>, Vec<f64>)>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub periods: usize,
    /// Every quantity is a multiple of this many millionths.
    pub tick: i64,
    pub stages: Vec<Stage>,
}

/// Setups, purchases, vehicles, holding and backlog.
pub type Parts = [f64; 5];

/// The limits on one stage's stock at the end of one period.
#[derive(Clone, Copy)]
pub struct Shelf {
    without_orders: i64,
    pub floor: i64,
    pub ceiling: i64,
    holding: f64,
    backlog: f64,
}

impl Shelf {
    fn parts(&self, stock: i64) -> Option<Parts> {
        let backlog = if stock < self.floor { self.backlog * decimal(self.floor - stock) } else { 0.0 };
        (stock <= self.ceiling && backlog.is_finite())
            .then(|| [0.0, 0.0, 0.0, self.holding * decimal(stock.max(0)), backlog])
    }

    pub fn cost(&self, stock: i64) -> f64 {
        total(self.parts(stock))
    }
}

pub fn millionths(quantity: f64) -> i64 {
    (quantity * 1e6).round() as i64
}

pub fn decimal(millionths: i64) -> f64 {
    millionths as f64 / 1e6
}

fn total(parts: Option<Parts>) -> f64 {
    parts.map_or(f64::INFINITY, |parts| parts.iter().sum())
}

impl Item {
    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(self.stages.len(), self.periods).unwrap();
        for (index, stage) in self.stages.iter().enumerate() {
            stage.fields.iter().for_each(|(field, values)| plan.set(index, *field, values).unwrap());
            for (kind, starts, prices) in &stage.breaks {
                plan.set_price_breaks(index, *kind, starts, prices).unwrap();
            }
        }
        plan
    }

    pub fn without(&self, fields: &[Field]) -> Self {
        let mut item = self.clone();
        item.stages.iter_mut().for_each(|stage| stage.fields.retain(|(field, _)| !fields.contains(field)));
        item
    }

    fn value(&self, stage: usize, field: Field, period: usize) -> f64 {
        match (self.stages[stage].fields.iter().find(|set| set.0 == field), field) {
            (Some((_, values)), _) => values[period % values.len()],
            (None, MaximumStock | Capacity | BacklogCost | VehicleSize) => f64::INFINITY,
            (None, HoldingCost) => 1.0,
            (None, _) => 0.0,
        }
    }

    fn lead_time(&self, stages: std::ops::Range<usize>) -> usize {
        stages.map(|stage| self.value(stage, LeadTime, 0) as usize).sum()
    }

    fn shelf(&self, stage: usize, period: usize) -> Shelf {
        let quantity = |field, period| millionths(self.value(stage, field, period));
        let net: i64 = (0..=period).map(|past| quantity(Receipts, past) - quantity(Demand, past)).sum();
        let without_orders = quantity(OpeningStock, 0) + net;
        Shelf {
            without_orders,
            floor: if period < self.lead_time(0..stage + 1) { 0 } else { quantity(SafetyStock, period) },
            ceiling: quantity(MaximumStock, period).max(without_orders),
            holding: self.value(stage, HoldingCost, period),
            backlog: if period + 1 == self.periods { f64::INFINITY } else { self.value(stage, BacklogCost, period) },
        }
    }

    fn order_parts(&self, stage: usize, period: usize, order: i64) -> Option<Parts> {
        if order == 0 {
            return Some([0.0; 5]);
        }
        let value = |field| self.value(stage, field, period);
        let [minimum, capacity, multiple, size] =
            [MinimumOrder, Capacity, OrderMultiple, VehicleSize].map(value).map(millionths);
        let arrives = period + self.lead_time(stage..stage + 1) < self.periods;
        if !arrives || order < minimum || order > capacity || order % multiple.max(1) != 0 {
            return None;
        }
        let mut purchases = value(UnitCost) * decimal(order);
        for (kind, starts, prices) in &self.stages[stage].breaks {
            for (tier, price) in prices.iter().enumerate() {
                let (start, end) =
                    (millionths(starts[tier]), starts.get(tier + 1).map_or(i64::MAX, |&end| millionths(end)));
                purchases += price
                    * decimal(match kind {
                        PriceBreaks::Incremental => order.clamp(start, end) - start,
                        PriceBreaks::AllUnits => order * i64::from((start..end).contains(&order)),
                    });
            }
        }
        let vehicles = (order as u64).div_ceil(size as u64) as f64;
        Some([value(SetupCost), purchases, value(VehicleCost) * vehicles, 0.0, 0.0])
    }

    /// The costs and the stock that these orders lead to, or `None` if they break a rule.
    pub fn play(&self, orders: &[f64]) -> Option<(Parts, Vec<f64>)> {
        let order =
            |stage: usize, period| orders.get(stage * self.periods + period).map_or(0, |&order| millionths(order));
        let (mut costs, mut stocks) = ([0.0; 5], Vec::new());
        for stage in 0..self.stages.len() {
            let mut moved = 0;
            for period in 0..self.periods {
                let release = period.checked_sub(self.lead_time(stage..stage + 1));
                moved += release.map_or(0, |release| order(stage, release)) - order(stage + 1, period);
                let shelf = self.shelf(stage, period);
                let stock = shelf.without_orders + moved;
                for parts in [self.order_parts(stage, period, order(stage, period))?, shelf.parts(stock)?] {
                    costs.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
                }
                stocks.push(decimal(stock));
            }
        }
        Some((costs, stocks))
    }

    /// The least cost of all orders, in whole ticks, that add up to at most `limit` ticks at each stage.
    pub fn optimum(&self, limit: i64) -> Option<f64> {
        self.least(limit, 1.0, |_, shelf, stock| shelf.cost(stock))
    }

    /// Likewise, with the orders' costs weighted, and with the caller's charge for the stock of a (period, stage).
    pub fn least(&self, limit: i64, weight: f64, charge: impl Fn((usize, usize), &Shelf, i64) -> f64) -> Option<f64> {
        // Each stage's clock is set back by the lead times from it on, so an order leaves and arrives in one step.
        let count = self.stages.len();
        let delays: Vec<_> = (0..=count).map(|stage| self.lead_time(stage..count)).collect();
        let period =
            |step: usize, stage: usize| step.checked_sub(delays[stage]).filter(|&period| period < self.periods);
        let shelves: Vec<Vec<_>> = (0..count).map(|s| (0..self.periods).map(|t| self.shelf(s, t)).collect()).collect();
        let order_cost = |step, stage, ticks: i64| match period(step, stage) {
            _ if ticks == 0 => 0.0,
            Some(period) => {
                total(self.order_parts(stage, period, ticks * self.tick).map(|parts| parts.map(|part| weight * part)))
            }
            None => f64::INFINITY,
        };
        let state_cost = |step, totals: &[i64]| {
            let charged = |stage: usize| {
                let (period, drawn) = (period(step, stage + 1)?, totals.get(stage + 1).unwrap_or(&0));
                let shelf = &shelves[stage][period];
                Some(charge((period, stage), shelf, shelf.without_orders + (totals[stage] - drawn) * self.tick))
            };
            (0..count).filter_map(charged).sum()
        };
        cheapest_orders(&vec![limit; count], self.periods + delays[0], order_cost, state_cost)
    }

    /// Any field may be set, to one value or to one for each period. Demands are at most `most` ticks.
    pub fn random(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Self {
        let tick = dice.pick(&[1_000_000, 1_000_000, 100_000, 1, 250_000, 7_000_000]);
        let mut item = Self { periods, tick, stages: Vec::new() };
        for stage in 0..stages {
            item.stages.push(item.random_stage(dice, stage + 1 == stages, most));
        }
        item
    }

    fn random_stage(&self, dice: &mut Dice, is_last: bool, most: i64) -> Stage {
        let (mut stage, tick) = (Stage::default(), decimal(self.tick));
        let fields = [
            (Demand, if is_last { 100 } else { 25 }, 0, most),
            (Receipts, 20, 0, most),
            (OpeningStock, 50, -1, 2 * most),
            (LeadTime, 30, 0, if dice.chance(10) { self.periods as i64 + 1 } else { 1 + self.periods as i64 / 4 }),
            (SafetyStock, 25, 0, most),
            (MaximumStock, 25, 0, 3 * most),
            (Capacity, 30, 0, 3 * most),
            (MinimumOrder, 25, 0, most + 2),
            (OrderMultiple, 25, 0, most),
            (VehicleSize, 30, 1, most + 1),
            (SetupCost, 70, 0, 15),
            (UnitCost, 40, 0, 4),
            (HoldingCost, 70, 0, 3),
            (BacklogCost, if is_last { 35 } else { 0 }, 0, 6),
            (VehicleCost, 35, 0, 8),
        ];
        for (field, percent, low, high) in fields {
            if !dice.chance(percent) {
                continue;
            }
            let varies =
                !matches!(field, OpeningStock | LeadTime) && dice.chance(if field == Demand { 90 } else { 40 });
            let value = |_| match field {
                MaximumStock | Capacity | BacklogCost | VehicleSize if varies && dice.chance(20) => f64::INFINITY,
                LeadTime => dice.between(low, high) as f64,
                SetupCost | VehicleCost => dice.tenths(low, high),
                UnitCost | HoldingCost | BacklogCost => dice.tenths(low, high) / tick,
                _ => decimal(dice.between(low, high) * self.tick),
            };
            stage.fields.push((field, (0..if varies { self.periods } else { 1 }).map(value).collect()));
        }
        for kind in [PriceBreaks::Incremental, PriceBreaks::AllUnits] {
            if dice.chance(20) {
                let first = dice.between(1, most + 1);
                let starts = [0, first, first + dice.between(1, most)].map(|start| decimal(start * self.tick));
                let prices = starts.map(|_| dice.tenths(0, 5) / tick);
                stage.breaks.push((kind, starts.to_vec(), prices.to_vec()));
            }
        }
        stage
    }
}
