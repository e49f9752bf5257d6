//! A plan as plain data, and its rules. Quantities are whole millionths.

use super::cumulative::cheapest_orders_by;
use super::dice::Dice;
use super::exact::{Exact, Total};
use gridflow::Field::{self, *};
use gridflow::{Method, Outcome, Plan, PriceBreaks, Solver, Status};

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

/// A cost, split into the five parts below.
pub type Parts = [f64; 5];

const SETUPS: usize = 0;
const PURCHASES: usize = 1;
const VEHICLES: usize = 2;
const HOLDING: usize = 3;
const BACKLOG: usize = 4;

/// A part of the cost, by its place in `Parts`: a price, and how many millionths pay it.
type Charge = (usize, f64, i64);

/// The limits and prices of one stage's stock at the end of one period.
#[derive(Clone, Copy)]
pub struct StockRules {
    without_orders: i64,
    pub floor: i64,
    pub ceiling: i64,
    holding: f64,
    backlog: f64,
}

impl StockRules {
    fn charges(&self, stock: i64) -> Option<[Charge; 2]> {
        let backlog = if stock < self.floor { (BACKLOG, self.backlog, self.floor - stock) } else { (BACKLOG, 0.0, 0) };
        (stock <= self.ceiling && backlog.1.is_finite()).then_some([(HOLDING, self.holding, stock.max(0)), backlog])
    }

