//! A plan with further suppliers, usage, lead times by period, safety costs and best effort, and a search of all its
//! whole orders.

use super::dice::Dice;
use super::item::{Item, millionths};
use gridflow::Field::{self, *};
use gridflow::Plan;
use std::cmp::Ordering;
use std::collections::HashMap;

const STOCK_FIELDS: [Field; 7] = [Demand, Receipts, OpeningStock, SafetyStock, MaximumStock, HoldingCost, BacklogCost];
/// Sums that differ by less are the same. Orders are priced to a millionth.
pub const NEAR: f64 = 1e-5;

#[derive(Clone, Debug)]
pub struct Supply {
    /// Its stages are the plan's rows: the stages, and then the further suppliers.
    pub rows: Item,
    pub stages: usize,
    pub is_best_effort: bool,
    /// The number of periods at the end that stand for a lookahead. Their limits rank below all others.
    pub further_periods: usize,
}

/// The sum of each goal's misses, from the most important down, and then the cost.
#[derive(Clone, Debug)]
pub struct Score(pub Vec<f64>);

impl Score {
    pub fn compare(&self, other: &Self) -> Ordering {
        let mut pairs = self.0.iter().zip(&other.0);
        pairs.find(|(a, b)| (*a - *b).abs() > NEAR).map_or(Ordering::Equal, |(a, b)| a.total_cmp(b))
    }

    pub fn cost(&self) -> f64 {
        self.0[self.0.len() - 1]
    }

    pub fn misses_nothing(&self) -> bool {
        self.own_misses().iter().all(|&miss| miss < NEAR)
    }

    /// The misses in the plan's own periods. As many for the further periods follow them.
    pub fn own_misses(&self) -> &[f64] {
        &self.0[..self.0.len() / 2]
    }

    fn pay(&mut self, cost: f64) {
        *self.0.last_mut().unwrap() += cost;
    }
}

