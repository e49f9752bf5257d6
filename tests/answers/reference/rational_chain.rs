//! A short chain of stages in exact fractions, with packs and usages in everyday units, and its optimum.
//!
//! No stage holds a unit for less than the stage before holds what goes into it. Once the periods with an order are
//! chosen, the smallest orders that meet every need are therefore the cheapest, and the optimum tries every choice.

use super::dice::Dice;
use gridflow::{Field, Plan};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

pub type Fraction = BigRational;
/// Orders or stock, by stage and period.
pub type Table = Vec<Vec<Fraction>>;

// Each constant is a numerator and a denominator.
const POUND: (i64, i64) = (45_359_237, 100_000_000);
const KILO_IN_POUNDS: (i64, i64) = (POUND.1, POUND.0);
const OUNCE: (i64, i64) = (POUND.0, 16 * POUND.1);
const GALLON: (i64, i64) = (3_785_411_784, 1_000_000_000);
const FOOT: (i64, i64) = (3048, 10_000);
const INCH: (i64, i64) = (254, 10_000);

const PACKS: [(i64, i64); 10] = [(0, 1), (0, 1), (1, 1), (25, 1), (1, 3), POUND, KILO_IN_POUNDS, OUNCE, GALLON, FOOT];
const USAGES: [(i64, i64); 9] = [(1, 1), (1, 1000), INCH, FOOT, POUND, (10, 9), GALLON, (12, 1), (40, 1)];

pub fn fraction((numerator, denominator): (i64, i64)) -> Fraction {
    Fraction::new(numerator.into(), denominator.into())
}

pub fn double(value: &Fraction) -> f64 {
    value.to_f64().unwrap()
}

#[derive(Clone, Debug)]
pub struct RationalStage {
    pub usage: Fraction,
    /// It is 0 where an order may be any amount.
    pub pack: Fraction,
    pub minimum_order: Fraction,
    pub safety_stock: Fraction,
    pub opening_stock: Fraction,
    pub demand: Vec<Fraction>,
    pub setup_cost: Fraction,
    pub unit_cost: Fraction,
    pub holding_cost: Fraction,
}

#[derive(Clone, Debug)]
pub struct RationalChain {
    pub periods: usize,
    pub stages: Vec<RationalStage>,
}

impl RationalChain {
    /// A chain whose demands are up to 1e7.
    pub fn random(dice: &mut Dice) -> Self {
        let (count, periods) = dice.pick(&[(1, 1), (1, 3), (2, 1), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2)]);
        let most = 10_i64.pow(dice.between(1, 7) as u32);
        let mut stages: Vec<RationalStage> = Vec::new();
        for index in 0..count {
            let mut stage = RationalStage::random(dice, periods, most);
            if let Some(before) = stages.last() {
                stage.usage = fraction(dice.pick(&USAGES));
                stage.holding_cost += &before.holding_cost * &stage.usage;
            }
            if index + 1 < count && dice.chance(85) {
                stage.demand.fill(Fraction::zero());
            }
            stages.push(stage);
        }
        Self { periods, stages }
    }

    /// The plan of the nearest doubles.
    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(self.stages.len(), self.periods).unwrap();
        for (index, stage) in self.stages.iter().enumerate() {
            let fields = [
                (Field::OrderMultiple, &stage.pack),
                (Field::MinimumOrder, &stage.minimum_order),
                (Field::SafetyStock, &stage.safety_stock),
                (Field::OpeningStock, &stage.opening_stock),
                (Field::SetupCost, &stage.setup_cost),
                (Field::UnitCost, &stage.unit_cost),
                (Field::HoldingCost, &stage.holding_cost),
            ];
            for (field, value) in fields.into_iter().chain((index > 0).then_some((Field::Usage, &stage.usage))) {
                plan.set(index, field, &[double(value)]).unwrap();
            }
            plan.set(index, Field::Demand, &stage.demand.iter().map(double).collect::<Vec<_>>()).unwrap();
        }
        plan
    }

    /// The stock that orders lead to.
    pub fn stock(&self, orders: &Table) -> Table {
        let of_stage = |index: usize| {
            let mut ordered = Fraction::zero();
            let after_order = |(left, order): (Fraction, &Fraction)| {
                ordered += order;
                left + &ordered
            };
            self.stock_without_own_orders(index, orders).into_iter().zip(&orders[index]).map(after_order).collect()
        };
        (0..self.stages.len()).map(of_stage).collect()
    }

    pub fn cost(&self, orders: &Table) -> Fraction {
        let mut cost = Fraction::zero();
        for ((stage, orders), stock) in self.stages.iter().zip(orders).zip(self.stock(orders)) {
            for order in orders.iter().filter(|order| !order.is_zero()) {
                cost += &stage.setup_cost + &stage.unit_cost * order;
            }
            for stock in stock {
                cost += &stage.holding_cost * stock.max(Fraction::zero());
            }
        }
        cost
    }

    pub fn cheapest_orders(&self) -> Table {
        let mut candidates = vec![vec![vec![Fraction::zero(); self.periods]; self.stages.len()]];
        for index in (0..self.stages.len()).rev() {
            let with_stage = |orders: &Table| -> Vec<Table> {
                let left = self.stock_without_own_orders(index, orders);
                let choices = (0..1 << self.periods).filter_map(|open| self.stages[index].least_orders(&left, open));
                choices.map(|own| [&orders[..index], &[own], &orders[index + 1..]].concat()).collect()
            };
            candidates = candidates.iter().flat_map(with_stage).collect();
        }
        candidates.into_iter().min_by_key(|orders| self.cost(orders)).unwrap()
    }

    fn stock_without_own_orders(&self, index: usize, orders: &Table) -> Vec<Fraction> {
        let mut stock = self.stages[index].opening_stock.clone();
        let after_period = |period: usize| {
            stock -= &self.stages[index].demand[period];
            if let Some(next) = self.stages.get(index + 1) {
                stock -= &next.usage * &orders[index + 1][period];
            }
            stock.clone()
        };
        (0..self.periods).map(after_period).collect()
    }
}

