//! Random items, with the master data that an ERP holds. Each rule is on some of the stages, so that they meet in
//! every way.

use crate::Dice;
use gridflow::Field::*;
use gridflow::{Field, Plan, PriceBreaks};

/// Longer horizons count days, and shorter ones weeks.
const MOST_WEEKS: usize = 104;
/// Holding a unit for a year costs this share of its value.
pub const CARRYING_RATE: f64 = 0.25;
pub const PACKS: [f64; 10] = [1.0, 5.0, 6.0, 10.0, 12.0, 24.0, 50.0, 100.0, 144.0, 1000.0];

pub fn item(stages: usize, periods: usize, seed: u64) -> Plan {
    let mut dice = Dice(seed);
    let demand = forecast(&mut dice, periods);
    let mut plan = Plan::new(stages, periods).unwrap();
    let mut stage = Stage {
        plan: &mut plan,
        index: 0,
        usage: (demand.iter().sum::<f64>() / periods as f64).max(1.0),
        value: dice.between(5, 200) as f64,
        dice,
    };
    for index in 0..stages {
        stage.index = index;
        stage.fill();
        stage.value = (stage.value * stage.dice.cents(110, 180)).round();
    }

    // The shelf holds enough to last until the first orders can arrive.
    let in_all = |field| (0..stages).map(|index| first_of(stage.plan, index, field)).sum::<f64>();
    let opening = demand[..in_all(LeadTime) as usize + 2].iter().sum::<f64>() + in_all(SafetyStock);
    stage.set(OpeningStock, opening.ceil());
    if stage.dice.chance(20) {
        let backlog = first_of(stage.plan, stage.index, HoldingCost) * stage.dice.between(4, 20) as f64;
        stage.set(BacklogCost, backlog);
    }
    plan.set(stages - 1, Demand, &demand).unwrap();
    plan
}

/// An item with best effort and an empty shelf, and a second supplier that is sooner and dearer. Each has a pack.
/// The horizon is a year.
pub fn with_second_supplier(stages: usize, periods: usize, seed: u64) -> Plan {
    let mut plan = item(stages, periods, seed);
    let mut dice = Dice(!seed);
    let usage = mean_demand(&plan);
    let value = first_of(&plan, 0, HoldingCost) * periods as f64 / CARRYING_RATE;
    let has_list = |kind| plan.price_breaks(0, kind).unwrap().len() > 0;
    let price = if has_list(PriceBreaks::AllUnits) || has_list(PriceBreaks::Incremental) { 0.0 } else { value };

    let express = plan.add_supplier().unwrap();
    let packs = &PACKS[..PACKS.partition_point(|&pack| pack <= usage).max(1)];
    let fields = [
        (0, UnitCost, price),
        (0, OrderMultiple, dice.pick(packs)),
        (express, UnitCost, value * dice.cents(101, 115)),
        (express, OrderMultiple, dice.pick(packs)),
        (express, SetupCost, first_of(&plan, 0, SetupCost) * dice.cents(20, 100)),
        (stages - 1, OpeningStock, 0.0),
    ];
    fields.into_iter().for_each(|(row, field, value)| plan.set(row, field, &[value]).unwrap());
    plan.set_best_effort(true);
    plan
}

/// An item with best effort, whose maximum stocks and capacities were set with no regard for its lots or its demand.
pub fn with_clashing_limits(stages: usize, periods: usize, seed: u64) -> Plan {
    let mut plan = item(stages, periods, seed);
    let mut dice = Dice(!seed);
    let usage = mean_demand(&plan);
    for stage in 0..stages {
        if dice.chance(60) {
            plan.set(stage, MaximumStock, &[(usage * dice.cents(100, 400)).ceil()]).unwrap();
        }
        if dice.chance(30) {
            let least = first_of(&plan, stage, MinimumOrder) + first_of(&plan, stage, OrderMultiple);
            plan.set(stage, Capacity, &[(usage * dice.cents(80, 150)).ceil().max(least)]).unwrap();
        }
    }
    plan.set_best_effort(true);
    plan
}

/// An item whose demands run to a million, with small packs and vehicles and with stock that may be nearly free.
/// Millions of ways to fill the packs and vehicles then cost almost the same.
pub fn with_large_numbers(stages: usize, periods: usize, seed: u64) -> Plan {
    let mut dice = Dice(seed);
    let mut plan = Plan::new(stages, periods).unwrap();
    let most = dice.pick(&[10_000, 100_000, 1_000_000]);
    for stage in 0..stages {
        let fields = [
            (100, HoldingCost, dice.pick(&[0.0, 0.001, 0.02, 0.5])),
            (80, SetupCost, dice.pick(&[20.0, 300.0, 4000.0])),
            (70, OrderMultiple, dice.pick(&PACKS[1..9])),
            (40, VehicleSize, dice.pick(&[26.0, 33.0, 700.0])),
            (100, VehicleCost, dice.pick(&[2.0, 30.0, 500.0])),
            (30, Capacity, dice.between(most + 200, 2 * most) as f64),
            (30, MaximumStock, dice.between(most, 2 * most) as f64),
        ];
        for (percent, field, value) in fields {
            if dice.chance(percent) {
                plan.set(stage, field, &[value]).unwrap();
            }
        }
    }
    let demand: Vec<f64> = (0..periods).map(|_| dice.between(0, most) as f64).collect();
    plan.set(stages - 1, Demand, &demand).unwrap();
    plan
}

