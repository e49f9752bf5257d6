//! How soon each family of networks has orders, how good those are proved to be, and what they save.

use super::generators::{Overload, Quantities, buyer, distribution, factory, one_machine, with_less_capacity};
use super::item_by_item;
use super::measure::{NO_FIGURE, gap, seconds_to_first_orders, solve, solve_with_stock, solver_with_limit};
use crate::{heading, median};
use gridflow::{Field, Network};

const SEEDS: u64 = 5;
const SHORT_SECONDS: f64 = 0.1;
const LONG_SECONDS: f64 = 1.0;
const THREADS: usize = 1;

type Generator = fn(u64) -> Network;

const FAMILIES: [(&str, Generator); 8] = [
    ("a warehouse and its shops", |seed| distribution(&[30], 26, seed)),
    ("three levels of distribution", |seed| distribution(&[5, 10], 26, seed)),
    ("a buyer's shared order", |seed| buyer(30, 26, seed)),
    ("one tight machine", |seed| one_machine(20, 26, seed)),
    ("a factory", |seed| factory(50, 26, Overload::Overtime, Quantities::Any, seed)),
    ("with backlog costs", |seed| factory(50, 26, Overload::OvertimeOrBacklog, Quantities::Any, seed)),
    ("with no overtime, best effort", |seed| factory(50, 26, Overload::BestEffort, Quantities::Any, seed)),
    ("and a quarter less capacity", |seed| {
        with_less_capacity(factory(50, 26, Overload::BestEffort, Quantities::Any, seed), 0.75)
    }),
];

/// A trial holds the figures of one network.
struct Trial {
    seconds_to_first_orders: f64,
    short_gap: f64,
    long_gap: f64,
    /// This is the cost of planning item by item over that of the long solve, if those orders are legal.
    item_by_item_ratio: Option<f64>,
    /// This is the late demand of the long solve, summed over the weeks, over all demand. It needs best effort.
    late_share: Option<f64>,
}

impl Trial {
    fn of(network: &Network) -> Self {
        let short = solve(&mut solver_with_limit(SHORT_SECONDS, THREADS), network);
        let (long, stock) = solve_with_stock(&mut solver_with_limit(LONG_SECONDS, THREADS), network);
        let late_demand = stock.iter().filter(|&&level| level < 0.0).fold(0.0, |sum, level| sum - level);
        let demand = (0..network.items()).flat_map(|item| network.item(item).unwrap().get(0, Field::Demand).unwrap());
        Self {
            seconds_to_first_orders: seconds_to_first_orders(solver_with_limit(LONG_SECONDS, THREADS), network),
            short_gap: gap(&short),
            long_gap: gap(&long),
            item_by_item_ratio: item_by_item::cost(network).map(|cost| cost / long.objective.unwrap_or(f64::INFINITY)),
            late_share: network.is_best_effort().then(|| late_demand / demand.sum::<f64>()),
        }
    }
}

pub fn run() {
    heading(&[
        "family",
        "items × weeks",
        "first orders (ms)",
        &format!("gap after {SHORT_SECONDS} s"),
        "worst",
        &format!("gap after {LONG_SECONDS} s"),
        "worst",
        "item by item, over ours",
        "late unit-weeks, over demand",
    ]);
    for (name, generate) in FAMILIES {
        let networks: Vec<_> = (1..=SEEDS).map(generate).collect();
        let trials: Vec<_> = networks.iter().map(Trial::of).collect();
        println!(
            "| {name} | {} × {} | {:.1} | {} | {} | {} | {} |",
            networks[0].items(),
            networks[0].periods(),
            1e3 * median(trials.iter().map(|trial| trial.seconds_to_first_orders)),
            gap_cells(trials.iter().map(|trial| trial.short_gap)),
            gap_cells(trials.iter().map(|trial| trial.long_gap)),
            item_by_item_cell(&trials),
            late_demand_cell(&trials),
        );
    }
}

/// Gives the median gap and the worst.
fn gap_cells(gaps: impl Iterator<Item = f64> + Clone) -> String {
    let cell = |gap: f64| if gap.is_finite() { format!("{:.2}%", 100.0 * gap) } else { "none proved".into() };
    format!("{} | {}", cell(median(gaps.clone())), cell(gaps.fold(0.0, f64::max)))
}

fn item_by_item_cell(trials: &[Trial]) -> String {
    let ratios: Vec<f64> = trials.iter().filter_map(|trial| trial.item_by_item_ratio).collect();
    match trials.len() - ratios.len() {
        _ if ratios.is_empty() => "illegal".into(),
        0 => format!("{:.2}", median(ratios)),
        illegal => format!("{:.2}; {illegal} of {} illegal", median(ratios), trials.len()),
    }
}

fn late_demand_cell(trials: &[Trial]) -> String {
    let shares: Option<Vec<f64>> = trials.iter().map(|trial| trial.late_share).collect();
    shares.map_or(NO_FIGURE.into(), |shares| format!("{:.2}%", 100.0 * median(shares)))
}
