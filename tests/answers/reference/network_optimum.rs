//! The best whole orders of a tiny network, by trying all orders of each item in turn, parents first.
//!
//! Stocks and loads are counted in halves, so usages and loads have to be multiples of a half.

use super::item::millionths;
use super::network::PlainNetwork;
use super::supply::Score;
use gridflow::Field::*;
use std::collections::HashMap;

/// An item's orders add up to at most this much more than it and its parents need.
const SURPLUS: f64 = 3.0;
/// The orders of an item with one row add up to at most this much. Those of an item with more rows get half of it.
const LARGEST_TOTAL: f64 = 14.0;

/// What some items' orders ask of the others, in halves.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Claims {
    /// What is taken, by item and period.
    drawn: Vec<i32>,
    /// The load by resource and period, or `None` where the resource is not used.
    loads: Vec<Option<i32>>,
}

/// One choice of all the orders of an item.
#[derive(Clone)]
struct Choice {
    cost: f64,
    total: i32,
    /// What has arrived by the end of each period, in halves.
    arrived: Vec<i32>,
    claims: Claims,
}

/// What a stock misses and costs.
type Figures = [f64; 4];

impl Claims {
    fn plus(&self, other: &Self) -> Self {
        let add_loads = |(a, b): (&Option<i32>, &Option<i32>)| a.iter().chain(b).copied().reduce(|a, b| a + b);
        Self {
            drawn: self.drawn.iter().zip(&other.drawn).map(|(a, b)| a + b).collect(),
            loads: self.loads.iter().zip(&other.loads).map(add_loads).collect(),
        }
    }
}

impl PlainNetwork {
    /// The best score of the whole orders that were tried, if any are legal and rank no worse than `known`.
    pub fn best_whole_score(&self, known: Option<&Score>) -> Option<Score> {
        let is_promising = |score: &Score| known.is_none_or(|known| score.compare(known).is_le());
        let mut states = HashMap::from([(self.no_claims(), Score(vec![0.0; 4]))]);
        for item in self.parents_first() {
            states = self.add_item(&states, item, is_promising);
        }

        let with_resources = states.into_iter().filter_map(|(claims, mut score)| {
            for (cell, load) in claims.loads.iter().enumerate().filter_map(|(cell, load)| Some((cell, (*load)?))) {
                score.0[3] += self.resource_cost(cell / self.periods, cell % self.periods, f64::from(load) / 2.0)?;
            }
            Some(score)
        });
        with_resources.filter(is_promising).min_by(Score::compare)
    }

    fn no_claims(&self) -> Claims {
        let drawn = vec![0; self.items.len() * self.periods];
        Claims { drawn, loads: vec![None; self.resources.len() * self.periods] }
    }

    /// The best score for each set of claims, after one more item has chosen its orders.
    fn add_item(
        &self,
        states: &HashMap<Claims, Score>,
        item: usize,
        is_promising: impl Fn(&Score) -> bool,
    ) -> HashMap<Claims, Score> {
        let choices = self.choices(item);
        let cells = item * self.periods..(item + 1) * self.periods;
        let most_drawn = states.keys().map(|claims| claims.drawn[cells.clone()].iter().sum()).max().unwrap_or(0);
        let table = self.figures_by_change(item, -most_drawn);

        let mut next: HashMap<Claims, Score> = HashMap::new();
        let mut score = Score(Vec::new());
        for (claims, before) in states {
            for choice in &choices {
                score.0.clone_from(&before.0);
                score.0[3] += choice.cost;
                let mut taken = 0;
                let is_legal = claims.drawn[cells.clone()].iter().enumerate().all(|(period, &drawn)| {
                    taken += drawn;
                    let (stock, figures) = table[period][(choice.arrived[period] - taken + most_drawn) as usize];
                    score.0.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure);
                    (drawn == 0 || stock >= 0.0) && (self.is_best_effort || figures[..3] == [0.0; 3])
                });
                if is_legal && is_promising(&score) {
                    let mut claims = claims.plus(&choice.claims);
                    claims.drawn[cells.clone()].fill(0);
                    let best = next.entry(claims).or_insert_with(|| score.clone());
                    if score.compare(best).is_lt() {
                        best.clone_from(&score);
                    }
                }
            }
        }
        next
    }

    /// An item's stock and its figures, by period and by the halves that orders add to it, from `least` on.
    fn figures_by_change(&self, item: usize, least: i32) -> Vec<Vec<(f64, Figures)>> {
        let of_period = |period| {
            let unordered = self.without_orders(item, period);
            let stocks = (least..=halves(LARGEST_TOTAL)).map(|change| unordered + f64::from(change) / 2.0);
            stocks.map(|stock| (stock, self.judge(item, period, stock))).collect()
        };
        (0..self.periods).map(of_period).collect()
    }

    /// Every choice of legal whole orders for an item, up to its largest total.
    fn choices(&self, item: usize) -> Vec<Choice> {
        let rows = &self.items[item];
        let largest = (self.need(item) + SURPLUS).min(LARGEST_TOTAL / rows.stages.len() as f64) as i32;
        let mut choices =
            vec![Choice { cost: 0.0, total: 0, arrived: vec![0; self.periods], claims: self.no_claims() }];
        for (row, release) in self.slots(item).filter(|&(row, at)| self.arrival(item, row, at) < self.periods) {
            let without_order = choices.len();
            for order in 1..=largest {
                let Some(cost) = rows.order_cost(row, release, millionths(order.into())) else { continue };
                let claims = self.claims_of(item, row, release, order.into());
                for index in 0..without_order {
                    if choices[index].total + order <= largest {
                        let mut choice = choices[index].clone();
                        choice.cost += cost;
                        choice.total += order;
                        choice.claims = choice.claims.plus(&claims);
                        choice.arrived[self.arrival(item, row, release)..].iter_mut().for_each(|sum| *sum += 2 * order);
                        choices.push(choice);
                    }
                }
            }
        }
        choices
    }

    fn claims_of(&self, item: usize, row: usize, release: usize, order: f64) -> Claims {
        let mut claims = self.no_claims();
        for link in self.links.iter().filter(|link| (link.item, link.row) == (item, row)) {
            claims.drawn[link.component * self.periods + release] = halves(link.quantity * order);
        }
        for load in self.loads.iter().filter(|load| (load.item, load.row) == (item, row)) {
            claims.loads[load.resource * self.periods + release] = Some(halves(load.setup + load.unit * order));
        }
        claims
    }

    /// About the most that an item and its parents need of it.
    fn need(&self, item: usize) -> f64 {
        let lack = |period| self.items[item].value(0, SafetyStock, period) - self.without_orders(item, period);
        let links = self.links.iter().filter(|link| link.component == item);
        let of_parents: f64 = links.map(|link| link.quantity * self.need(link.item)).sum();
        (0..self.periods).map(lack).fold(0.0, f64::max) + of_parents
    }
}

fn halves(quantity: f64) -> i32 {
    assert_eq!((2.0 * quantity).fract(), 0.0);
    (2.0 * quantity) as i32
}