/// An item whose first stage buys from a list of a hundred all-units prices, which fall by 5% in all.
pub fn with_long_price_list(stages: usize, periods: usize, seed: u64) -> Plan {
    let mut dice = Dice(seed);
    let mut plan = Plan::new(stages, periods).unwrap();
    let demand: Vec<f64> = (0..periods).map(|_| dice.between(10, 60) as f64).collect();
    plan.set(stages - 1, Demand, &demand).unwrap();
    plan.set(0, SetupCost, &[dice.between(50, 400) as f64]).unwrap();
    plan.set(0, HoldingCost, &[dice.cents(2, 10)]).unwrap();
    let step = dice.between(5, 20) as f64;
    let starts: Vec<f64> = (0..100).map(|place| step * f64::from(place)).collect();
    let prices: Vec<f64> = (0..100).map(|place| 20.0 - 0.01 * f64::from(place)).collect();
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &starts, &prices).unwrap();
    plan
}

fn mean_demand(plan: &Plan) -> f64 {
    plan.get(plan.stages() - 1, Demand).unwrap().sum::<f64>() / plan.periods() as f64
}

pub fn first_of(plan: &Plan, stage: usize, field: Field) -> f64 {
    plan.get(stage, field).unwrap().next().unwrap()
}

/// From a few units a period to thousands, with a season and noise. Some items often sell nothing.
pub fn forecast(dice: &mut Dice, periods: usize) -> Vec<f64> {
    let level = dice.pick(&[10.0, 50.0, 400.0, 5000.0]) * dice.cents(70, 140);
    let idle_percent = dice.pick(&[0, 0, 10, 50]);
    let steps_per_unit = dice.pick(&[1.0, 1.0, 1.0, 100.0]);
    let peak = dice.cents(0, 100);
    let sales = |period: usize| {
        let season = 1.0 + 0.3 * (std::f64::consts::TAU * (period as f64 / periods as f64 - peak)).cos();
        let noise = dice.cents(55, 145) * dice.cents(55, 145);
        if dice.chance(idle_percent) { 0.0 } else { (level * season * noise * steps_per_unit).round() / steps_per_unit }
    };
    (0..periods).map(sales).collect()
}

struct Stage<'a> {
    plan: &'a mut Plan,
    index: usize,
    /// The mean demand of a period.
    usage: f64,
    /// That of one unit here.
    value: f64,
    dice: Dice,
}

impl Stage<'_> {
    /// Draws an economic order quantity, and then costs that make it so and rules of about its size.
    fn fill(&mut self) {
        let cover = if self.is_daily() { self.dice.cents(400, 2500) } else { self.dice.cents(150, 600) };
        let lot = cover * self.usage;
        let holding = CARRYING_RATE * self.value / if self.is_daily() { 365.0 } else { 52.0 };
        let setup = (holding * lot * cover / 2.0).ceil();
        self.set(HoldingCost, holding);
        self.set(SetupCost, setup);

        self.draw_stock_rules(lot);
        self.draw_order_rules(lot);
        self.draw_tariffs(lot, setup);
    }

    fn draw_stock_rules(&mut self, lot: f64) {
        if self.dice.chance(70) {
            let lead = self.dice.between(1, if self.is_daily() { 10 } else { 2 });
            self.set(LeadTime, lead as f64);
        }
        if self.dice.chance(50) {
            let safety = self.percent_of(lot, 10, 50);
            self.set(SafetyStock, safety);
        }
        if self.dice.chance(20) {
            let room = self.percent_of(lot + self.usage, 250, 400);
            self.set(MaximumStock, room);
        }
        if self.dice.chance(30) {
            let mut receipts = vec![0.0; self.plan.periods()];
            receipts[2] = self.percent_of(lot, 50, 100);
            self.plan.set(self.index, Receipts, &receipts).unwrap();
        }
    }

    fn draw_order_rules(&mut self, lot: f64) {
        let pack = self.dice.pick(&PACKS[..PACKS.partition_point(|&pack| pack <= lot / 2.0).max(1)]);
        let minimum = self.percent_of(lot, 40, 150);
        if self.dice.chance(40) {
            self.set(OrderMultiple, pack);
        }
        if self.dice.chance(35) {
            self.set(MinimumOrder, minimum);
        }
        if self.dice.chance(30) {
            let capacity = self.percent_of(lot, 70, 160).max(minimum + pack).max((2.0 * self.usage).ceil());
            let periods = 0..self.plan.periods();
            let mut is_closed = |period| if self.is_daily() { period % 7 >= 5 } else { self.dice.chance(6) };
            let calendar: Vec<f64> = periods.map(|period| if is_closed(period) { 0.0 } else { capacity }).collect();
            self.plan.set(self.index, Capacity, &calendar).unwrap();
        }
    }

    fn draw_tariffs(&mut self, lot: f64, setup: f64) {
        if self.dice.chance(if self.index == 0 { 30 } else { 5 }) {
            let kind = if self.dice.chance(65) { PriceBreaks::AllUnits } else { PriceBreaks::Incremental };
            let starts = [0.0, self.percent_of(lot, 100, 200), self.percent_of(lot, 250, 400)];
            let prices = [1.0, 0.99, 0.98].map(|share| share * self.value);
            self.plan.set_price_breaks(self.index, kind, &starts, &prices).unwrap();
        }
        if self.dice.chance(20) {
            // From a lorry that a lot does not fill, to hundreds of boxes.
            let loads_per_lot = self.dice.pick(&[0.7, 1.5, 4.0, 20.0, 200.0]);
            self.set(VehicleSize, (lot / loads_per_lot).ceil());
            self.set(VehicleCost, setup / loads_per_lot);
        }
    }

    fn is_daily(&self) -> bool {
        self.plan.periods() > MOST_WEEKS
    }

    /// A whole number.
    fn percent_of(&mut self, quantity: f64, least: i64, most: i64) -> f64 {
        (quantity * self.dice.cents(least, most)).ceil()
    }

    fn set(&mut self, field: Field, value: f64) {
        self.plan.set(self.index, field, &[value]).unwrap();
    }
}
