//! One item's problem, against a dynamic program over whole cumulative arrivals.

use super::{LotSizing, Pieces};
use crate::network::fixtures::monitored;
use crate::network::problem::{OrderRules, PriceTier, Shortage};
use crate::network::random_networks::seeds;
use crate::network::search::Random;
use crate::runtime::Monitor;
use crate::tuning::network::MOST_LABELS;

const TOLERANCE: f64 = 1e-7;
const ANY_ORDER: OrderRules = OrderRules {
    least: 0.0,
    most: f64::INFINITY,
    multiple: 0.0,
    setup_cost: 0.0,
    unit_cost: 0.0,
    vehicle_size: f64::INFINITY,
    vehicle_cost: 0.0,
    tolerance: TOLERANCE,
};

/// One order, and what holds once it has arrived.
#[derive(Clone, Debug)]
struct Period {
    rules: OrderRules,
    tiers: Vec<PriceTier>,
    /// The units of the order above this level pay this further price.
    overtime: Shortage,
    need: f64,
    shortage: Shortage,
}

impl Period {
    fn plain(rules: OrderRules, need: f64) -> Self {
        Self { rules, tiers: Vec::new(), overtime: Shortage::default(), need, shortage: Shortage::default() }
    }

    /// The cost of an order that brings the cumulative arrivals to `arrived`, which is infinite if a rule is broken.
    fn cost(&self, quantity: f64, arrived: f64) -> f64 {
        let is_legal = quantity == 0.0 || self.rules.round_up(quantity) == quantity;
        if !is_legal || arrived < self.need {
            return f64::INFINITY;
        }
        let overtime = self.overtime.price * (quantity - self.overtime.level).max(0.0);
        self.rules.cost(quantity, &self.tiers) + overtime + self.shortage.cost(arrived)
    }
}

/// A few periods with any rules, whose orders all have this multiple. No price list jumps up.
fn random_periods(random: &mut Random, multiple: f64) -> Vec<Period> {
    let unit = multiple.max(1.0);
    let mut need = 0.0;
    let mut periods = Vec::new();
    for _ in 0..1 + random.below(5) {
        let mut at_times = |chance, end| if random.chance(chance) { random.below(end) as f64 } else { 0.0 };
        let least = multiple + unit * at_times(0.3, 5);
        let width = unit * at_times(0.3, 8);
        let rules = OrderRules {
            least,
            most: if width > 0.0 { least + width } else { f64::INFINITY },
            multiple,
            setup_cost: at_times(0.8, 30),
            unit_cost: at_times(0.9, 8),
            vehicle_size: 3.0 + at_times(1.0, 5),
            vehicle_cost: at_times(0.3, 12),
            ..ANY_ORDER
        };
        let discount = at_times(0.3, 4);
        let start = 2.0 + at_times(1.0, 6);
        let tiers =
            vec![PriceTier { start: 0.0, fixed: 0.0, price: discount }, PriceTier { start, ..PriceTier::default() }];
        let overtime = Shortage { level: at_times(1.0, 6), price: at_times(0.2, 6) };
        need += unit * at_times(0.7, 4);
        let shortage = Shortage { level: need + at_times(1.0, 7), price: at_times(0.3, 12) };
        periods.push(Period { rules, tiers, overtime, need, shortage });
    }
    periods
}

/// The least cost of whole orders that add up to at most `most`.
fn optimum(periods: &[Period], most: usize) -> f64 {
    let mut costs = vec![f64::INFINITY; most + 1];
    costs[0] = 0.0;
    for period in periods {
        let by_order =
            |arrived: usize, order: usize| costs[arrived - order] + period.cost(order as f64, arrived as f64);
        let least = |arrived| (0..=arrived).map(|order| by_order(arrived, order)).fold(f64::INFINITY, f64::min);
        costs = (0..=most).map(least).collect();
    }
    costs.into_iter().fold(f64::INFINITY, f64::min)
}

fn solve(lot_sizing: &mut LotSizing, periods: &[Period], monitor: &Monitor) -> f64 {
    lot_sizing.begin(periods[0].rules.multiple, TOLERANCE);
    for Period { rules, need, shortage, .. } in periods {
        lot_sizing.add_order(rules.setup_cost, rules.unit_cost + rules.freight_per_unit(), monitor).unwrap();
        lot_sizing.require(*need);
        lot_sizing.charge(*shortage, monitor).unwrap();
    }
    let most_useful = lot_sizing.most_useful();
    let true_cost = |index: usize, pieces: &mut Pieces| {
        let Period { rules, tiers, overtime, .. } = &periods[index];
        pieces.set(rules, tiers, most_useful, monitor)?;
        pieces.add_price_above(overtime.level, overtime.price, rules, monitor)
    };
    lot_sizing.solve(true_cost, monitor).unwrap()
}

fn cost_of(periods: &[Period], quantities: &[f64]) -> f64 {
    let mut arrived = 0.0;
    let costs = periods.iter().zip(quantities).map(|(period, &quantity)| {
        arrived += quantity;
        period.cost(quantity, arrived)
    });
    costs.sum()
}

#[test]
fn the_cost_and_the_quantities_are_those_of_a_plain_dynamic_program() {
    monitored(|monitor| {
        let mut lot_sizing = LotSizing::default();
        for seed in seeds(2000) {
            let random = &mut Random::of_move(seed);
            let multiple = random.one_of(&[0.0, 0.0, 1.0, 2.0]);
            let periods = random_periods(random, multiple);
            let found = solve(&mut lot_sizing, &periods, monitor);
            let expected = optimum(&periods, 60);
            let is_right = |cost: f64| cost == expected || (cost - expected).abs() < 1e-9;
            assert!(is_right(found), "seed {seed}: found {found}, expected {expected}");
            assert!(found.is_infinite() || is_right(cost_of(&periods, lot_sizing.quantities())), "seed {seed}");
        }
    });
}

#[test]
fn with_more_labels_than_are_kept_the_cost_is_a_lower_bound() {
    let mut under_optimum = 0;
    for seed in seeds(20) {
        // Each order has one size and nearly the same price, so that few sums of sizes dominate another.
        let random = &mut Random::of_move(seed);
        let sizes = (0..10).map(|_| (5 + random.below(MOST_LABELS)) as f64);
        let rules =
            sizes.map(|size| OrderRules { least: size, most: size, unit_cost: 1.0, setup_cost: 0.25, ..ANY_ORDER });
        let mut periods: Vec<_> = rules.map(|rules| Period::plain(rules, 0.0)).collect();
        let total: f64 = periods.iter().map(|period| period.rules.most).sum();
        periods[9].need = (0.6 * total).round();

        let found = monitored(|monitor| solve(&mut LotSizing::default(), &periods, monitor));
        let expected = optimum(&periods, total as usize);
        assert!(found <= expected && found >= 0.97 * expected, "seed {seed}: found {found}, expected {expected}");
        under_optimum += usize::from(found < expected);
    }
    assert!(under_optimum > 0);
}