    fn parts(&self, stock: i64) -> Option<Parts> {
        self.charges(stock).map(parts)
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

fn parts(charges: impl IntoIterator<Item = Charge>) -> Parts {
    let mut parts = [0.0; 5];
    charges.into_iter().for_each(|(part, price, count)| parts[part] += price * decimal(count));
    parts
}

/// The total of charges on whole quantities.
fn exact_total(charges: impl IntoIterator<Item = Charge>) -> Exact {
    charges.into_iter().fold(Exact::default(), |sum, (_, price, count)| {
        assert_eq!(count % 1_000_000, 0);
        sum.plus(&Exact::of(price).times(count / 1_000_000))
    })
}

fn total(parts: Option<Parts>) -> f64 {
    parts.map_or(f64::INFINITY, |parts| parts.iter().sum())
}

/// A stage with these fields, and no price breaks.
pub fn stage_of(fields: &[(Field, &[f64])]) -> Stage {
    Stage { fields: fields.iter().map(|&(field, values)| (field, values.to_vec())).collect(), breaks: Vec::new() }
}

/// A plan from each stage's fields. It has as many periods as the longest series.
pub fn plan_of(stages: &[&[(Field, &[f64])]]) -> Plan {
    let periods = stages.iter().flat_map(|fields| fields.iter()).map(|(_, values)| values.len()).max().unwrap();
    Item { periods, tick: 1, stages: stages.iter().copied().map(stage_of).collect() }.plan()
}

/// Eight stages whose lots do not fit each other. No test waits for its proof.
pub fn hard_plan() -> Plan {
    let dice = &mut Dice::seeded(5);
    let mut plan = Plan::new(8, 60).unwrap();
    plan.set(7, Demand, &(0..60).map(|_| dice.between(100, 900) as f64).collect::<Vec<_>>()).unwrap();
    for stage in 0..8 {
        plan.set(stage, SetupCost, &[dice.between(500, 4000) as f64]).unwrap();
        plan.set(stage, Capacity, &[dice.between(1500, 2500) as f64]).unwrap();
        plan.set(stage, MinimumOrder, &[dice.between(300, 900) as f64]).unwrap();
        plan.set(stage, HoldingCost, &[0.3 + 0.1 * stage as f64]).unwrap();
    }
    plan
}

/// A plan's outcome, orders and stock.
pub fn solved(plan: &Plan, solver: &mut Solver) -> (Outcome, Vec<f64>, Vec<f64>) {
    let [mut orders, mut stock] = [(); 2].map(|()| vec![0.0; plan.rows() * plan.periods()]);
    (solver.solve_plan(plan, &mut orders, &mut stock).unwrap(), orders, stock)
}

/// Checks that a plan is proved optimal at this cost, and returns its orders.
#[track_caller]
pub fn assert_plan_costs(plan: &Plan, cost: f64) -> Vec<f64> {
    let (outcome, orders, _) = solved(plan, &mut super::solver(Method::Automatic));
    assert_eq!(outcome.status, Status::Optimal);
    super::assert_close(outcome.objective.unwrap(), cost);
    super::assert_close(outcome.bound, cost);
    orders
}

impl Item {
    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(self.stages.len(), self.periods).unwrap();
        self.fill(&mut plan);
        plan
    }

    /// Sets a plan's rows to the stages.
    pub fn fill(&self, plan: &mut Plan) {
        for (index, stage) in self.stages.iter().enumerate() {
            stage.fields.iter().for_each(|(field, values)| plan.set(index, *field, values).unwrap());
            for (kind, starts, prices) in &stage.breaks {
                plan.set_price_breaks(index, *kind, starts, prices).unwrap();
            }
        }
    }

    pub fn without(&self, fields: &[Field]) -> Self {
        let mut item = self.clone();
        item.stages.iter_mut().for_each(|stage| stage.fields.retain(|(field, _)| !fields.contains(field)));
        item
    }

    pub fn value(&self, stage: usize, field: Field, period: usize) -> f64 {
        match (self.stages[stage].fields.iter().find(|set| set.0 == field), field) {
            (Some((_, values)), _) => values[period % values.len()],
            (None, MaximumStock | Capacity | BacklogCost | VehicleSize | SafetyCost) => f64::INFINITY,
            (None, HoldingCost | Usage) => 1.0,
            (None, _) => 0.0,
        }
    }

    fn lead_time(&self, stages: std::ops::Range<usize>) -> usize {
        stages.map(|stage| self.value(stage, LeadTime, 0) as usize).sum()
    }

    fn stock_rules(&self, stage: usize, period: usize) -> StockRules {
        let quantity = |field, period| millionths(self.value(stage, field, period));
        let net: i64 = (0..=period).map(|past| quantity(Receipts, past) - quantity(Demand, past)).sum();
        let without_orders = quantity(OpeningStock, 0) + net;
        StockRules {
            without_orders,
            floor: if period < self.lead_time(0..stage + 1) { 0 } else { quantity(SafetyStock, period) },
            ceiling: quantity(MaximumStock, period).max(without_orders),
            holding: self.value(stage, HoldingCost, period),
            backlog: if period + 1 == self.periods { f64::INFINITY } else { self.value(stage, BacklogCost, period) },
        }
    }

    fn order_parts(&self, stage: usize, period: usize, order: i64) -> Option<Parts> {
        self.order_charges(stage, period, order).map(parts)
    }

    /// What an order costs, whenever it arrives.
    pub fn order_cost(&self, stage: usize, period: usize, order: i64) -> Option<f64> {
        Some(parts(self.charges_on_size(stage, period, order)?).iter().sum())
    }

    fn order_charges(&self, stage: usize, period: usize, order: i64) -> Option<Vec<Charge>> {
        let is_in_time = order == 0 || period + self.lead_time(stage..stage + 1) < self.periods;
        self.charges_on_size(stage, period, order).filter(|_| is_in_time)
    }

    fn charges_on_size(&self, stage: usize, period: usize, order: i64) -> Option<Vec<Charge>> {
        if order == 0 {
            return Some(Vec::new());
        }
        let value = |field| self.value(stage, field, period);
        let [minimum, capacity, multiple, size] =
            [MinimumOrder, Capacity, OrderMultiple, VehicleSize].map(value).map(millionths);
        if order < minimum || order > capacity || order % multiple.max(1) != 0 {
            return None;
        }

        let mut charges = vec![(SETUPS, value(SetupCost), 1_000_000), (PURCHASES, value(UnitCost), order)];
        for (kind, starts, prices) in &self.stages[stage].breaks {
            for (tier, price) in prices.iter().enumerate() {
                let start = millionths(starts[tier]);
                let end = starts.get(tier + 1).map_or(i64::MAX, |&end| millionths(end));
                let count = match kind {
                    PriceBreaks::Incremental => order.clamp(start, end) - start,
                    PriceBreaks::AllUnits => order * i64::from((start..end).contains(&order)),
                };
                charges.push((PURCHASES, *price, count));
            }
        }

        let vehicles = (order as u64).div_ceil(size as u64) as i64;
        charges.push((VEHICLES, value(VehicleCost), vehicles * 1_000_000));
        Some(charges)
    }

    /// The costs and the stock that these orders lead to, or `None` if they break a rule.
    pub fn play(&self, orders: &[f64]) -> Option<(Parts, Vec<f64>)> {
        let order =
            |stage: usize, period| orders.get(stage * self.periods + period).map_or(0, |&order| millionths(order));
        let mut costs = [0.0; 5];
        let mut stocks = Vec::new();
        for stage in 0..self.stages.len() {
            let mut moved = 0;
            for period in 0..self.periods {
                let release = period.checked_sub(self.lead_time(stage..stage + 1));
                moved += release.map_or(0, |release| order(stage, release)) - order(stage + 1, period);
                let rules = self.stock_rules(stage, period);
                let stock = rules.without_orders + moved;
                for parts in [self.order_parts(stage, period, order(stage, period))?, rules.parts(stock)?] {
                    costs.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
                }
                stocks.push(decimal(stock));
            }
        }
        Some((costs, stocks))
    }

    /// The least cost of all orders, in whole ticks, that add up to at most `limit` ticks at each stage.
    pub fn optimum(&self, limit: i64) -> Option<f64> {
        self.least(limit, 1.0, |_, rules, stock| rules.cost(stock))
    }

    /// Likewise, with the orders' costs weighted, and with the caller's charge for the stock of a (period, stage).
    pub fn least(
        &self,
        limit: i64,
        weight: f64,
        charge: impl Fn((usize, usize), &StockRules, i64) -> f64,
    ) -> Option<f64> {
        let order_cost = |charges| Some(weight * total(Some(parts(charges))));
        self.least_by(limit, order_cost, |place, rules, stock| {
            Some(charge(place, rules, stock)).filter(|cost| cost.is_finite())
        })
    }

    /// The optimum of an item whose ticks are whole, in exact arithmetic.
    pub fn exact_optimum(&self, limit: i64) -> Option<Exact> {
        self.least_by(
            limit,
            |charges| Some(exact_total(charges)),
            |_, rules, stock| rules.charges(stock).map(exact_total),
        )
    }

    fn least_by<T: Total>(
        &self,
        limit: i64,
        of_order: impl Fn(Vec<Charge>) -> Option<T>,
        of_stock: impl Fn((usize, usize), &StockRules, i64) -> Option<T>,
    ) -> Option<T> {
        // Each stage's clock is set back by the lead times from it on, so an order leaves and arrives in one step.
        let count = self.stages.len();
        let delays: Vec<_> = (0..=count).map(|stage| self.lead_time(stage..count)).collect();
        let period =
            |step: usize, stage: usize| step.checked_sub(delays[stage]).filter(|&period| period < self.periods);
        let stock_rules: Vec<Vec<_>> =
            (0..count).map(|s| (0..self.periods).map(|t| self.stock_rules(s, t)).collect()).collect();

        let order_cost = |step, stage, ticks: i64| match ticks {
            0 => Some(T::default()),
            _ => of_order(self.order_charges(stage, period(step, stage)?, ticks * self.tick)?),
        };
        let state_cost = |step, totals: &[i64]| {
            (0..count).try_fold(T::default(), |sum, stage| {
                let Some(period) = period(step, stage + 1) else { return Some(sum) };
                let rules = &stock_rules[stage][period];
                let moved = totals[stage] - totals.get(stage + 1).unwrap_or(&0);
                Some(sum.plus(&of_stock((period, stage), rules, rules.without_orders + moved * self.tick)?))
            })
        };
        cheapest_orders_by(&vec![limit; count], self.periods + delays[0], order_cost, state_cost)
    }

    /// A random item in whole numbers, whose all-units prices never rise. No finer unit then makes it cheaper.
    pub fn random_whole(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Self {
        let mut item = Self::random_in(dice, 1_000_000, stages, periods, most);
        let lists = item.stages.iter_mut().flat_map(|stage| &mut stage.breaks);
        lists.filter(|list| list.0 == PriceBreaks::AllUnits).for_each(|list| list.2.sort_by(|a, b| b.total_cmp(a)));
        item
    }

    /// Every cost that is set, but for price lists.
    pub fn costs(&mut self) -> impl Iterator<Item = &mut f64> {
        let fields = self.stages.iter_mut().flat_map(|stage| &mut stage.fields);
        let costs =
            fields.filter(|set| matches!(set.0, SetupCost | UnitCost | HoldingCost | BacklogCost | VehicleCost));
        costs.flat_map(|set| &mut set.1).filter(|cost| cost.is_finite())
    }

    /// Any field may be set, to one value or to one for each period. Demands are at most `most` ticks.
    pub fn random(dice: &mut Dice, stages: usize, periods: usize, most: i64) -> Self {
        let tick = dice.pick(&[1_000_000, 1_000_000, 100_000, 1, 250_000, 7_000_000]);
        Self::random_in(dice, tick, stages, periods, most)
    }

    fn random_in(dice: &mut Dice, tick: i64, stages: usize, periods: usize, most: i64) -> Self {
        let mut item = Self { periods, tick, stages: Vec::new() };
        for stage in 0..stages {
            item.stages.push(item.random_stage(dice, stage + 1 == stages, most));
        }
        item
    }

    fn random_stage(&self, dice: &mut Dice, is_last: bool, most: i64) -> Stage {
        let mut stage = Stage::default();
        let tick = decimal(self.tick);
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