impl Supply {
    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(self.stages, self.rows.periods).unwrap();
        for row in self.stages..self.rows.stages.len() {
            assert_eq!(plan.add_supplier(), Ok(row));
        }
        plan.set_best_effort(self.is_best_effort);
        self.rows.fill(&mut plan);
        plan
    }

    pub fn set(&mut self, row: usize, field: Field, values: &[f64]) {
        let fields = &mut self.rows.stages[row].fields;
        fields.retain(|set| set.0 != field);
        fields.push((field, values.to_vec()));
    }

    fn arrival(&self, row: usize, release: usize) -> usize {
        release + self.rows.value(row, LeadTime, release.min(self.rows.periods - 1)) as usize
    }

    pub fn feeders(&self, stage: usize) -> Vec<usize> {
        let suppliers = if stage == 0 { self.stages..self.rows.stages.len() } else { 0..0 };
        suppliers.chain([stage]).collect()
    }

    fn first_reached(&self, stage: usize) -> usize {
        let release = if stage == 0 { 0 } else { self.first_reached(stage - 1) };
        self.feeders(stage).into_iter().map(|row| self.arrival(row, release)).min().unwrap()
    }

    fn without_orders(&self, stage: usize, period: usize) -> f64 {
        let net =
            (0..=period).map(|past| self.rows.value(stage, Receipts, past) - self.rows.value(stage, Demand, past));
        self.rows.value(stage, OpeningStock, 0) + net.sum::<f64>()
    }

    /// By how much a stock is late, under its safety stock, and over its maximum, and then what it costs.
    pub fn judge(&self, stage: usize, period: usize, stock: f64) -> ([f64; 3], f64) {
        let value = |field| self.rows.value(stage, field, period);
        let has_safety_cost = value(SafetyCost).is_finite();
        let has_floor = !has_safety_cost && (self.is_best_effort || period >= self.first_reached(stage));
        let floor = if has_floor { value(SafetyStock) } else { 0.0 };
        let short = (floor - stock).max(0.0);
        let over = (stock - value(MaximumStock).max(self.without_orders(stage, period))).max(0.0);

        let has_backlog = value(BacklogCost).is_finite();
        let mut cost = value(HoldingCost) * stock.max(0.0);
        if has_backlog {
            cost += value(BacklogCost) * short;
        }
        if has_safety_cost {
            cost += value(SafetyCost) * (value(SafetyStock) - stock).max(0.0);
        }
        let is_soft = has_backlog && period + 1 < self.rows.periods;
        (if is_soft { [0.0, 0.0, over] } else { [(-stock).max(0.0), short, over] }, cost)
    }

    fn add_stock(&self, score: &mut Score, stage: usize, period: usize, stock: f64) {
        let ([late, short, over], cost) = self.judge(stage, period, stock);
        let is_further = period + self.further_periods >= self.rows.periods;
        let misses = &mut score.0[if is_further { 3 * self.stages } else { 0 }..];
        let from_last = self.stages - 1 - stage;
        misses[stage] += late;
        misses[self.stages + from_last] += short;
        misses[2 * self.stages + from_last] += over;
        score.pay(cost);
    }

    fn nothing(&self) -> Score {
        Score(vec![0.0; 6 * self.stages + 1])
    }

    /// `None` if the order breaks a rule.
    fn order_cost(&self, row: usize, release: usize, order: f64) -> Option<f64> {
        let is_in_time = order == 0.0 || self.arrival(row, release) < self.rows.periods;
        self.rows.order_cost(row, release, millionths(order)).filter(|_| is_in_time)
    }

    /// The score and the stock of these orders, or `None` if one breaks a rule.
    pub fn play(&self, orders: &[f64]) -> Option<(Score, Vec<f64>)> {
        let periods = self.rows.periods;
        let mut score = self.nothing();
        for (index, &order) in orders.iter().enumerate() {
            score.pay(self.order_cost(index / periods, index % periods, order)?);
        }

        let mut stocks = Vec::new();
        for (stage, period) in (0..self.stages * periods).map(|cell| (cell / periods, cell % periods)) {
            let mut stock = self.without_orders(stage, period);
            for row in self.feeders(stage) {
                let arrived = (0..periods).filter(|&release| self.arrival(row, release) <= period);
                stock += arrived.map(|release| orders[row * periods + release]).sum::<f64>();
            }
            if stage + 1 < self.stages {
                let drawn: f64 = orders[(stage + 1) * periods..][..=period].iter().sum();
                stock -= self.rows.value(stage + 1, Usage, 0) * drawn;
            }
            self.add_stock(&mut score, stage, period, stock);
            stocks.push(stock);
        }
        Some((score, stocks))
    }

    /// The best score of all whole orders of up to `largest`, that move no stock by more than `reach`.
    pub fn best(&self, largest: i16, reach: i16) -> Score {
        self.best_with_firm_orders(largest, reach, |_, _| None)
    }

    /// The best score where `firm` may fix the order of a row and a period of release.
    ///
    /// A state is what orders add to each stage's stock: by this period, and in each later one.
    pub fn best_with_firm_orders(&self, largest: i16, reach: i16, firm: impl Fn(usize, usize) -> Option<i16>) -> Score {
        let periods = self.rows.periods;
        // Purchases are chosen when they arrive, so one stage has nothing on its way.
        let ahead = if self.stages == 1 { 2 } else { periods + 1 };
        let mut states = HashMap::from([(vec![0_i16; self.stages * ahead], self.nothing())]);

        for period in 0..periods {
            let purchases = self.feeders(0).into_iter().flat_map(|row| (0..periods).map(move |release| (row, release)));
            let arriving = purchases.filter(|&(row, release)| self.arrival(row, release) == period);
            for (row, release) in arriving.chain((1..self.stages).map(|stage| (stage, period))) {
                let mut next = HashMap::new();
                for order in firm(row, release).map_or(0..=largest, |order| order..=order) {
                    let Some(cost) = self.order_cost(row, release, order.into()) else { continue };
                    for (state, score) in &states {
                        let (mut state, mut score) = (state.clone(), score.clone());
                        if !(1..self.stages).contains(&row) {
                            state[0] += order;
                        } else if order > 0 {
                            state[(row - 1) * ahead] -= order * self.rows.value(row, Usage, 0) as i16;
                            state[row * ahead + self.arrival(row, release) - period] += order;
                        }
                        score.pay(cost);
                        if state[0] <= reach {
                            keep_better(&mut next, state, score);
                        }
                    }
                }
                states = next;
            }

            for (mut state, mut score) in std::mem::take(&mut states) {
                for (stage, added) in state.chunks_mut(ahead).enumerate() {
                    let stock = self.without_orders(stage, period) + f64::from(added[0]);
                    self.add_stock(&mut score, stage, period, stock);
                    added[1] += std::mem::take(&mut added[0]);
                    added.rotate_left(1);
                }
                keep_better(&mut states, state, score);
            }
        }
        states.into_values().min_by(Score::compare).unwrap()
    }

    /// Whole numbers throughout, and any field on any row that has it. Demands are at most `most`.
    pub fn random(dice: &mut Dice, stages: usize, suppliers: usize, periods: usize, most: i64) -> Self {
        let mut rows = Item::random_whole(dice, stages, periods, most);
        rows.stages.extend(Item::random_whole(dice, suppliers, periods, most).without(&STOCK_FIELDS).stages);
        let mut supply = Self { rows, stages, is_best_effort: dice.chance(75), further_periods: 0 };

        for row in 0..stages + suppliers {
            if dice.chance(35) {
                let mut lead_time = 0;
                let next = |_| {
                    lead_time = dice.between(0, 2).max(lead_time - 1);
                    lead_time as f64
                };
                supply.set(row, LeadTime, &(0..periods).map(next).collect::<Vec<_>>());
            }
        }

        // Large minimums and little room make the periods compete.
        for stage in 0..stages {
            if dice.chance(40) {
                supply.set(stage, MinimumOrder, &[dice.between(most, 2 * most) as f64]);
            }
            if dice.chance(40) {
                supply.set(stage, MaximumStock, &[dice.between(0, most) as f64]);
            }
        }

        for stage in 0..stages {
            if dice.chance(30) {
                supply.give_safety_stock_a_price(dice, stage, most);
            }
        }
        supply
    }

    /// The price may be above or below the holding cost, and infinite in some periods.
    pub fn give_safety_stock_a_price(&mut self, dice: &mut Dice, stage: usize, most: i64) {
        let periods = self.rows.periods;
        let count = dice.pick(&[1, periods]);
        let stocks: Vec<_> = (0..count).map(|_| dice.between(0, most) as f64).collect();
        self.set(stage, SafetyStock, &stocks);
        let count = dice.pick(&[1, periods]);
        let prices: Vec<_> =
            (0..count).map(|_| if dice.chance(15) { f64::INFINITY } else { dice.tenths(0, 6) }).collect();
        self.set(stage, SafetyCost, &prices);
    }

    /// The same plan, where one unit of each stage has become so many.
    pub fn in_other_units(&self, factors: &[f64]) -> Self {
        let mut twin = self.clone();
        for (row, stage) in twin.rows.stages.iter_mut().enumerate() {
            let factor = factors[if row < self.stages { row } else { 0 }];
            for (field, values) in &mut stage.fields {
                let factor = match field {
                    LeadTime | SetupCost | VehicleCost => 1.0,
                    UnitCost | HoldingCost | BacklogCost | SafetyCost => 1.0 / factor,
                    _ => factor,
                };
                values.iter_mut().for_each(|value| *value *= factor);
            }
            for (_, starts, prices) in &mut stage.breaks {
                starts.iter_mut().for_each(|start| *start *= factor);
                prices.iter_mut().for_each(|price| *price /= factor);
            }
            if row < self.stages && stage.fields.iter().all(|set| set.0 != HoldingCost) {
                stage.fields.push((HoldingCost, vec![1.0 / factor]));
            }
        }
        (1..self.stages).for_each(|stage| twin.set(stage, Usage, &[factors[stage - 1] / factors[stage]]));
        twin
    }
}

fn keep_better(states: &mut HashMap<Vec<i16>, Score>, state: Vec<i16>, score: Score) {
    if states.get(&state).is_none_or(|known| score.compare(known).is_lt()) {
        states.insert(state, score);
    }
}
