//! An item's master data, from which every generator makes its plans.

use crate::Dice;
use crate::items::{CARRYING_RATE, PACKS};
use gridflow::{Field, Plan};

const WEEKS_IN_YEAR: f64 = 52.0;

pub struct Article {
    pub plan: Plan,
    /// This quantity leaves the stock in a mean week, for customers or for other items.
    pub weekly_need: f64,
    /// An economic order lasts this many weeks.
    pub cover: f64,
}

impl Article {
    /// Draws how long an economic order lasts, and sets the costs that make it so.
    pub fn new(dice: &mut Dice, weeks: usize, weekly_need: f64, value: f64) -> Self {
        let mut article = Self { plan: Plan::new(1, weeks).unwrap(), weekly_need, cover: dice.cents(150, 500) };
        let holding = value * CARRYING_RATE / WEEKS_IN_YEAR;
        article.set(Field::HoldingCost, holding);
        article.set(Field::SetupCost, holding * article.lot() * article.cover / 2.0);
        article
    }

    /// Draws an article that customers buy, with its demand.
    pub fn for_sale(dice: &mut Dice, weeks: usize, value: f64) -> Self {
        let level = dice.pick(&[20.0, 50.0, 120.0]) * dice.cents(70, 140);
        let peak = dice.cents(0, 100);
        let sales = |week: usize| {
            let season = 1.0 + 0.25 * (std::f64::consts::TAU * (week as f64 / WEEKS_IN_YEAR - peak)).cos();
            if dice.chance(8) { 0.0 } else { (level * season * dice.cents(50, 150)).round() }
        };
        let demand: Vec<f64> = (0..weeks).map(sales).collect();
        let mut article = Self::new(dice, weeks, demand.iter().sum::<f64>() / weeks as f64, value);
        article.plan.set(0, Field::Demand, &demand).unwrap();
        article
    }

    /// Returns the economic order quantity.
    pub fn lot(&self) -> f64 {
        self.cover * self.weekly_need
    }

    /// Returns what has to be ordered over the horizon, as a weekly mean.
    pub fn weekly_orders(&self) -> f64 {
        let spare = self.get(Field::OpeningStock) - self.get(Field::SafetyStock);
        self.weekly_need - spare / self.plan.periods() as f64
    }

    /// Gives some articles a safety stock, some a minimum order, and some a pack.
    pub fn draw_erp_rules(&mut self, dice: &mut Dice) {
        if dice.chance(40) {
            self.set(Field::SafetyStock, (self.weekly_need * dice.cents(20, 80)).ceil());
        }
        if dice.chance(25) {
            self.set(Field::MinimumOrder, (self.lot() * dice.cents(30, 90)).ceil());
        }
        if dice.chance(35) {
            let fitting = PACKS.partition_point(|&pack| pack <= self.lot() / 4.0).max(1);
            self.set(Field::OrderMultiple, dice.pick(&PACKS[..fitting]));
        }
    }

    /// Sets an opening stock that lasts for `weeks` before it falls under the safety stock.
    pub fn stock_for(&mut self, weeks: usize) {
        let demand: f64 = self.plan.get(0, Field::Demand).unwrap().take(weeks).sum();
        let need = demand.max(self.weekly_need * weeks as f64);
        self.set(Field::OpeningStock, need.ceil() + self.get(Field::SafetyStock));
    }

    pub fn get(&self, field: Field) -> f64 {
        crate::items::first_of(&self.plan, 0, field)
    }

    pub fn set(&mut self, field: Field, value: f64) {
        self.plan.set(0, field, &[value]).unwrap();
    }
}
