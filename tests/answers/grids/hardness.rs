//! The NP-hardness constructions, against the subset problems that they encode.

use crate::reference::constructions::*;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::Instance;
use crate::reference::{assert_at_most, assert_close};
use gridflow::{Solver, Status};
use std::time::{Duration, Instant};

/// Their sum is even.
fn numbers(dice: &mut Dice, count: usize, least: i64, most: i64) -> Vec<i64> {
    let mut numbers: Vec<_> = (0..count).map(|_| dice.between(least, most)).collect();
    numbers[0] += numbers.iter().sum::<i64>() % 2;
    numbers
}

/// Both constructions, each with its optimum. Prices follow the sizes closely, which makes a knapsack hard.
fn knapsacks(dice: &mut Dice, sizes: &[i64]) -> Vec<(Instance, f64)> {
    let items: Vec<_> = sizes.iter().map(|&size| (size, (size + dice.between(0, size / 5 + 3)) as f64)).collect();
    let need = sizes.iter().sum::<i64>() / 2;
    let optimum = cheapest_cover(&items, need);
    [knapsack_by_sinks, knapsack_by_storage].map(|build| (build(&items, need), optimum)).into()
}

fn partitions(numbers: &[i64]) -> Vec<(Instance, f64)> {
    let optimum = partition_cost(numbers);
    [partition_by_rows, partition_by_sources, partition_by_up_arcs].map(|build| (build(numbers), optimum)).into()
}

fn small_numbers(dice: &mut Dice, most_count: usize) -> Vec<i64> {
    let count = dice.size(2, most_count);
    let most = dice.pick(&[9, 120, 1_000_000_000]);
    numbers(dice, count, 1, most)
}

fn have_their_optima(cases: &[(Instance, f64)]) {
    cases.iter().for_each(|(instance, optimum)| instance.solve().assert_optimum(Some(*optimum)));
}

#[test]
fn the_knapsack_constructions_cost_the_cheapest_cover() {
    let generate = |dice: &mut Dice| {
        let sizes = small_numbers(dice, 14);
        knapsacks(dice, &sizes)
    };
    for_all(40, generate, |cases| have_their_optima(cases));
}

#[test]
fn the_partition_constructions_tell_whether_numbers_split_evenly() {
    for_all(40, |dice| small_numbers(dice, 7), |numbers| have_their_optima(&partitions(numbers)));
}

#[test]
fn forty_numbers_near_a_billion_end_within_the_limits_with_a_true_bound() {
    const BYTES: usize = 256 << 20;
    let dice = &mut Dice::seeded(40);
    let numbers = numbers(dice, 40, 900_000_000, 1_100_000_000);
    for (instance, optimum) in partitions(&numbers).into_iter().chain(knapsacks(dice, &numbers)) {
        let mut solver = Solver::new();
        let start = Instant::now();
        solver.set_time_limit(Some(Duration::from_millis(500)));
        solver.set_memory_limit(Some(BYTES));
        let outcome = instance.solve_on(&mut solver).outcome;
        assert!(start.elapsed() < Duration::from_secs(4), "the time limit was passed by far");
        assert!(outcome.statistics.peak_bytes <= BYTES as u64);
        assert!(outcome.bound.is_finite() && outcome.bound <= optimum, "{outcome:?}, but the optimum is {optimum}");
        assert_at_most(optimum, outcome.objective.unwrap());
        if !matches!(outcome.status, Status::TimeLimit | Status::MemoryLimit) {
            assert_close(outcome.objective.unwrap(), optimum);
        }
    }
}