impl RationalStage {
    fn random(dice: &mut Dice, periods: usize, most: i64) -> Self {
        let quantity = |dice: &mut Dice| {
            let parts = dice.pick(&[1, 1, 100]);
            fraction((dice.between(0, most * parts), parts))
        };
        let sometimes = |dice: &mut Dice, value: Fraction| if dice.chance(20) { value } else { Fraction::zero() };

        let pack = fraction(dice.pick(&PACKS));
        let mut demand: Vec<_> = (0..periods).map(|_| quantity(dice)).collect();
        // A need of a whole number of packs, or of slightly more, is the hardest to tell from the next.
        if !pack.is_zero() && dice.chance(30) {
            for demand in &mut demand {
                let excess = fraction((dice.pick(&[0, 0, 1, 100, 10_000]), 100_000));
                *demand = (&*demand / &pack).floor() * &pack + excess;
            }
        }

        let minimum_order = fraction((10_i64.pow(dice.between(0, 6) as u32), 1));
        let [minimum_order, safety_stock, opening_stock] =
            [minimum_order, quantity(dice), quantity(dice)].map(|value| sometimes(dice, value));
        Self {
            usage: fraction((1, 1)),
            pack,
            minimum_order,
            safety_stock,
            opening_stock,
            demand,
            setup_cost: fraction((dice.pick(&[0, 0, 1, 50, 5000]), 1)),
            unit_cost: fraction((dice.pick(&[0, 1]) * dice.between(1, 500), 100)),
            holding_cost: fraction((dice.between(1, 30), 100)),
        }
    }

    /// The smallest orders that keep the stock at its floor, if they may be placed only in the periods whose bits are
    /// set in `open`. `left` is the stock that there would be without them.
    fn least_orders(&self, left: &[Fraction], open: u32) -> Option<Vec<Fraction>> {
        let is_open = |period: &usize| open >> period & 1 == 1;
        let mut ordered = Fraction::zero();
        let order_of = |period: usize| {
            let next_order = (period + 1..left.len()).find(is_open).unwrap_or(left.len());
            let need = &self.safety_stock - &left[next_order - 1] - &ordered;
            if need <= Fraction::zero() {
                return Some(Fraction::zero());
            }

            let least = need.max(self.minimum_order.clone());
            let order = if self.pack.is_zero() { least } else { (least / &self.pack).ceil() * &self.pack };
            ordered += &order;
            is_open(&period).then_some(order)
        };
        (0..left.len()).map(order_of).collect()
    }
}
