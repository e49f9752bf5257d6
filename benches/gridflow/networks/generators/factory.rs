//! A factory of products, assemblies, made parts and bought parts, with nearly full machines and an ERP's rules.

use super::article::Article;
use super::machines::Machine;
use crate::Dice;
use gridflow::{Field, Network};
use std::ops::Range;

/// A factory answers in one of these ways to more work than its machines can do.
#[derive(Clone, Copy, PartialEq)]
pub enum Overload {
    Overtime,
    OvertimeOrBacklog,
    BestEffort,
}

/// An item with no pack is ordered in these quantities.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantities {
    Any,
    Whole,
}

struct Level {
    percent_of_items: usize,
    usual_value: f64,
    longest_lead_time: i64,
}

/// The products come first, and the bought parts last.
const LEVELS: [Level; 4] = [
    Level { percent_of_items: 20, usual_value: 400.0, longest_lead_time: 0 },
    Level { percent_of_items: 20, usual_value: 70.0, longest_lead_time: 0 },
    Level { percent_of_items: 20, usual_value: 12.0, longest_lead_time: 1 },
    Level { percent_of_items: 40, usual_value: 1.5, longest_lead_time: 2 },
];
const ITEMS_PER_MACHINE: usize = 10;

/// Draws a factory, whose number of items must be a multiple of 5.
pub fn factory(items: usize, weeks: usize, overload: Overload, quantities: Quantities, seed: u64) -> Network {
    let network = Network::new(weeks).unwrap();
    let mut factory = Factory { network, dice: Dice(seed), articles: vec![], overload, quantities };
    let mut parents = 0..0;
    for (depth, level) in LEVELS.iter().enumerate() {
        let first = factory.articles.len();
        let count = items * level.percent_of_items / 100;
        for index in 0..count {
            if depth == 0 {
                factory.add_product(level);
            } else {
                factory.add_component(level, &parents, index);
            }
        }
        parents = first..first + count;
        if depth + 1 < LEVELS.len() {
            factory.add_machines(&parents);
        }
    }
    factory.network.set_best_effort(overload == Overload::BestEffort);
    factory.network
}

struct Factory {
    network: Network,
    dice: Dice,
    /// Each item has its article at its own number.
    articles: Vec<Article>,
    overload: Overload,
    quantities: Quantities,
}

impl Factory {
    fn add_product(&mut self, level: &Level) {
        let value = level.usual_value * self.dice.cents(60, 160);
        let mut product = Article::for_sale(&mut self.dice, self.network.periods(), value);
        product.draw_erp_rules(&mut self.dice);
        // The stock lasts until new parts can have passed through every level, so that legal orders exist.
        product.stock_for(LEVELS.iter().map(|level| level.longest_lead_time as usize).sum());
        if self.overload == Overload::OvertimeOrBacklog {
            product.set(Field::BacklogCost, 6.0 * product.get(Field::HoldingCost));
        }
        self.add(product);
    }

    /// Adds a component of one parent in turn, so that each has some, and of up to two more at random.
    fn add_component(&mut self, level: &Level, parents: &Range<usize>, index: usize) {
        let dice = &mut self.dice;
        let mut users = vec![parents.start + index % parents.len()];
        for _ in 0..dice.between(0, 2) {
            users.push(dice.between(parents.start as i64, parents.end as i64 - 1) as usize);
        }
        users.sort_unstable();
        users.dedup();
        let usages: Vec<_> = users.into_iter().map(|parent| (parent, dice.pick(&[1.0, 1.0, 2.0, 4.0]))).collect();
        let need = usages.iter().map(|&(parent, quantity)| quantity * self.articles[parent].weekly_orders()).sum();

        let value = level.usual_value * dice.cents(60, 160);
        let lead_time = dice.between(0, level.longest_lead_time);
        let mut article = Article::new(dice, self.network.periods(), need, value);
        article.draw_erp_rules(dice);
        article.set(Field::LeadTime, lead_time as f64);
        article.stock_for((lead_time + dice.between(0, 1)) as usize);

        let component = self.add(article);
        for (parent, quantity) in usages {
            self.network.set_usage(parent, 0, component, quantity).unwrap();
        }
    }

    fn add(&mut self, mut article: Article) -> usize {
        if self.quantities == Quantities::Whole && article.get(Field::OrderMultiple) == 0.0 {
            article.set(Field::OrderMultiple, 1.0);
        }
        let item = self.network.add_item(&article.plan).unwrap();
        self.articles.push(article);
        item
    }

    fn add_machines(&mut self, items: &Range<usize>) {
        for first in items.clone().step_by(ITEMS_PER_MACHINE) {
            let mut machine = Machine::add_to(&mut self.network);
            for item in first..items.end.min(first + ITEMS_PER_MACHINE) {
                machine.assign(&mut self.network, &mut self.dice, item, &self.articles[item]);
            }
            if self.overload != Overload::BestEffort {
                machine.allow_overtime(&mut self.network);
            }
        }
    }
}
