//! A network as plain data, its rules, and a generator of tiny ones.

use super::dice::Dice;
use super::item::{Item, Stage, millionths};
use super::supply::{NEAR, Score, Supply};
use gridflow::Field::{self, *};
use gridflow::{Network, Outcome, ResourceField, Solver};

/// Each unit ordered on a row of an item takes `quantity` of the component.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub item: usize,
    pub row: usize,
    pub component: usize,
    pub quantity: f64,
}

/// An order of `x` on a row of an item loads the resource with `setup + unit * x`.
#[derive(Clone, Copy, Debug)]
pub struct RowLoad {
    pub item: usize,
    pub row: usize,
    pub resource: usize,
    pub setup: f64,
    pub unit: f64,
}

#[derive(Clone, Debug, Default)]
pub struct PlainNetwork {
    pub periods: usize,
    /// The "stages" of each item are its rows: its own, and then its further suppliers.
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    pub resources: Vec<Vec<(ResourceField, Vec<f64>)>>,
    pub loads: Vec<RowLoad>,
    pub is_best_effort: bool,
}

/// What legal orders lead to.
#[derive(Clone, Debug)]
pub struct Played {
    /// The late demand, the lack of safety stock and the excess, each summed over all items, and then the cost.
    pub score: Score,
    /// The stock, laid out as the orders are.
    pub stock: Vec<f64>,
    /// The load by resource and period.
    pub loads: Vec<Vec<f64>>,
}

impl PlainNetwork {
    pub fn network(&self) -> Network {
        let mut network = Network::new(self.periods).unwrap();
        for rows in &self.items {
            let item = Supply { rows: rows.clone(), stages: 1, is_best_effort: false, further_periods: 0 };
            network.add_item(&item.plan()).unwrap();
        }
        for fields in &self.resources {
            let resource = network.add_resource().unwrap();
            fields.iter().for_each(|(field, values)| network.set_resource(resource, *field, values).unwrap());
        }
        for link in &self.links {
            network.set_usage(link.item, link.row, link.component, link.quantity).unwrap();
        }
        for load in &self.loads {
            network.set_load(load.item, load.row, load.resource, load.setup, load.unit).unwrap();
        }
        network.set_best_effort(self.is_best_effort);
        network
    }

    /// The number of values in a buffer of orders.
    pub fn length(&self) -> usize {
        self.index(self.items.len(), 0, 0)
    }

    /// The place in a buffer of the value for a row of an item in a period.
    pub fn index(&self, item: usize, row: usize, period: usize) -> usize {
        let rows_before: usize = self.items[..item].iter().map(|item| item.stages.len()).sum();
        (rows_before + row) * self.periods + period
    }

    /// What these orders lead to, or `None` if they break a rule.
    pub fn play(&self, orders: &[f64]) -> Option<Played> {
        let mut score = vec![0.0; 4];
        let mut stock = vec![0.0; self.length()];
        for item in 0..self.items.len() {
            for (row, release) in self.slots(item) {
                let order = orders[self.index(item, row, release)];
                if order > 0.0 && self.arrival(item, row, release) >= self.periods {
                    return None;
                }
                score[3] += self.items[item].order_cost(row, release, millionths(order))?;
            }
            for period in 0..self.periods {
                let level = self.stock(orders, item, period);
                let figures = self.judge(item, period, level);
                let is_overdrawn = self.drawn(orders, item, period) > 0.0 && level < -NEAR;
                if is_overdrawn || (!self.is_best_effort && figures[..3] != [0.0; 3]) {
                    return None;
                }
                score.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure);
                stock[self.index(item, 0, period)] = level;
            }
        }

