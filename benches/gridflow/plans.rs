//! Single plans, with an eye on the worst of them.

use crate::items::{item, with_clashing_limits, with_large_numbers, with_second_supplier};
use crate::{heading, race};
use gridflow::Field::*;
use gridflow::{Field, Outcome, Plan, PriceBreaks, Solver, Status};
use std::time::{Duration, Instant};

const SEEDS: u64 = 200;
const LIMIT: Duration = Duration::from_secs(1);
const FIRST_LOOK: Duration = Duration::from_millis(20);

/// Makes a plan of so many stages and periods from a seed.
type Maker = fn(usize, usize, u64) -> Plan;

struct Run {
    outcome: Outcome,
    milliseconds: f64,
}

impl Run {
    fn of(plan: &Plan, limit: Duration) -> Self {
        let mut orders = vec![0.0; plan.rows() * plan.periods()];
        let mut stock = orders.clone();
        let mut solver = Solver::new();
        solver.set_time_limit(Some(limit));
        let start = Instant::now();
        let outcome = solver.solve_plan(plan, &mut orders, &mut stock).unwrap();
        Self { outcome, milliseconds: 1e3 * start.elapsed().as_secs_f64() }
    }

    fn cost(&self) -> f64 {
        self.outcome.objective.unwrap_or(f64::INFINITY)
    }

    fn is_proved(&self) -> bool {
        self.outcome.status == Status::Optimal
    }

    fn gap(&self) -> f64 {
        if self.is_proved() { 0.0 } else { 1.0 - self.outcome.bound / self.cost() }
    }
}

/// The random items that are not infeasible, each with its run, from the quickest to the slowest.
fn run_all(item: Maker, stages: usize, periods: usize) -> Vec<(Plan, Run)> {
    let with_run = |plan: Plan| {
        let run = Run::of(&plan, LIMIT);
        (run.outcome.status != Status::Infeasible).then_some((plan, run))
    };
    let mut runs: Vec<_> = (1..=SEEDS).map(|seed| item(stages, periods, seed)).filter_map(with_run).collect();
    runs.sort_by(|a, b| a.1.milliseconds.total_cmp(&b.1.milliseconds));
    runs
}

pub fn real_size() {
    print_spread(item, &[(1, 52), (1, 365), (2, 52), (3, 26), (3, 52), (5, 52)]);
}

pub fn second_supplier() {
    print_spread(with_second_supplier, &[(1, 52), (1, 365), (2, 52)]);
}

pub fn clashing_limits() {
    print_spread(with_clashing_limits, &[(1, 52), (2, 52), (3, 26)]);
}

pub fn large_numbers() {
    print_spread(with_large_numbers, &[(2, 6), (3, 6), (2, 12), (3, 12)]);
}

fn print_spread(item: Maker, shapes: &[(usize, usize)]) {
    heading(&[
        "plans",
        "median (ms)",
        "9 in 10 (ms)",
        "slowest (ms)",
        "proved in 1 s",
        "worst gap",
        "within 5% at 20 ms",
    ]);
    for &(stages, periods) in shapes {
        let runs = run_all(item, stages, periods);
        let count = runs.len();
        let [median, most, slowest] = [count / 2, count * 9 / 10, count - 1].map(|rank| runs[rank].1.milliseconds);
        let proved = runs.iter().filter(|(_, run)| run.is_proved()).count();
        let gap = 100.0 * runs.iter().map(|(_, run)| run.gap()).fold(0.0, f64::max);
        let near = runs.iter().filter(|(plan, run)| Run::of(plan, FIRST_LOOK).cost() <= 1.05 * run.cost()).count();

        let name = format!("{stages} stage{} × {periods}", if stages == 1 { "" } else { "s" });
        println!("| {name} | {median:.2} | {most:.1} | {slowest:.0} | {proved} of {count} | {gap:.2}% | {near} |");
    }
}

/// What a time limit leaves of the slowest plan of three stages that is proved.
pub fn progress() {
    heading(&["limit (ms)", "cost", "bound"]);
    let (plan, proof) = run_all(item, 3, 52).into_iter().rfind(|(_, run)| run.is_proved()).unwrap();
    for limit in [2, 5, 10, 20, 50, 100, 200, 500, 1000] {
        let run = Run::of(&plan, Duration::from_millis(limit));
        let [cost, bound] = [run.cost(), run.outcome.bound]
            .map(|cost| if cost.is_finite() { format!("{:.2}%", 100.0 * cost / proof.cost()) } else { "–".into() });
        println!("| {limit} | {cost} | {bound} |");
    }
}

fn plan_of(stages: &[&[(Field, f64)]], demand: &[f64]) -> Plan {
    let mut plan = Plan::new(stages.len(), demand.len()).unwrap();
    for (stage, fields) in stages.iter().enumerate() {
        fields.iter().for_each(|&(field, value)| plan.set(stage, field, &[value]).unwrap());
    }
    plan.set(stages.len() - 1, Demand, demand).unwrap();
    plan
}

/// Demand near `20_000 * scale`, in vehicles of 24. Their number grows with the scale, and little else changes.
fn many_vehicles(scale: i64) -> Plan {
    let demand = |period: i64| ((20_000 + (period * 37 % 11 - 5) * 2000) * scale + period % 7) as f64;
    let fields = [(SetupCost, 300.0 * scale as f64), (HoldingCost, 0.05), (VehicleSize, 24.0), (VehicleCost, 6.0)];
    plan_of(&[&fields], &(0..12).map(demand).collect::<Vec<_>>())
}

