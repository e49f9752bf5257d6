//! A solve cuts its bound to the cost of its orders, which would hide a false bound. These tests see the uncut bound.

use super::{Availability, Bound, MissLimits};
use crate::network::check::{Check, Score};
use crate::network::coupled::{Coupled, Round};
use crate::network::fixtures::monitored;
use crate::network::linear::{LinearProgram, least_miss_price};
use crate::network::model::Network;
use crate::network::problem::{Costs, Problem, miss_of};
use crate::network::random_networks::{problem_of, random_network, seeds};
use crate::runtime::Monitor;

const STEPS: u32 = 200;

/// The multipliers from which an ascent begins.
#[derive(Clone, Copy)]
enum Start {
    Guessed,
    FromProgram,
}

/// The score of the best orders that a short search finds.
fn score_of_good_orders(network: &Network, monitor: &Monitor) -> Option<Score> {
    let mut part = Coupled::default();
    part.begin(network, None, 0.0, monitor).unwrap();
    for _ in 0..2 {
        let round = Round { threads: 1, gap: 0.0, cutoff: f64::INFINITY, finish_by: None };
        part.run_round(network, round, monitor).unwrap();
    }
    Some(Check::default().run(network, part.orders()?, monitor).unwrap())
}

/// The relaxation after an ascent, for the orders that miss no more than those with this score.
fn ascended(problem: &Problem, score: &Score, start: Start, monitor: &Monitor) -> Bound {
    let availability = Availability::of(problem, monitor).unwrap();
    let mut bound = Bound::new(problem, &availability, MissLimits::NONE, monitor).unwrap();
    assert_eq!(bound.find_conflict(problem, &availability, monitor).unwrap(), None);
    bound.limit_misses(problem, &availability, MissLimits::of(miss_of(score), &availability), monitor).unwrap();
    bound.guess_multipliers(problem, monitor).unwrap();
    if let Start::FromProgram = start {
        let mut program = LinearProgram::of(problem, monitor).unwrap();
        let miss_price = least_miss_price(problem);
        bound.restate(problem, &mut program, miss_price, monitor).unwrap();
        while !program.has_ended() {
            program.run(problem, monitor).unwrap();
        }
        bound.try_prices(problem, &program, miss_price, 1, monitor).unwrap();
    }
    for step in 0..STEPS {
        bound.evaluate(problem, 1, monitor).unwrap();
        bound.step(problem, f64::from(step) / f64::from(STEPS), 1, monitor).unwrap();
    }
    bound
}

#[test]
fn no_multipliers_take_the_bound_above_the_cost_of_legal_orders() {
    // The counts are of the tight bounds that have pegs, arrears, a price on misses, and a shared order.
    let mut tight_counts = [0; 4];
    for seed in seeds(1000) {
        monitored(|monitor| {
            let network = random_network(seed);
            let Some(score) = score_of_good_orders(&network, monitor) else { return };
            let problem = problem_of(&network, Costs::AsStated, monitor);
            let start = if seed % 3 == 0 { Start::FromProgram } else { Start::Guessed };
            let bound = ascended(&problem, &score, start, monitor);
            assert!(bound.value() <= score.cost * (1.0 + 1e-7) + 1e-5, "seed {seed}: {} for {score:?}", bound.value());

            let has_shared_order = problem.is_shared_order.contains(&true);
            let mechanisms = [
                bound.pegs.count() > 0,
                bound.needs.has_arrears,
                bound.needs.limits.priced.is_some(),
                has_shared_order,
            ];
            for (count, is_used) in tight_counts.iter_mut().zip(mechanisms) {
                *count += usize::from(is_used && bound.value() >= 0.95 * score.cost);
            }

            let free = problem_of(&network, Costs::None, monitor);
            assert!(
                !ascended(&free, &score, Start::Guessed, monitor).proves_infeasibility(&free)
                    || network.is_best_effort(),
                "seed {seed}"
            );
        });
    }
    assert!(tight_counts.iter().all(|&count| count > 0), "{tight_counts:?}");
}
