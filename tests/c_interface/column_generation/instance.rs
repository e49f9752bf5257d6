//! Items on one machine: their file, their optimum by enumeration, and a check of the plan that is printed for them.

use std::collections::HashMap;

pub struct Item {
    pub unit_time: f64,
    pub holding_cost: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub demand: Vec<usize>,
}

impl Item {
    fn time(&self, quantity: f64) -> f64 {
        if quantity > 0.0 { self.setup_time + self.unit_time * quantity } else { 0.0 }
    }

    fn cost(&self, quantity: f64, stock: f64) -> f64 {
        self.holding_cost * stock + if quantity > 0.0 { self.setup_cost } else { 0.0 }
    }
}

pub struct Instance {
    pub capacity: f64,
    pub items: Vec<Item>,
}

/// The two figures of the last line.
pub struct Answer {
    pub bound: f64,
    pub cost: f64,
}

impl Instance {
    /// Demands are below `most`, and a unit takes a time of 1. The capacity is near what lot for lot needs.
    pub fn random(seed: u64, items: usize, periods: usize, most: usize) -> Self {
        let mut state = seed;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % limit
        };
        let random_item = |_| Item {
            unit_time: 1.0,
            holding_cost: (2 + below(8)) as f64 / 4.0,
            setup_time: below(most / 2 + 1) as f64,
            setup_cost: below(4 * most) as f64,
            demand: (0..periods).map(|_| below(most)).collect(),
        };
        let items: Vec<_> = (0..items).map(random_item).collect();
        let load = |t: usize| items.iter().map(|item| item.time(item.demand[t] as f64)).sum::<f64>();
        let mean_load = (0..periods).map(load).sum::<f64>() / periods as f64;
        Self { capacity: mean_load.max(load(0)).round(), items }
    }

    fn periods(&self) -> usize {
        self.items[0].demand.len()
    }

    pub fn file(&self) -> String {
        self.file_in_blocks_of(15)
    }

    pub fn file_in_blocks_of(&self, size: usize) -> String {
        let mut text = format!("{} {}\n1\n{}\n", self.items.len(), self.periods(), self.capacity);
        for item in &self.items {
            text += &format!("{} {} {} {}\n", item.unit_time, item.holding_cost, item.setup_time, item.setup_cost);
        }
        for block in self.items.chunks(size) {
            for t in 0..self.periods() {
                let demands: Vec<_> = block.iter().map(|item| item.demand[t].to_string()).collect();
                text += &(demands.join(" ") + "\n");
            }
        }
        text
    }

    /// Tries all whole quantities in each period, and keeps the least cost for each state of the stocks.
    /// With whole times and a time of 1 a unit, fractions do no better.
    pub fn optimum(&self) -> Option<f64> {
        // A state is the stocks, and the time that is used of the present period.
        let mut states = HashMap::from([((vec![0; self.items.len()], 0), 0.0)]);
        for t in 0..self.periods() {
            for (i, item) in self.items.iter().enumerate() {
                let still_needed: usize = item.demand[t..].iter().sum();
                let mut next = HashMap::new();
                for ((stocks, used), cost) in states {
                    let used = if i == 0 { 0 } else { used };
                    for quantity in item.demand[t].saturating_sub(stocks[i])..=still_needed - stocks[i] {
                        let used = used + item.time(quantity as f64) as usize;
                        if used as f64 > self.capacity {
                            break;
                        }
                        let mut stocks = stocks.clone();
                        stocks[i] = stocks[i] + quantity - item.demand[t];
                        let cost = cost + item.cost(quantity as f64, stocks[i] as f64);
                        let least = next.entry((stocks, used)).or_insert(f64::INFINITY);
                        *least = least.min(cost);
                    }
                }
                states = next;
            }
        }
        states.into_values().reduce(f64::min)
    }

    /// The printed plan must meet the demand, fit the machine, and have the times and the cost that are printed.
    pub fn check(&self, printed: &str) -> Answer {
        let numbers = |line: &str| line.split_whitespace().filter_map(|word| word.parse().ok()).collect::<Vec<f64>>();
        let rows: Vec<_> = printed.lines().filter(|line| line.contains('|')).skip(1).map(numbers).collect();
        assert_eq!(rows.len(), self.periods(), "{printed}");

        let rounding = 1e-9 * (1.0 + self.capacity);
        let mut stocks = vec![0.0; self.items.len()];
        let mut true_cost = 0.0;
        for (t, row) in rows.iter().enumerate() {
            assert_eq!((row[0], row.len()), (t as f64 + 1.0, 2 + self.items.len()), "{printed}");
            let mut time = 0.0;
            for ((item, stock), &quantity) in self.items.iter().zip(&mut stocks).zip(&row[2..]) {
                *stock += quantity - item.demand[t] as f64;
                assert!(quantity >= 0.0 && *stock > -rounding, "period {t} is short\n{printed}");
                time += item.time(quantity);
                true_cost += item.cost(quantity, *stock);
            }
            assert!(time < self.capacity + rounding, "period {t} takes {time}\n{printed}");
            assert!((time - row[1]).abs() < 0.006, "period {t} takes {time}\n{printed}");
        }

        let last_line = printed.lines().last().unwrap();
        let [bound, cost] = numbers(last_line)[..] else { panic!("{printed}") };
        assert_eq!(last_line, format!("bound {bound:.2} cost {cost:.2}"));
        assert!((cost - true_cost).abs() < 0.006 + rounding, "the plan costs {true_cost}\n{printed}");
        assert!(bound <= cost, "{printed}");
        Answer { bound, cost }
    }
}