fn packs_after_a_plant() -> Plan {
    let plant = [(SetupCost, 4000.0), (HoldingCost, 0.05)];
    plan_of(&[&plant, &[(SetupCost, 2000.0), (HoldingCost, 0.1), (OrderMultiple, 12.0)]], &[5000.0; 52])
}

fn discounts_after_a_capacity() -> Plan {
    let plant = [(SetupCost, 200.0), (HoldingCost, 0.5), (Capacity, 16_000.0)];
    let shop = [(SetupCost, 200.0), (HoldingCost, 0.0), (SafetyStock, 2000.0)];
    let demand = [3991, 7520, 5017, 31, 447, 5005, 4535, 5948, 877, 7201, 3006, 1372].map(f64::from);
    let mut plan = plan_of(&[&plant, &shop], &demand);
    plan.set_price_breaks(1, PriceBreaks::AllUnits, &[0.0, 8000.0, 20_000.0], &[10.0, 9.5, 9.0]).unwrap();
    plan
}

fn packs_before_a_capacity() -> Plan {
    let plant = [(SetupCost, 500.0), (HoldingCost, 0.5), (OrderMultiple, 24.0)];
    let shop = [(SetupCost, 500.0), (HoldingCost, 0.0), (Capacity, 16_000.0)];
    let demand = [7801, 6686, 1926, 4110, 1278, 2545, 5021, 6896, 2544, 3729, 5871, 1683].map(f64::from);
    plan_of(&[&plant, &shop], &demand)
}

fn packs_before_small_vehicles() -> Plan {
    let plant = [(SetupCost, 50.0), (OrderMultiple, 48.0), (HoldingCost, 0.1), (MaximumStock, 196_085.0)];
    let depot = [(SetupCost, 50.0), (UnitCost, 1.02), (OpeningStock, 149_063.0)];
    let shop = [(Capacity, 78_391.0), (VehicleSize, 33.0), (VehicleCost, 400.0)];
    let mut plan = plan_of(&[&plant, &depot, &shop], &[47_791.0, 17_826.0, 14_436.0, 71_498.0]);
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &[0.0, 113_971.0], &[2.0, 1.9]).unwrap();
    plan
}

fn with_supplier(mut plan: Plan, fields: &[(Field, f64)]) -> Plan {
    let row = plan.add_supplier().unwrap();
    fields.iter().for_each(|&(field, value)| plan.set(row, field, &[value]).unwrap());
    plan
}

fn packs_or_small_vehicles() -> Plan {
    let shop =
        [(SetupCost, 5000.0), (OrderMultiple, 6.0), (HoldingCost, 0.0), (MaximumStock, 136_971.0), (UnitCost, 2.0)];
    let demand = [70_827, 51_087, 31_546, 34_760, 59_398, 16_811].map(f64::from);
    with_supplier(plan_of(&[&shop], &demand), &[(UnitCost, 3.0), (VehicleSize, 33.0), (VehicleCost, 20.0)])
}

fn pounds_or_dozens() -> Plan {
    with_supplier(plan_of(&[&[(OrderMultiple, 0.453_592_37)]], &[1e6; 2]), &[(OrderMultiple, 12.0)])
}

fn daily_with_prices(count: u32) -> Plan {
    let demand: Vec<f64> = (0..365).map(|day| f64::from(20 + day * 7 % 31)).collect();
    let mut plan = plan_of(&[&[(SetupCost, 200.0), (HoldingCost, 0.05)]], &demand);
    let starts: Vec<f64> = (0..count).map(|place| f64::from(10 * place)).collect();
    let prices: Vec<f64> = (0..count).map(|place| 10.0 - 0.01 * f64::from(place)).collect();
    plan.set_price_breaks(0, PriceBreaks::AllUnits, &starts, &prices).unwrap();
    plan
}

/// Small plans whose orders can have very many sizes.
pub fn large_orders() {
    heading(&["plan", "time (ms)", "peak (KiB)"]);
    for (name, plan) in [
        ("1 stage × 12, about 800 vehicles an order", many_vehicles(1)),
        ("the same with 800 million", many_vehicles(1_000_000)),
        ("2 stages × 52, packs of 12 at the second", packs_after_a_plant()),
        ("2 stages × 12, a capacity and then all-units prices", discounts_after_a_capacity()),
        ("2 stages × 12, packs of 24 and then a capacity", packs_before_a_capacity()),
        ("3 stages × 4, packs of 48 at the first and vehicles of 33 at the last", packs_before_small_vehicles()),
        ("1 stage × 6, packs of 6 or a supplier with vehicles of 33", packs_or_small_vehicles()),
        ("1 stage × 2, a million kilograms in pounds or in dozens", pounds_or_dozens()),
        ("1 stage × 365, 10 all-units prices", daily_with_prices(10)),
        ("the same with 100 prices", daily_with_prices(100)),
    ] {
        let [seconds] = race(|_| assert!(Run::of(&plan, LIMIT).is_proved()));
        let peak = Run::of(&plan, LIMIT).outcome.statistics.peak_bytes >> 10;
        println!("| {name} | {:.2} | {peak} |", 1e3 * seconds);
    }
}