        let mut loads = vec![vec![0.0; self.periods]; self.resources.len()];
        for (resource, by_period) in loads.iter_mut().enumerate() {
            for (period, sum) in by_period.iter_mut().enumerate() {
                let of_order = |load: &RowLoad| {
                    let order = orders[self.index(load.item, load.row, period)];
                    (load.resource == resource && order > 0.0).then_some(load.setup + load.unit * order)
                };
                if let Some(load) = self.loads.iter().filter_map(of_order).reduce(|a, b| a + b) {
                    score[3] += self.resource_cost(resource, period, load)?;
                    *sum = load;
                }
            }
        }
        Some(Played { score: Score(score), stock, loads })
    }

    /// Orders that mostly cover each need, parents first, and so are legal more often than random ones.
    pub fn guess_orders(&self, dice: &mut Dice) -> Vec<f64> {
        let mut orders = vec![0.0; self.length()];
        let items = self.parents_first();
        for (item, period) in items.into_iter().flat_map(|item| (0..self.periods).map(move |period| (item, period))) {
            let need = self.floor(item, period) - self.stock(&orders, item, period);
            let in_time = self.slots(item).filter(|&(row, release)| self.arrival(item, row, release) <= period);
            let mut slots: Vec<_> = in_time.collect();
            slots.sort_by_key(|&(_, release)| release);
            if need <= 0.0 || slots.is_empty() || dice.chance(3) {
                continue;
            }

            let (row, release) = if dice.chance(30) { dice.pick(&slots) } else { slots[slots.len() - 1] };
            let value = |field| self.items[item].value(row, field, release);
            let order = &mut orders[self.index(item, row, release)];
            *order = (*order + need + dice.pick(&[0.0, 0.0, 0.0, 0.5, 2.0])).max(value(MinimumOrder));
            if value(OrderMultiple) > 0.0 {
                *order = (*order / value(OrderMultiple)).ceil() * value(OrderMultiple);
            }
        }
        orders
    }

    /// A network with whole numbers for its items, in which any rule may occur. Demands are at most `most`.
    pub fn random(dice: &mut Dice, items: usize, periods: usize, most: i64) -> Self {
        let mut network = Self { periods, is_best_effort: dice.chance(40), ..Self::default() };
        for _ in 0..items {
            let suppliers = usize::from(dice.chance(25));
            let rows = Supply::random(dice, 1, suppliers, periods, most).rows;
            // Few networks could be met if every item had all its limits.
            let left_out: Vec<_> = [LeadTime, Capacity, MaximumStock].into_iter().filter(|_| dice.chance(60)).collect();
            network.items.push(rows.without(&left_out));
        }

        // An item takes only items of a higher rank, so that there is no cycle.
        let ranks: Vec<_> = (0..items).map(|_| dice.between(0, 3)).collect();
        let rows: Vec<_> =
            (0..items).flat_map(|item| (0..network.items[item].stages.len()).map(move |row| (item, row))).collect();
        for &(item, row) in &rows {
            for component in (0..items).filter(|&component| ranks[component] > ranks[item]) {
                if dice.chance(50) {
                    network.links.push(Link { item, row, component, quantity: dice.pick(&[1.0, 1.0, 2.0, 0.5]) });
                    network.items[component] = network.items[component].without(&[BacklogCost]);
                }
            }
        }

        for resource in 0..dice.size(0, 2) {
            network.resources.push(random_resource(dice, periods, most));
            for &(item, row) in &rows {
                if dice.chance(60) {
                    let (setup, unit) = (dice.between(0, 2) as f64, dice.pick(&[1.0, 0.0, 2.0, 0.5]));
                    network.loads.push(RowLoad { item, row, resource, setup, unit });
                }
            }
        }
        network
    }

    /// Adds the stages of a plan as items, from the last stage to the first, each of which takes the stage before it.
    pub fn add_chain(&mut self, chain: &Supply) {
        let Item { periods, tick, .. } = chain.rows;
        let rows = chain.rows.without(&[Usage]).stages;
        for stage in (0..chain.stages).rev() {
            let item = self.items.len();
            let suppliers: &[Stage] = if stage == 0 { &rows[chain.stages..] } else { &[] };
            self.items.push(Item { periods, tick, stages: [&rows[stage..=stage], suppliers].concat() });
            if stage > 0 {
                let quantity = chain.rows.value(stage, Usage, 0);
                self.links.push(Link { item, row: 0, component: item + 1, quantity });
            }
        }
    }

    pub(super) fn parents_first(&self) -> Vec<usize> {
        let mut items: Vec<_> = (0..self.items.len()).collect();
        items.sort_by_key(|&item| self.depth(item));
        items
    }

    /// Every pair of a row of an item and a period of release.
    pub(super) fn slots(&self, item: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..self.items[item].stages.len()).flat_map(|row| (0..self.periods).map(move |release| (row, release)))
    }

    fn value(&self, item: usize, field: Field, period: usize) -> f64 {
        self.items[item].value(0, field, period)
    }

    pub(super) fn arrival(&self, item: usize, row: usize, release: usize) -> usize {
        release + self.items[item].value(row, LeadTime, release.min(self.periods - 1)) as usize
    }

    /// The length of the longest path from an item up through its parents.
    fn depth(&self, item: usize) -> usize {
        self.links.iter().filter(|link| link.component == item).map(|link| 1 + self.depth(link.item)).max().unwrap_or(0)
    }

    fn first_reached(&self, item: usize) -> usize {
        let by_row = (0..self.items[item].stages.len()).map(|row| {
            let links = self.links.iter().filter(|link| (link.item, link.row) == (item, row));
            self.arrival(item, row, links.map(|link| self.first_reached(link.component)).max().unwrap_or(0))
        });
        by_row.min().unwrap()
    }

    fn floor(&self, item: usize, period: usize) -> f64 {
        let counts = self.is_best_effort || period >= self.first_reached(item);
        let is_hard = self.value(item, SafetyCost, period).is_infinite();
        if counts && is_hard { self.value(item, SafetyStock, period) } else { 0.0 }
    }

    pub(super) fn without_orders(&self, item: usize, period: usize) -> f64 {
        let net = (0..=period).map(|past| self.value(item, Receipts, past) - self.value(item, Demand, past));
        self.value(item, OpeningStock, 0) + net.sum::<f64>()
    }

    fn drawn(&self, orders: &[f64], item: usize, period: usize) -> f64 {
        let links = self.links.iter().filter(|link| link.component == item);
        links.map(|link| link.quantity * orders[self.index(link.item, link.row, period)]).sum()
    }

    fn stock(&self, orders: &[f64], item: usize, period: usize) -> f64 {
        let arrived = self.slots(item).filter(|&(row, release)| self.arrival(item, row, release) <= period);
        let arrived: f64 = arrived.map(|(row, release)| orders[self.index(item, row, release)]).sum();
        let drawn: f64 = (0..=period).map(|past| self.drawn(orders, item, past)).sum();
        self.without_orders(item, period) + arrived - drawn
    }

    /// By how much a stock is late, under its floor, and over its ceiling, and then what it costs.
    pub(super) fn judge(&self, item: usize, period: usize, stock: f64) -> [f64; 4] {
        let value = |field| self.value(item, field, period);
        let charge = |price: f64, amount: f64| if price.is_finite() { price * amount.max(0.0) } else { 0.0 };
        let short = self.floor(item, period) - stock;
        let cost = charge(value(HoldingCost), stock)
            + charge(value(BacklogCost), short)
            + charge(value(SafetyCost), value(SafetyStock) - stock);

        let over = stock - value(MaximumStock).max(self.without_orders(item, period));
        let is_soft = value(BacklogCost).is_finite() && period + 1 < self.periods;
        let misses = if is_soft { [0.0, 0.0, over] } else { [-stock, short, over] };
        let [late, short, over] = misses.map(|miss| if miss > NEAR { miss } else { 0.0 });
        [late, short, over, cost]
    }

    /// The cost of a resource in a period in which it is used, or `None` if the load breaks a rule.
    pub(super) fn resource_cost(&self, resource: usize, period: usize, load: f64) -> Option<f64> {
        let value = |field, default| {
            let set = self.resources[resource].iter().find(|set| set.0 == field);
            set.map_or(default, |(_, values)| values[period % values.len()])
        };
        let overtime = load - value(ResourceField::Capacity, f64::INFINITY);
        let overtime_cost =
            if overtime > NEAR { overtime * value(ResourceField::OvertimeCost, f64::INFINITY) } else { 0.0 };
        let vehicles = ((load - NEAR) / value(ResourceField::VehicleSize, f64::INFINITY)).ceil().max(1.0);
        let cost =
            value(ResourceField::SetupCost, 0.0) + vehicles * value(ResourceField::VehicleCost, 0.0) + overtime_cost;
        (cost.is_finite() && load >= value(ResourceField::MinimumOrder, 0.0) - NEAR).then_some(cost)
    }
}

/// Any field may be set, to one value or to one for each period.
fn random_resource(dice: &mut Dice, periods: usize, most: i64) -> Vec<(ResourceField, Vec<f64>)> {
    let ranges = [
        (ResourceField::Capacity, 60, most, 6 * most),
        (ResourceField::MinimumOrder, 25, 0, 2 * most),
        (ResourceField::SetupCost, 50, 0, 30),
        (ResourceField::VehicleSize, 30, 1, 2 * most),
        (ResourceField::VehicleCost, 30, 0, 15),
        (ResourceField::OvertimeCost, 40, 0, 9),
    ];
    let mut fields = Vec::new();
    for (field, percent, least, largest) in ranges {
        if dice.chance(percent) {
            let count = dice.pick(&[1, periods]);
            fields.push((field, (0..count).map(|_| dice.between(least, largest) as f64).collect()));
        }
    }
    fields
}

/// A network's outcome, orders and stock.
pub fn solved(network: &Network, solver: &mut Solver) -> (Outcome, Vec<f64>, Vec<f64>) {
    let [mut orders, mut stock] = [(); 2].map(|()| vec![0.0; network.rows() * network.periods()]);
    (solver.solve_network(network, &mut orders, &mut stock).unwrap(), orders, stock)
}
